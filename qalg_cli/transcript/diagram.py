"""A circuit, laid out on a grid that any view can draw."""

from dataclasses import dataclass
from typing import Literal

Shape = Literal["box", "control", "open control", "target", "swap", "measure"]


@dataclass(frozen=True)
class Wire:
    """One qubit, or a whole register drawn as one line when `width` is more than 1."""

    label: str
    width: int = 1


@dataclass(frozen=True)
class Glyph:
    """A symbol on the wires `first` to `last`. Only a box spans more than one."""

    shape: Shape
    first: int
    last: int
    label: str = ""


@dataclass(frozen=True)
class Column:
    """Either independent one-wire gates, or one gate whose glyphs are `linked` by a line."""

    stage: int
    glyphs: tuple[Glyph, ...]
    linked: bool = False


@dataclass(frozen=True)
class Diagram:
    """Attributes:
    repeats: How often a stage runs, for the stages that run more than once.
    omitted: How many gates of a stage are not drawn, for the stages that are cut short.
    """

    wires: tuple[Wire, ...]
    columns: tuple[Column, ...]
    repeats: dict[int, int]
    omitted: dict[int, int]
