"""The CET1 that each framework's minimum ties up (Annex 1 of the paper).

dbt's int_capital_stacks has the same two formulas, and a test in every run holds them equal.
"""

import pandas as pd

from pipelines.rules import MINIMUMS


def risk_weighted_minimum(stacks: pd.DataFrame) -> pd.Series:
    """CET1 meets its own minimum, and whatever AT1 and Tier 2 leave of the two above it."""
    trea, at1, t2 = stacks["trea"], stacks["at1"], stacks["t2"]
    needs = [
        (MINIMUMS.cet1 + stacks["p2r_cet1"]) * trea,
        (MINIMUMS.tier1 + stacks["p2r_tier1"]) * trea - at1,
        (MINIMUMS.total + stacks["p2r"]) * trea - at1 - t2,
    ]
    return pd.concat(needs, axis=1).max(axis=1, skipna=False)


def leverage_rate(stacks: pd.DataFrame) -> pd.Series:
    return MINIMUMS.leverage + stacks["p2r_leverage"]


def leverage_minimum(stacks: pd.DataFrame) -> pd.Series:
    return (leverage_rate(stacks) * stacks["lrem"] - stacks["at1"]).clip(lower=0)


def critical_rwd(stacks: pd.DataFrame) -> pd.Series:
    """The risk-weight density at which the two minimums are equal (equation 1, solved)."""
    return leverage_rate(stacks) * stacks["trea"] / (risk_weighted_minimum(stacks) + stacks["at1"])
