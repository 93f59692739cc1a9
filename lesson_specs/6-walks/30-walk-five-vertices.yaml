format: 1
algorithm: walk
title: a continuous walk on five vertices
goal: See one matrix drive both diffusion and a quantum walk.
kind: continuous
graph: [1-2, 1-3, 2-4, 2-5, 3-4, 4-5]
hamiltonian: laplacian
start: 1
time: 1.5
notes:
  problem: >-
    Some books write the Laplacian as A − D. That conjugates the quantum walk's
    amplitudes, and changes none of its probabilities.
  measure: >-
    The random walk is settling towards 1/5 everywhere. A unitary walk never
    settles: try other values of --time.
