"""The exact simulator: a tensor product of dense and sparse factors, driven by Cirq."""
