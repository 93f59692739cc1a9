"""Evaluating printed notation as Python, apart from the code that printed it."""

import cmath
import re

import numpy as np

_QUBITS = {"0": [1, 0], "1": [0, 1], "+": [0.5**0.5] * 2, "−": [0.5**0.5, -(0.5**0.5)]}
_TOKEN = re.compile(r"\|[01+−]+⟩|e\^\(2πi·[0-9./]+\)|√2\^\d+|√\d+|2\^\d+|[0-9.]+|\S")


class Ket:
    """A vector whose product with another is the tensor product."""

    def __init__(self, vector):
        self.vector = np.asarray(vector, dtype=complex)

    def __mul__(self, other):
        return Ket(np.kron(self.vector, getattr(other, "vector", other)))

    def __rmul__(self, number):
        return Ket(number * self.vector)

    def __truediv__(self, number):
        return Ket(self.vector / number)

    def __add__(self, other):
        return Ket(self.vector + other.vector)

    def __neg__(self):
        return Ket(-self.vector)

    def __sub__(self, other):
        return self + -other


def _python(token):
    if token.startswith("|"):
        return "(" + "*".join(f"Ket({_QUBITS[symbol]})" for symbol in token[1:-1]) + ")"
    if token.startswith("e^"):
        return f"exp(2j*pi*{token[7:-1]})"
    if token.startswith("√"):
        return f"({token[1:].replace('^', '**')})**0.5"
    spellings = {"−": "-", "·": "*", "⊗": "*", "[": "(", "]": ")", "i": "1j"}
    return spellings.get(token, token.replace("^", "**"))


def value_of(text):
    source = ""
    for token in map(_python, _TOKEN.findall(text.replace("≈", ""))):
        side_by_side = source and source[-1] not in "(+-*/" and token not in ")+-*/"
        source += "*" * bool(side_by_side) + token
    value = eval(source, {"Ket": Ket, "exp": cmath.exp, "pi": cmath.pi})
    return getattr(value, "vector", value)
