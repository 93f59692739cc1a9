"""CNF formulas in the DIMACS format."""

from qalg_cli.errors import InputError
from qalg_cli.lessons.raw import FileText, Raw
from qalg_cli.problems.formula import Formula


def names_cnf_file(text: str) -> bool:
    return "\n" not in text


def read_cnf(raw: Raw) -> Formula:
    if not isinstance(raw, FileText):
        raise InputError("This takes the name of a DIMACS file.")
    n, clauses = 0, [list[int]()]
    for line in raw.text.partition("%")[0].splitlines():
        words = line.split()
        if words[:1] == ["p"]:
            n = int(words[2])
        elif words[:1] != ["c"]:
            for literal in map(int, words):
                if literal:
                    clauses[-1].append(literal)
                else:
                    clauses.append([])
    return Formula.from_clauses(n, clauses[:-1])
