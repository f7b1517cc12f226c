"""Seeded files of fictional loans."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

ROWS_AT_ONCE = 1_000_000
# One grade from each of the six credit quality steps, and then none.
GRADES = ["AA", "A", "BBB", "BB", "B", "CCC", None]
CLASSES = "sovereign bank corporate commercial_mortgage residential_mortgage other_retail".split()


def corporate_loans(rows: int, seed: int = 0) -> pa.Table:
    """Large firms, with PDs and LGDs above the input floors: Basel and the UK weight them alike."""
    random = np.random.default_rng(seed)
    return pa.table(
        {
            "loan": np.arange(rows) + seed * ROWS_AT_ONCE,
            "exposure_class": pa.repeat("corporate", rows),
            "ead": random.uniform(1e5, 1e7, rows).round(2),
            "rating": pa.array(GRADES).take(random.integers(len(GRADES), size=rows)),
            "pd": 10 ** random.uniform(-3, -1, rows),
            "lgd": random.uniform(0.3, 0.6, rows),
            "maturity": random.uniform(1, 5, rows),
        }
    )


def mixed_loans(rows: int, seed: int = 0) -> pa.Table:
    random = np.random.default_rng([seed, 1])
    others = {
        "exposure_class": pa.array(CLASSES).take(random.integers(len(CLASSES), size=rows)),
        "ltv": random.uniform(0.2, 1.1, rows),
        "turnover": random.uniform(1, 200, rows),
        "scra_grade": pa.repeat("A", rows),
    }
    loans = corporate_loans(rows, seed)
    return pa.table(dict(zip(loans.column_names, loans.columns, strict=True)) | others)


def write_loans(path: Path, make: Callable[[int, int], pa.Table], millions: int) -> Path:
    with pq.ParquetWriter(path, make(1, 0).schema) as writer:
        for seed in range(millions):
            writer.write_table(make(ROWS_AT_ONCE, seed))
    return path
