"""`qalg simon`, `qalg shor` and the rest: one command for each lesson model."""

from typing import Annotated, Any

import typer

from qalg_cli.cli.app import examples
from qalg_cli.cli.commands.run import complete_lesson
from qalg_cli.cli.options import PROBLEM, Options, lesson_command, parameter
from qalg_cli.cli.session import teach
from qalg_cli.lessons.loading import load_lesson
from qalg_cli.lessons.raw import Raw
from qalg_cli.lessons.registry import Algorithm

_LESSON = typer.Option(
    "--lesson",
    help="Start from a bundled lesson or a lesson file.",
    metavar="NAME|FILE",
    rich_help_panel=PROBLEM,
    autocompletion=complete_lesson,
)


def algorithm_app(algorithm: Algorithm) -> typer.Typer:
    def act(own: dict[str, Any], keys: dict[str, Raw], options: Options) -> int:
        return teach([load_lesson(own["lesson"], algorithm.name, keys)], options)

    app = typer.Typer(add_completion=False)
    shown = examples(algorithm.name, *(f"{algorithm.name} {rest}" for rest in algorithm.examples))
    leading = [parameter("lesson", Annotated[str | None, _LESSON])]
    command = lesson_command(leading, algorithm.model, act)
    app.command(algorithm.name, help=algorithm.summary, epilog=shown)(command)
    return app
