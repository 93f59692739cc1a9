"""One qubit that controls a permutation of a sparse register.

That state is |0⟩(a·ψ + b·Uψ) + |1⟩(c·ψ + d·Uψ). Holding ψ and Uψ over one list of basis states
makes a gate on the control a change to four numbers, and its measurement one inner product.
Each round of iterative phase estimation has this shape.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from qalg_cli.backends.sim.bitfields import deposit
from qalg_cli.backends.sim.factors import CHUNK, Axes, Factor, Sparse
from qalg_cli.gates.base import Amplitudes, PermutationGate, RegisterGate, Values
from qalg_cli.limits import require_memory

_WIDEST_TABLE = 28


class Support:
    """Distinct basis states, and the way from a state to its position among them."""

    def __init__(self, states: Values, width: int) -> None:
        self.states = states
        self.width = width

    @cached_property
    def _table(self) -> NDArray[np.int32]:
        table = np.zeros(1 << self.width, dtype=np.int32)
        table[self.states.view(np.int64)] = np.arange(1, len(self.states) + 1, dtype=np.int32)
        return table

    @cached_property
    def _sorted(self) -> tuple[NDArray[np.intp], Values]:
        order = np.argsort(self.states)
        return order, self.states[order]

    def positions(self, states: Values) -> NDArray[np.intp]:
        """Where each state is, or −1."""
        if self.width <= _WIDEST_TABLE and len(self.states) << 9 >= 1 << self.width:
            return np.subtract(self._table.take(states.view(np.int64)), 1, dtype=np.intp)
        order, ordered = self._sorted
        nearest = np.minimum(ordered.searchsorted(states), len(order) - 1)
        return np.where(ordered[nearest] == states, order[nearest], -1)


@dataclass(frozen=True, eq=False)
class _Tine(Sparse):
    """What is left of a fork, with its support ready for the next round."""

    support: Support


@dataclass(frozen=True, eq=False)
class Fork(Factor):
    """Attributes:
    before: ψ, over the start of the support; the rest of it is zero.
    after: Uψ, over the whole support.
    mix: The rows (a, b) and (c, d).
    """

    axes: tuple[int, ...]
    control: int
    support: Support
    before: Amplitudes
    after: Amplitudes
    mix: Amplitudes

    @classmethod
    def of(cls, control: int, qubit: Amplitudes, gate: PermutationGate, target: Sparse) -> "Fork":
        size = len(target.states)
        require_memory(56 * size, "This state")
        support = (
            target.support if isinstance(target, _Tine) else Support(target.states, gate.width)
        )
        after = np.zeros_like(target.amplitudes)
        new_states, new_amplitudes = [], []
        for start in range(0, size, CHUNK):
            images = gate.permute(target.states[start : start + CHUNK])
            amplitudes = target.amplitudes[start : start + CHUNK]
            positions = support.positions(images)
            if positions.min() < 0:
                new = positions < 0
                new_states.append(images[new])
                new_amplitudes.append(amplitudes[new])
                positions, amplitudes = positions[~new], amplitudes[~new]
            after[positions] = amplitudes
        if new_states:
            support = Support(np.concatenate([support.states, *new_states]), gate.width)
            after = np.concatenate([after, *new_amplitudes])
        axes = tuple(sorted((control, *target.axes)))
        return cls(axes, control, support, target.amplitudes, after, np.diag(qubit))

    def _row(self, coefficients: Amplitudes) -> Amplitudes:
        row = np.empty(len(self.after), np.result_type(self.before, coefficients))
        for start in range(0, len(row), CHUNK):
            part, before = row[start : start + CHUNK], self.before[start : start + CHUNK]
            np.multiply(self.after[start : start + CHUNK], coefficients[1], out=part)
            part[: len(before)] += before * coefficients[0]
        return row

    @cached_property
    def _chances(self) -> NDArray[np.float64]:
        # ψ and Uψ are unit vectors, so their overlap is all that is unknown.
        overlap = np.vdot(self.before, self.after[: len(self.before)])
        cross = 2 * (self.mix[:, 0].conj() * self.mix[:, 1] * overlap).real
        chances: NDArray[np.float64] = (np.abs(self.mix) ** 2).sum(axis=1) + cross
        chances[chances < 1e-13] = 0
        return chances

    def sparse(self) -> Sparse:
        states = deposit(self.support.states, self.shifts(self.without([self.control])))
        flipped = states | np.uint64(1 << self.shifts([self.control])[0])
        amplitudes = np.concatenate([self._row(row) for row in self.mix])
        present = amplitudes != 0
        return Sparse(self.axes, np.concatenate([states, flipped])[present], amplitudes[present])

    def apply(self, gate: RegisterGate, targets: Axes, controls: Mapping[int, int]) -> Factor:
        if controls or list(targets) != [self.control]:
            return self.sparse().apply(gate, targets, controls)
        return replace(self, mix=gate.transform(self.mix[None])[0])

    def sample(self, axes: Axes, shots: int, rng: np.random.Generator) -> Values:
        if list(axes) != [self.control]:
            return self.sparse().sample(axes, shots, rng)
        return np.array(rng.random(shots) * self._chances.sum() >= self._chances[0], np.uint64)

    def marginal(self, axes: Axes) -> NDArray[np.float64]:
        return self._chances if list(axes) == [self.control] else self.sparse().marginal(axes)

    def project(self, axes: Axes, values: Sequence[int]) -> Iterator[tuple[float, Factor]]:
        if list(axes) != [self.control]:
            yield from self.sparse().project(axes, values)
            return
        for value in values:
            chance = float(self._chances[value])
            row = self._row(self.mix[value] / np.sqrt(chance))
            yield chance, _Tine(self.without(axes), self.support.states, row, self.support)
