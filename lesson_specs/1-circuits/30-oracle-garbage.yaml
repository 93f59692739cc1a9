format: 1
algorithm: oracle
title: why we uncompute
goal: See how garbage on the work qubits destroys interference.
expr: (a | b) & ~(a & b)
keep-garbage: true
notes:
  copy: The answers are all right. A classical computer could ignore w and carry on.
  measure: f is a ⊕ b, so a clean oracle always reads 11. Nobody has to look at the garbage for it to do harm.
