"""Function tables: a bit string, a list of labels, or a mapping from inputs to labels."""

import re
from collections.abc import Sequence

import numpy as np

from qalg_cli.errors import InputError, quoted
from qalg_cli.lessons.raw import FileText, Pairs, Raw, Scalar, items_of, text_of
from qalg_cli.problems.bits import bit_string
from qalg_cli.problems.functions import Table

TABLE_SCHEMA = {"type": ["string", "number", "array", "object"]}
_TRUTHS = {"0": 0, "1": 1, "false": 0, "true": 1, "f": 0, "t": 1, "no": 0, "yes": 1}


def names_table_file(text: str) -> bool:
    return not re.fullmatch("[01]+", text) and "," not in text


def read_table(raw: Raw) -> Table:
    """Any labels. They are numbered in order of first appearance."""
    codes: dict[str, int] = {}
    labels: list[str] = []
    outputs = []
    for cell in _cells(raw):
        if cell.text.casefold() not in codes:
            codes[cell.text.casefold()] = len(labels)
            labels.append(cell.text)
        outputs.append(codes[cell.text.casefold()])
    return Table(np.array(outputs, dtype=np.uint32), labels)


def read_truth_table(raw: Raw) -> Table:
    """A table whose labels are all truth values."""
    outputs = []
    for cell in _cells(raw):
        if cell.text.lower() not in _TRUTHS:
            fix = "Write 0 or 1 in every row."
            raise InputError(
                f"{quoted(cell.text)} is not a truth value.", place=cell.place, fix=fix
            )
        outputs.append(_TRUTHS[cell.text.lower()])
    return Table(np.array(outputs, dtype=np.uint8))


def _cells(raw: Raw) -> Sequence[Scalar]:
    if isinstance(raw, FileText):
        raise InputError("Table files are not read yet.")
    if isinstance(raw, Pairs):
        n = max((len(key.text) for key, _ in raw.pairs), default=1)
        rows = {key.text: Scalar(text_of(value), value.place) for key, value in raw.pairs}
        inputs = (bit_string(x, n) for x in range(1 << n))
        if missing := next((x for x in inputs if x not in rows), None):
            raise InputError(f"The row {missing} is missing.", fix="Give every input a row.")
        return [rows[bit_string(x, n)] for x in range(1 << n)]
    if isinstance(raw, Scalar) and re.fullmatch("[01]+", raw.text.strip()):
        cells = [Scalar(bit, raw.place) for bit in raw.text.strip()]
    else:
        cells = items_of(raw)
    if len(cells) < 2 or len(cells).bit_count() != 1:
        raise InputError(f"The table has {len(cells)} rows.", fix="Give 2, 4, 8, … rows.")
    return cells
