"""Output floors."""

import pandas as pd

from orchestration.assets.tables import STACKS, step
from orchestration.workspace import Workspace
from pipelines.floors.impact import floor_impact
from pipelines.floors.output_floor import output_floor


@step("floors", ["intermediate.int_floor_bases"], ["marts.output_floor"])
def apply_output_floor(workspace: Workspace, bases: pd.DataFrame) -> pd.DataFrame:
    return output_floor(bases)


@step("floors", ["intermediate.int_floor_classes", STACKS], ["marts.floor_impact"])
def floor_classes(
    workspace: Workspace, classes: pd.DataFrame, stacks: pd.DataFrame
) -> pd.DataFrame:
    return floor_impact(classes, stacks, workspace.settings.floors.rates)


STEPS = (apply_output_floor, floor_classes)
