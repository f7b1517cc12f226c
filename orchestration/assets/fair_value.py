"""Fair-value effects."""

import pandas as pd

from orchestration.assets.tables import STACKS, step
from orchestration.workspace import Workspace
from pipelines.fair_value.positions import position_effects, total_effects
from pipelines.fair_value.sensitivities import boundary, sensitivities


@step(
    "fair_value",
    [STACKS, "marts.exposures_by_pd"],
    ["marts.fair_value_sensitivities", "marts.fair_value_boundary"],
)
def measure_sensitivities(
    workspace: Workspace, stacks: pd.DataFrame, bands: pd.DataFrame
) -> list[pd.DataFrame]:
    settings = workspace.settings.fair_value
    return [sensitivities(stacks, bands, settings), boundary(stacks, settings)]


@step(
    "fair_value",
    ["staging.stg_positions", STACKS],
    ["marts.fair_value_effects", "marts.fair_value_totals"],
)
def shock_positions(
    workspace: Workspace, positions: pd.DataFrame, stacks: pd.DataFrame
) -> list[pd.DataFrame]:
    effects = position_effects(positions, stacks, workspace.settings.fair_value)
    return [effects, total_effects(effects, stacks)]


STEPS = (measure_sensitivities, shock_positions)
