"""From readings of phase estimation to the order of a base. Only a, N and the readings are used."""

import math
from dataclasses import dataclass, field
from fractions import Fraction

from qalg_cli.classical.fractions import Convergent, convergents

_REMEMBERED = 256
_LEAST_COSTLY_MODULUS = 1 << 16
"""From here on small multiples are tried. Below it they could find the order unaided."""


@dataclass(frozen=True)
class Attempt:
    """What one reading gave.

    Attributes:
        tested: The convergents with a denominator q < N, each with a^q mod N, up to the first 1.
        too_large: The convergent that ended the expansion because q ≥ N.
        combined: Two denominators, from this reading and earlier ones, whose lcm passes the test.
        multiple: An exponent q with a^q ≡ 1, if one was found.
    """

    reading: int
    tested: list[tuple[Convergent, int]]
    too_large: Convergent | None
    combined: tuple[int, int] | None
    multiple: int | None

    @property
    def times(self) -> int:
        """What the last denominator had to be multiplied by to pass the test."""
        return (self.multiple or 0) // self.best.denominator

    @property
    def best(self) -> Fraction:
        return self.tested[-1][0].value


@dataclass
class OrderSearch:
    base: int
    modulus: int
    bits: int
    _divisors: list[int] = field(default_factory=list)

    def attempt(self, reading: int) -> Attempt:
        tested, too_large = [], None
        for convergent in convergents(Fraction(reading, 1 << self.bits)):
            denominator = convergent.value.denominator
            if denominator >= self.modulus:
                too_large = convergent
                break
            tested.append((convergent, pow(self.base, denominator, self.modulus)))
            if tested[-1][1] == 1:
                return Attempt(reading, tested, None, None, denominator)
        # k/r in lowest terms has a denominator that only divides r, so several may make it up.
        # A reading far from every peak gives a stray one, which is why each lcm is kept apart.
        newest = tested[-1][0].value.denominator
        for earlier in list(self._divisors):
            common = math.lcm(earlier, newest)
            if common < self.modulus and pow(self.base, common, self.modulus) == 1:
                return Attempt(reading, tested, too_large, (earlier, newest), common)
            self._remember(common)
        self._remember(newest)
        # What k shares with r is usually small, and trying it is far cheaper than another run.
        if self.modulus >= _LEAST_COSTLY_MODULUS and newest > 1:
            for exponent in range(2 * newest, self.bits * newest + 1, newest):
                if pow(self.base, exponent, self.modulus) == 1:
                    return Attempt(reading, tested, too_large, None, exponent)
        return Attempt(reading, tested, too_large, None, None)

    def _remember(self, divisor: int) -> None:
        is_new = 1 < divisor < self.modulus and divisor not in self._divisors
        if is_new and len(self._divisors) < _REMEMBERED:
            self._divisors.append(divisor)

    def least_exponent(self, multiple: int) -> int:
        """The order, given a multiple of it: a stray convergent can pass the test as one."""
        order, rest, prime = multiple, multiple, 2
        while rest > 1:
            prime = prime if prime * prime <= rest else rest
            while rest % prime == 0:
                rest //= prime
                if pow(self.base, order // prime, self.modulus) == 1:
                    order //= prime
            prime += 1
        return order
