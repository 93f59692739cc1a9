format: 1
algorithm: dj
title: signs that cancel
goal: See phase kickback turn the answers into signs, and interference add them up.
table: "00011110"
notes:
  interfere: Several y survive because this f is not a parity. Any of them will do.
