"""What a backend other than the exact simulator must offer."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Protocol

from qalg_cli.transcript.events import Event

if TYPE_CHECKING:
    from qalg_cli.backends.program import Program


class Device(Protocol):
    """A source of readings that may be wrong: a noise model, or a real machine."""

    name: str

    def prepare(self, program: "Program") -> Sequence[Event]:
        """Compile the program, refuse it if it cannot run here, and describe its cost."""

    def sample(self, program: "Program", shots: int) -> list[int]:
        """Readings of a prepared program, in random order. One call is at most one batch."""
