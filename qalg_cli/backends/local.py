"""The backends that run on this computer, and cost nothing."""

from qalg_cli.backends.device import Device
from qalg_cli.backends.lab import Lab
from qalg_cli.backends.noise.depolarising import Depolarising
from qalg_cli.backends.noise.qvm import VirtualMachine


def is_local(backend: str) -> bool:
    return backend == "sim" or backend.partition(":")[0] == "qvm"


def local_device(backend: str, noise: float | None, lab: Lab) -> Device | None:
    """None for the exact simulator."""
    if backend != "sim":
        return VirtualMachine(backend.partition(":")[2], lab)
    return None if noise is None else Depolarising(noise, lab)
