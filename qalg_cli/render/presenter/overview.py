"""The circuit above a slide, cut down until it fits the rows that it is given."""

import re
import sys
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from rich.text import Text as Line

from qalg_cli.render.alphabet import Alphabet
from qalg_cli.render.circuit import draw_circuit
from qalg_cli.transcript.diagram import Column, Diagram, Glyph, Wire

_CUT = "(cut)"
_NAMES = {"target": "X", "swap": "swap", "measure": "M", "control": "●", "open control": "○"}


def overview(
    diagram: Diagram, stage: int | None, width: int, rows: int, alphabet: Alphabet
) -> list[Line]:
    """The fullest drawing that fits and shows the stage, or nothing."""
    return next((d for d in _drawings(diagram, stage, width, alphabet) if len(d) <= rows), [])


def _drawings(
    diagram: Diagram, stage: int | None, width: int, alphabet: Alphabet
) -> Iterator[list[Line]]:
    forms = diagram, bundled(diagram)
    drawn = [draw_circuit(form, width, alphabet, stage) for form in forms]
    yield from drawn
    if stage is None:
        return
    own: list[list[Line]] = []
    for form, lines in zip(forms, drawn, strict=True):
        height = len(draw_circuit(form, sys.maxsize, alphabet))
        folds = (lines[at : at + height] for at in range(0, len(lines), height))
        own = [fold for fold in folds if f"[{stage}]" in fold[0].plain]
        yield [line for fold in own for line in fold]
    if own:
        header, *wires = own[0]
        yield [Line.assemble((_CUT, "dim"), header[len(_CUT) :]), *wires]


def bundled(diagram: Diagram) -> Diagram:
    """Each register as one wire. A gate on one of its qubits carries that qubit's number."""
    wires: list[Wire] = []
    members: list[range] = []
    for name, grouped in groupby(diagram.wires, lambda wire: re.sub(r"\d+$", "", wire.label)):
        own = list(grouped)
        start = members[-1].stop if members else 0
        members.append(range(start, start + len(own)))
        wires.append(own[0] if len(own) == 1 else Wire(name, sum(wire.width for wire in own)))
    columns = tuple(_bundled_column(column, members) for column in diagram.columns)
    return replace(diagram, wires=tuple(wires), columns=columns)


def _bundled_column(column: Column, members: list[range]) -> Column:
    glyphs: list[Glyph] = []
    for wire, own in enumerate(members):
        found = {q: g for g in column.glyphs for q in range(g.first, g.last + 1) if q in own}
        if not found:
            continue
        glyph = _merged(wire, own, found)
        spans_on = found.get(own.start) and found[own.start].first < own.start
        if spans_on and (glyphs[-1].shape, glyphs[-1].label) == (glyph.shape, glyph.label):
            glyph = replace(glyph, first=glyphs.pop().first)
        glyphs.append(glyph)
    return replace(column, glyphs=tuple(glyphs))


def _merged(wire: int, own: range, found: dict[int, Glyph]) -> Glyph:
    """One glyph for those that a column has on a register's qubits."""
    kinds: dict[tuple[str, str], list[int]] = {}
    for qubit, glyph in found.items():
        kinds.setdefault((glyph.shape, glyph.label), []).append(qubit - own.start + 1)
    glyph = replace(next(iter(found.values())), first=wire, last=wire)
    if len(kinds) == 1 and len(found) == len(own):
        return glyph
    if len(found) == 1:
        return replace(glyph, label=f"{glyph.label} {min(found) - own.start + 1}".strip())
    parts = (
        f"{label or _NAMES[shape]} {','.join(map(str, qubits))}"
        for (shape, label), qubits in kinds.items()
    )
    return Glyph("box", wire, wire, " ".join(parts))
