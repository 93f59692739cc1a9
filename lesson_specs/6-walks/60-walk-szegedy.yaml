format: 1
algorithm: walk
title: Szegedy's walk
goal: See any Markov chain become a quantum walk, with eigenphases ±arccos λ.
kind: szegedy
matrix:
  - [1/2, 1/2, 0, 0]
  - [1/2, 0, 1/2, 0]
  - [0, 1/2, 0, 1/2]
  - [0, 0, 1/2, 1/2]
steps: 3
notes:
  spectrum: >-
    The chain's gap is 1 − 1/√2 ≈ 0.29, and the walk's is π/4 ≈ 0.79. The
    smaller the first, the greater the gain.
