"""Writes a file of exposures out again, in the same order, with each row's weights."""

import uuid
from collections import Counter
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq

from pipelines.errors import BankcapError, InputError
from pipelines.irb import Floats
from pipelines.loans.batches import Batch, read_batches
from pipelines.rulesets.lookup import Labels
from pipelines.rulesets.ruleset import Ruleset
from pipelines.rulesets.weights import (
    conversion_factors,
    irb_weights,
    screen_book,
    standardised_weights,
)
from pipelines.sources.tabular.headers import heading_key, simplify

FORMATS = (".csv", ".parquet")


@dataclass
class Tally:
    rows: int = 0
    # Rows that have a reason in any column.
    incomplete: int = 0
    filled: Counter[str] = field(default_factory=Counter)
    # By column and text: how many rows have it, and the first of them, counting from 1.
    remarks: Counter[tuple[str, str]] = field(default_factory=Counter)
    first_row: dict[tuple[str, str], int] = field(default_factory=dict)
    ignored: list[str] = field(default_factory=list)

    def count(self, batch: Batch, results: dict[str, Floats | Labels]) -> None:
        has_reason = np.zeros(len(batch.given), dtype=bool)
        for name, result in results.items():
            if not isinstance(result, Labels):
                self.filled[name] += int(np.count_nonzero(~np.isnan(result)))
            elif name != "sa_rule":
                has_reason |= result.is_set & name.endswith("_reason")
                for code, text in enumerate(result.texts):
                    if len(rows := np.flatnonzero(result.codes == code)):
                        self.remarks[name, text] += len(rows)
                        self.first_row.setdefault((name, text), self.rows + int(rows[0]) + 1)
        self.rows += len(has_reason)
        self.incomplete += int(has_reason.sum())
        self.ignored = batch.ignored


def weigh_batch(ruleset: Ruleset, batch: Batch) -> dict[str, Floats | Labels]:
    problems = screen_book(batch.book, batch.problems)
    standardised = standardised_weights(ruleset, batch.book, problems)
    modelled = irb_weights(ruleset, batch.book, problems)
    results: dict[str, Floats | Labels] = {
        "sa_rw": standardised.values,
        "irb_rw": modelled.values,
        "sa_rule": standardised.sources,
        "sa_reason": standardised.reasons,
        "irb_reason": modelled.reasons,
        "irb_note": modelled.notes,
    }
    if "undrawn" in batch.book:
        wanted = (batch.book["undrawn"] > 0) & ~problems.is_set
        factors = conversion_factors(ruleset, batch.book, wanted)
        results |= {"ccf": factors.values, "ccf_reason": factors.reasons}
    return results


def weigh_file(source: Path, ruleset: Ruleset, target: Path) -> Tally:
    """The target appears only once it is whole."""
    if target.suffix.lower() not in FORMATS:
        raise BankcapError(f"{target}: the output's name must end in {' or '.join(FORMATS)}.")
    if target.exists() and target.samefile(source):
        raise BankcapError(f"{target} is the input. Choose another name for the output.")
    target.parent.mkdir(parents=True, exist_ok=True)
    partial = target.with_name(f".{uuid.uuid4().hex}.partial")
    tally, writer = Tally(), None
    try:
        with ExitStack() as stack:
            for batch in read_batches(source):
                results = weigh_batch(ruleset, batch)
                tally.count(batch, results)
                table = _with_results(batch.given, results)
                writer = writer or stack.enter_context(_open(partial, target, table.schema))
                writer.write_table(table)
        if not tally.rows:
            raise InputError("has no rows")
        partial.replace(target)
    except InputError as error:
        raise BankcapError(f"{source.name}: {error}.") from error
    finally:
        partial.unlink(missing_ok=True)
    return tally


def _with_results(given: pa.Table, results: dict[str, Floats | Labels]) -> pa.Table:
    taken = set(map(simplify, results))
    names = [f"given_{name}" if heading_key(name) in taken else name for name in given.column_names]
    added = [
        each.to_arrow() if isinstance(each, Labels) else pa.array(each, from_pandas=True)
        for each in results.values()
    ]
    return pa.table([*given.columns, *added], names=[*names, *results])


def _open(path: Path, target: Path, schema: pa.Schema) -> pq.ParquetWriter | pa.csv.CSVWriter:
    if target.suffix.lower() == ".csv":
        return pa.csv.CSVWriter(path, schema)
    # Trying a dictionary on amounts and PDs, which seldom repeat, only costs time.
    repeating = [field.name for field in schema if not pa.types.is_floating(field.type)]
    return pq.ParquetWriter(
        path, schema, use_dictionary=[*repeating, "sa_rw"], write_statistics=False
    )
