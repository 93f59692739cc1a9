format: 1
algorithm: grover
title: one item in eight
goal: See two reflections turn the state towards the marked item.
marked: "011"
notes:
  diffuse: The marked amplitude was furthest below the mean, so it ends furthest above.
