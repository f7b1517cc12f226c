"""Each filing's capital figures, checked and repaired."""

import pandas as pd

from orchestration.assets.tables import step
from orchestration.workspace import Workspace
from pipelines.screening.screen import RAW_INPUTS, screen


@step(
    "screening",
    ["raw.files", *(f"raw.{name}" for name in RAW_INPUTS)],
    ["screened.capital", "screened.capital_figures", "screened.filings", "screened.findings"],
)
def screen_filings(
    workspace: Workspace, files: pd.DataFrame, *raw: pd.DataFrame
) -> list[pd.DataFrame]:
    arrivals = dict(zip(files["file_id"], files["arrival"], strict=True))
    screened = screen(
        dict(zip(RAW_INPUTS, raw, strict=True)), arrivals, workspace.settings.overrides
    )
    return [screened.capital, screened.capital_figures, screened.filings, screened.findings]


STEPS = (screen_filings,)
