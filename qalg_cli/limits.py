"""Size limits. Each is declared beside the code it guards; docs/limits.md lists them all."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from qalg_cli.errors import InputError

_ALWAYS_FITS = 128 << 20
_CONTAINER_ALLOWANCE = Path("/sys/fs/cgroup/memory.max")


@dataclass(frozen=True)
class Limit:
    """The most of something that qalg accepts.

    Attributes:
        scope: The command, option or kind of file that it applies to.
        what: What is counted, as a plural noun phrase.
    """

    scope: str
    what: str
    most: int

    def check(self, amount: int, *, place: str | None = None, fix: str | None = None) -> None:
        if amount > self.most:
            asked = f"{amount:,}" if amount < 10**30 else f"about 2^{amount.bit_length()}"
            raise InputError(
                f"{asked} {self.what} are past the limit of {self.most:,} for {self.scope}.",
                place=place,
                fix=fix or f"Use at most {self.most:,}.",
            )


def free_memory() -> int:
    """In a container, such as a class's notebook server, the host's figure is too high."""
    import psutil

    free = int(psutil.virtual_memory().available)
    with suppress(OSError, ValueError):
        return min(free, int(_CONTAINER_ALLOWANCE.read_text()))
    return free


def require_memory(needed: int, what: str, *, doubles_with: tuple[str, int] | None = None) -> None:
    """Refuse work that would not fit in the memory that is free now.

    Args:
        needed: Bytes at the peak.
        doubles_with: The name and value of the size that doubles the need with each unit, so
            that the refusal can say what would fit.
    """
    if needed <= _ALWAYS_FITS or needed <= (free := free_memory()):
        return
    fix = "Choose a smaller problem, or close other programs."
    if doubles_with:
        name, size = doubles_with
        halvings = (needed // max(free, 1)).bit_length()
        fix = f"{name} = {max(size - halvings, 1)} would fit."
    raise InputError(
        f"{what} needs about {needed / 2**30:,.1f} GB of memory, "
        f"and {free / 2**30:,.1f} GB is free.",
        fix=fix,
    )
