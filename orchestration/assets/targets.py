"""Capital targets."""

import pandas as pd

from orchestration.assets.tables import STACKS, step
from orchestration.workspace import Workspace
from pipelines.targets.barriers import barrier_crossings
from pipelines.targets.calibration import calibrate
from pipelines.targets.estimates import cross_section, estimate_targets
from pipelines.targets.rejections import target_tests
from pipelines.targets.summaries import target_summary


@step(
    "targets",
    [STACKS, "marts.banks"],
    [
        "marts.capital_targets",
        "marts.barrier_crossings",
        "marts.target_summary",
        "marts.target_tests",
        "marts.target_models",
        "marts.target_figures",
    ],
)
def estimate_capital_targets(
    workspace: Workspace, stacks: pd.DataFrame, banks: pd.DataFrame
) -> list[pd.DataFrame]:
    settings = workspace.settings.targets
    targets, observations = estimate_targets(stacks, settings)
    tested = cross_section(targets)
    return [
        targets,
        barrier_crossings(targets),
        target_summary(tested, observations),
        target_tests(tested, banks, settings.significance),
        *calibrate(tested),
    ]


STEPS = (estimate_capital_targets,)
