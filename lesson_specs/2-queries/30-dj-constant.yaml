format: 1
algorithm: dj
title: a constant function
goal: See the case that costs a classical computer the most.
n: 4
kind: constant
notes:
  oracle: Every term has the same sign, so the state of x has changed by an overall sign at most.
  classical: Equal answers prove nothing until more than half of the inputs have been asked.
