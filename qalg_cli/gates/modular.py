"""Multiplication modulo N: the unitary whose eigenphases Shor's algorithm estimates."""

import numpy as np

from qalg_cli.gates.base import PermutationGate, Values


class ModularMultiplication(PermutationGate):
    """|w⟩ → |multiplier·w mod N⟩ for w < N. Larger w stay as they are."""

    def __init__(self, multiplier: int, modulus: int) -> None:
        super().__init__((modulus - 1).bit_length(), f"×{multiplier}")
        self.multiplier = multiplier
        self.modulus = modulus

    def permute(self, values: Values) -> Values:
        modulus = np.uint64(self.modulus)
        products = values * np.uint64(self.multiplier)
        # NumPy divides by a constant several times faster than it takes a remainder.
        products -= products // modulus * modulus
        if values.max() >= modulus:
            return np.where(values < modulus, products, values)
        return products
