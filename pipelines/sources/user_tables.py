"""Users' own tables, recognised by their columns."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from pipelines.errors import InputError
from pipelines.sources.containers import Document
from pipelines.sources.raw_tables import CAPITAL_AMOUNTS, CAPITAL_RATES, RAW_TABLES, SOURCE
from pipelines.sources.reading import Reading, one_row_per_key
from pipelines.sources.tabular.headers import Header, Vocabulary, find_header, simplify
from pipelines.sources.tabular.sheets import Sheet, column_letters
from pipelines.sources.tabular.table import Table
from pipelines.sources.user_columns import (
    FLAGS,
    SYNONYMS,
    read_amounts,
    read_countries,
    read_ids,
    read_scopes,
)

# The largest fraction that is believed without a percent sign. Above it, 0.5 may mean 0.5%.
RATE_CEILINGS = dict.fromkeys(CAPITAL_RATES, 0.09) | {
    "p2r": 0.24,
    "p2r_cet1": 0.24,
    "p2r_tier1": 0.24,
    "cbr_rate": 0.24,
    "rw": 12.5,
    "sa_rw": 12.5,
    "pd": 1.0,
    "lgd": 1.0,
    "ltv": 5.0,
}
EXPOSURE_CLASSES = (
    "sovereign",
    "bank",
    "covered_bond",
    "corporate",
    "specialised_lending",
    "commercial_mortgage",
    "residential_mortgage",
    "other_property",
    "revolving_retail",
    "other_retail",
    "equity",
    "subordinated_debt",
    "fund",
    "defaulted",
    "other",
)
APPROACHES = {"sa": "sa", "standardised": "sa", "standardized": "sa"} | dict.fromkeys(
    ("irb", "airb", "firb"), "irb"
)


def _key(table: Table, *, required: bool = True) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "bank_id": read_ids(table, required=required),
            "scope": read_scopes(table),
            "period": table.dates("period", required=required),
        }
    )


def _rates(table: Table, *fields: str) -> dict[str, pd.Series]:
    return {field: table.rates(field, ceiling=RATE_CEILINGS[field]) for field in fields}


def _capital(table: Table, reading: Reading) -> pd.DataFrame:
    for one, other in (("at1", "tier1"), ("t2", "total_capital")):
        if one not in table and other not in table:
            raise InputError(f"is a capital table with no column {one} or {other}")
    letters = {field: column_letters(column) for field, column in table.columns.items()}
    return (
        _key(table)
        .join(read_amounts(table, CAPITAL_AMOUNTS, reading))
        .assign(
            **_rates(table, *CAPITAL_RATES),
            name=table.text("name"),
            sector=table.text("sector"),
            source_columns=json.dumps(letters),
        )
    )


def _exposures(table: Table, reading: Reading) -> pd.DataFrame:
    classes = {simplify(name): name for name in EXPOSURE_CLASSES}
    rows = (
        _key(table, required=False)
        .join(read_amounts(table, ("ead", "undrawn"), reading))
        .assign(
            **_rates(table, "rw", "sa_rw", "pd", "lgd", "ltv"),
            position=range(1, len(table) + 1),
            exposure_class=table.choices("exposure_class", classes, ", ".join(EXPOSURE_CLASSES)),
            approach=table.choices("approach", APPROACHES, "sa, irb"),
            maturity=table.numbers("maturity"),
            turnover=table.numbers("turnover"),
            rating=table.text("rating").str.upper(),
        )
    )
    for field in ("exposure_class", "ead"):
        table.refuse(field, rows[field].isna(), "gives no value, and every row needs one")
    for field in ("ead", "rw", "sa_rw"):
        table.refuse(field, rows[field] < 0, "is negative")
    return rows


def _balance_sheets(table: Table, reading: Reading) -> pd.DataFrame:
    return _key(table).join(read_amounts(table, ("total_assets", "equity"), reading))


def _listings(table: Table, reading: Reading) -> pd.DataFrame:
    columns = {field: table.text(field, required=True) for field in ("ticker", "index")}
    return pd.DataFrame({"bank_id": read_ids(table), **columns})


def _banks(table: Table, reading: Reading) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "bank_id": read_ids(table),
            "name": table.text("name"),
            "country": read_countries(table),
            "sector": table.text("sector"),
            "is_subsidiary": table.choices("is_subsidiary", FLAGS, "true, false"),
            "parent_id": read_ids(table, "parent_id", required=False),
            "parent_since": table.dates("parent_since"),
        }
    )


@dataclass(frozen=True)
class UserTable:
    name: str
    required: tuple[str, ...]
    read_rows: Callable[[Table, Reading], pd.DataFrame]

    @cached_property
    def vocabulary(self) -> Vocabulary:
        columns = set(RAW_TABLES[self.name].arrow.names) - {*SOURCE, "source_columns", "position"}
        fields = columns | ({"unit"} if "currency" in columns else set())
        return Vocabulary({field: SYNONYMS.get(field, ()) for field in sorted(fields)})

    def read(self, sheet: Sheet, header: Header, reading: Reading) -> Table:
        table = Table(sheet, header)
        rows = self.read_rows(table, reading).assign(source_cell=table.row_addresses())
        reading.tables[self.name] = one_row_per_key(self.name, rows, table, self.required[0])
        return table


USER_TABLES = (
    UserTable("capital", ("bank_id", "period", "cet1", "trea"), _capital),
    UserTable("exposures", ("exposure_class", "ead"), _exposures),
    UserTable("balance_sheets", ("bank_id", "period", "total_assets", "equity"), _balance_sheets),
    UserTable("listings", ("bank_id", "ticker", "index"), _listings),
    UserTable("banks", ("bank_id", "name"), _banks),
)


def read_user_tables(sheet: Sheet, document: Document) -> Reading | None:
    """One sheet can be several tables, such as capital with a balance sheet beside it."""
    found = {
        kind: header
        for kind in USER_TABLES
        if (header := find_header(sheet, kind.vocabulary, kind.required))
    }
    # Names beside dated figures do not make a list of banks.
    found = {
        kind: header
        for kind, header in found.items()
        if kind.name != "banks" or not _has_period(sheet.head[header.index])
    }
    if not found:
        return None
    reading = Reading(" and ".join(kind.name.replace("_", " ") for kind in found) + " table")
    tables = [kind.read(sheet, header, reading) for kind, header in found.items()]
    unused = set.intersection(*(set(table.unused_headings()) for table in tables))
    if unused:
        reading.note("column_ignored", f"Columns not read: {', '.join(sorted(unused))}.")
    return reading


def _has_period(headings: list[str]) -> bool:
    return "period" in USER_TABLES[0].vocabulary.match(headings)


def refuse_near_miss(sheet: Sheet, document: Document) -> None:
    """A sheet that lacks a column of a user's table is a mistake, not another kind of file."""
    candidates = [
        (len(kind.required) - len(missing), -len(missing), kind.name, missing)
        for kind in USER_TABLES
        for row in sheet.head
        if (fields := kind.vocabulary.match(row).keys() - {"name", "country"})
        if len(fields) > len(missing := [field for field in kind.required if field not in fields])
        if fields - {"bank_id", "period", "currency", "unit", "scope", "sector"} and len(fields) > 1
    ]
    if candidates:
        *_, name, missing = max(candidates)
        raise InputError(
            f"looks like a table of {name.replace('_', ' ')}, but has no column "
            + " or ".join(missing)
        )
