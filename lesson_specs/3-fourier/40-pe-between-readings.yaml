format: 1
algorithm: pe
title: a phase between two readings
goal: See what a phase that does not fit the bits gives, and how repeats mend it.
phase: 0.92
bits: 3
notes:
  median: The two nearest readings are the last and the first. Their plain average would be the far side of the circle.
