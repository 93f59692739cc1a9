# Lessons as they could be saved in format 1, each above the result that it must keep giving.
format: 1
algorithm: simon
title: every shared key
goal: Keep opening.
backend: sim
seed: 3
shots: 40
gates: true
noise: 0.001
measure-last: yes
table: {00: NO, 01: OFF, 10: OFF, 11: NO}
notes:
  oracle: [One note., Another.]
questions:
  - {ask: What is s?, answer: [11, three], why: Look at NO., before: solve}
# result: {"secret": "11"}
---
algorithm: simon
n: 3
secret: 011
notes: A note on the problem.
# result: {"secret": "011"}
---
algorithm: dj
n: 4
kind: constant
# result: {"verdict": "constant"}
---
algorithm: dj
expr: a xor (b and c)
# result: {"verdict": "balanced"}
---
algorithm: bv
secret: 0010
bias: 1
# result: {"secret": "0010"}
---
algorithm: oracle
table: 0001
keep_garbage: no
# result: {"toffolis": 1}
---
algorithm: swap-test
first: 01
second: [0, 1, 0, 0]
# result: {"overlap": 1}
---
algorithm: hadamard-test
unitary: S
state: 1
part: imaginary
# result: {"estimate": 1}
---
algorithm: qft
n: 3
period: 4
offset: 1
inverse: true
# result: {"peaks": [0, 2, 4, 6]}
---
algorithm: pe
unitary: [[1, 0], [0, -i]]
state: 1
bits: 2
iterative: true
# result: {"phase": 0.75}
---
algorithm: pe
phase: 3/8
# result: {"phase": 0.375}
---
algorithm: shor
n: 21
base: 2
bits: 9
method: iterative
# result: {"factors": [3, 7], "order": 6}
---
algorithm: rsa
modulus: 55
exponent: 3
ciphertext: 14
base: 2
# result: {"message": 9}
---
algorithm: grover
n: 4
marked: [5]
iterations: 2
# result: {"found": "0101", "iterations": 2}
---
algorithm: grover
unknown: true
cnf: |
  p cnf 2 2
  1 0
  -2 0
# result: {"found": "10"}
---
algorithm: amplify
state: 1,2,3,4
marked: 00
# result: {"found": "00", "iterations": 4}
---
algorithm: count
table: 01001010
bits: 6
# result: {"count": 3}
---
algorithm: walk
graph: line
steps: 3
start: 0
coin-state: 1
# result: {"likeliest": "1"}
---
algorithm: walk
kind: continuous
graph: [1-2, 1-3, 2-4, 2-5, 3-4, 4-5]
start: 1
time: 1.5
hamiltonian: laplacian
# result: {"likeliest": "4"}
---
algorithm: walk
matrix: [[0, 1], [1, 0]]
steps: 1
# result: {"likeliest": "1"}
---
algorithm: walk
graph: grid:4x4
marked: 1,2
# result: {"found": "1,2"}
---
algorithm: distinct
values: [a, b, c, b]
# result: {"pair": [1, 3]}
