format: 1
algorithm: simon
title: a one-to-one function
goal: See why the equations alone are not enough, and the final check decides.
table:
  000: RED
  001: YELLOW
  010: BLUE
  011: GREEN
  100: ORANGE
  101: PURPLE
  110: PINK
  111: BROWN
notes:
  interfere: Every y is as likely as any other, so the equations that follow are pure chance.
  solve: Any two independent equations leave a candidate, period or not. Only f can tell.
