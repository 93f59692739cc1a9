"""A teacher's own additions to a lesson: notes and questions."""

from dataclasses import dataclass

from qalg_cli.errors import InputError, quoted
from qalg_cli.lessons.keys import suggestion
from qalg_cli.lessons.raw import Items, Pairs, Raw, text_of

_QUESTION_KEYS = ("ask", "answer", "why", "before")


@dataclass(frozen=True)
class Note:
    step: str
    text: str
    place: str


@dataclass(frozen=True)
class TeacherQuestion:
    """Asked just before the step `before`. Any one of `answers` is right."""

    ask: str
    answers: tuple[str, ...]
    why: str
    before: str
    place: str


def read_notes(raw: Raw) -> tuple[Note, ...]:
    """Text by step. Text on its own belongs to the problem."""
    if isinstance(raw, Pairs):
        return tuple(
            Note(text_of(step).lower().replace("_", "-"), text, step.place)
            for step, value in raw.pairs
            for text in _texts(value)
        )
    return tuple(Note("problem", text, raw.place) for text in _texts(raw))


def read_questions(raw: Raw) -> tuple[TeacherQuestion, ...]:
    return tuple(map(_question, raw.items if isinstance(raw, Items) else (raw,)))


def _texts(raw: Raw) -> tuple[str, ...]:
    return tuple(map(text_of, raw.items if isinstance(raw, Items) else (raw,)))


def _question(raw: Raw) -> TeacherQuestion:
    fields: dict[str, Raw] = {}
    for key, value in raw.pairs if isinstance(raw, Pairs) else ():
        if (name := text_of(key).lower()) not in _QUESTION_KEYS:
            fix = suggestion(name, _QUESTION_KEYS, "keys of a question")
            raise InputError(f"A question has no key {quoted(name)}.", place=key.place, fix=fix)
        fields[name] = value
    if "ask" not in fields or "answer" not in fields or not any(_texts(fields["answer"])):
        fix = "Write each as '- ask: …' with 'answer: …' on the next line."
        raise InputError("A question needs 'ask' and 'answer'.", place=raw.place, fix=fix)
    why = text_of(fields["why"]) if "why" in fields else ""
    before = text_of(fields["before"]).lower().replace("_", "-") if "before" in fields else "result"
    return TeacherQuestion(text_of(fields["ask"]), _texts(fields["answer"]), why, before, raw.place)
