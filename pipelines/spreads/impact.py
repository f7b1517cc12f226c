"""The loan spread that pays shareholders for extra capital (equation 6 of Bernardi et al.)."""

import pandas as pd

from pipelines.floors.impact import IMPACT_KEY, NON_CREDIT
from pipelines.schemas import FLAG, TEXT, Schema, numbers
from pipelines.settings.floors import Spreads
from pipelines.spreads.peers import CHOSEN_BETAS, choose_betas

BASIS_POINTS = 10_000
SPREAD_IMPACT = Schema(
    key=IMPACT_KEY | {"cost_of_equity": TEXT},
    values={
        "currency": TEXT,
        **numbers("spread_bp", "annual_cost", "present_cost", "equity_return"),
        **CHOSEN_BETAS.values,
        **dict.fromkeys(("is_matched", "is_assumed"), FLAG),
    },
)


def spread_impact(
    floors: pd.DataFrame, betas: pd.DataFrame, banks: pd.DataFrame, settings: Spreads
) -> pd.DataFrame:
    rows = floors.merge(choose_betas(floors, betas, banks), on=["bank_id", "period"])
    equity_return = rows["beta"] * settings.equity_premium
    capital_per_unit = rows["target_ratio"] * (rows["rw_after"] - rows["rw_before"])
    extra_capital = rows["capital_after"] - rows["capital_before"]
    annual_cost = (extra_capital * equity_return).mask(rows["exposure_class"] == NON_CREDIT)
    results = rows.assign(
        cost_of_equity="constant",
        equity_return=equity_return,
        spread_bp=BASIS_POINTS * capital_per_unit * equity_return,
        annual_cost=annual_cost,
        present_cost=annual_cost / settings.discount_rate,
    )
    return SPREAD_IMPACT.conform(results)
