"""Helpers that the tests share."""

import subprocess
import sys
from pathlib import Path

import duckdb
import pytest

ROOT = Path(__file__).parents[2]
SHARED = ROOT.parent / "shared" / "data"
BANKCAP = str(Path(sys.executable).with_name("bankcap"))

needs_real_data = pytest.mark.skipif(
    not SHARED.is_dir(),
    reason="the publishers' files in ../shared/data are not part of the project",
)


def bankcap(*arguments, **options):
    command = [BANKCAP, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=600, **options)


class Warehouse:
    def __init__(self, home):
        self.home = home
        self.path = home / "warehouse.duckdb"

    def rows(self, sql, *parameters):
        with duckdb.connect(self.path, read_only=True) as connection:
            connection.execute("set search_path = 'marts,quality'")
            return connection.execute(sql, parameters).fetchall()

    def row(self, sql, *parameters):
        (row,) = self.rows(sql, *parameters)
        return row

    def value(self, sql, *parameters):
        (value,) = self.row(sql, *parameters)
        return value

    def mapping(self, sql, *parameters):
        rows = self.rows(sql, *parameters)
        return {key: values[0] if len(values) == 1 else tuple(values) for key, *values in rows}

    def contents(self):
        tables = self.rows("select schema_name || '.' || table_name from duckdb_tables()")
        return {table: self.rows(f"from {table} order by all") for (table,) in tables}
