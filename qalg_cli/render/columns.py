"""Fitting a table's columns to the terminal, without cutting a number in two."""

from collections.abc import Sequence

from rich.cells import cell_len
from rich.text import Text as Line

GAP = 2
_LONGEST_WHOLE_WORD = 24


def fit_columns(columns: Sequence[Sequence[Line]], room: int) -> list[dict[int, int]]:
    """The width of each column by its place, in one part or in several to stand under each other.

    Cells wrap at their spaces first, and then within very long words. If the table is still too
    wide it is split, and each part repeats the first column.
    """
    full = [min(room, max(1, *(cell.cell_len for cell in column))) for column in columns]
    words = [[word for cell in column for word in cell.plain.split()] for column in columns]
    unbroken = [max(map(cell_len, column), default=1) for column in words]
    least = [min(width, _LONGEST_WHOLE_WORD) for width in unbroken]
    parts = [[0]]
    for place in range(1, len(columns)):
        if len(parts[-1]) > 1 and sum(least[p] + GAP for p in parts[-1]) + least[place] > room:
            parts.append([0])
        parts[-1].append(place)
    floors = unbroken, least, [1] * len(columns)
    return [_narrowed({place: full[place] for place in part}, floors, room) for part in parts]


def _narrowed(widths: dict[int, int], floors: Sequence[Sequence[int]], room: int) -> dict[int, int]:
    """The widest column gives way, as far as each of the floors in turn."""
    for floor in floors:
        while sum(widths.values()) + GAP * (len(widths) - 1) > room:
            if not (loose := [place for place in widths if widths[place] > floor[place]]):
                break
            widths[max(loose, key=widths.__getitem__)] -= 1
    return widths
