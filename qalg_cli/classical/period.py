"""Simon's problem on the classical side: the birthday search, the vote and the final check."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from qalg_cli.classical.gf2 import Equations
from qalg_cli.problems.black_box import BlackBox


@dataclass(frozen=True)
class Collision:
    first: int
    second: int
    output: int


def birthday_search(box: BlackBox, rng: np.random.Generator) -> Collision | None:
    """Ask at fresh random inputs until two agree, or until every period is ruled out.

    Two inputs with different outputs rule out their XOR. So a one-to-one function is proved
    to be one by a square of inputs whose XORs cover every string.
    """
    size, half = 1 << box.n, box.n // 2
    cover = [*range(1 << half), *(high << half for high in range(1, size >> half))]
    # A random invertible linear map hides the square's shape, and keeps what it covers.
    images = _random_basis(box.n, rng)
    seen: dict[int, int] = {}
    for place in rng.permutation(len(cover)):
        x = 0
        for shift, image in enumerate(images):
            x ^= image * (cover[place] >> shift & 1)
        output = box.query(x)
        if output in seen:
            return Collision(seen[output], x, output)
        seen[output] = x
    return None


def _random_basis(n: int, rng: np.random.Generator) -> list[int]:
    basis = Equations(n)
    while basis.solutions_left:
        basis.add(int(rng.integers(1, 1 << n)))
    return basis.rows


@dataclass(frozen=True)
class Vote:
    """The candidates that most equations agree with, best first.

    Attributes:
        decisive: The leader is further ahead of a coin toss than chance would put any of them.
    """

    candidates: list[tuple[int, int]]
    decisive: bool


def vote_on_period(readings: Sequence[int], n: int, most: int) -> Vote:
    """Count, for every s ≠ 0, the readings y with y·s = 0."""
    # The Walsh–Hadamard transform of the counts is agreements minus disagreements.
    margins = np.bincount(readings, minlength=1 << n)
    for shift in range(n):
        pairs = margins.reshape(-1, 2, 1 << shift)
        margins = np.stack([pairs[:, 0] + pairs[:, 1], pairs[:, 0] - pairs[:, 1]], axis=1).ravel()
    best = 1 + np.argsort(-margins[1:], kind="stable")[:most]
    # By Hoeffding's bound, pure noise passes this mark less than one time in five.
    mark = math.sqrt(2 * len(readings) * math.log(5 * ((1 << n) - 1)))
    candidates = [(int(s), (len(readings) + int(margins[s])) // 2) for s in best]
    return Vote(candidates, decisive=bool(margins[best[0]] >= mark))
