format: 1
algorithm: count
title: the angle tells the number
goal: Count the marked items by measuring how fast Grover's iterate turns.
table: "01001010"
notes:
  estimate: No marked item was found on the way. The count can now set the iterations of a search.
