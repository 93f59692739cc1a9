"""Time qalg beside its peers, as whole processes with their normal output, and print Markdown.

usage: python benchmarks/run.py [--only WORD] [--repeats N] [--no-peers] [--growth] [--reach]
"""

import argparse
import random
import re
import sys
import tempfile
from collections.abc import Iterator
from contextlib import chdir
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from processes import Timing, measure, qalg, typical

from qalg_cli.lessons.registry import ALGORITHMS

PEERS = Path(__file__).resolve().with_name("peers.py")
PEER_NAMES = {"aer": "Aer", "ddsim": "DDSIM", "qsim": "qsim", "hiperwalk": "Hiperwalk"}


@dataclass(frozen=True)
class Job:
    """`most` is the target, as a multiple of the peer's time, or of F where there is no peer."""

    line: str
    most: float | None
    peer: str = ""


def item(n: int) -> str:
    return f"grover --n {n} --marked {2**n - 1}"


# Products of two safe primes have the largest odd part in their orders, so they cost the most.
JOBS = [
    Job("simon --n 12", 0.1, "aer simon 12"),
    Job("simon --n 20", 2),
    Job("simon --n 24", 10),
    Job("shor 437 --base 2", 0.5, "aer shor 437"),
    Job(f"shor {983 * 1019}", 3),
    Job(f"shor {4091 * 4093}", 12),
    Job(f"shor {4007 * 4079}", 12),
    Job(item(18), 0.33, "qsim grover 18"),
    Job(item(22), 0.5, "ddsim grover 22"),
    Job(item(26), 6),
    Job("grover --cnf planted.cnf", 2),
    Job("pe --phase 1/3 --bits 24", 0.33, "aer pe 24"),
    Job("walk --graph grid:256x256 --marked 0,0 --steps 1000", 0.4, "hiperwalk walk 256"),
    Job("simon --n 3", None, "aer simon 3"),
    Job(item(12), None, "ddsim grover 12"),
]
REACH = [Job(f"shor {p * q}", None) for p, q in ((8147, 8039), (16381, 16369), (16187, 16223))]
GROWTH = [
    ("walk --graph grid:256x256 --marked 0,0 --steps {}", 1000, 10_000),
    ("walk --graph line --steps {}", 1000, 10_000),
    ("pe --phase 1/3 --bits 12 --shots {}", 100_000, 1_000_000),
    ("simon --table rows{}.csv", 2**16, 2**20),
]


def write_inputs() -> None:
    rng = random.Random(0)
    model = {variable * rng.choice((-1, 1)) for variable in range(1, 21)}
    clauses: list[list[int]] = []
    while len(clauses) < 91:
        clause = [variable * rng.choice((-1, 1)) for variable in rng.sample(range(1, 21), 3)]
        clauses += [clause] * (not model.isdisjoint(clause))
    lines = (" ".join(map(str, [*clause, 0])) for clause in clauses)
    Path("planted.cnf").write_text("p cnf 20 91\n" + "\n".join(lines))


def write_tables() -> None:
    for n in (16, 20):
        rows = (f"{x:0{n}b},c{min(x, x ^ 5)}\n" for x in range(2**n))
        Path(f"rows{2**n}.csv").write_text("x,f\n" + "".join(rows))


@cache
def import_time() -> float:
    return typical([measure([sys.executable, "-c", "import cirq"]) for _ in range(5)]).seconds


def row(
    name: str, timing: Timing, most: float | None, peer: tuple[str, float] | None = None
) -> str:
    unit, seconds = peer or ("F", import_time())
    ratio = timing.seconds / seconds
    beside = f"{unit} {seconds:.1f} s" if peer else ""
    target = "" if most is None else f"{most:g}" + ("" if ratio <= most else ", missed")
    cells = (name, f"{timing.seconds:.2f} s", f"{timing.megabytes:,.0f} MB", beside)
    return f"| {' | '.join(cells)} | {ratio:.2f} × {unit} | {target} |"


def start_up_rows(repeats: int) -> Iterator[str]:
    shown = [measure([sys.executable, "-m", "qalg_cli", "--help"]) for _ in range(repeats)]
    yield row("`--help`", typical(shown), 0.25)
    yield row("an input error", qalg("simon --secret 12", repeats, status=2), 0.4)
    lessons = {name: qalg(name, repeats) for name in ALGORITHMS}
    memory = max(timing.megabytes for timing in lessons.values())
    first = max(timing.first_line for timing in lessons.values())
    yield row("first line, slowest default lesson", Timing(first, first, memory, ""), 0.4)
    name = max(lessons, key=lambda name: lessons[name].seconds)
    yield row(f"slowest default lesson (`{name}`)", Timing(lessons[name].seconds, 0, memory, ""), 1)


def job_row(job: Job, repeats: int, with_peers: bool) -> str:
    timing, name = qalg(job.line, repeats), f"`{job.line}`"
    if orders := re.findall(r"From the order r = (\d+)", timing.output):
        method = "iterative" if "iterative" in timing.output else "standard"
        name += f": {method}, r = {' then '.join(f'{int(order):,}' for order in orders)}"
    if not job.peer:
        return row(name, timing, job.most)
    if not with_peers:
        return row(name, timing, None)
    command = [sys.executable, str(PEERS), *job.peer.split()]
    first = measure(command)
    more = 0 if first.seconds > 10 else repeats - 1
    seconds = typical([first, *(measure(command) for _ in range(more))]).seconds
    return row(name, timing, job.most, (PEER_NAMES[job.peer.split()[0]], seconds))


def growth_rows(repeats: int) -> Iterator[str]:
    write_tables()
    yield "| Job | Size | Time | Peak memory |\n|---|---|---|---|"
    for line, *sizes in GROWTH:
        timings = [qalg(line.format(size), repeats) for size in sizes]
        yield (
            f"| `{line.format('N')}` | {' → '.join(f'{size:,}' for size in sizes)} "
            f"| {' → '.join(f'{t.seconds:.1f}' for t in timings)} s "
            f"| {' → '.join(f'{t.megabytes:,.0f}' for t in timings)} MB |"
        )


def table(options: argparse.Namespace) -> Iterator[str]:
    if options.growth:
        yield from growth_rows(options.repeats)
        return
    write_inputs()
    yield f"F = {import_time():.2f} s\n"
    yield "| Job | qalg | Peak memory | Peer | Ratio | Target |\n|---|---|---|---|---|---|"
    if not options.reach and options.only in "start":
        yield from start_up_rows(options.repeats)
    for job in REACH if options.reach else JOBS:
        if options.only in job.line:
            yield job_row(job, options.repeats, not options.no_peers)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--only", default="", help="jobs with this word; 'start' for start-up")
    parser.add_argument("--repeats", type=int, default=5, help="seeds to take the median over")
    parser.add_argument("--no-peers", action="store_true")
    parser.add_argument("--growth", action="store_true", help="ten times the steps, shots and rows")
    parser.add_argument("--reach", action="store_true", help="Shor at 26 and 28 bits")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        for line in table(options):
            print(line, flush=True)


if __name__ == "__main__":
    main()
