"""Times a command as a whole process, and watches the memory of all its children."""

import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass

import psutil

POLL_SECONDS = 0.1
Command = Sequence[str | os.PathLike[str]]


@dataclass(frozen=True)
class Cost:
    seconds: float
    gigabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.gigabytes:.2f} GB"


def measure(command: Command) -> Cost:
    with tempfile.TemporaryFile() as output:
        started = time.perf_counter()
        process = psutil.Popen(command, stdout=output, stderr=subprocess.STDOUT)
        peak = 0
        while True:
            with suppress(psutil.NoSuchProcess):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            with suppress(psutil.TimeoutExpired):
                code = process.wait(POLL_SECONDS)
                break
        seconds = time.perf_counter() - started
        if code:
            output.seek(0)
            raise RuntimeError(f"{command} failed:\n{output.read().decode()[-3000:]}")
    return Cost(seconds, peak / 1e9)


def side_by_side(repeats: int, *runs: Callable[[], Cost]) -> list[Cost]:
    """Median time and highest memory. Runs take turns, so that a busy spell hits all of them."""
    rounds = [[run() for run in runs] for _ in range(repeats)]
    return [
        Cost(statistics.median(c.seconds for c in costs), max(c.gigabytes for c in costs))
        for costs in zip(*rounds, strict=True)
    ]
