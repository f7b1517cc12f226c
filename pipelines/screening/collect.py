"""Gathers each source's raw rows into filings, under one set of item names."""

import json
from collections.abc import Hashable, Iterator, Mapping
from datetime import datetime
from typing import Any

import pandas as pd

from pipelines.keys import CONSOLIDATED, KEY
from pipelines.screening.filing import Filing, Source
from pipelines.sources.raw_tables import CAPITAL_AMOUNTS, CAPITAL_RATES

CURRENT_COLUMN = "0010"
KM1_ITEMS = {
    "0010": "cet1",
    "0020": "tier1",
    "0030": "total_capital",
    "0040": "trea",
    "0041": "trea_unfloored",
    "0050": "cet1_ratio",
    "0060": "tier1_ratio",
    "0070": "total_capital_ratio",
    "0080": "p2r",
    "0090": "p2r_cet1",
    "0100": "p2r_tier1",
    "0110": "srep_total",
    "0120": "ccob",
    "0130": "macroprudential_ccob",
    "0140": "ccyb",
    "0150": "syrb",
    "0160": "gsii",
    "0170": "osii",
    "0180": "cbr_rate",
    "0190": "overall_requirement",
    "0200": "cet1_available",
    "0210": "lrem",
    "0220": "leverage_ratio",
    "0230": "p2r_leverage",
    "0250": "srep_leverage",
    "0260": "leverage_buffer",
    "0270": "overall_leverage",
}
# Most of the rows outside KM1 repeat one of its figures, and serve as evidence.
TEMPLATE_ITEMS = {("KM1", row): item for row, item in KM1_ITEMS.items()} | {
    ("CC1", "0370"): "cet1_in_cc1",
    ("CC1", "0550"): "tier1_in_cc1",
    ("CC1", "0720"): "total_capital_in_cc1",
    ("CC1", "0730"): "trea_in_cc1",
    ("OV1", "0260"): "market_rwa",
    ("OV1", "0380"): "trea_in_ov1",
    ("LR1", "0010"): "total_assets",
    ("LR2", "0440"): "lrem_in_lr2",
}


def from_templates(facts: pd.DataFrame, arrivals: Mapping[str, int]) -> Iterator[Filing]:
    """A filing for each package, even one without KM1: it still replaces an earlier submission."""
    filings = {}
    for row in facts[facts["module"] == "codis"].drop_duplicates("file_id").to_dict("records"):
        submitted = datetime.min if pd.isna(row["submitted_at"]) else row["submitted_at"]
        filings[row["file_id"]] = _filing(
            row, Source.HUB_FILING, submitted, arrivals[row["file_id"]]
        )
    # Taxonomy 4.2 has OV1's total in two tables, of which the first counts.
    current = facts[facts["column_code"] == CURRENT_COLUMN].sort_values(
        "table_code", ascending=False
    )
    columns = (
        current[c].tolist() for c in ("file_id", "template", "row_code", "value", "source_cell")
    )
    for file_id, template, row_code, value, cell in zip(*columns, strict=True):
        if item := TEMPLATE_ITEMS.get((template, row_code)):
            filings[file_id].add(item, value, cell)
    yield from filings.values()


def from_exercises(facts: pd.DataFrame, arrivals: Mapping[str, int]) -> Iterator[Filing]:
    filings: dict[tuple[object, ...], Filing] = {}
    actuals = facts[facts["scenario"] == "actual"].assign(scope=CONSOLIDATED, currency="EUR")
    for row in actuals.to_dict("records"):
        key = (row["file_id"], row["bank_id"], row["period"])
        if key not in filings:
            filings[key] = _filing(
                row, Source.STRESS_TEST, row["exercise"], arrivals[row["file_id"]]
            )
        filings[key].add(row["item"], row["value"], row["source_cell"])
    yield from filings.values()


def from_user_tables(capital: pd.DataFrame, arrivals: Mapping[str, int]) -> Iterator[Filing]:
    letters = {text: json.loads(text) for text in capital["source_columns"].unique()}
    for row in capital.to_dict("records"):
        filing = _filing(row, Source.USER_TABLE, arrivals[row["file_id"]])
        sheet, _, number = row["source_cell"].rpartition("row ")
        for item, letter in letters[row["source_columns"]].items():
            if item in CAPITAL_AMOUNTS + CAPITAL_RATES and pd.notna(row[item]):
                filing.add(item, row[item], f"{sheet}{letter}{number}")
        yield filing


def _filing(row: Mapping[Hashable, Any], source: Source, *recency: object) -> Filing:
    bank_id, scope, period = (row[column] for column in KEY)
    return Filing(
        *(bank_id, scope, period.date(), row["currency"], source),
        *(row["source_file"], row["file_id"]),
        # The name and the id only break ties, so that every run makes the same choice.
        recency=(*recency, row["source_file"], row["file_id"]),
    )
