"""`bankcap sql`."""

import csv
import json
import math
import shutil
import sys
from decimal import Decimal
from pathlib import Path

import duckdb

from orchestration.cli.warehouse import connect
from pipelines.errors import BankcapError
from pipelines.home import Home

# A PIVOT counts as MULTI, because DuckDB first makes a temporary type for it.
READING = (duckdb.StatementType.SELECT, duckdb.StatementType.EXPLAIN, duckdb.StatementType.MULTI)
TABLE_ROWS = 200


def print_query(home: Path, query: str, output: str) -> None:
    with connect(Home.at(home)) as connection:
        try:
            statements = connection.extract_statements(query)
            if len(statements) != 1 or statements[0].type not in READING:
                raise BankcapError("Give one query that reads. The warehouse is read-only.")
            PRINTERS[output](connection.sql(query))
        except duckdb.Error as error:
            raise BankcapError(str(error)) from error


def _print_table(result: duckdb.DuckDBPyRelation) -> None:
    width = shutil.get_terminal_size().columns if sys.stdout.isatty() else 10_000
    result.show(max_width=width, max_rows=TABLE_ROWS)


def _print_csv(result: duckdb.DuckDBPyRelation) -> None:
    rows = result.fetchall()
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(result.columns)
    for row in rows:
        writer.writerow(str(cell).lower() if isinstance(cell, bool) else cell for cell in row)


def _print_json(result: duckdb.DuckDBPyRelation) -> None:
    if len(set(result.columns)) < len(result.columns):
        raise BankcapError("Two columns have one name, which JSON cannot hold. Rename one with AS.")
    records = (
        dict(zip(result.columns, map(_for_json, row), strict=True)) for row in result.fetchall()
    )
    lines = (json.dumps(record, default=str, ensure_ascii=False) for record in records)
    print("[" + ",\n ".join(lines) + "]")


def _for_json(cell: object) -> object:
    if isinstance(cell, Decimal):
        return float(cell)
    return None if isinstance(cell, float) and not math.isfinite(cell) else cell


PRINTERS = {"table": _print_table, "csv": _print_csv, "json": _print_json}
