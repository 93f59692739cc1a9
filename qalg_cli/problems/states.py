"""States that a user types."""

from dataclasses import dataclass
from functools import reduce

import numpy as np
from numpy.typing import NDArray

from qalg_cli.problems.bits import width_for

_ROOT_HALF = np.sqrt(0.5)
NAMED_QUBITS = {
    "0": (1.0, 0.0),
    "1": (0.0, 1.0),
    "+": (_ROOT_HALF, _ROOT_HALF),
    "-": (_ROOT_HALF, -_ROOT_HALF),
}


@dataclass(frozen=True, eq=False)
class GivenState:
    """A unit vector, given either by one symbol per qubit or by its amplitudes.

    Attributes:
        norm: The length of the amplitudes as typed, before they were normalised.
    """

    symbols: str = ""
    amplitudes: tuple[complex, ...] = ()
    norm: float = 1.0

    @property
    def dimension(self) -> int:
        return 1 << len(self.symbols) if self.symbols else len(self.amplitudes)

    @property
    def qubits(self) -> int:
        return width_for(self.dimension)

    @property
    def was_normalised(self) -> bool:
        return abs(self.norm - 1) > 1e-9

    def vector(self) -> NDArray[np.complex128]:
        """The amplitudes, padded with zeros to a whole number of qubits."""
        if self.symbols:
            qubits = (np.array(NAMED_QUBITS[symbol]) for symbol in self.symbols)
            return np.asarray(reduce(np.kron, qubits), dtype=np.complex128)
        vector = np.zeros(1 << self.qubits, dtype=np.complex128)
        vector[: self.dimension] = self.amplitudes
        return vector
