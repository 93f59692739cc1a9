"""Simulated devices that make errors. Cirq is imported only once they get a circuit."""
