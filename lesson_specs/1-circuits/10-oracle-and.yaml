format: 1
algorithm: oracle
title: AND as a Toffoli
goal: See how a gate that forgets its inputs is made reversible.
expr: a & b
notes:
  reversible: Three inputs give a & b = 0, so that output alone cannot be undone. In the table above, no two columns end alike.
  compile: With its target at 1, a Toffoli gives NAND, and any logic circuit can be built from NANDs.
