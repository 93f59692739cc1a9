"""The files and links that a run leaves behind: `--export`, `--plot` and `--quirk`."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from qalg_cli.backends.lab import NO_CIRCUIT, Lab
from qalg_cli.cli.options import CIRCUIT_FORMATS, Options
from qalg_cli.cli.streams import tell
from qalg_cli.errors import QalgError
from qalg_cli.files import write_whole
from qalg_cli.transcript.events import Event, Result, Step, Text


def with_outputs(transcript: Iterator[Event], lab: Lab, options: Options) -> Iterator[Event]:
    """Pass the events on, and write the files once the lesson is whole."""
    seen: list[Event] = []
    for event in with_link(transcript, lab, options):
        seen.append(event)
        yield event
    write_files(seen, lab, options)


def with_link(transcript: Iterator[Event], lab: Lab, options: Options) -> Iterator[Event]:
    for event in transcript:
        if isinstance(event, Result) and options.quirk:
            link, remark = _quirk(lab)
            shown = Text(link, "link") if link else Text(remark)
            yield from (Step("quirk", "The circuit in Quirk"), shown)
            if options.quiet:
                tell(shown.text)
            event = replace(event, values={**event.values, "quirk": link})
        yield event


def write_files(seen: Sequence[Event], lab: Lab, options: Options) -> None:
    for path in options.export or []:
        suffix = path.suffix.lower()
        if suffix in CIRCUIT_FORMATS:
            write_whole(path, _circuit_file(lab, suffix, int(options.qasm_version or 2)))
        else:
            from qalg_cli.render.handout import handout

            write_whole(path, handout(seen, suffix, options.terms))
        tell(f"Wrote {path}")
    if options.plot:
        write_plot(seen, options.plot)


def write_plot(seen: Sequence[Event], path: Path) -> None:
    from qalg_cli.render.plot import plot

    write_whole(path, plot(seen, path.suffix.lower()))
    tell(f"Wrote {path}")


def _circuit_file(lab: Lab, suffix: str, qasm_version: int) -> str:
    from qalg_cli.backends.export import export_circuit

    assert lab.last_run, "An exporting lab refuses a lesson that runs no circuit."
    return export_circuit(lab.last_run.program, suffix, qasm_version)


def _quirk(lab: Lab) -> tuple[str | None, str]:
    """The link, or else why there is none."""
    if lab.last_run is None:
        return None, NO_CIRCUIT
    from qalg_cli.backends.export import quirk_link

    try:
        return quirk_link(lab.last_run.program), ""
    except QalgError as error:
        return None, f"There is no Quirk link. {error.cause}"
