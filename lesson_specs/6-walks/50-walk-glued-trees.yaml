format: 1
algorithm: walk
title: through the glued trees
goal: See a quantum walk cross a maze in which the random walk gets lost.
kind: continuous
graph: glued-trees:4
time: 4
notes:
  chain: >-
    A wave runs along a chain at a steady speed, so the time to cross grows
    only in proportion to the height.
  measure: >-
    The random walk's probability of the exit falls exponentially with the height.
    With random labels, no classical algorithm finds it in polynomial time.
