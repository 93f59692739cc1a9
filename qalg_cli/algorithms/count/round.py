"""The quantum part of counting: its circuit, and one round of it in full."""

from collections.abc import Generator

import numpy as np
from numpy.typing import NDArray

from qalg_cli.algorithms.estimation.circuits import COUNTING, Subject, standard_estimation
from qalg_cli.algorithms.estimation.views import peaks
from qalg_cli.algorithms.grover.circuit import ITEM
from qalg_cli.backends.program import Program
from qalg_cli.backends.run import Run
from qalg_cli.gates.amplification import Iterates, load_start
from qalg_cli.notation.numbers import plural, whole
from qalg_cli.problems.search import Search
from qalg_cli.transcript.events import Event, Question, Text
from qalg_cli.transcript.state import Register


def counting_program(search: Search, bits: int) -> Program:
    subject = Subject(
        Register(ITEM, search.f.n),
        prepare=lambda qubits: load_start(search, qubits),
        power=lambda j: Iterates(search, 1 << j),
        title="Iterate, under the control of each counting qubit",
    )
    return standard_estimation(subject, bits, label=str)


def first_round(run: Run, bits: int) -> Generator[Event, None, NDArray[np.float64]]:
    """The stages up to the measurement. Returns the ideal probability of each reading."""
    steps = 1 << bits
    yield run.step("spread", "Spread both registers")
    yield Text(
        f"The counting register holds every k from 0 to {whole(steps - 1)}, and x holds Grover's "
        "start |ψ⟩, which lies in the plane that G turns."
    )
    yield run.after("spread").show(bits=(COUNTING,))

    yield run.step("kickback")
    yield Question(
        f"With {plural(bits, 'counting qubit')}, qubit j controls 2ʲ iterations, from j = 0. "
        "How many queries does one shot make?",
        steps - 1,
        "Each iteration makes one query, and 1 + 2 + 4 + … is one short of the next power of two.",
    )
    yield Text(
        "Together they put Gᵏ|ψ⟩ beside each k. Under control the sign of G matters: "
        "with −G, the same circuit would count N − M."
    )
    yield run.after("kickback").show(group_by=COUNTING)

    yield run.step("transform")
    probe = run.after("transform")
    chances = probe.probabilities(COUNTING)
    yield Text(
        f"|ψ⟩ is an even mix of the two eigenvectors. They make peaks at y = {steps}·θ/π and at "
        f"{steps} − y, which merge if no item is marked, or every item is."
    )
    yield probe.show(group_by=COUNTING if np.count_nonzero(chances > 1e-12) <= 2 else None)
    yield peaks("The probability of each reading", "y", chances)
    return chances
