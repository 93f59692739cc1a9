"""Szegedy's search: phase estimation on the absorbing walk tells whether anything is marked."""

import math
from collections.abc import Generator
from dataclasses import dataclass

from qalg_cli.algorithms.estimation.circuits import (
    Subject,
    bit_key,
    iterative_estimation,
    standard_estimation,
)
from qalg_cli.algorithms.walk.ending import NOISY_SHOTS
from qalg_cli.algorithms.walk.layouts import OnArcs
from qalg_cli.backends.lab import Lab
from qalg_cli.backends.run import Run
from qalg_cli.classical.random_walk import spectral_gap
from qalg_cli.limits import Limit
from qalg_cli.notation.numbers import decimal, plural, probability
from qalg_cli.problems.bits import bit_string
from qalg_cli.transcript.events import Event, Question, Step, Table, Text

DETECTION_STEPS = Limit("phase estimation on a walk, which is left out beyond", "steps", 1 << 16)
DETECTION_WORK = Limit(DETECTION_STEPS.scope, "amplitude updates (amplitudes × steps)", 1 << 30)
_STANDARD_WORK = 1 << 28
"""A whole counting register costs 2^bits times as much as one control qubit that is reused."""

_RUNS = 10
"""Each run misses a marked vertex at most one time in four, so all of them once in 10⁶."""


@dataclass(frozen=True)
class Detection:
    """
    Attributes:
        verdict: Whether anything is marked; None if the readings do not tell.
    """

    verdict: bool | None
    queries: int
    gap: float
    share: float


def detect(layout: OnArcs, lab: Lab) -> Generator[Event, None, Detection]:
    graph = layout.graph
    yield Step("gap", "How long the search must take")
    gap = max(spectral_gap(graph), 1e-15)
    share, least = float(graph.stationary[layout.marked].sum()), float(graph.stationary.min())
    yield from _hitting_times(gap, share, least)
    bits = max(1, math.ceil(math.log2(8 / (gap * least)) / 2 - 1e-9))
    work = layout.walk.amplitudes << bits
    if 1 << bits > DETECTION_STEPS.most or work > DETECTION_WORK.most:
        yield Text(
            f"Phase estimation would take {plural((1 << bits) - 1, 'step')} a run, which is past "
            "the limit for this graph. Only finding a marked vertex can decide here."
        )
        return Detection(None, 0, gap, share)

    subject = Subject(layout.as_one_register, layout.prepare, lambda j: layout.steps(1 << j))
    is_standard = work << bits <= _STANDARD_WORK
    run = lab.run((standard_estimation if is_standard else iterative_estimation)(subject, bits))
    yield from run.circuit()
    yield Step("detect", "Estimate the phase of the walk")
    yield Text(
        "With nothing marked, W keeps the stationary state, so the reading is always 0. A marked "
        "vertex absorbs the random walk, and then every eigenphase in that state is at least "
        f"√(2δε) from 0. To see that even for one vertex, with ε = {probability(least)}, takes "
        f"{plural(bits, 'bit')} and {plural((1 << bits) - 1, 'step')}."
    )
    yield Question(
        "Phase estimation is run on W, from the stationary state. If nothing were marked, what "
        "would be the probability of the reading 0?",
        1,
        "The stationary state would be an eigenvector of W with the eigenphase 0.",
    )
    if not is_standard:
        yield Text("One control qubit is reused for every bit, which saves memory.", "aside")
        run.outcome(bit_key(1))
    verdict = yield from (_vote if lab.noisy else _read)(run, bits, lab.shots)
    return Detection(verdict, run.counts.total() * ((1 << bits) - 1), gap, share)


def _hitting_times(gap: float, share: float, least: float) -> Generator[Event, None, None]:
    yield Question(
        "In the random walk's stationary distribution, what share ε do the marked vertices have?",
        share,
        "On an undirected graph, a vertex's share is its weighted degree over the sum of them all.",
    )
    product = gap * (share or least)
    rows = [
        ("spectral gap of P", "δ = 1 − λ₂", probability(gap)),
        ("marked share" if share else "least share of a vertex", "ε", probability(share or least)),
        ("random walk's hitting time", "1/(δε)", decimal(1 / product)),
        ("quantum hitting time", "1/√(δε)", decimal(product**-0.5)),
    ]
    yield Text("Up to a constant factor, these bound the steps that each walk needs.")
    yield Table(("", "", ""), rows)


def _read(run: Run, bits: int, shots: int | None) -> Generator[Event, None, bool]:
    readings = run.shots(shots) if shots else run.readings(_RUNS, batch=_RUNS)
    telling = next(filter(None, readings), None)
    yield run.histogram("", "reading", most=6)
    if telling is not None:
        yield Text(f"The reading {bit_string(telling, bits)} is not 0, so something is marked.")
        return True
    runs = run.counts.total()
    yield Text(
        f"{plural(runs, 'run')} gave only 0. With a marked vertex the chance of that is at most "
        f"(1/4)^{runs}, so the verdict is that nothing is marked."
    )
    return False


def _vote(run: Run, bits: int, shots: int | None) -> Generator[Event, None, bool | None]:
    """Noise also gives readings other than 0, so only a clear majority for 0 is evidence."""
    readings = run.shots(shots or NOISY_SHOTS)
    yield run.histogram("", "reading", most=6)
    zeros = readings.count(0)
    told = f"{zeros:,} of {plural(len(readings), 'reading')} gave 0."
    if zeros - len(readings) / 2 > 1.5 * len(readings) ** 0.5:
        yield Text(f"{told} A marked vertex would allow about a quarter, so nothing is marked.")
        return False
    yield Text(f"{told} A marked vertex would do that, but so would noise, so one must be found.")
    return None
