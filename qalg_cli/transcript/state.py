"""A simulated state, reduced to what a view can show: tensor factors and their leading terms."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

KEPT_TERMS = 1024
"""A factor with no more terms than this is recorded whole."""

Term = tuple[int, complex]
"""A basis state of all the qubits, with zeros outside the factor, and its amplitude."""


@dataclass(frozen=True)
class Register:
    """Qubits that hold one value. `label` names a value where its bits would say less."""

    name: str
    width: int
    label: Callable[[int], str] | None = None

    def bits(self, value: int) -> str:
        return format(value, f"0{self.width}b")

    def show(self, value: int) -> str:
        return self.label(value) if self.label else self.bits(value)


class Pattern(IntEnum):
    """What all the amplitudes of a factor share. A product has the highest of its factors'."""

    EQUAL = 0
    SIGNED = 1  # equal up to sign
    PHASED = 2  # equal in size
    VARIED = 3


@dataclass(frozen=True)
class Factor:
    """The state of some qubits, independent of all the others.

    Attributes:
        mask: Its qubits, as bits of a basis state.
        terms: The largest terms, and among equals the first, in order of basis state.
        count: How many terms it has in all.
        smallest: The size of its smallest amplitude.
    """

    mask: int
    terms: tuple[Term, ...]
    count: int
    smallest: float
    pattern: Pattern

    @classmethod
    def whole(cls, mask: int, terms: Iterable[Term]) -> "Factor":
        ordered = tuple(sorted(terms, key=lambda term: term[0]))
        ratios = [amplitude / ordered[0][1] for _, amplitude in ordered]
        if any(abs(abs(ratio) - 1) > 1e-10 for ratio in ratios):
            pattern = Pattern.VARIED
        elif any(abs(ratio.imag) > 1e-10 for ratio in ratios):
            pattern = Pattern.PHASED
        else:
            pattern = Pattern.SIGNED if any(r.real < 0 for r in ratios) else Pattern.EQUAL
        return cls(mask, ordered, len(ordered), min(abs(a) for _, a in ordered), pattern)

    @property
    def is_whole(self) -> bool:
        return len(self.terms) == self.count

    def times(self, phase: complex) -> "Factor":
        terms = tuple((basis, amplitude * phase) for basis, amplitude in self.terms)
        return Factor(self.mask, terms, self.count, self.smallest, self.pattern)


def leading(terms: Iterable[Term], keep: int) -> tuple[Term, ...]:
    """The `keep` largest terms in order of basis state.

    Among equal sizes the first are kept, but for one of the other sign if none of those has it.
    """
    kept = list(terms)
    if len(kept) > keep:
        largest = max(abs(amplitude) for _, amplitude in kept)
        # Rounding error must not break a tie.
        kept.sort(key=lambda term: (-round(abs(term[1]) / largest * 1e9), term[0]))
        opposite = (at for at, (_, a) in enumerate(kept) if abs(a + kept[0][1]) < 1e-9 * largest)
        if 1 < keep <= (place := next(opposite, 0)):
            kept[keep - 1] = kept[place]
    return tuple(sorted(kept[:keep], key=lambda term: term[0]))


def product(factors: Sequence[Factor], keep: int) -> Factor:
    """Multiply factors out, keeping the leading terms."""
    result = Factor(0, ((0, 1),), 1, 1.0, Pattern.EQUAL)
    for factor in factors:
        terms = (
            (left | right, a * b)
            for right, b in leading(factor.terms, keep)
            for left, a in result.terms
        )
        result = Factor(
            result.mask | factor.mask,
            leading(terms, keep),
            result.count * factor.count,
            result.smallest * factor.smallest,
            max(result.pattern, factor.pattern),
        )
    return result


@dataclass(frozen=True)
class Snapshot:
    """The whole state at one moment: the product of its factors."""

    registers: tuple[Register, ...]
    factors: tuple[Factor, ...]

    @cached_property
    def width(self) -> int:
        return sum(register.width for register in self.registers)

    @cached_property
    def _shifts(self) -> dict[str, int]:
        shifts, below = {}, self.width
        for register in self.registers:
            below -= register.width
            shifts[register.name] = below
        return shifts

    def mask(self, register: Register) -> int:
        return ((1 << register.width) - 1) << self._shifts[register.name]

    def value(self, register: Register, basis: int) -> int:
        return (basis & self.mask(register)) >> self._shifts[register.name]
