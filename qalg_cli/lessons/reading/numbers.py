"""Numbers as people write them: 0.375, 3/8, pi/2, 1/sqrt(2), -i, exp(i*pi/4)."""

import cmath
import re

from qalg_cli.errors import InputError, quoted
from qalg_cli.lessons.raw import Raw, text_of
from qalg_cli.lessons.reading.tokens import Tokens

_DECIMAL = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:e[+-]?[0-9]+)?"
_TOKEN = re.compile(rf"{_DECIMAL}|sqrt|exp|cos|sin|pi|\*\*", re.IGNORECASE | re.ASCII)
_CONSTANTS = {"pi": cmath.pi, "π": cmath.pi, "i": 1j, "j": 1j, "e": cmath.e}
_FUNCTIONS = {
    "sqrt": cmath.sqrt,
    "√": cmath.sqrt,
    "exp": cmath.exp,
    "cos": cmath.cos,
    "sin": cmath.sin,
}
_MINUS = ("-", "−", "–")
_FIX = "Write a number such as 0.375, 3/8, pi/2 or 1/sqrt(2)."


def parse_number(text: str) -> complex:
    """One number. A lone comma between digits is a decimal comma."""
    tokens = Tokens(re.sub(r"(?<=[0-9]),(?=[0-9])", ".", text), _TOKEN, _FIX)
    try:
        value = _sum(tokens)
    except (ZeroDivisionError, OverflowError, ValueError):
        value = complex(cmath.nan)
    else:
        tokens.finish()
    if not cmath.isfinite(value):
        raise InputError(f"{quoted(text)} has no finite value.", fix=_FIX)
    return value


def read_real(raw: Raw) -> float:
    text = text_of(raw)
    value = parse_number(text)
    if abs(value.imag) > 1e-12:
        raise InputError(f"{quoted(text)} is not a real number.", fix=_FIX)
    return value.real


def _sum(tokens: Tokens) -> complex:
    value = _product(tokens)
    while sign := tokens.accept("+", *_MINUS):
        value += _product(tokens) * (1 if sign == "+" else -1)
    return value


def _product(tokens: Tokens) -> complex:
    value = _signed(tokens)
    divided = False
    while True:
        if operator := tokens.accept("*", "·", "×", "/"):
            divided = operator == "/"
            value = value / _signed(tokens) if divided else value * _signed(tokens)
        elif tokens.peek() not in (*_CONSTANTS, *_FUNCTIONS, "("):
            return value
        elif divided and tokens.peek() not in ("i", "j"):
            # 1/2pi and 1/2√2 are read both ways by different people.
            raise tokens.expected("brackets or * to show what is divided")
        else:
            value *= _power(tokens)


def _signed(tokens: Tokens) -> complex:
    if sign := tokens.accept("+", *_MINUS):
        with tokens.nested():
            # Subtracting keeps the imaginary part at +0, on the right side of sqrt's cut.
            return _signed(tokens) if sign == "+" else 0j - _signed(tokens)
    return _power(tokens)


def _power(tokens: Tokens) -> complex:
    base = _atom(tokens)
    if not tokens.accept("^", "**"):
        return base
    with tokens.nested():
        return base ** _signed(tokens)


def _atom(tokens: Tokens) -> complex:
    if name := tokens.accept(*_CONSTANTS):
        return complex(_CONSTANTS[name])
    with tokens.nested():
        if name := tokens.accept(*_FUNCTIONS):
            return _FUNCTIONS[name](_atom(tokens))
        if tokens.accept("("):
            value = _sum(tokens)
            tokens.close_bracket()
            return value
    if not re.fullmatch(_DECIMAL, tokens.peek()):
        raise tokens.expected("a number")
    return complex(float(tokens.take()))
