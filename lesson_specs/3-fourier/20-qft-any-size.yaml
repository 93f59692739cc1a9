format: 1
algorithm: qft
title: six points on a circle
goal: See that the Fourier transform needs a circle of N points, not a power of two.
state: [1, 0, 0, 1, 0, 0]
notes:
  transform: The peaks are sharp because 3 divides 6. Try the same period on 8 points, with --n 3 --period 3.
