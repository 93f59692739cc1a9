format: 1
algorithm: grover
title: overshooting
goal: See that too many iterations turn the state past the marked item.
marked: "0101"
iterations: 6
notes:
  plan: Twice the best number of iterations. A classical search never suffers from more work.
  curve: Six iterations succeed less often than a blind guess, which has 1/16.
  measure: The check keeps a wrong reading from becoming a wrong answer. It only costs shots.
