"""The asset graph of one home."""

from collections.abc import Iterator

import dagster as dg

from orchestration.assets import (
    fair_value,
    floors,
    risk_choice,
    screening,
    spreads,
    targets,
    usability,
)
from orchestration.assets.ingest import ingest_assets
from orchestration.assets.models import model_assets
from orchestration.assets.publish import publish_asset
from orchestration.automation import inbox_sensor, refresh_schedule
from orchestration.dbt import DbtProject
from orchestration.documentation import Documentation
from orchestration.workspace import Workspace, open_workspace
from pipelines.home import Home
from pipelines.settings import load_settings

REFRESH_JOB = "refresh"
# Every event is in the UI, so the terminal that runs it gets only warnings.
QUIET = {"loggers": {"console": {"config": {"log_level": "WARNING"}}}}
STEPS = (
    *screening.STEPS,
    *usability.STEPS,
    *floors.STEPS,
    *spreads.STEPS,
    *targets.STEPS,
    *fair_value.STEPS,
    *risk_choice.STEPS,
)


def build_definitions(home: Home) -> dg.Definitions:
    automation = load_settings(home.settings_file).schedule
    project = DbtProject(home)
    documentation = Documentation(project.manifest)
    assets = [
        *ingest_assets(documentation),
        *(step.as_asset(documentation) for step in STEPS),
        *model_assets(project, documentation),
    ]
    every_key = {key for asset in assets for key in asset.keys}

    @dg.resource(description="The home's lock, its settings and the run's private database.")
    def workspace(context: dg.InitResourceContext) -> Iterator[Workspace]:
        run = context.run
        assert run is not None
        # A run with no selection is the whole job.
        is_selection = bool(run.asset_selection or run.asset_check_selection)
        is_partial = is_selection and not every_key <= (run.asset_selection or set())
        with open_workspace(home, from_published=is_partial) as opened:
            yield opened

    description = "Builds every table from the archive, checks it, and publishes the warehouse."
    return dg.Definitions(
        assets=[*assets, publish_asset(assets)],
        jobs=[dg.define_asset_job(REFRESH_JOB, description=description, config=QUIET)],
        schedules=[refresh_schedule(REFRESH_JOB, automation)],
        sensors=[inbox_sensor(REFRESH_JOB, home, automation)],
        resources={"workspace": workspace},
        # One process: imports cost seconds each time, and a DuckDB file has one writer.
        executor=dg.in_process_executor,
    )
