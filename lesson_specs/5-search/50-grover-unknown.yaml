format: 1
algorithm: grover
title: an unknown number of marked items
goal: Keep the square root without being told how many items are marked.
n: 8
marked: [22, 147, 200]
unknown: true
notes:
  plan: The 12 iterations that suit one item in 256 would overshoot these three badly.
  curve: No single k suits every M, but a random k lands high on the curve about half the time.
