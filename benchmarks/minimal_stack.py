"""The baseline: one asset, one expectation suite and 25 trivial dbt models, each tool used as
its own documentation shows. Usage: python -m benchmarks.minimal_stack EMPTY_FOLDER"""

import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import dagster as dg
import duckdb
import great_expectations as gx
import pandas as pd
from dagster_dbt import DbtCliResource, dbt_assets
from packaging.version import Version

MODELS = 25
DBT = str(Path(sys.executable).with_name("dbt"))


class OfflineDbt(DbtCliResource):
    @property
    def _cli_version(self) -> Version:
        """dagster-dbt would run `dbt --version`, which looks for updates online."""
        return Version("1.11.0")


def write_project(folder: Path) -> None:
    (folder / "models").mkdir()
    (folder / "dbt_project.yml").write_text("{name: toy, profile: toy, config-version: 2}")
    output = f"{{type: duckdb, path: '{folder / 'toy.duckdb'}'}}"
    (folder / "profiles.yml").write_text(f"toy: {{target: t, outputs: {{t: {output}}}}}")
    (folder / "models" / "sources.yml").write_text(
        "sources: [{name: main, tables: [{name: seed}]}]"
    )
    for number in range(MODELS):
        (folder / "models" / f"m{number}.sql").write_text(
            "select * from {{ source('main', 'seed') }}"
        )


def main(folder: Path) -> None:
    os.chdir(folder)
    write_project(folder)
    subprocess.run([DBT, "parse", "--quiet"], check=True)
    frame = pd.DataFrame({"x": [1, 2, 3]})

    @dg.asset(key=["main", "seed"])
    def seed() -> None:
        with duckdb.connect(folder / "toy.duckdb") as connection:
            connection.from_df(frame).create("seed")

    @dg.asset_check(asset=seed, blocking=True)
    def suite() -> dg.AssetCheckResult:
        source = gx.get_context(mode="ephemeral").data_sources.add_pandas("toy")
        definition = source.add_dataframe_asset("seed").add_batch_definition_whole_dataframe("all")
        expectations = [gx.expectations.ExpectColumnValuesToNotBeNull(column="x")]
        outcome = definition.get_batch({"dataframe": frame}).validate(
            gx.ExpectationSuite("s", expectations)
        )
        return dg.AssetCheckResult(passed=bool(outcome.success))

    @dbt_assets(manifest=folder / "target" / "manifest.json")
    def models(context: dg.AssetExecutionContext, dbt: OfflineDbt) -> Iterator[Any]:
        yield from dbt.cli(["build"], context=context).stream()

    dg.materialize(
        [seed, suite, models],
        resources={"dbt": OfflineDbt(project_dir=str(folder), dbt_executable=DBT)},
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
