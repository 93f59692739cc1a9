"""The one place where a user's file is opened and decoded."""

import codecs
import stat
from collections.abc import Iterator
from pathlib import Path

from qalg_cli.errors import InputError
from qalg_cli.lessons.raw import FileText
from qalg_cli.limits import Limit

FILE_BYTES = Limit("a table, CNF, matrix or graph file", "bytes", 64 << 20)


def read_file(path: Path, place: str, limit: Limit = FILE_BYTES) -> FileText:
    """Read a regular file. `place` is where its name was given."""
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise InputError(f"{path} is not a regular file.", place=place, fix="Name a text file.")
        limit.check(status.st_size, place=str(path))
        data = path.read_bytes()
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or "the name is not valid"
        fix = "Check the name. A lesson's files are looked for beside the lesson."
        raise InputError(f"Cannot read {path}: {reason}.", place=place, fix=fix) from error
    return FileText(str(path), decode(data).replace("\r\n", "\n").replace("\r", "\n"), place)


def decode(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", errors="replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines, counted from 1. They are split a block at a time, to keep memory small."""
    start, number = 0, 1
    while start < len(text):
        end = text.find("\n", start + (1 << 16))
        end = len(text) if end < 0 else end
        lines = text[start:end].split("\n")
        yield from enumerate(lines, number)
        start, number = end + 1, number + len(lines)
