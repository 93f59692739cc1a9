format: 1
algorithm: hadamard-test
title: an expectation value from one qubit
goal: See how a controlled gate turns an inner product into a probability.
unitary: S
state: +
notes:
  estimate: The other part needs its own shots, with --part. Together the two give the complex number.
