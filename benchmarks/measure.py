"""Times a command as a whole process, and watches the memory of all its children."""

import os
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

BANKCAP = Path(sys.executable).with_name("bankcap")
POLL_SECONDS = 0.05
Command = Sequence[str | os.PathLike[str]]


@dataclass(frozen=True)
class Cost:
    seconds: float
    gigabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.gigabytes:.2f} GB"


@dataclass(frozen=True)
class Row:
    """One line of the table. The target is met if `value` is at most `limit`."""

    work: str
    measured: object
    baseline: object
    value: float | None
    limit: float
    unit: str = ""

    def __str__(self) -> str:
        if self.value is None:
            return f"| {self.work} | {self.measured} | {self.baseline} | not measured | | |"
        figures = f"{self.value:.3g}{self.unit} | {self.limit:g}{self.unit}"
        verdict = "yes" if self.value <= self.limit else "**no**"
        return f"| {self.work} | {self.measured} | {self.baseline} | {figures} | {verdict} |"


def time_ratio(work: str, ours: Cost, theirs: Cost, limit: float) -> Row:
    seconds = (f"{cost.seconds:.2f} s" for cost in (ours, theirs))
    return Row(work, next(seconds), next(seconds), ours.seconds / theirs.seconds, limit)


def memory_limit(ours: Cost, gigabytes: float) -> Row:
    return Row("The same: memory", "", "", ours.gigabytes, gigabytes, " GB")


def measure(command: Command) -> Cost:
    peak, has_ended = 0, threading.Event()

    def watch_memory() -> None:
        nonlocal peak
        while not has_ended.wait(POLL_SECONDS):
            with suppress(psutil.NoSuchProcess):
                parent = psutil.Process(process.pid)
                family = [parent, *parent.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))

    with tempfile.TemporaryFile() as output:
        started = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, stderr=subprocess.STDOUT)
        threading.Thread(target=watch_memory, daemon=True).start()
        code = process.wait()
        seconds = time.perf_counter() - started
        has_ended.set()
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
