"""Users' exposures, by loan or by portfolio."""

import pandas as pd

from pipelines.sources.reading import Reading
from pipelines.sources.tabular.headers import simplify
from pipelines.sources.tabular.table import Table
from pipelines.sources.user_tables.columns import (
    read_amounts,
    read_key,
    read_rates,
)
from pipelines.sources.user_tables.kind import UserTable

RATE_CEILINGS = {"rw": 12.5, "sa_rw": 12.5, "pd": 1.0, "lgd": 1.0, "ltv": 5.0}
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


def _exposures(table: Table, reading: Reading) -> pd.DataFrame:
    classes = {simplify(name): name for name in EXPOSURE_CLASSES}
    rows = (
        read_key(table, required=False)
        .join(read_amounts(table, ("ead", "undrawn"), reading))
        .assign(
            **read_rates(table, RATE_CEILINGS),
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


EXPOSURES = UserTable("exposures", ("exposure_class", "ead"), _exposures)
