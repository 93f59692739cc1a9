"""Refusing a noisy simulation that would keep a class waiting."""

from qalg_cli.errors import InputError
from qalg_cli.limits import Limit

NOISY_SECONDS = Limit("--noise and --backend qvm", "estimated seconds per batch of shots", 240)

USUAL_SHOTS = 200
"""The fewest that a lesson takes on a noisy device, so a circuit can be refused before it asks."""


def check_time(seconds_per_shot: float, shots: int, qubits: int, gates: int) -> None:
    seconds = seconds_per_shot * shots
    if seconds <= NOISY_SECONDS.most:
        return
    fitting = int(NOISY_SECONDS.most / seconds_per_shot)
    minutes = f"about {seconds / 60:,.0f} minutes" if seconds < 1e6 else "weeks"
    raise InputError(
        f"With noise each shot is simulated on its own: {shots:,} shots of "
        f"{gates:,} gates on {qubits:,} qubits would take {minutes}, "
        f"past the limit of {NOISY_SECONDS.most // 60} minutes.",
        fix="Choose a smaller problem" + (f", or --shots {fitting}." if fitting >= 10 else "."),
    )
