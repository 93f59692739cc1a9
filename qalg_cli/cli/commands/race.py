"""`qalg race`: quantum against classical queries, counted as n grows."""

import json
from typing import Annotated

import typer

from qalg_cli.algorithms.lecture import fresh_seed
from qalg_cli.algorithms.race import Race
from qalg_cli.algorithms.race.contests import CONTESTS, RACE_TRIALS
from qalg_cli.backends.lab import Lab
from qalg_cli.cli.app import examples
from qalg_cli.cli.options import PLOT_FORMATS, AsciiFlag, JsonFlag, PlotFile, check_output
from qalg_cli.cli.progress import ProgressLine
from qalg_cli.cli.streams import Screen, tell
from qalg_cli.errors import InputError
from qalg_cli.files import write_whole
from qalg_cli.lessons.raw import Scalar
from qalg_cli.lessons.reading.scalars import choice, whole_number
from qalg_cli.limits import Limit, require_memory
from qalg_cli.render.terminal import Board

app = typer.Typer(add_completion=False)


@app.command(
    epilog=examples("race simon", "race dj --plot gap.svg", "race grover --max-n 10 --json")
)
def race(
    algorithm: Annotated[
        str,
        typer.Argument(
            help="The algorithm to race.",
            metavar="|".join(CONTESTS),
            autocompletion=lambda: list(CONTESTS),
        ),
    ],
    max_n: Annotated[str, typer.Option(help="Race from n = 1 up to this.", metavar="N")] = "16",
    trials: Annotated[str, typer.Option(help="Random oracles for each n.", metavar="K")] = "10",
    seed: Annotated[str | None, typer.Option(help="Repeat a race exactly.", metavar="N")] = None,
    as_json: JsonFlag = False,
    ascii_only: AsciiFlag = False,
    plot: PlotFile = None,
) -> None:
    """Count quantum against classical queries on the same random oracles, as n grows."""
    name = choice(*CONTESTS)(Scalar(algorithm, ""))
    largest = _number(max_n, "--max-n", 1, CONTESTS[name].limit)
    oracles = _number(trials, "--trials", 1, RACE_TRIALS)
    chosen_seed = fresh_seed() if seed is None else _number(seed, "--seed", 0)
    if CONTESTS[name].exponential:
        require_memory(72 << largest, f"n = {largest}", doubles_with=("--max-n", largest))
    if plot:
        check_output(plot, "--plot", PLOT_FORMATS)

    progress = ProgressLine()
    contest = Race(name, largest, oracles, Lab(chosen_seed, progress=progress.report))
    screen = Screen(ascii_only=ascii_only)
    board, events = Board(screen.width, screen.alphabet), []
    for event in progress.during(contest.events()):
        events.append(event)
        if not as_json:
            screen.show(board.draw(event))
    if as_json:
        print(json.dumps(contest.document(), allow_nan=False))
    if plot:
        from qalg_cli.render.plot import plot as draw

        write_whole(plot, draw(events, plot.suffix.lower()))
        tell(f"Wrote {plot}")


def _number(text: str, option: str, least: int, limit: Limit | None = None) -> int:
    try:
        return whole_number(least, limit)(Scalar(text, option))
    except InputError as error:
        error.place = option
        raise
