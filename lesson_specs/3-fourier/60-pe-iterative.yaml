format: 1
algorithm: pe
title: one control qubit
goal: Trade the counting register for one qubit, measurement and feedback.
phase: 11/16
bits: 4
iterative: true
notes:
  rounds: These are the gates of the inverse QFT. A control that is measured anyway may as well be a classical bit.
