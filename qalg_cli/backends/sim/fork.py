"""One qubit that controls a permutation of a sparse register.

That state is |0⟩(a·ψ + b·Uψ) + |1⟩(c·ψ + d·Uψ). Holding ψ and Uψ over one list of basis states
makes a gate on the control a change to four numbers, and its measurement one inner product.
Each round of iterative phase estimation has this shape.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from qalg_cli.backends.sim.bitfields import deposit
from qalg_cli.backends.sim.chunks import in_parallel
from qalg_cli.backends.sim.factors import Axes, Factor, Sparse
from qalg_cli.gates.base import Amplitudes, PermutationGate, RegisterGate, Values
from qalg_cli.limits import require_memory

_WIDEST_TABLE = 28


class Support:
    """Distinct basis states, and the way from a state to its position among them."""

    def __init__(self, states: Values, width: int) -> None:
        self.states = states
        self.width = width

    @cached_property
    def positions(self) -> Callable[[Values], NDArray[np.intp]]:
        """Finds where each state is, or −1: by a table if the states fill enough of one."""
        states = self.states
        if self.width > _WIDEST_TABLE or len(states) << 9 < 1 << self.width:
            order = np.argsort(states)
            ordered = states[order]

            def search(wanted: Values) -> NDArray[np.intp]:
                nearest = np.minimum(ordered.searchsorted(wanted), len(order) - 1)
                return np.where(ordered[nearest] == wanted, order[nearest], -1)

            return search
        require_memory(4 << self.width, "This state")
        table = np.zeros(1 << self.width, dtype=np.int32)

        def enter(part: slice) -> None:
            keys = states[part].view(np.int64)
            table[keys] = np.arange(part.start + 1, part.start + 1 + len(keys), dtype=np.int32)

        in_parallel(enter, len(states))
        return lambda wanted: np.subtract(
            table.take(wanted.view(np.int64), mode="clip"), 1, dtype=np.intp
        )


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
        require_memory(32 * size, "This state")
        support = (
            target.support if isinstance(target, _Tine) else Support(target.states, gate.width)
        )
        after, locate = np.zeros(size, target.amplitudes.dtype), support.positions

        def move(part: slice) -> tuple[Values, Amplitudes]:
            """Place the terms that land on the support, and return the others."""
            images, amplitudes = gate.permute(target.states[part]), target.amplitudes[part]
            positions = locate(images)
            if positions.min() >= 0:
                after[positions] = amplitudes
                return images[:0].copy(), amplitudes[:0]
            known = positions >= 0
            after[positions[known]] = amplitudes[known]
            return images[~known], amplitudes[~known]

        new_states, new_amplitudes = zip(*in_parallel(move, size), strict=True)
        if added := sum(map(len, new_states)):
            require_memory(40 * (size + added), "This state")
            support = Support(np.concatenate([support.states, *new_states]), gate.width)
            after = np.concatenate([after, *new_amplitudes])
        axes = tuple(sorted((control, *target.axes)))
        return cls(axes, control, support, target.amplitudes, after, np.diag(qubit))

    def _row(self, coefficients: Amplitudes) -> Amplitudes:
        row = np.empty(len(self.after), np.result_type(self.before, coefficients))

        def fill(part: slice) -> None:
            before = self.before[part]
            np.multiply(self.after[part], coefficients[1], out=row[part])
            row[part][: len(before)] += before * coefficients[0]

        in_parallel(fill, len(row))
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
