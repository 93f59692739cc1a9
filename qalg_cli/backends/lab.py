"""What an algorithm works with: seeded randomness, and a place to run its circuits."""

import zlib
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from qalg_cli.backends.device import Device
from qalg_cli.errors import InputError
from qalg_cli.transcript.events import Event, Result
from qalg_cli.transcript.state import KEPT_TERMS

if TYPE_CHECKING:
    from qalg_cli.backends.program import Program
    from qalg_cli.backends.run import Run

NO_CIRCUIT = "This run was settled classically, so it has no circuit."

Progress = Callable[[str, int, int], None]
"""Told what is being worked on, how much of it is done, and how much there is."""


def random_stream(seed: int, purpose: str) -> np.random.Generator:
    """Each purpose has its own stream, so that a change of backend keeps the same problem."""
    return np.random.default_rng([seed, zlib.crc32(purpose.encode())])


@dataclass
class Lab:
    """One run of one lesson. Cirq is not imported until the first circuit runs.

    Attributes:
        shots: The number of shots that the user asked for, if any.
        elementary: Simulate and draw circuits in elementary gates.
        exporting: The last circuit will be written to a file, in elementary gates.
        device: Where readings come from, if not from the exact simulation.
        keep: How many terms of a large state are recorded.
    """

    seed: int
    shots: int | None = None
    elementary: bool = False
    device: Device | None = None
    exporting: bool = False
    keep: int = KEPT_TERMS
    progress: Progress = lambda label, done, total: None
    last_run: "Run | None" = field(default=None, init=False)
    _streams: dict[str, np.random.Generator] = field(default_factory=dict, init=False)

    @property
    def noisy(self) -> bool:
        """Readings may be wrong, so post-processing must vote or verify."""
        return self.device is not None

    @property
    def backend(self) -> str:
        return self.device.name if self.device else "sim"

    def rng(self, purpose: str) -> np.random.Generator:
        if purpose not in self._streams:
            self._streams[purpose] = random_stream(self.seed, purpose)
        return self._streams[purpose]

    def run(self, program: "Program") -> "Run":
        from qalg_cli.backends.run import Run

        self.last_run = Run(program, self)
        return self.last_run

    def once_accepted(self, events: Iterator[Event]) -> Iterator[Event]:
        """Where the circuit may yet be refused, hold a lesson's opening back until it is not."""
        opening = []
        if self.elementary or self.exporting or self.device:
            for event in events:
                opening.append(event)
                if self.last_run:
                    break
        if self.exporting and not self.last_run:
            raise InputError(NO_CIRCUIT, place="--export", fix="Choose a problem that needs one.")
        yield from opening
        yield from events

    def result(
        self,
        answer: str,
        summary: str,
        values: Mapping[str, object],
        *,
        answered: bool = True,
        cost: str = "",
        queries: Mapping[str, int | None] | None = None,
    ) -> Result:
        """The closing event, with the registers, distribution and counts of the last run."""
        run = self.last_run
        return Result(
            answer,
            summary,
            values,
            answered,
            cost,
            queries or {},
            registers=run.program.registers if run else (),
            distribution=run.named_distribution() if run and not self.noisy else None,
            counts=run.named_counts() if run else {},
        )
