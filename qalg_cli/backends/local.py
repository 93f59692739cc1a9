"""The backends that run on this computer, and cost nothing."""

from qalg_cli.backends.device import Device
from qalg_cli.backends.lab import Lab


def is_local(backend: str) -> bool:
    return backend == "sim" or backend.partition(":")[0] == "qvm"


def local_device(backend: str, noise: float | None, lab: Lab) -> Device | None:
    """None for the exact simulator. Cirq must not be imported before the first circuit."""
    if backend == "sim" and noise is None:
        return None
    raise NotImplementedError
