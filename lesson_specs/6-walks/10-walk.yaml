format: 1
algorithm: walk
title: the Hadamard walk on the line
goal: See interference carry a walker a distance t, where chance manages √t.
graph: line
notes:
  steps: Measuring the coin after every step would give the random walk back.
