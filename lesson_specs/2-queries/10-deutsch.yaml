format: 1
algorithm: dj
title: Deutsch's problem
goal: See one query answer a question about two values of f.
table: "10"
notes:
  oracle: The answer qubit never changes. All that f leaves behind is a sign.
  measure: We learn f(0) ⊕ f(1), and nothing about either value by itself.
