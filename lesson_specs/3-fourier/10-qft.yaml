format: 1
algorithm: qft
title: a period becomes peaks
goal: See how the QFT turns a period into peaks, and a shift into phases.
n: 3
period: 4
offset: 1
notes:
  measure: The peaks tell the period, wherever it starts. Shor's algorithm rests on that.
