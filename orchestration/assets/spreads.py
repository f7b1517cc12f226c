"""Betas and loan spreads."""

import pandas as pd

from orchestration.assets.tables import STACKS, step
from orchestration.workspace import Workspace
from pipelines.findings import findings_frame
from pipelines.spreads.betas import listings_without_beta, yearly_betas
from pipelines.spreads.equity import equity_inputs
from pipelines.spreads.impact import spread_impact
from pipelines.spreads.regressions import beta_regressions

LEVERAGE = "intermediate.int_leverage"


@step(
    "spreads",
    ["staging.stg_prices", "staging.stg_listings", LEVERAGE],
    ["marts.betas", "marts.beta_regressions", "analysis.beta_findings"],
)
def estimate_betas(
    workspace: Workspace, prices: pd.DataFrame, listings: pd.DataFrame, leverage: pd.DataFrame
) -> list[pd.DataFrame]:
    settings = workspace.settings.spreads
    betas = yearly_betas(prices, listings, leverage, settings)
    findings = listings_without_beta(prices, listings, betas, settings)
    return [betas, beta_regressions(betas, settings.equity_premium), findings_frame(findings)]


@step(
    "spreads",
    [STACKS, "marts.betas", "marts.beta_regressions", LEVERAGE, "marts.banks"],
    ["marts.equity_inputs"],
)
def choose_equity_inputs(
    workspace: Workspace,
    stacks: pd.DataFrame,
    betas: pd.DataFrame,
    regressions: pd.DataFrame,
    leverage: pd.DataFrame,
    banks: pd.DataFrame,
) -> pd.DataFrame:
    return equity_inputs(stacks, betas, regressions, leverage, banks, workspace.settings.spreads)


@step("spreads", ["marts.floor_impact", "marts.equity_inputs"], ["marts.spread_impact"])
def price_spreads(workspace: Workspace, floors: pd.DataFrame, equity: pd.DataFrame) -> pd.DataFrame:
    return spread_impact(floors, equity, workspace.settings.spreads)


STEPS = (estimate_betas, choose_equity_inputs, price_spreads)
