"""The EBA's EU-wide exercises: one row per bank, period and item, in EUR million.

Item codes change with every exercise; maps/exercise_items.csv gives their meanings.
"""

from functools import cache

import pandas as pd

from pipelines.errors import InputError, UnsupportedFileError
from pipelines.rules import COUNTRY_CODES
from pipelines.sources.containers import Document
from pipelines.sources.datapoints import map_rows
from pipelines.sources.reading import Reading, one_row_per_key
from pipelines.sources.tabular.headers import Vocabulary, find_header
from pipelines.sources.tabular.sheets import Sheet
from pipelines.sources.tabular.table import Table

COLUMNS = Vocabulary(
    {
        "bank_id": ("LEI_code", "LEI"),
        "period": (),
        "item": (),
        "amount": (),
        "scenario": (),
        "name": ("Bank_name",),
        "country": ("Country_code", "NSA"),
        "portfolio": (),
    }
)
SCENARIOS = {"1": "actual", "2": "baseline", "3": "adverse", "11": "restated"}
ALL_OTHER_BANKS = "X" * 20
MILLION = 1e6


@cache
def item_map() -> pd.DataFrame:
    return pd.DataFrame(map_rows("exercise_items")).set_index("item_code")


def read_exercise(sheet: Sheet, document: Document) -> Reading | None:
    header = find_header(sheet, COLUMNS, ["bank_id", "period", "item", "amount"])
    if header is None:
        return None
    if "scenario" not in header.columns:
        raise UnsupportedFileError("is an EBA transparency file")
    if "portfolio" in header.columns:
        raise UnsupportedFileError("is a stress test's credit-risk file; TRA_OTH has the capital")

    table = Table(sheet, header)
    codes = table.cells("item")
    if len(table) and not codes.isin(item_map().index).any():
        known = ", ".join(item_map()["exercise"].unique())
        raise InputError(
            f"has item codes, such as {codes.iloc[0]}, that are not among the capital items of "
            f"the mapped exercises ({known})"
        )
    table.keep(codes.isin(item_map().index) & (table.cells("bank_id") != ALL_OTHER_BANKS))
    items = item_map().loc[table.cells("item")].set_axis(table.body.index)
    countries = table.text("country").str.upper()
    facts = pd.DataFrame(
        {
            "bank_id": table.text("bank_id", required=True),
            "period": table.dates("period", required=True),
            "exercise": items["exercise"],
            "scenario": table.choices("scenario", SCENARIOS, ", ".join(SCENARIOS)),
            "item": items["item"],
            "item_code": table.cells("item"),
            "value": table.numbers("amount") * items["unit"].map({"million": MILLION, "rate": 1}),
            "name": table.text("name"),
            "country": countries.str.lower().map(COUNTRY_CODES).fillna(countries),
            "source_cell": table.addresses("amount"),
        }
    ).dropna(subset=["value", "scenario"])
    facts = one_row_per_key("exercise_facts", facts, table, "item")
    return Reading("EBA stress test", {"exercise_facts": facts})
