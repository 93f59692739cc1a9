"""Search by a walk: the marked vertices reflect differently, and amplitude gathers there."""

import math
from collections.abc import Generator, Iterator
from dataclasses import replace

import numpy as np

from qalg_cli.algorithms.walk.detection import Detection, detect
from qalg_cli.algorithms.walk.ending import NOISY_SHOTS
from qalg_cli.algorithms.walk.film import Film
from qalg_cli.algorithms.walk.layouts import Layout, OnArcs, layout_of
from qalg_cli.algorithms.walk.stepping import Schedule, Trace
from qalg_cli.algorithms.walk.wording import when
from qalg_cli.backends.lab import Lab
from qalg_cli.backends.program import Stage
from qalg_cli.backends.run import Run
from qalg_cli.classical.random_walk import discrete_walk, wander
from qalg_cli.notation.numbers import decimal, plural, probability
from qalg_cli.problems.bits import width_for
from qalg_cli.problems.black_box import BlackBox
from qalg_cli.problems.families import Complete, Cycle, Grid, Hypercube
from qalg_cli.problems.walks import SZEGEDY, Walk, default_steps
from qalg_cli.transcript.events import Event, Question, Result, Step, Text

_MOST_RUNS = 100
_LONGEST_WANDER = 2_000_000
_FALLEN = 0.75
"""The curve ripples, so a peak counts once the curve has lost a quarter of what it gained."""


def teach_search(walk: Walk, lab: Lab) -> Iterator[Event]:
    layout, detection = layout_of(walk), None
    if walk.kind == SZEGEDY and isinstance(layout, OnArcs):
        detection = yield from detect(layout, lab)
    steps, why = (walk.steps, "") if walk.steps is not None else _first_peak(layout, lab)
    schedule = Schedule(steps)
    run = lab.run(schedule.program(layout))
    film = Film(replace(walk, steps=steps), schedule.times)
    trace = Trace(run, layout, schedule, film)

    for event in run.circuit():
        is_second = detection and isinstance(event, Step)
        yield Step("circuit", "The circuit that finds a marked vertex") if is_second else event
    if detection:
        trace.finish()
    else:
        yield from _first_step(trace)
    graph = walk.graph
    film.record_random(discrete_walk(graph, graph.stationary, schedule.times, film.watched))
    yield from _success(run, film, why)

    checker = _black_box(walk)
    found = yield from _measure(run, layout, checker, lab)
    yield _result(run, film, lab, found, checker, detection)


def _first_peak(layout: Layout, lab: Lab) -> tuple[int, str]:
    """The number of steps to take, from a trial simulation, and a sentence on the choice."""
    walk, arcs = layout.walk, layout.graph.arc_count
    if not walk.marked:
        return min(default_steps(walk.graph), walk.most_steps), ""
    horizon = min(16 + int(8 * math.sqrt(arcs * math.log2(arcs))), walk.most_steps // 2)
    stage = Stage(
        "steps", "Looking for the peak", layout.steps().on(*layout.qubits), repeat=horizon
    )
    # A lab of its own keeps the trial off any device, and out of the result.
    trial = Lab(lab.seed, progress=lab.progress).run(layout.program(stage))
    slots = layout.slots_at(layout.marked)
    first = best = previous = layout.chance_on(slots, trial.after("start"))
    peak = 0
    for done, probe in enumerate(trial.rounds("steps"), start=1):
        chance = layout.chance_on(slots, probe)
        if chance > best * (1 + 1e-9):
            peak, best = done, chance
        elif peak and max(chance, previous) < first + _FALLEN * (best - first):
            return peak, f"A trial simulation puts the first peak at {plural(peak, 'step')}."
        previous = chance
    return peak, (
        f"A trial simulation of {plural(horizon, 'step')} shows no clear peak, so the walk stops "
        "where it was highest."
    )


def _first_step(trace: Trace) -> Iterator[Event]:
    yield from trace.start()
    if not trace.schedule.steps:
        return
    yield from trace.toss()
    yield trace.run.step("shift")
    yield Text("The shift carries any changed signs to the neighbours, whose coins then react.")
    trace.look(trace.run.after("shift"))
    for _ in trace.later_steps():
        pass


def _success(run: Run, film: Film, why: str) -> Iterator[Event]:
    walk, success = film.walk, film.quantum.success
    assert walk.steps is not None
    yield run.step("steps") if walk.steps > 1 else Step("steps", "The chance of success")
    yield Question(
        "Before any step, what is the probability of measuring a marked vertex?",
        success[0],
        "It is the share of the starting state that is on the arcs out of marked vertices.",
    )
    if walk.steps:
        yield Question(
            "What is the probability of a marked vertex after one step?",
            success[1],
            "The first step moves amplitudes of matching sizes. Their signs matter only later.",
        )
    yield Question(
        f"What is the probability of a marked vertex {when(walk)}?",
        success[-1],
        "A unitary walk does not settle: the probability rises and falls again.",
    )
    yield Text(" ".join(filter(None, ("W is one whole step.", why, _theory(walk)))))
    yield film.animation()
    highest = int(np.argmax(np.round(success, 12)))
    caption = (
        "The chance that the quantum walk is at a marked vertex, and the random walk has met one:"
    )
    yield film.success_curve(caption, marker=film.times[highest])
    if success[highest] > success[-1] + 1e-9:
        yield Text(
            f"The highest point of the curve, {probability(success[highest])}, came after "
            f"{plural(int(film.times[highest]), 'step')}: a longer walk is not a better one."
        )


def _theory(walk: Walk) -> str:
    graph, marked = walk.graph, len(walk.marked or ())
    if isinstance(graph, Cycle):
        return "On a cycle the amplitude does not gather, so this search gains little."
    if isinstance(graph, Complete) and 0 < 8 * marked <= graph.size:
        steps = math.pi / 2 * math.sqrt(graph.size / marked / 2)
        return (
            "The complete graph gives Grover's √N back: theory puts a peak of about 1/2 near "
            f"(π/√8)·√(N/M) ≈ {decimal(steps, 3)} steps."
        )
    if isinstance(graph, Hypercube) and marked == 1 and graph.dimension > 3:
        steps = math.pi / 2 * math.sqrt(graph.size / 2)
        return f"Theory puts a peak of nearly 1/2 near (π/√8)·√N ≈ {decimal(steps, 3)} steps."
    if isinstance(graph, Grid) and marked == 1 and graph.rows == graph.columns > 3:
        return "In theory the peak takes some √(N log N) steps, and its height falls as 1/log N."
    return ""


def _black_box(walk: Walk) -> BlackBox:
    marks = np.zeros(walk.graph.size, dtype=np.int8)
    marks[list(walk.marked or ())] = 1
    return BlackBox(width_for(len(marks)), lambda vertex: int(marks[vertex]), marks.take)


def _measure(
    run: Run, layout: Layout, box: BlackBox, lab: Lab
) -> Generator[Event, None, int | None]:
    """Read vertices until the black box confirms one."""
    yield run.step("measure")
    if lab.shots or lab.noisy:
        run.shots(lab.shots or NOISY_SHOTS)
        readings = (reading for reading, _ in run.counts.most_common())
    else:
        readings = (reading for reading in run.readings(_MOST_RUNS, batch=_MOST_RUNS))
    vertices = (vertex for vertex in map(layout.vertex, readings) if vertex is not None)
    found = next(filter(box.query, vertices), None)
    yield run.histogram("", "vertex", most=5)
    runs, checks = plural(run.counts.total(), "run"), plural(box.queries, "check")
    if found is None:
        yield Text(f"{runs} and {checks} found no marked vertex.")
    else:
        yield Text(
            f"After {runs} and {checks}, {layout.graph.label(found)} is confirmed as marked."
        )
    return found


def _result(
    run: Run,
    film: Film,
    lab: Lab,
    found: int | None,
    checker: BlackBox,
    detection: Detection | None,
) -> Result:
    walk, graph, chance = film.walk, film.walk.graph, film.quantum.success[-1]
    box = _black_box(walk)
    met = wander(graph, box, lab.rng("classical"), min(_LONGEST_WANDER, 100 * graph.size))
    quantum = run.counts.total() * (walk.steps or 0) + (detection.queries if detection else 0)
    values: dict[str, object] = {
        "kind": walk.kind,
        "steps": walk.steps,
        "found": None if found is None else graph.name(found),
        "success_probability": chance,
        "classical_success_probability": film.random.success[-1],
    }
    ideal = " in the ideal walk" if lab.noisy else ""
    answer = decimal(chance, 6)
    summary = f"The probability of a marked vertex {when(walk)} is {probability(chance)}{ideal}."
    answered = found is not None or not lab.noisy
    if detection:
        verdict = True if found is not None else detection.verdict
        values |= {"any_marked": verdict, "gap": detection.gap, "marked_share": detection.share}
        answered = verdict is not None
        answer = {True: "marked", False: "nothing marked", None: "undecided"}[verdict]
        opening = {True: "Something is marked.", False: "Nothing is marked."}
        summary = f"{opening[verdict]} {summary}" if verdict is not None else summary
    if not answered:
        answer, summary = "undecided", f"These readings show no marked vertex. {summary}"
    return lab.result(
        answer,
        summary,
        values,
        answered=answered,
        cost=f"Quantum: {plural(quantum, 'query', 'queries')} and {checker.queries:,} to check. "
        f"One random walk: {plural(box.queries, 'query', 'queries')}"
        + (", and it met none." if met is None else "."),
        queries={"quantum": quantum, "check": checker.queries, "classical": box.queries},
    )
