format: 1
algorithm: pe
title: not an eigenstate
goal: See that phase estimation on any state samples one of its eigenphases.
unitary:
  - [0, 1, 0, 0]
  - [0, 0, 1, 0]
  - [0, 0, 0, 1]
  - [1, 0, 0, 0]
state: "00"
bits: 2
notes:
  problem: U counts down modulo 4, so it has the order 4, and its eigenphases are the multiples of 1/4.
  measure: Shor's algorithm does just this. It cannot prepare an eigenstate, so it reads k/r for a random k.
