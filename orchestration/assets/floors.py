"""Output floors."""

from functools import partial

import pandas as pd

from orchestration.assets.tables import STACKS, step
from orchestration.cluster.loans import reweight_on_workers
from orchestration.workspace import Workspace
from pipelines.findings import findings_frame
from pipelines.floors.capital import capital_targets, unknown_finma_banks
from pipelines.floors.disclosed import disclosed_cells
from pipelines.floors.impact import floor_impact
from pipelines.floors.output_floor import output_floor
from pipelines.rulesets.ruleset import load_ruleset, ruleset_names
from pipelines.top_down.assumptions import load_assumptions
from pipelines.top_down.banks import Sources, top_down_cells
from pipelines.top_down.filings import disclosed_bands
from pipelines.top_down.portions import reweight_here
from pipelines.top_down.reweight import list_assumptions

BASES = "intermediate.int_floor_bases"


@step("floors", [BASES], ["marts.output_floor"])
def apply_output_floor(workspace: Workspace, bases: pd.DataFrame) -> pd.DataFrame:
    return output_floor(bases)


@step(
    "floors",
    [
        "marts.exposures_by_risk_weight",
        "marts.exposures_by_pd",
        STACKS,
        "marts.banks",
        BASES,
        "intermediate.int_floor_classes",
        "intermediate.int_exposures",
        "intermediate.int_user_loans",
    ],
    ["marts.floor_impact", "marts.floor_assumptions", "analysis.floor_findings"],
)
def floor_classes(
    workspace: Workspace, by_weight: pd.DataFrame, by_pd: pd.DataFrame, *tables: pd.DataFrame
) -> list[pd.DataFrame]:
    settings, folder = workspace.settings.floors, workspace.home.path / "rulesets"
    names = ruleset_names(folder) if settings.rulesets is None else settings.rulesets
    current = [settings.current_ruleset] if settings.current_ruleset else ["basel2", "bcbs424"]
    assumptions = load_assumptions(workspace.home.path / "assumptions.toml")
    sources = Sources(disclosed_bands(by_weight, by_pd), *tables)
    cluster = workspace.settings.cluster
    top_down, findings = top_down_cells(
        sources,
        {name: load_ruleset(name, folder) for name in names if name != "disclosed"},
        {name: load_ruleset(name, folder) for name in current},
        assumptions,
        settings.rates,
        partial(reweight_on_workers, workspace.home, cluster) if cluster.enabled else reweight_here,
    )
    cells = pd.concat([disclosed_cells(sources.disclosed_classes, sources.loans), top_down])
    impact = floor_impact(cells, capital_targets(sources.stacks, settings.finma), settings.rates)
    findings += unknown_finma_banks(sources.stacks, settings.finma)
    return [impact, list_assumptions(assumptions), findings_frame(findings)]


STEPS = (apply_output_floor, floor_classes)
