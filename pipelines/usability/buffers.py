"""How much of its combined buffer a bank can use before it breaches the leverage ratio."""

import pandas as pd

from pipelines.schemas import FLAG, KEY_COLUMNS, TEXT, Schema, numbers
from pipelines.unscaled import withhold_unscaled
from pipelines.usability.minimums import critical_rwd, leverage_minimum, risk_weighted_minimum

AMOUNTS = ("cet1_min_rw", "cet1_min_lr", "cbr", "usable_cbr")
BUFFER_USABILITY = Schema(
    key=KEY_COLUMNS | {"scenario": TEXT},
    values={
        "currency": TEXT,
        **numbers(*AMOUNTS, "usability", "total_usability", "rwd", "critical_rwd"),
        **dict.fromkeys(("is_assumed", "is_repaired", "is_scale_settled"), FLAG),
    },
)


def measure_usability(stacks: pd.DataFrame) -> pd.DataFrame:
    """The stacks with their usability. A bank that has no buffer has none."""
    minimum_rw, minimum_lr = risk_weighted_minimum(stacks), leverage_minimum(stacks)
    cbr = stacks["cbr_rate"] * stacks["trea"]
    overlap = (minimum_lr - minimum_rw).clip(lower=0)
    usable = (cbr - overlap).clip(lower=0)
    usability = usable / cbr.where(cbr > 0)
    return stacks.assign(
        cet1_min_rw=minimum_rw,
        cet1_min_lr=minimum_lr,
        cbr=cbr,
        usable_cbr=usable,
        usability=usability,
        # The two differ only where there is a leverage buffer, and the baseline has none.
        total_usability=usability,
        rwd=stacks["trea"] / stacks["lrem"],
        critical_rwd=critical_rwd(stacks),
    )


def buffer_usability(stacks: pd.DataFrame) -> pd.DataFrame:
    """A row for each stack that has every input."""
    results = measure_usability(stacks).dropna(subset="usability").assign(scenario="baseline")
    return BUFFER_USABILITY.conform(withhold_unscaled(results, AMOUNTS))
