"""Prints the table in docs/performance.md."""

import argparse
import os
import platform
import sys
import tempfile
from pathlib import Path

import orchestration  # noqa: F401  (switches telemetry off for the baseline too)
from benchmarks.measure import Cost, measure, side_by_side

BANKCAP = Path(sys.executable).with_name("bankcap")


def minimal_run() -> Cost:
    with tempfile.TemporaryDirectory() as folder:
        return measure([sys.executable, "-m", "benchmarks.minimal_stack", folder])


def full_run(data: Path) -> Cost:
    with tempfile.TemporaryDirectory() as home:
        return measure([BANKCAP, "run", data, "--home", home])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="a folder of real filings and prices")
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()

    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    baseline, full = side_by_side(arguments.repeats, minimal_run, lambda: full_run(arguments.data))
    print("| Work | Measured | Baseline | Ratio |\n|---|---|---|---|")
    print(f"| Full run, new home | {full} | {baseline} | {full.seconds / baseline.seconds:.2f} |")


if __name__ == "__main__":
    main()
