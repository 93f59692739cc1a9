"""Events as lines of Rich text. Nothing here reads markup, so users' text stays text."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from rich.cells import cell_len
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text as Line

from qalg_cli.notation.layout import lay_out
from qalg_cli.notation.numbers import plural, probability
from qalg_cli.notation.text import pieces
from qalg_cli.render.alphabet import Alphabet
from qalg_cli.render.charts import bar, draw_curve, draw_plane
from qalg_cli.render.circuit import draw_circuit
from qalg_cli.transcript import events
from qalg_cli.transcript.colours import COLOURS

_INDENT = 2
_COLOUR_NAMES = "|".join(COLOURS)
# In running text only capitals are labels; alone in a cell or a ket, any spelling is one.
_LABEL = re.compile(
    rf"\b(?:{_COLOUR_NAMES})\b|(?:^|(?<=\|))(?i:{_COLOUR_NAMES}|#[0-9a-f]{{6}})(?=$|[⟩>])"
)


@dataclass
class Board:
    """Draws events at one width. `terms` is the most terms shown of a state."""

    width: int = 80
    alphabet: Alphabet = field(default_factory=Alphabet)
    terms: int | None = None

    def __post_init__(self) -> None:
        self.width = max(self.width, 20)
        self._console = Console(width=self.width, legacy_windows=False)
        self._how_to_repeat = ""

    def draw(self, event: events.Event) -> list[Line]:
        lines = self._draw(event)
        for line in lines:
            line.rstrip()
        return lines

    def _draw(self, event: events.Event) -> list[Line]:
        room = self.width - _INDENT
        match event:
            case events.Heading():
                self._how_to_repeat = event.how_to_repeat
                goal = self.paragraph(event.goal, 0, "italic") if event.goal else []
                return self.paragraph(event.title, 0, "bold") + goal
            case events.Step(_, title, stage):
                return [
                    Line(),
                    *self.paragraph(f"{stage} {title}" if stage else title, 0, "bold cyan"),
                ]
            case events.Text():
                return self._text(event)
            case events.Table():
                return self._table(event)
            case events.Circuit(diagram):
                lines = self._indented(draw_circuit(diagram, room, self.alphabet))
                left = [f"{count:,} in stage {stage}" for stage, count in diagram.omitted.items()]
                return lines + self._caption(f"Gates not drawn: {', '.join(left)}." if left else "")
            case events.State():
                return self._state(event)
            case events.Bars():
                return self._bars(event)
            case events.Curve() if event.on_screen:
                chart = draw_curve(event, room, self.alphabet)
                return self._caption(event.caption) + self._indented(chart)
            case events.Plane():
                return self._caption(event.caption) + self._indented(
                    draw_plane(event, self.alphabet)
                )
            case events.Result():
                summary = self.paragraph(
                    event.summary, 0, "bold green" if event.answered else "bold red"
                )
                cost = self.paragraph(event.cost, 0) if event.cost else []
                repeat = self.paragraph(self._how_to_repeat, 0, "dim")
                return [Line(), *summary, *cost, *repeat]
        return []

    def styled(self, text: str, style: str = "") -> Line:
        """Text in this board's alphabet, with colour names in their colours."""
        line = Line(self.alphabet.spell(text), style)
        for found in _LABEL.finditer(line.plain):
            line.stylize(f"bold {COLOURS.get(found[0].upper(), found[0].lower())}", *found.span())
        return line

    def paragraph(self, text: str, indent: int = _INDENT, style: str = "") -> list[Line]:
        wrapped = self.styled(text, style).wrap(self._console, self.width - indent, overflow="fold")
        return [Line(" " * indent) + line for line in wrapped]

    def _caption(self, text: str) -> list[Line]:
        return self.paragraph(text) if text else []

    def _indented(self, lines: Iterable[Line], indent: int = _INDENT) -> list[Line]:
        fitted: list[Line] = []
        for line in lines:
            line.rstrip()
            fits = line.cell_len <= self.width - indent
            fitted += (
                [line] if fits else line.wrap(self._console, self.width - indent, overflow="fold")
            )
        return [Line(" " * indent) + line for line in fitted]

    def _text(self, event: events.Text) -> list[Line]:
        if event.kind == "formula":
            return self.paragraph(event.text, 2 * _INDENT, "bold")
        if event.kind == "note":
            wrapped = self.styled(f"Note: {event.text}", "italic").wrap(
                self._console, self.width - 2 * _INDENT, overflow="fold"
            )
            return [self.styled("  │ ", "magenta").copy() + line for line in wrapped]
        if event.kind == "link":
            return [Line(self.alphabet.spell(event.text))]
        return self.paragraph(event.text, _INDENT, "dim" if event.kind == "aside" else "")

    def _state(self, event: events.State) -> list[Line]:
        layout = lay_out(event, self.terms)
        remarks = "; ".join((*layout.remarks, *["ideal state"] * event.ideal))
        room = self.width - 3 * _INDENT
        lines = [Line()]
        for piece in pieces(layout):
            part = self.styled(piece, "bold")
            if lines[-1].plain and lines[-1].cell_len + 1 + part.cell_len > room:
                lines.append(Line(" " * _INDENT) + part)
            else:
                lines[-1] += Line(" " * bool(lines[-1].plain)) + part
        aside = self.styled(remarks, "dim")
        if remarks and lines[-1].cell_len + 3 + aside.cell_len <= room + _INDENT:
            lines[-1] += Line("   ") + aside
        elif remarks:
            lines.append(aside)
        return self._caption(event.caption) + self._indented(lines, 2 * _INDENT)

    def _table(self, event: events.Table) -> list[Line]:
        if event.across:
            lines = self._across([event.headings, *event.rows])
        else:
            lines = self._grid(event.headings, [list(map(self.styled, row)) for row in event.rows])
        omitted = f"… and {plural(event.omitted, 'more row')}" if event.omitted else ""
        rest = self.paragraph(omitted, 2 * _INDENT, "dim") if omitted else []
        return self._caption(event.caption) + lines + rest

    def _grid(self, headings: Sequence[str], rows: Sequence[Sequence[Line]]) -> list[Line]:
        table = RichTable(box=None, pad_edge=False, show_header=any(headings), header_style="dim")
        for heading in headings:
            table.add_column(self.styled(heading), overflow="fold")
        for row in rows:
            table.add_row(*row)
        options = self._console.options.update_width(self.width - 2 * _INDENT)
        rendered = self._console.render_lines(table, options, pad=False)
        lines = (Line.assemble(*((s.text, s.style or "") for s in line)) for line in rendered)
        return self._indented(lines, 2 * _INDENT)

    def _across(self, columns: Sequence[Sequence[str]]) -> list[Line]:
        """Each row of the table as a column on the board, folded when the board is full."""
        cells = [list(map(self.styled, column)) for column in columns]
        widths = [max(cell.cell_len for cell in column) + 2 for column in cells]
        folds, used = [[0]], widths[0]
        for place in range(1, len(cells)):
            if len(folds[-1]) > 1 and used + widths[place] - 2 > self.width - 2 * _INDENT:
                folds.append([0])
                used = widths[0]
            folds[-1].append(place)
            used += widths[place]
        lines = []
        for fold in folds:
            for row in range(len(cells[0])):
                line = Line()
                for place in fold:
                    cell = cells[place][row]
                    line += cell + Line(" " * (widths[place] - cell.cell_len))
                line.stylize("dim", 0, len(cells[0][row]))
                lines.append(line)
        return self._indented(lines, 2 * _INDENT)

    def _bars(self, event: events.Bars) -> list[Line]:
        headings = [event.axis, *(series.name for series in event.series)]
        columns = [list(event.outcomes), *(list(map(probability, s.values)) for s in event.series)]
        if event.counts is not None:
            headings.append("measured")
            columns.append([f"{count:,}" for count in event.counts])
        used = sum(
            max(cell_len(self.alphabet.spell(text)) for text in (heading, *column)) + 2
            for heading, column in zip(headings, columns, strict=True)
        )
        rows = [list(map(self.styled, row)) for row in zip(*columns, strict=True)]
        values = event.series[0].values
        if (room := min(24, self.width - 2 * _INDENT - used - 1)) >= 4:
            tallest = max(map(abs, values)) or 1
            headings.append("")
            for row, value in zip(rows, values, strict=True):
                drawn = bar(abs(value) / tallest, room)
                drawn = "░" * len(drawn) if value < 0 else drawn
                row.append(self.styled(drawn, "magenta" if value < 0 else "cyan"))
        omitted = f"… and {plural(event.omitted, 'other')}" if event.omitted else ""
        rest = self.paragraph(omitted, 2 * _INDENT, "dim") if omitted else []
        return self._caption(event.caption) + self._grid(headings, rows) + rest
