"""Gates given by a table or a matrix. They have no structure, so their synthesis is generic."""

import numpy as np
from numpy.typing import ArrayLike

from qalg_cli.gates.base import Amplitudes, PermutationGate, RegisterGate, Values, apply_matrix


class Unitary(RegisterGate):
    def __init__(self, matrix: Amplitudes, label: str = "U") -> None:
        super().__init__((len(matrix) - 1).bit_length(), label)
        self.matrix = matrix

    def transform(self, block: Amplitudes) -> Amplitudes:
        return apply_matrix(self.matrix, block)


class TablePermutation(PermutationGate):
    """|v⟩ → |images[v]⟩."""

    def __init__(self, images: ArrayLike, label: str) -> None:
        self.images = np.asarray(images, dtype=np.uint64)
        super().__init__((len(self.images) - 1).bit_length(), label)

    def permute(self, values: Values) -> Values:
        return self.images[values.view(np.int64)]
