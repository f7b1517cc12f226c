"""Each filing's capital figures, checked and repaired."""

import pandas as pd

from orchestration.assets.tables import step
from orchestration.workspace import Workspace
from pipelines.screening.screen import screen


@step(
    "screening",
    ["raw.files", "raw.template_facts", "raw.exercise_facts", "raw.capital", "raw.exchange_rates"],
    ["screened.capital", "screened.capital_figures", "screened.filings", "screened.findings"],
)
def screen_filings(workspace: Workspace, *raw_tables: pd.DataFrame) -> list[pd.DataFrame]:
    screened = screen(*raw_tables)
    return [screened.capital, screened.capital_figures, screened.filings, screened.findings]


STEPS = (screen_filings,)
