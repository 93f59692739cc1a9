format: 1
algorithm: oracle
title: compute, copy, uncompute
goal: Turn a formula into an oracle, and its answers into signs.
expr: (a & b) | (~a & c)
notes:
  measure: f is balanced, so with a clean oracle the signs cancel at 000.
