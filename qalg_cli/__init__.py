"""Quantum algorithms, worked through state by state as on the board."""

__version__ = "0.1.0"
