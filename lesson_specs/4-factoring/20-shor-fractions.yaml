format: 1
algorithm: shor
title: peaks between the readings
goal: Recover k/r by continued fractions when r does not divide 2^bits.
n: 21
base: 2
notes:
  transform: The order does not divide 512, so four of the peaks fall between two readings and spread.
  fractions: With 2^bits ≥ N², no other fraction with a denominator below N is as close to a peak.
