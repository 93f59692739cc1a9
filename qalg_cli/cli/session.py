"""Running lessons, and handing their events to the view and the files that were asked for."""

import json
import os
import sys
from collections.abc import Iterable, Iterator, Sequence

from qalg_cli.algorithms.lecture import lecture
from qalg_cli.backends.lab import Lab
from qalg_cli.cli.labs import open_lab
from qalg_cli.cli.options import Options
from qalg_cli.cli.outputs import with_outputs
from qalg_cli.cli.progress import ProgressLine
from qalg_cli.cli.streams import Screen, tell
from qalg_cli.errors import InputError, Status
from qalg_cli.lessons.models.base import Lesson
from qalg_cli.transcript.events import Event, Heading, Result


def teach(lessons: Sequence[Lesson], options: Options) -> Status:
    """Run lessons in turn. The status is the worst of theirs."""
    if len(lessons) > 1 and (options.json or options.export or options.plot):
        cause = f"--json, --export and --plot take one lesson, and {len(lessons)} were named."
        raise InputError(cause, fix="Run the lessons one at a time.")
    progress = ProgressLine()
    labs = [open_lab(lesson, options, progress) for lesson in lessons]
    if _presenting(options):
        from qalg_cli.cli.presenting import present

        return present(lessons, labs, options, progress)
    statuses: list[Status] = []
    for lesson, lab in zip(lessons, labs, strict=True):
        if statuses and not options.quiet:
            print()
        statuses.append(perform(lesson, lab, options, progress))
    return max(statuses)


def perform(lesson: Lesson, lab: Lab, options: Options, progress: ProgressLine) -> Status:
    """Run one lesson in a lab, and show it."""
    if options.dry_run:
        from qalg_cli.cli.dry_run import dry_run

        return dry_run(lesson, lab, options, progress)
    if _presenting(options):
        from qalg_cli.cli.presenting import present

        return present([lesson], [lab], options, progress)
    results: list[Result] = []

    def transcript() -> Iterator[Event]:
        for event in progress.during(with_outputs(lecture(lesson, lab), lab, options)):
            if isinstance(event, Result):
                results.append(event)
            yield event

    if options.json:
        from qalg_cli.render.document import to_document

        print(json.dumps(to_document(transcript(), options.terms), allow_nan=False))
    elif options.quiet:
        heading, *_, result = transcript()
        assert isinstance(heading, Heading)
        assert isinstance(result, Result)
        print(Screen(ascii_only=options.ascii).alphabet.spell(result.answer))
        if lesson.seed is None:
            tell(heading.how_to_repeat)
    else:
        _print(transcript(), options)
    return Status.ANSWERED if results[-1].answered else Status.NO_ANSWER


def _presenting(options: Options) -> bool:
    """Without a terminal to take over, `--step` prints in the ordinary way."""
    terminal = all(stream and stream.isatty() for stream in (sys.stdin, sys.stdout))
    return options.step and not options.dry_run and terminal and os.environ.get("TERM") != "dumb"


def _print(transcript: Iterable[Event], options: Options) -> None:
    from qalg_cli.render.terminal import Board

    screen = Screen(ascii_only=options.ascii)
    board = Board(screen.width, screen.alphabet, options.terms)
    if options.quiz:
        from qalg_cli.cli.quiz import Quiz

        transcript = Quiz(screen, board).during(transcript)
    for event in transcript:
        screen.show(board.draw(event))
