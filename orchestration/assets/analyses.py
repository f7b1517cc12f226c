"""The Python steps between the raw tables and the marts."""

import pandas as pd

from orchestration.assets.tables import step
from orchestration.workspace import Workspace
from pipelines.findings import findings_frame
from pipelines.floors.impact import floor_impact
from pipelines.floors.output_floor import output_floor
from pipelines.screening.screen import screen
from pipelines.spreads.betas import listings_without_beta, yearly_betas
from pipelines.spreads.impact import spread_impact
from pipelines.usability.buffers import buffer_usability

STACKS = "intermediate.int_capital_stacks"


@step(
    "screening",
    ["raw.files", "raw.template_facts", "raw.exercise_facts", "raw.capital", "raw.exchange_rates"],
    ["screened.capital", "screened.capital_figures", "screened.filings", "screened.findings"],
)
def screen_filings(workspace: Workspace, *raw_tables: pd.DataFrame) -> list[pd.DataFrame]:
    screened = screen(*raw_tables)
    return [screened.capital, screened.capital_figures, screened.filings, screened.findings]


@step("usability", [STACKS], ["marts.buffer_usability"])
def measure_usability(workspace: Workspace, stacks: pd.DataFrame) -> pd.DataFrame:
    return buffer_usability(stacks)


@step("floors", ["intermediate.int_floor_bases"], ["marts.output_floor"])
def apply_output_floor(workspace: Workspace, bases: pd.DataFrame) -> pd.DataFrame:
    return output_floor(bases)


@step("floors", ["intermediate.int_floor_classes", STACKS], ["marts.floor_impact"])
def floor_classes(
    workspace: Workspace, classes: pd.DataFrame, stacks: pd.DataFrame
) -> pd.DataFrame:
    return floor_impact(classes, stacks, workspace.settings.floors.rates)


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


STEPS = (
    screen_filings,
    measure_usability,
    apply_output_floor,
    floor_classes,
    estimate_betas,
    price_spreads,
)
