"""Reads bytes as `bankcap check` would, and builds small input files."""

import io
from dataclasses import replace
from datetime import date

import openpyxl

from pipelines.sample.packages import package_members, package_name, zipped
from pipelines.sample.templates import km1_cells
from pipelines.settings.inputs import NO_FILE_SETTINGS
from pipelines.sources.containers import unwrap
from pipelines.sources.raw_tables import RAW_TABLES
from pipelines.sources.registry import read_document

LEI = "TESTBANK000000000001"
YEAR_END = date(2025, 12, 31)
# A filing that agrees with itself: TREA of 10 billion, P2R of 2% and buffers of 4%.
SOUND_KM1 = {
    "cet1": 1.5e9,
    "tier1": 1.6e9,
    "total_capital": 1.8e9,
    "trea": 10e9,
    "cet1_ratio": 0.15,
    "tier1_ratio": 0.16,
    "total_capital_ratio": 0.18,
    "p2r": 0.02,
    "p2r_cet1": 0.01125,
    "p2r_tier1": 0.015,
    "srep_total": 0.10,
    "ccob": 0.025,
    "ccyb": 0.005,
    "osii": 0.01,
    "cbr_rate": 0.04,
    "overall_requirement": 0.14,
    "lrem": 32e9,
    "leverage_ratio": 0.05,
    "srep_leverage": 0.03,
}


def read(content, name="input.csv", settings=NO_FILE_SETTINGS):
    (document,) = unwrap(name, content.encode() if isinstance(content, str) else content)
    return read_document(replace(document, settings=settings))


def rows_of(content, table, name="input.csv", cells=False):
    frame = RAW_TABLES[table].conform(read(content, name).tables[table])
    frame = frame.sort_values(list(RAW_TABLES[table].key)).reset_index(drop=True)
    return frame if cells else frame.drop(columns=frame.filter(like="source_").columns)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def km1(column="0010", **changes):
    figures = {item: value for item, value in (SOUND_KM1 | changes).items() if value is not None}
    return km1_cells(figures, column)


def package(
    cells, bank_id=LEI, period=YEAR_END, submitted=date(2026, 3, 1), country="DE", **options
):
    """The name and the bytes of a hub package."""
    name = package_name(bank_id, country, period, submitted, options.get("module", "codis").upper())
    return f"{name}.zip", zipped(name, package_members(bank_id, period, cells, **options))
