format: 1
algorithm: walk
title: crossing the hypercube
goal: See a quantum walk reach the opposite corner with certainty.
kind: continuous
graph: hypercube:6
notes:
  evolve: At t = π/2 every bit has flipped, however many bits there are.
  measure: >-
    The random walk forgets its start, so its probability of the opposite corner
    never passes 1/2ⁿ.
