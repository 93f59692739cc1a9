format: 1
algorithm: swap-test
title: how alike are two states?
goal: Compare two states without learning either of them.
first: 0
second: +
notes:
  measure: Without noise, a single 1 proves that the states differ. No number of 0s proves them equal.
