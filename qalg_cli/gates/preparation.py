"""Gates that load a register with its starting state."""

from collections.abc import Iterator, Mapping, Sequence

import cirq
import numpy as np

from qalg_cli.gates.base import Amplitudes, PermutationGate, RegisterGate, Values
from qalg_cli.problems.bits import bit_list
from qalg_cli.problems.states import GivenState


class SetBits(PermutationGate):
    """|w⟩ → |w ⊕ value⟩, which loads `value` into a fresh register."""

    def __init__(self, width: int, value: int, label: str | None = None) -> None:
        super().__init__(width, label or f"set {value}")
        self.value = value

    def permute(self, values: Values) -> Values:
        return values ^ np.uint64(self.value)

    def shortcut(
        self, qubits: Sequence[cirq.Qid], lone: Mapping[cirq.Qid, Amplitudes]
    ) -> list[cirq.Operation]:
        return self._decompose_(qubits)

    def _decompose_(self, qubits: Sequence[cirq.Qid]) -> list[cirq.Operation]:
        bits = bit_list(self.value, self.width)
        return [cirq.X(qubit) for qubit, bit in zip(qubits, bits, strict=True) if bit]


class Prepare(RegisterGate):
    """A unitary that sends |0…0⟩ to `vector`, or with `inverse` the way back.

    It is the reflection that exchanges the two, times the phase that makes it exact.
    """

    def __init__(self, vector: Amplitudes, label: str = "A", *, inverse: bool = False) -> None:
        super().__init__((len(vector) - 1).bit_length(), label + "†" * inverse)
        self.vector = vector if np.any(vector.imag) else vector.real
        self.inverse = inverse

    def transform(self, block: Amplitudes) -> Amplitudes:
        first = self.vector[0]
        phase = first / abs(first) if first else 1.0
        # Mirroring in |0⟩ + vector, and not in their difference, avoids cancellation.
        mirror = self.vector / phase
        mirror[0] += 1
        overlaps = np.einsum("j,ijk->ik", mirror.conj(), block) / mirror[0].real
        reflected = mirror[:, None] * overlaps[:, None, :] - block
        result: Amplitudes = reflected * (np.conj(phase) if self.inverse else phase)
        return result


def prepare(
    state: GivenState, qubits: Sequence[cirq.Qid], label: str = "A"
) -> Iterator[cirq.Operation]:
    """The operations that take fresh qubits to a given state."""
    if not state.symbols:
        yield Prepare(state.vector(), label).on(*qubits)
        return
    symbols = list(zip(state.symbols, qubits, strict=True))
    yield from (cirq.X(qubit) for symbol, qubit in symbols if symbol in "1-")
    yield from (cirq.H(qubit) for symbol, qubit in symbols if symbol in "+-")
