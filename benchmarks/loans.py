"""`bankcap rwa` against a bare script, against rwa-calc, and on a much larger file."""

import sys
from collections.abc import Callable, Iterator
from pathlib import Path

import duckdb
import pyarrow.parquet as pq

from benchmarks import rwa_calc
from benchmarks.loan_files import corporate_loans, mixed_loans, write_loans
from benchmarks.measure import BANKCAP, Cost, Row, measure, memory_limit, side_by_side, time_ratio

SAME_TOTALS = 1e-9


def weigh(source: Path) -> Callable[[], Cost]:
    options: list[str | Path] = ["--ruleset", "bcbs424", "--home", source.parent, "--strict"]
    return lambda: measure([BANKCAP, "rwa", source, "--out", _weighted(source), *options])


def against_others(folder: Path, repeats: int) -> Iterator[Row]:
    loans = write_loans(folder / "corporate.parquet", corporate_loans, 1)
    script = [sys.executable, "-m", "benchmarks.bare_rwa", str(loans), str(folder / "bare.parquet")]
    runs = [weigh(loans), lambda: measure(script)]
    missing = None
    try:
        command = rwa_calc.prepare(pq.read_table(loans), folder / "rwa-calc")
        runs.append(lambda: measure(command))
    except rwa_calc.NotInstalledError as error:
        missing = f"could not be installed: {error}"
    ours, bare, *others = side_by_side(repeats, *runs)
    totals = _totals(_weighted(loans))
    yield time_ratio("`rwa`, 1 million loans, against a bare script", ours, bare, 2)
    yield _gap(totals, _totals(folder / "bare.parquet"))
    if missing:
        yield Row("`rwa` against rwa-calc", "", missing, None, 0.1)
        return
    (theirs,) = others
    yield time_ratio("`rwa`, 1 million loans, against rwa-calc", ours, theirs, 0.1)
    sizes = [f"{cost.gigabytes:.2f} GB" for cost in (ours, theirs)]
    yield Row("The same: memory", sizes[0], sizes[1], ours.gigabytes / theirs.gigabytes, 0.1)
    yield _gap(totals, rwa_calc.totals(folder / "rwa-calc"))


def at_scale(folder: Path, repeats: int) -> Iterator[Row]:
    files = [write_loans(folder / f"mixed-{n}.parquet", mixed_loans, n) for n in (20, 2)]
    large, small = side_by_side(repeats, *map(weigh, files))
    yield time_ratio("`rwa`, 20 million mixed loans, against 2 million", large, small, 10)
    yield memory_limit(large, 2)


def _weighted(source: Path) -> Path:
    return source.with_suffix(".out.parquet")


def _totals(weighted: Path) -> tuple[float, float]:
    sums = duckdb.read_parquet(str(weighted)).aggregate("fsum(ead * sa_rw), fsum(ead * irb_rw)")
    ((standardised, modelled),) = sums.fetchall()
    return standardised, modelled


def _gap(ours: tuple[float, float], theirs: tuple[float, float]) -> Row:
    shown = ["SA {:.6g}, IRB {:.6g}".format(*totals) for totals in (ours, theirs)]
    gap = max(abs(a / b - 1) for a, b in zip(ours, theirs, strict=True))
    return Row("The same: relative gap in total RWA", shown[0], shown[1], gap, SAME_TOTALS)
