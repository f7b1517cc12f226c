"""From the archive to the raw tables, and the rule tables that dbt joins to."""

import dagster as dg
import pandas as pd

from orchestration.assets.tables import step, table_assets
from orchestration.documentation import Documentation
from orchestration.workspace import Workspace
from pipelines.errors import BankcapError
from pipelines.rules import MINIMUMS, rule_table
from pipelines.sources.ingest import SCHEMAS

ARCHIVE = "archive"


@dg.asset(name=ARCHIVE, group_name="ingest", kinds={"file"}, required_resource_keys={"workspace"})
def archive(context: dg.AssetExecutionContext) -> dg.MaterializeResult[None]:
    """Every input file, unchanged, under the hash of its content. New files come from the inbox."""
    catalogue = context.resources.workspace.catalogue
    for outcome in catalogue.take_in([]).outcomes:
        if outcome.status != "read":
            context.log.warning(f"{outcome.status}: {outcome.source_file} {outcome.message}")
    entries = catalogue.archive.entries()
    if not entries:
        raise BankcapError(f"The archive is empty. Put files in {catalogue.home.inbox}.")
    sizes = {entry.sha256: entry.size for entry in entries}
    return dg.MaterializeResult(metadata={"files": len(entries), "bytes": sum(sizes.values())})


@step("ingest", inputs=[ARCHIVE], outputs=["raw.files"])
def read_files(workspace: Workspace) -> pd.DataFrame:
    return workspace.catalogue.files()


@step("rules", inputs=[], outputs=["rules.minimums", "rules.output_floor", "rules.countries"])
def load_rules(workspace: Workspace) -> list[pd.DataFrame]:
    countries = rule_table("countries", dates=("euro_since",))
    return [pd.DataFrame([vars(MINIMUMS)]), rule_table("output_floor"), countries]


def raw_table(name: str, documentation: Documentation) -> dg.AssetsDefinition:
    def load(workspace: Workspace) -> None:
        workspace.database.load(
            f"raw.{name}", SCHEMAS[name], workspace.catalogue.parquet_files(name)
        )

    return table_assets(
        f"load_{name}", "ingest", {f"raw.{name}": ["raw.files"]}, load, documentation
    )


def ingest_assets(documentation: Documentation) -> list[dg.AssetsDefinition]:
    return [
        archive,
        read_files.as_asset(documentation),
        load_rules.as_asset(documentation),
        *(raw_table(name, documentation) for name in SCHEMAS),
    ]
