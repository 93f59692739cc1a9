"""How often a circuit is run when its answer is a statistic."""

from qalg_cli.backends.lab import Lab

_SHOTS = 1000
_SHOTS_ON_A_DEVICE = 400


def usual_shots(lab: Lab) -> int:
    return lab.shots or (_SHOTS_ON_A_DEVICE if lab.noisy else _SHOTS)
