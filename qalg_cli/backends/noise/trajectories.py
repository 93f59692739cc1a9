"""Shots of a noisy circuit, each with its own random errors."""

from functools import cached_property

import cirq
import numpy as np

from qalg_cli.backends.lab import Progress
from qalg_cli.backends.noise.batch import Batch
from qalg_cli.backends.program import Program
from qalg_cli.backends.sim.readout import collapses
from qalg_cli.backends.sim.simulator import Machine

# Costs measured on one core. They choose the method, so they are fixed: a seed must repeat.
_SECONDS_PER_AMPLITUDE = 1.2e-9
_SECONDS_PER_TERM = 2e-8
_SECONDS_PER_OPERATION = 8e-5
_WIDEST_BATCH = 24
_AMPLITUDES_PER_BATCH = 1 << 18
_LONGEST_TRIAL = 2.0
_PAULIS = (cirq.X, cirq.Y, cirq.Z)


class Trajectories:
    """Few qubits run as full vectors, many shots at once. Many run shot by shot, in factors."""

    def __init__(self, program: Program, chance: float) -> None:
        self._program = program
        self._chance = chance
        self._operations = [operation for operation in program.operations() if operation.qubits]
        noisy = [operation for operation in self._operations if not collapses(operation)]
        self.width = len(program.qubits)
        self.gates = len(noisy)
        self.exposures = sum(len(operation.qubits) for operation in noisy)

    @property
    def seconds_per_shot(self) -> float:
        return self._plan[1]

    @cached_property
    def _plan(self) -> tuple[bool, float]:
        """Whether to run in batches, and what a shot then costs."""
        count = len(self._operations)
        batched = (
            count * _SECONDS_PER_AMPLITUDE * 2**self.width
            if self.width <= _WIDEST_BATCH
            else np.inf
        )
        if batched <= count * _SECONDS_PER_OPERATION:
            return True, batched
        # How far the state spreads is only found out by running it, which is given up if slow.
        machine, spent = Machine(self._program.qubits, np.random.default_rng(0)), 0.0
        for done, operation in enumerate(self._operations, start=1):
            terms = machine.state.terms_held(machine.get_axes(operation.qubits))
            spent += _SECONDS_PER_OPERATION + _SECONDS_PER_TERM * terms
            if spent > _LONGEST_TRIAL:
                spent *= count / done
                break
            cirq.act_on(operation, machine)
        return batched <= spent, min(batched, spent)

    def sample(self, shots: int, rng: np.random.Generator, progress: Progress) -> list[int]:
        size = max(1, _AMPLITUDES_PER_BATCH >> self.width)
        readings: list[int] = []
        while len(readings) < shots:
            progress("Running noisy shots", len(readings), shots)
            if self._plan[0]:
                readings += self._batch(min(size, shots - len(readings)), rng)
            else:
                readings.append(self._shot(rng))
        return readings

    def _batch(self, shots: int, rng: np.random.Generator) -> list[int]:
        batch = Batch(self.width, shots, rng)
        for operation in self._operations:
            batch.act(operation)
            if not collapses(operation):
                batch.depolarise(operation.qubits, self._chance)
        return batch.measured(self._program.readout)

    def _shot(self, rng: np.random.Generator) -> int:
        machine = Machine(self._program.qubits, rng)
        for operation in self._operations:
            cirq.act_on(operation, machine)
            for qubit in () if collapses(operation) else operation.qubits:
                if rng.random() < self._chance:
                    cirq.act_on(_PAULIS[rng.integers(3)].on(qubit), machine)
        return machine.measured(*self._program.readout)
