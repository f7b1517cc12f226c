"""What a floor does to each exposure class, after Bernardi, Perraudin and Yang (2020)."""

from collections.abc import Iterable

import pandas as pd

from pipelines.keys import KEY
from pipelines.rules import MINIMUMS
from pipelines.schemas import FLAG, KEY_COLUMNS, NUMBER, TEXT, Schema, numbers, texts
from pipelines.unscaled import withhold_unscaled

NON_CREDIT = "non_credit"
AMOUNTS = ("ead", "rwa_before", "rwa_after", "capital_before", "capital_after")
IMPACT_KEY = {
    **KEY_COLUMNS,
    **texts("ruleset", "floor_level"),
    "floor_rate": NUMBER,
    **texts("capital_target", "exposure_class"),
}
FLOOR_IMPACT = Schema(
    key=IMPACT_KEY,
    values={
        "currency": TEXT,
        **numbers(*AMOUNTS, "rw_before", "rw_after", "target_ratio"),
        **dict.fromkeys(("is_matched", "is_assumed", "is_scale_settled"), FLAG),
    },
)


def floor_each_class(classes: pd.DataFrame, rate: float) -> pd.Series:
    return classes["rwa"].clip(lower=rate * classes["rwa_standardised"])


def floor_whole_bank(classes: pd.DataFrame, rate: float) -> pd.Series:
    """Where it binds, every class takes the floor's share of its standardised RWA, even one that
    then falls."""
    totals = classes.groupby(KEY)[["rwa", "rwa_standardised"]].transform("sum")
    binds = rate * totals["rwa_standardised"] > totals["rwa"]
    return (rate * classes["rwa_standardised"]).where(binds, classes["rwa"])


FLOOR_LEVELS = {"asset_class": floor_each_class, "bank": floor_whole_bank}


def capital_targets(stacks: pd.DataFrame) -> pd.DataFrame:
    """Each bank's own requirement with its buffers, in CET1 and in total capital."""
    minimums = {"cet1": MINIMUMS.cet1 + stacks["p2r_cet1"], "total": MINIMUMS.total + stacks["p2r"]}
    return pd.concat(
        stacks[[*KEY, "currency", "is_assumed", "is_scale_settled"]].assign(
            capital_target=target, target_ratio=minimum + stacks["cbr_rate"]
        )
        for target, minimum in minimums.items()
    )


def floor_impact(
    classes: pd.DataFrame, stacks: pd.DataFrame, rates: Iterable[float]
) -> pd.DataFrame:
    """`classes` has each bank's `ead`, `rwa` and `rwa_standardised`, adding up to the bank."""
    floored = [classes.assign(floor_level="none", floor_rate=0.0, rwa_after=classes["rwa"])] + [
        classes.assign(floor_level=level, floor_rate=rate, rwa_after=apply(classes, rate))
        for level, apply in FLOOR_LEVELS.items()
        for rate in sorted(rates)
    ]
    rows = pd.concat(floored).merge(capital_targets(stacks), on=KEY)
    results = rows.assign(
        ruleset="disclosed",
        rwa_before=rows["rwa"],
        rw_before=rows["rwa"] / rows["ead"],
        rw_after=rows["rwa_after"] / rows["ead"],
        capital_before=rows["target_ratio"] * rows["rwa"],
        capital_after=rows["target_ratio"] * rows["rwa_after"],
    )
    return FLOOR_IMPACT.conform(withhold_unscaled(results, AMOUNTS))
