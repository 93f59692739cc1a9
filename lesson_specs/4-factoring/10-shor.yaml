format: 1
algorithm: shor
title: factoring 15
goal: Follow a period from modular powers, through the QFT, to the factors.
n: 15
base: 7
notes:
  transform: The peaks are sharp because the order of every base modulo 15 is a power of two.
