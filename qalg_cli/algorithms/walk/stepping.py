"""A walk in discrete time: its circuit, its first step in full, and the trace of the others."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from qalg_cli.algorithms.walk.film import Film
from qalg_cli.algorithms.walk.layouts import Lattice, Layout, Numbered
from qalg_cli.backends.program import Program, Stage
from qalg_cli.backends.run import Probe, Run
from qalg_cli.notation.numbers import number
from qalg_cli.problems.walks import SZEGEDY, Walk
from qalg_cli.transcript.events import Event, Text

STEPS_SHOWN = 3
_MOST_ARCS_SHOWN = 16
_MOST_LOOKS = 600
_LOOKS_AT_A_LONG_WALK = 250


@dataclass(frozen=True)
class Schedule:
    """The first step, single steps, then leaps, so that a long walk is looked at less often."""

    steps: int

    @property
    def leap(self) -> int:
        return 1 if self.steps <= _MOST_LOOKS else self.steps // _LOOKS_AT_A_LONG_WALK

    @property
    def leaps(self) -> int:
        return 0 if self.leap == 1 else (self.steps - STEPS_SHOWN) // self.leap

    @property
    def singles(self) -> int:
        return max(0, self.steps - 1 - self.leaps * self.leap)

    @property
    def times(self) -> list[int]:
        """The numbers of steps after which the state is looked at."""
        early = self.steps - self.leaps * self.leap
        return [*range(early), *range(early, self.steps + 1, self.leap)]

    def program(self, layout: Layout) -> Program:
        qubits, is_szegedy = layout.qubits, layout.walk.kind == SZEGEDY
        stages = []
        if self.steps:
            shift = layout.steps().shift.on(*qubits)
            stages += [
                Stage("coin", "Reflect" if is_szegedy else "Toss the coin", layout.toss()),
                Stage("shift", "Swap" if is_szegedy else "Shift", shift),
            ]
        if self.singles:
            step = layout.steps().on(*qubits)
            stages.append(Stage("steps", "Walk on", step, repeat=self.singles))
        if self.leaps:
            leap = layout.steps(self.leap).on(*qubits)
            stages.append(Stage("leaps", "Walk on", leap, repeat=self.leaps))
        return layout.program(*stages)


@dataclass
class Trace:
    """Runs a schedule, and records the quantum walk in a film as it goes."""

    run: Run
    layout: Layout
    schedule: Schedule
    film: Film
    _looks: int = field(default=0, init=False)

    def __post_init__(self) -> None:
        self._slots = self.layout.slots_at(np.array(self.film.watched, dtype=np.intp))

    def look(self, probe: Probe) -> Probe:
        place, self._looks = self._looks, self._looks + 1
        if self.film.is_frame(place):
            self.film.quantum.add_frame(self.layout.chances(probe))
        else:
            chance = self.layout.chance_on(self._slots, probe) if len(self._slots) else 0.0
            self.film.quantum.success.append(chance)
        return probe

    def later_steps(self) -> Iterator[Probe]:
        """The state after the second step, the third, and so on."""
        for key, count in (("steps", self.schedule.singles), ("leaps", self.schedule.leaps)):
            if count:
                yield from map(self.look, self.run.rounds(key))

    def finish(self) -> None:
        """Trace the whole walk without showing it."""
        self.look(self.run.after("start"))
        if self.schedule.steps:
            self.look(self.run.after("shift"))
        for _ in self.later_steps():
            pass

    def start(self) -> Iterator[Event]:
        yield self.run.step("start")
        yield Text(_why_a_coin(self.layout.walk))
        if isinstance(self.layout, Numbered):
            yield Text(
                "To save memory the first register holds the arc's number. The second stays 0 "
                "until the arc's vertex is copied there to be measured.",
                "aside",
            )
        # A search's start is |+…+⟩, or near it, which the bits show better than the names.
        is_even = self.layout.walk.is_search and isinstance(self.layout, Lattice)
        bits = tuple(register.name for register in self.layout.place) if is_even else ()
        yield self.look(self.run.after("start")).show(bits=bits)

    def toss(self) -> Iterator[Event]:
        yield self.run.step("coin")
        yield Text(_about_the_coin(self.layout.walk))
        tossed, walk = self.run.after("coin"), self.layout.walk
        if not walk.is_search or walk.graph.arc_count <= _MOST_ARCS_SHOWN:
            yield tossed.show()
        elif walk.marked and len(self._slots):
            names = (register.name for register in self.layout.walker)
            amplitude = complex(tossed.vector(*names)[self._slots[0]])
            yield Text(f"The first such arc now has the amplitude {number(amplitude)}.")


def _why_a_coin(walk: Walk) -> str:
    if walk.is_search and walk.has_hadamard_coin:
        return "Nothing is known yet, so every arc starts with the same amplitude."
    if walk.is_search:
        return "With nothing marked, a step would leave this state as it is."
    if walk.kind == SZEGEDY:
        return "x is the vertex, and y holds the square roots of the chances of the next one."
    if walk.has_hadamard_coin:
        return (
            "Sending |x⟩ to |x − 1⟩ + |x + 1⟩ is not unitary: the images of |x⟩ and |x + 2⟩ "
            "would overlap. A coin that remembers the direction keeps them apart."
        )
    return (
        "A unitary step must be reversible, so the walker also holds the way that it faces. "
        "It starts evenly on the arcs out of its vertex."
    )


def _about_the_coin(walk: Walk) -> str:
    if walk.is_search:
        return "Any arcs out of a marked vertex change sign. This is the step's one query."
    if walk.has_hadamard_coin:
        return "H sends |L⟩ to (|L⟩ + |R⟩)/√2, and |R⟩ to (|L⟩ − |R⟩)/√2. Nothing is measured."
    if walk.kind == SZEGEDY:
        return "The start is one of the states that the reflection keeps, so nothing changes yet."
    return "Equal amplitudes are their own mean, so nothing changes yet."
