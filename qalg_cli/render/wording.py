"""The words and numbers that go with an event, the same on the terminal and on paper."""

from qalg_cli.notation.layout import Layout
from qalg_cli.notation.numbers import plural, probability
from qalg_cli.transcript.diagram import Diagram
from qalg_cli.transcript.events import Bars, State, Table


def left_out(part: Table | Bars | Diagram) -> str:
    """What is not shown, if anything."""
    if not part.omitted:
        return ""
    if isinstance(part, Diagram):
        stages = (f"{count:,} in stage {stage}" for stage, count in part.omitted.items())
        return f"Gates not drawn: {', '.join(stages)}."
    return f"… and {plural(part.omitted, 'other' if isinstance(part, Bars) else 'more row')}"


def state_remarks(state: State, layout: Layout) -> str:
    return "; ".join((*layout.remarks, *["ideal state"] * state.ideal))


def bar_columns(bars: Bars) -> list[list[str]]:
    """The numbers behind a bar chart. Each column starts with its heading."""
    columns = [[bars.axis, *bars.outcomes]]
    columns += ([series.name, *map(probability, series.values)] for series in bars.series)
    if bars.counts is not None:
        columns.append(["measured", *(f"{count:,}" for count in bars.counts)])
    return columns
