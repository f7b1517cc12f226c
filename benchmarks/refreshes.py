"""`bankcap run` from nothing, again, with one more filing, and on more data."""

import shutil
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

import duckdb

from benchmarks.copies import multiply
from benchmarks.measure import BANKCAP, Cost, Row, measure, memory_limit, side_by_side, time_ratio
from benchmarks.panel import write_panel

TIMES = 10
# The order in which files were given is the one thing that may differ from a full rebuild.
IGNORED_COLUMN = "arrival"


def from_nothing(home: Path, inputs: Path, settings: str = "") -> Callable[[], Cost]:
    def run() -> Cost:
        shutil.rmtree(home, ignore_errors=True)
        home.mkdir()
        (home / "bankcap.toml").write_text(settings)
        return measure([BANKCAP, "run", inputs, "--home", home])

    return run


def full_refresh(folder: Path, repeats: int, data: Path) -> Iterator[Row]:
    home = folder / "full"

    def minimal() -> Cost:
        shutil.rmtree(folder / "minimal", ignore_errors=True)
        (folder / "minimal").mkdir()
        return measure([sys.executable, "-m", "benchmarks.minimal_stack", folder / "minimal"])

    baseline, full, again = side_by_side(
        repeats,
        minimal,
        from_nothing(home, data),
        lambda: measure([BANKCAP, "run", data, "--home", home]),
    )
    yield time_ratio("Full refresh, against a minimal run of the stack", full, baseline, 3)
    yield memory_limit(full, 2)
    yield time_ratio("Refresh with nothing changed, against a full one", again, full, 0.05)
    yield from _one_new_filing(folder, data, home)
    yield from _light_commands(home, repeats)


def more_data(folder: Path, repeats: int, data: Path) -> Iterator[Row]:
    homes = [folder / name for name in ("fixed", "once", "many")]
    inputs = (_a_filing(data), data, multiply(data, folder / "copies", TIMES))
    fixed, once, many = side_by_side(repeats, *map(from_nothing, homes, inputs))
    variable = [Cost(cost.seconds - fixed.seconds, cost.gigabytes) for cost in (many, once)]
    banks = [
        _value(home, "select count(distinct bank_id) from marts.capital_stacks") for home in homes
    ]
    work = f"Variable time for {banks[2]:,} banks, against {banks[1]:,}"
    yield time_ratio(work, variable[0], variable[1], TIMES)
    yield memory_limit(many, 6)


def all_scenarios(folder: Path, repeats: int) -> Iterator[Row]:
    (panel := folder / "panel").mkdir()
    write_panel(panel)
    every, baseline = side_by_side(
        repeats,
        from_nothing(folder / "every", panel),
        from_nothing(folder / "baseline", panel, "[usability]\nbuilt_in_scenarios = false"),
    )
    yield time_ratio("All scenarios on the panel, against the baseline alone", every, baseline, 1.2)


def _a_filing(data: Path) -> Path:
    return max(data.rglob("*_CODIS_*.zip"), key=lambda file: file.stat().st_size)


def _one_new_filing(folder: Path, data: Path, rebuilt: Path) -> Iterator[Row]:
    home, new = folder / "added", _a_filing(data)
    ignore = shutil.ignore_patterns(new.name)
    others = shutil.copytree(data, folder / "others", ignore=ignore, copy_function=shutil.copyfile)
    from_nothing(home, others)()

    def parsed() -> set[tuple[Path, int]]:
        return {(f, f.stat().st_mtime_ns) for f in (home / "work" / "parsed").glob("*/*.json")}

    before = parsed()
    cost = measure([BANKCAP, "run", data, "--home", home])
    files = len(parsed() - before)
    yield Row("Refresh with one new filing: files parsed", f"{cost.seconds:.2f} s", "", files, 1)
    same = differing_tables(home, rebuilt)
    yield Row("The same: tables unlike a full rebuild's", ", ".join(same), "", len(same), 0)


def _light_commands(home: Path, repeats: int) -> Iterator[Row]:
    bank = _value(home, "select arg_max(bank_id, annual_cost) from marts.spread_impact")
    commands: dict[str, list[str | Path]] = {
        "--help": [],
        "sql": ["from marts.usability_summary limit 20", "--home", home],
        "explain": [str(bank), "--home", home],
    }

    def timed(*command: str | Path) -> Callable[[], Cost]:
        return lambda: measure(command)

    imports, *costs = side_by_side(
        3 * repeats,
        timed(sys.executable, "-c", "import duckdb, pandas"),
        *(timed(BANKCAP, name, *arguments) for name, arguments in commands.items()),
    )
    for name, cost in zip(commands, costs, strict=True):
        yield time_ratio(f"`{name}`, against importing DuckDB and pandas", cost, imports, 2)


def differing_tables(home: Path, other: Path) -> list[str]:
    def digests(path: Path) -> dict[str, object]:
        with duckdb.connect(path / "warehouse.duckdb", read_only=True) as warehouse:
            names = "select schema_name || '.' || table_name from duckdb_tables()"
            kept = f"columns(lambda name: name != '{IGNORED_COLUMN}')"
            digest = "select count(*), sum(hash(kept)) from (select {} from {}) as kept"
            return {
                table: warehouse.execute(digest.format(kept, table)).fetchall()
                for (table,) in warehouse.execute(names).fetchall()
            }

    ours, theirs = digests(home), digests(other)
    return sorted(table for table in ours | theirs if ours.get(table) != theirs.get(table))


def _value(home: Path, query: str) -> object:
    with duckdb.connect(home / "warehouse.duckdb", read_only=True) as warehouse:
        return warehouse.execute(query).fetchall()[0][0]
