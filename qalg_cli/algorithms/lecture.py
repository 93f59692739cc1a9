"""An algorithm's events, with the lesson's heading, notes and questions woven in."""

import secrets
from collections.abc import Iterator
from importlib import import_module

from qalg_cli.backends.lab import Lab
from qalg_cli.lessons.models.base import Lesson
from qalg_cli.lessons.registry import ALGORITHMS
from qalg_cli.transcript.events import Event, Heading, Question, Result, Step, Text


def chosen_seed(given: int | None) -> int:
    """The user's seed, or a fresh one that is short enough to copy from a projector."""
    return secrets.randbelow(100_000) if given is None else given


def lecture(lesson: Lesson, lab: Lab) -> Iterator[Event]:
    return lab.once_accepted(_woven(lesson, lab))


def _woven(lesson: Lesson, lab: Lab) -> Iterator[Event]:
    """Each note closes the first step of its name. What finds no such step comes at the end."""
    algorithm = ALGORITHMS[lesson.algorithm]
    title = f"{algorithm.title} · {lesson.title}" if lesson.title else algorithm.title
    yield Heading(algorithm.name, title, lesson.goal, lab.seed, lab.backend)
    notes, questions = list(lesson.notes), list(lesson.questions)
    current = ""
    for event in import_module(f"qalg_cli.algorithms.{algorithm.module}").teach(lesson, lab):
        if isinstance(event, Step | Result):
            coming = event.key if isinstance(event, Step) else None
            for note in [note for note in notes if coming is None or note.step == current]:
                notes.remove(note)
                yield Text(note.text, "note")
            for asked in [asked for asked in questions if coming in (None, asked.before)]:
                questions.remove(asked)
                yield Question(asked.ask, asked.answers, asked.why)
            current = coming or ""
        yield event
