format: 1
algorithm: pe
title: reading a phase in binary
goal: See how kickback writes a phase onto qubits, and the inverse QFT reads it.
phase: 5/8
bits: 3
notes:
  kickback: This is the product form that the QFT makes from a basis state, so the inverse QFT undoes it.
