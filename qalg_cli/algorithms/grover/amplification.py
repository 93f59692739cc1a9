"""Amplitude amplification, stage by stage: the lecture that `grover` and `amplify` share."""

from collections.abc import Generator, Iterator

import numpy as np

from qalg_cli.algorithms.grover.checking import (
    NOISY_SHOTS,
    Checker,
    check_shots,
    repeat_until_marked,
)
from qalg_cli.algorithms.grover.circuit import ITEM, search_program
from qalg_cli.algorithms.grover.closing import Finding
from qalg_cli.algorithms.grover.plan import degrees
from qalg_cli.algorithms.grover.sweep import Moment, Sweep, curve_points, plane
from qalg_cli.backends.lab import Lab
from qalg_cli.backends.run import Run
from qalg_cli.notation.numbers import equals, number, plural, probability, whole
from qalg_cli.problems.bits import bit_string
from qalg_cli.problems.search import Search, best_iterations, predicted_success, start_angle
from qalg_cli.transcript.events import Event, Question, Step, Table, Text

_MOST_ROWS = 6
_MOST_ARROWS = 4


def amplify(search: Search, iterations: int, lab: Lab) -> Generator[Event, None, Finding]:
    run = lab.run(search_program(search, iterations, first_in_full=True))
    yield from run.circuit()
    sweep = Sweep(search)
    yield from _spread(run, sweep)
    flipped = (yield from first_iteration(run, sweep)) if iterations else None
    if iterations > 1:
        yield run.step("iterate")
        yield Text("Each iteration G repeats those two steps, at the cost of one query.")
        last = run.after("iterate")
        sweep.moments[iterations] = sweep.observe(last)
        yield last.show(expand=(ITEM,))

    success = sweep.moments[iterations].success
    points = curve_points(search, iterations)
    sweep.simulate(points, lab)
    yield from _rotation(sweep, flipped, iterations, points)
    yield from _success_curve(sweep, iterations, points)

    checker = Checker(search.f.black_box())
    if shots := lab.shots or (NOISY_SHOTS if lab.noisy else None):
        item = yield from check_shots(run, checker, shots)
        if lab.noisy and search.chance:
            yield _what_noise_left(run, search, success)
    else:
        predicted = predicted_success(search.chance, iterations)
        item = yield from repeat_until_marked(run, checker, predicted)
    answered = item is not None or not search.chance
    queries = iterations * run.counts.total()
    return Finding(item, answered, iterations, success, queries, checker.box.queries)


def _spread(run: Run, sweep: Sweep) -> Iterator[Event]:
    search, probe = sweep.search, run.after("spread")
    sweep.moments[0] = sweep.observe(probe)
    yield run.step("spread")
    yield Question(
        "If x were measured before any iteration, with what probability would it be marked?",
        sweep.moments[0].success,
        "It is the sum of the squared sizes of the marked amplitudes, sin²θ.",
    )
    if search.start is None:
        yield Text("A Hadamard on each qubit makes |ψ⟩, where every item has the same amplitude.")
    else:
        yield Text("A takes |0…0⟩ to |ψ⟩. Any circuit will do, as long as it can be run backwards.")
    yield probe.show(expand=(ITEM,))


def first_iteration(run: Run, sweep: Sweep) -> Generator[Event, None, Moment]:
    """The stages oracle and diffuse. Returns the moment between them."""
    search, probe = sweep.search, run.after("oracle")
    flipped = sweep.observe(probe)
    yield run.step("oracle")
    if search.size <= 4:
        yield Question(
            "What is the state after the oracle's first query?",
            {bit_string(x, search.f.n): a for x, a in enumerate(flipped.amplitudes) if a},
            "The marked amplitudes change sign, and the others stay as they were.",
        )
    yield Text("One query multiplies each amplitude by (−1)^f(x). No probability changes yet.")
    yield probe.show(expand=(ITEM,))

    overlap = search.overlap(probe.vector(ITEM)[None, :, None]).item().real
    probe = run.after("diffuse")
    reflected = sweep.moments[1] = sweep.observe(probe)
    yield run.step("diffuse")
    if search.start is None:
        mean = overlap * search.size**-0.5
        yield from _ask_for_an_amplitude(sweep, reflected)
        yield Text(f"The mean amplitude is now {number(mean)}. D sends each a to 2·mean − a.")
    else:
        yield Text(
            "D = 2|ψ⟩⟨ψ| − I undoes A, flips every sign but that of |0…0⟩, and applies A again. "
            f"Here ⟨ψ|v⟩ {equals(number(overlap))}, and the state v becomes 2⟨ψ|v⟩|ψ⟩ − v."
        )
    yield probe.show(expand=(ITEM,))
    if not np.iscomplexobj(search.psi):
        yield sweep.bars("", {"after D": reflected, "before D": flipped})
    return flipped


def _ask_for_an_amplitude(sweep: Sweep, reflected: Moment) -> Iterator[Event]:
    marked = [sweep.search.f(item) for item in sweep.items]
    kind = "a marked" if any(marked) else "an unmarked"
    yield Question(
        f"What is the amplitude of {kind} item after the first inversion about the mean?",
        float(reflected.amplitudes[marked.index(max(marked))].real),
        "Take the mean of all the amplitudes after the sign flip. Each a becomes 2·mean − a.",
    )


def _rotation(
    sweep: Sweep, flipped: Moment | None, iterations: int, points: list[int]
) -> Iterator[Event]:
    chance = sweep.search.chance
    yield Step("rotation", "Each iteration is a rotation")
    if chance in (0, 1):
        kind = "marked" if chance else "unmarked"
        yield Text(f"|ψ⟩ lies along |{kind}⟩, so an iteration can at most change its sign.")
    else:
        turn = degrees(2 * start_angle(chance))
        yield Text(
            "|ψ⟩ = cos θ |unmarked⟩ + sin θ |marked⟩. The oracle reflects in |unmarked⟩ and D in "
            f"|ψ⟩, so together they turn the state by 2θ {equals(turn)}."
        )
    arrows = [sweep.arrow(0)]
    if flipped:
        arrows.append(("after the first flip", flipped.across, flipped.up))
    seen = [k for k in sorted(sweep.moments) if 0 < k <= iterations]
    if len(seen) > _MOST_ARROWS:
        best = best_iterations(chance)
        aim = best if iterations > best else iterations // 2
        seen = sorted({seen[0], min(seen, key=lambda k: abs(k - aim)), seen[-1]})
    yield plane("The state in the plane", arrows + [sweep.arrow(k) for k in seen], key=True)
    yield sweep.turning(points)


def _success_curve(sweep: Sweep, iterations: int, points: list[int]) -> Iterator[Event]:
    search = sweep.search
    best = best_iterations(search.chance)
    yield Step("curve", "The success curve")
    asked = iterations or points[1]
    # Naming the best number would answer an earlier question on the same worksheet.
    count = "the best number of iterations" if asked == best else plural(asked, "iteration")
    yield Question(
        f"What is the probability of a marked reading after {count}?",
        sweep.moments[asked].success,
        "The state stands at the angle (2k+1)θ, so the probability is sin²((2k+1)θ).",
    )
    if search.chance in (0, 0.5, 1):
        yield Text(f"With θ = {degrees(start_angle(search.chance))}, no iteration changes it.")
    elif iterations > best:
        yield Text(
            f"Past k = {whole(best)} the state keeps turning, so the probability falls and rises."
        )
    else:
        yield Text("More is not better: past 90° the state turns away from the marked items.")
    yield _success_table(sweep, iterations)
    yield sweep.curve(points, iterations)
    if not np.iscomplexobj(search.psi):
        yield sweep.rising_and_falling(points)


def _success_table(sweep: Sweep, iterations: int) -> Table:
    """The start, the first iterations, the run's last and the one after it."""
    chance, seen = sweep.search.chance, sorted(sweep.moments)
    shown = seen[: seen.index(iterations) + 2]
    if len(shown) > _MOST_ROWS:
        peak = max(shown, key=lambda k: round(sweep.moments[k].success, 12))
        shown = sorted({*shown[:2], peak, *shown[-2:]})
    rows = [
        (
            whole(k),
            degrees((2 * k + 1) * start_angle(chance)),
            probability(sweep.moments[k].success),
            probability(predicted_success(chance, k)),
            "← this run" if k == iterations else "",
        )
        for k in shown
    ]
    return Table(("k", "(2k+1)θ", "simulated", "sin²((2k+1)θ)", ""), rows)


def _what_noise_left(run: Run, search: Search, success: float) -> Text:
    share = sum(count for x, count in run.counts.items() if search.f(x)) / run.counts.total()
    guess = search.marked_count / search.size
    return Text(
        f"{share:.1%} of the readings are marked. Without noise it would be about {success:.1%}, "
        f"and with nothing but noise {guess:.1%}."
    )
