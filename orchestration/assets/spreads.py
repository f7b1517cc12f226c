"""Betas and loan spreads."""

import pandas as pd

from orchestration.assets.tables import step
from orchestration.workspace import Workspace
from pipelines.findings import findings_frame
from pipelines.spreads.betas import listings_without_beta, yearly_betas
from pipelines.spreads.impact import spread_impact


@step(
    "spreads",
    ["staging.stg_prices", "staging.stg_listings", "intermediate.int_leverage"],
    ["marts.betas", "analysis.beta_findings"],
)
def estimate_betas(
    workspace: Workspace, prices: pd.DataFrame, listings: pd.DataFrame, leverage: pd.DataFrame
) -> list[pd.DataFrame]:
    betas = yearly_betas(prices, listings, leverage)
    return [betas, findings_frame(listings_without_beta(prices, listings, betas))]


@step("spreads", ["marts.floor_impact", "marts.betas", "marts.banks"], ["marts.spread_impact"])
def price_spreads(
    workspace: Workspace, floors: pd.DataFrame, betas: pd.DataFrame, banks: pd.DataFrame
) -> pd.DataFrame:
    return spread_impact(floors, betas, banks, workspace.settings.spreads)


STEPS = (estimate_betas, price_spreads)
