"""The options that all lessons share, declared once."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Annotated, Any

import typer

from qalg_cli.errors import InputError, quoted
from qalg_cli.files import check_writable
from qalg_cli.lessons.keys import Key
from qalg_cli.lessons.models.base import Lesson
from qalg_cli.lessons.raw import Items, Raw, Scalar
from qalg_cli.limits import Limit

TERMS = Limit("--terms", "terms", 4096)
CIRCUIT_FORMATS = (".qasm", ".json", ".py")
HANDOUT_FORMATS = (".md", ".html", ".tex")
PLOT_FORMATS = (".png", ".svg", ".pdf")

PROBLEM, RUNNING, OUTPUT, HARDWARE = "The problem", "Running", "Output", "Hardware"


def _option(panel: str, text: str, *names: str, metavar: str | None = None) -> Any:
    return typer.Option(
        *names, help=text, metavar=metavar, rich_help_panel=panel, show_default=False
    )


JsonFlag = Annotated[bool, _option(OUTPUT, "Print one JSON document.", "--json")]
AsciiFlag = Annotated[bool, _option(OUTPUT, "Use only ASCII characters.", "--ascii")]
PlotFile = Annotated[
    Path | None,
    _option(OUTPUT, "Draw the key figure: .png, .svg or .pdf.", "--plot", metavar="FILE"),
]


@dataclass(frozen=True)
class Options:
    """How a lesson is run and shown. What it is about is in the lesson."""

    backend: Annotated[
        str | None,
        _option(RUNNING, "sim, qvm or a service: see qalg backends.", "--backend", metavar="NAME"),
    ] = None
    json: JsonFlag = False
    quiet: Annotated[bool, _option(OUTPUT, "Print the answer alone.", "--quiet", "-q")] = False
    terms: Annotated[
        int | None, _option(OUTPUT, "Show up to K terms of each state.", "--terms", metavar="K")
    ] = None
    ascii: AsciiFlag = False
    step: Annotated[bool, _option(OUTPUT, "Present one step per screen.", "--step")] = False
    quiz: Annotated[bool, _option(OUTPUT, "Ask for predictions on the way.", "--quiz")] = False
    export: Annotated[
        list[Path] | None,
        _option(
            OUTPUT,
            "Write the circuit (.qasm, .json, .py) or a handout (.md, .html, .tex).",
            "--export",
            metavar="FILE",
        ),
    ] = None
    qasm_version: Annotated[
        int | None,
        _option(OUTPUT, "OpenQASM 2 (the default) or 3.", "--qasm-version", metavar="2|3"),
    ] = None
    quirk: Annotated[bool, _option(OUTPUT, "Print a link to the circuit in Quirk.", "--quirk")] = (
        False
    )
    plot: PlotFile = None
    yes: Annotated[bool, _option(HARDWARE, "Send jobs without asking.", "--yes", "-y")] = False
    dry_run: Annotated[
        bool, _option(HARDWARE, "Compile and report, but send nothing.", "--dry-run")
    ] = False
    timeout: Annotated[
        float | None,
        _option(HARDWARE, "How long to wait for a job.", "--timeout", metavar="SECONDS"),
    ] = None

    def check(self) -> None:
        """Refuse what cannot work, before any work is done."""
        views = [f"--{name}" for name in ("json", "quiet", "step", "quiz") if getattr(self, name)]
        if len(views) > 1:
            cause = f"{views[0]} and {views[1]} are two different ways to show the lesson."
            raise InputError(cause, fix="Give one of them.")
        if self.terms is not None:
            if self.terms < 1:
                raise InputError(
                    f"{self.terms} is too small.", place="--terms", fix="Use 1 or more."
                )
            TERMS.check(self.terms, place="--terms")
        exports = self.export or []
        if self.qasm_version not in (None, 2, 3):
            cause = f"There is no OpenQASM {self.qasm_version}."
            raise InputError(cause, place="--qasm-version", fix="Use 2 or 3.")
        if self.qasm_version and not any(path.suffix.lower() == ".qasm" for path in exports):
            fix = "Add --export FILE.qasm, or leave it out."
            raise InputError("No OpenQASM is being written.", place="--qasm-version", fix=fix)
        for path in exports:
            check_output(path, "--export", CIRCUIT_FORMATS + HANDOUT_FORMATS)
        if self.plot:
            check_output(self.plot, "--plot", PLOT_FORMATS)


def check_output(path: Path, option: str, formats: tuple[str, ...]) -> None:
    if path.suffix.lower() not in formats:
        fix = f"End the name in one of {', '.join(formats)}."
        raise InputError(f"{quoted(path.name)} names no known format.", place=option, fix=fix)
    check_writable(path)


def option_name(key: str) -> str:
    return "--" + key.replace("_", "-")


def parameter(name: str, annotation: object, default: object = None) -> inspect.Parameter:
    kind = inspect.Parameter.KEYWORD_ONLY
    return inspect.Parameter(name, kind, annotation=annotation, default=default)


def lesson_command(
    leading: list[inspect.Parameter],
    model: type[Lesson],
    act: Callable[[dict[str, Any], dict[str, Raw], Options], int],
) -> Callable[..., None]:
    """A Typer callback with the `leading` parameters, the model's keys and the shared options.

    `act` gets the leading values, the keys that were given, and the options. It returns the
    exit status.
    """
    offered = {name: key for name, key in model.keys().items() if key.option}
    keys = dict(sorted(offered.items(), key=lambda item: item[0] in Lesson.model_fields))

    def command(**values: Any) -> None:
        options = Options(**{field.name: values[field.name] for field in fields(Options)})
        options.check()
        own = {entry.name: values[entry.name] for entry in leading}
        raise typer.Exit(act(own, _raw_values(keys, values), options))

    parameters = [
        *leading,
        *(_key_parameter(name, key) for name, key in keys.items()),
        *(parameter(field.name, field.type, field.default) for field in fields(Options)),
    ]
    command.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    command.__annotations__ = {entry.name: entry.annotation for entry in parameters}
    return command


def _key_parameter(name: str, key: Key) -> inspect.Parameter:
    """Values stay text here, so that an option and a lesson file are read by the same code."""
    panel, flag = RUNNING if name in Lesson.model_fields else PROBLEM, option_name(name)
    if key.argument:
        argument = typer.Argument(help=key.help, metavar=key.metavar, show_default=False)
        return parameter(name, Annotated[str | None, argument])
    if not key.metavar:
        return parameter(name, Annotated[bool, _option(panel, key.help, flag)], False)
    option = _option(panel, key.help, flag, metavar=key.metavar)
    return parameter(name, Annotated[list[str] | None, option])


def _raw_values(keys: Mapping[str, Key], values: Mapping[str, Any]) -> dict[str, Raw]:
    given: dict[str, Raw] = {}
    for name, key in keys.items():
        value, place = values[name], key.metavar if key.argument else option_name(name)
        if value is None or value is False or value == []:
            continue
        texts = value if isinstance(value, list) else ["true" if value is True else value]
        if len(texts) > 1 and key.repeatable:
            given[name] = Items(tuple(Scalar(text, place) for text in texts), place)
        elif len(set(texts)) > 1:
            cause = f"It is given twice, as {quoted(texts[0])} and as {quoted(texts[-1])}."
            raise InputError(cause, place=place, fix="Give it once.")
        else:
            given[name] = Scalar(texts[0], place)
    return given
