"""The stylised model of risk choice."""

import pandas as pd

from orchestration.assets.tables import STACKS, step
from orchestration.workspace import Workspace
from pipelines.risk_choice.lending import Lending
from pipelines.risk_choice.results import endowments, risk_choices, risk_ladder, risk_shift


@step("risk_choice", [STACKS], ["marts.risk_ladder", "marts.risk_choice", "marts.risk_shift"])
def choose_risk(workspace: Workspace, stacks: pd.DataFrame) -> list[pd.DataFrame]:
    lending = Lending(workspace.settings.risk_choice)
    choices = risk_choices(endowments(stacks), lending)
    return [risk_ladder(lending), choices, risk_shift(choices, lending)]


STEPS = (choose_risk,)
