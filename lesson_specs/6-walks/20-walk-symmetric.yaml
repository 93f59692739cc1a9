format: 1
algorithm: walk
title: a symmetric coin
goal: See that the lopsided spread comes from the coin's start, and not from the walk.
graph: line
steps: 100
coin-state: symmetric
notes:
  steps: The real parts are the walk from |L⟩, and the imaginary parts the walk from |R⟩.
  measure: The two peaks are near ±t/√2, where the random walk practically never is.
  symmetry: Try --coin-state + as well. Equal sizes alone do not make the walk symmetric.
