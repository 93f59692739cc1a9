"""Refusing, before it starts, a gate-by-gate simulation that would be too long or too wide."""

import math
from dataclasses import dataclass
from functools import reduce

import cirq
import numpy as np

from qalg_cli.backends.program import Program
from qalg_cli.backends.sim.factors import Dense, Sparse
from qalg_cli.backends.sim.joining import ENTANGLED_QUBITS
from qalg_cli.backends.sim.simulator import Machine
from qalg_cli.errors import InputError
from qalg_cli.gates.base import Amplitudes
from qalg_cli.gates.synthesis.lowering import wires_of
from qalg_cli.limits import Limit

GATE_BY_GATE_SECONDS = Limit("--gates", "estimated seconds of simulation", 240)

_SECONDS_PER_GATE = 1.2e-4
_SECONDS_PER_DENSE_TERM = 2e-9
_SECONDS_PER_SPARSE_TERM = 1e-8
_SECONDS_PER_SORTED_TERM = 6e-8
_SECONDS_OF_TRIAL = 3
_RUNS_WITH_FEEDBACK = 4
"""With feedback each further reading is simulated afresh, and a lesson takes a few."""

_FIX = "Choose a smaller problem, or leave out --gates, which --export does not need."


@dataclass(eq=False)
class _Group:
    """Qubits that the simulator holds as one factor.

    Attributes:
        doublings: The factor has at most 2^doublings terms.
        data: How many of the qubits belong to registers. Work qubits follow from those.
        state: A lone qubit's amplitudes, where they are known.
    """

    wires: set[int]
    data: int
    doublings: int = 0
    state: Amplitudes | None = None


class _Forecast:
    """Follows which qubits get entangled, and a bound on the number of terms."""

    def __init__(self, program: Program) -> None:
        self._data = len(program.qubits) - program.scratch
        self._groups = [self._lone(qubit.x, np.array([1.0, 0.0])) for qubit in program.qubits]
        self.most_terms = 1
        self.has_feedback = False

    def _lone(self, wire: int, state: Amplitudes | None) -> _Group:
        spread = state is None or np.abs(state).min() > 1e-12
        return _Group({wire}, int(wire < self._data), int(spread), state)

    def seconds(self, operation: cirq.Operation) -> float:
        """Follow one operation, and estimate its time."""
        gate, wires = operation.gate, wires_of(operation)
        if gate is None or isinstance(gate, cirq.ResetChannel):
            self.has_feedback = True
        # The exact distribution is worked out with the measurements left out, so they part nothing.
        if not wires or isinstance(gate, cirq.MeasurementGate):
            return 0
        groups = list(dict.fromkeys(self._groups[wire] for wire in wires))
        if self._stay_apart(operation, groups):
            return _SECONDS_PER_GATE
        group = max(groups, key=lambda candidate: len(candidate.wires))
        group.state = None
        for other in groups:
            if other is not group:
                group.wires |= other.wires
                group.data += other.data
                group.doublings += other.doublings
                for wire in other.wires:
                    self._groups[wire] = group
        spreads = len(wires) == 1 and not (
            gate is cirq.X or isinstance(gate, cirq.ZPowGate | cirq.ResetChannel)
        )
        group.doublings = min(group.doublings + spreads, max(group.data, 1))
        if len(group.wires) > ENTANGLED_QUBITS.most:
            raise InputError(
                f"In elementary gates this circuit has {len(self._groups):,} qubits, and it "
                f"entangles more than the {ENTANGLED_QUBITS.most} that the simulator can hold.",
                fix=_FIX,
            )
        self.most_terms = max(self.most_terms, 1 << group.doublings)
        if len(group.wires) <= group.doublings + 2:
            return _SECONDS_PER_GATE + _SECONDS_PER_DENSE_TERM * (1 << len(group.wires))
        per_term = _SECONDS_PER_SORTED_TERM if spreads else _SECONDS_PER_SPARSE_TERM
        return _SECONDS_PER_GATE + per_term * (1 << group.doublings)

    def _stay_apart(self, operation: cirq.Operation, groups: list[_Group]) -> bool:
        """Apply a gate to lone qubits if it leaves them so, as a CNOT on |+⟩|−⟩ does."""
        states = [group.state for group in groups if group.state is not None]
        if len(states) < len(groups) or not cirq.has_unitary(operation):
            return False
        rest = cirq.unitary(operation) @ reduce(np.multiply.outer, states).ravel()
        parted = []
        for wire in wires_of(operation):
            left, sizes, right = np.linalg.svd(rest.reshape(2, -1), full_matrices=False)
            if sizes[1:].sum() > 1e-12:
                return False
            parted.append((wire, left[:, 0]))
            rest = right[0]
        for wire, state in parted:
            self._groups[wire] = self._lone(wire, state)
        return True


def check_simulation(program: Program) -> None:
    """For a program in elementary gates."""
    forecast, seconds = _Forecast(program), 0.0
    for stage in program.stages:
        # The second round of a repeated stage stands for all the later ones.
        for rounds in [1, stage.repeat - 1][: stage.repeat]:
            seconds += rounds * sum(map(forecast.seconds, stage.operations))
    seconds *= _RUNS_WITH_FEEDBACK if forecast.has_feedback else 1
    gates = sum(len(stage.operations) * stage.repeat for stage in program.stages)
    if seconds > GATE_BY_GATE_SECONDS.most and not _ends_soon(program, gates):
        raise InputError(
            f"Simulating about {gates:,} gates on {len(program.qubits):,} qubits, with up to "
            f"{forecast.most_terms:,} terms, could take {_duration(seconds)}. "
            f"The limit is {_duration(GATE_BY_GATE_SECONDS.most)}.",
            fix=_FIX,
        )


def _ends_soon(program: Program, gates: int) -> bool:
    """Try it: where a register only holds what others imply, the bound is far too high.

    The trial counts terms and not time, so every machine comes to the same verdict.
    """
    seconds = gates * _SECONDS_PER_GATE
    machine = Machine(program.qubits, np.random.default_rng(0))
    for operation in program.operations():
        factors = machine.state.factors(wires_of(operation))
        sizes = [len(f.amplitudes) for f in factors if isinstance(f, Dense | Sparse)]
        seconds += math.prod(sizes) * _SECONDS_PER_SORTED_TERM
        if seconds > _SECONDS_OF_TRIAL:
            return False
        cirq.act_on(operation, machine)
    return True


def _duration(seconds: float) -> str:
    for unit, size in (("year", 365 * 86400), ("day", 86400), ("hour", 3600)):
        if seconds >= 2 * size:
            return f"{seconds / size:,.0f} {unit}s"
    return f"{math.ceil(seconds / 60)} minutes"
