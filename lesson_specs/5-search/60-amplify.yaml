format: 1
algorithm: amplify
title: an unlikely outcome made likely
goal: See Grover's rotation work from any start, with 1/√p iterations for 1/p tries.
state: 1,2,3,4
marked: "00"
notes:
  iterate: The unmarked amplitudes keep their proportions. Only their common factor changes.
