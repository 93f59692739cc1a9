"""Timing whole processes."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass

_BYTES_PER_UNIT = 1 if sys.platform == "darwin" else 1024


@dataclass(frozen=True)
class Timing:
    seconds: float
    first_line: float
    megabytes: float
    output: str


def measure(command: Sequence[str], status: int = 0) -> Timing:
    """One run, with its output read through a pipe."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    assert process.stdout is not None
    output = process.stdout.readline()
    first_line = time.perf_counter() - start
    output += process.stdout.read()
    _, ending, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(ending)
    if process.returncode != status:
        raise SystemExit(
            f"{' '.join(command)} exited {process.returncode}:\n{output[-800:].decode()}"
        )
    return Timing(seconds, first_line, usage.ru_maxrss * _BYTES_PER_UNIT / 2**20, output.decode())


def typical(timings: Sequence[Timing]) -> Timing:
    """The median run by time, with the largest memory of any."""
    middle = sorted(timings, key=lambda timing: timing.seconds)[len(timings) // 2]
    first_line = statistics.median(timing.first_line for timing in timings)
    return Timing(middle.seconds, first_line, max(t.megabytes for t in timings), middle.output)


def qalg(line: str, repeats: int, status: int = 0) -> Timing:
    """The median over the seeds 1 to `repeats`."""
    command = [sys.executable, "-m", "qalg_cli", *line.split()]
    return typical(
        [measure([*command, "--seed", str(seed + 1)], status) for seed in range(repeats)]
    )
