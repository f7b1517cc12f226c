"""The `bankcap` command. Each command imports what it needs, so the light ones start quickly."""

import os
import sys
from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from pipelines.errors import BankcapError
from pipelines.home import DEFAULT_DEMO_HOME, DEFAULT_HOME

app = typer.Typer(
    help="Buffer usability, output floors and loan spreads from banks' Pillar 3 disclosures.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)

HomeOption = Annotated[
    Path,
    typer.Option(
        envvar="BANKCAP_HOME", metavar="DIR", help="Folder of the archive, settings and warehouse."
    ),
]


class Format(StrEnum):
    TABLE = "table"
    CSV = "csv"
    JSON = "json"


class Scope(StrEnum):
    CONSOLIDATED = "consolidated"
    INDIVIDUAL = "individual"


@app.command()
def demo(
    home: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR",
            help="An empty folder or a demo home.",
            show_default=str(DEFAULT_DEMO_HOME),
        ),
    ] = None,
) -> None:
    """Run everything on a bundled sample of fictional banks."""
    from orchestration.cli.run import run_demo

    run_demo(home)


@app.command()
def run(
    inputs: Annotated[
        list[Path] | None,
        typer.Argument(exists=True, readable=False, help="Files or folders, in any mix."),
    ] = None,
    home: HomeOption = DEFAULT_HOME,
    strict: Annotated[
        bool, typer.Option("--strict", help="Publish nothing if a file or a filing is rejected.")
    ] = False,
) -> None:
    """Archive the inputs and the inbox, then build and publish from the whole archive."""
    from orchestration.cli.run import run_refresh

    run_refresh(home, inputs or [], strict=strict)


@app.command()
def check(
    file: Annotated[
        Path,
        typer.Argument(exists=True, readable=False, help="A file, or an unpacked hub package."),
    ],
    cells: Annotated[bool, typer.Option("--cells", help="Add each row's source cell.")] = False,
    home: HomeOption = DEFAULT_HOME,
) -> None:
    """Read one input and print its rows as CSV, and its findings to stderr. Writes nothing."""
    from orchestration.cli.check import check_file

    check_file(file, home, show_cells=cells)


@app.command()
def sql(
    query: Annotated[str, typer.Argument(help="A query in DuckDB's SQL.")],
    output: Annotated[
        Format, typer.Option("--format", help="How to print the rows.")
    ] = Format.TABLE,
    home: HomeOption = DEFAULT_HOME,
) -> None:
    """Query the published warehouse, read-only."""
    from orchestration.cli.sql import print_query

    print_query(home, query, output.value)


@app.command()
def explain(
    bank: Annotated[str, typer.Argument(help="An LEI or id, or part of a name.")],
    period: Annotated[
        datetime | None,
        typer.Option(
            formats=["%Y-%m-%d"], metavar="DATE", help="YYYY-MM-DD.", show_default="the latest"
        ),
    ] = None,
    scope: Annotated[Scope | None, typer.Option(help="For a bank that files both.")] = None,
    home: HomeOption = DEFAULT_HOME,
) -> None:
    """Show every step from one bank's source cells to its results."""
    from orchestration.cli.explain import explain as explain_bank

    explain_bank(home, bank, period.date() if period else None, scope.value if scope else None)


@app.command()
def ui(
    port: Annotated[int, typer.Option(min=1, max=65535, help="Port on 127.0.0.1.")] = 3000,
    home: HomeOption = DEFAULT_HOME,
) -> None:
    """Serve Dagster's web UI on this machine: lineage, checks and the history of runs."""
    from orchestration.cli.ui import serve

    serve(home, port)


def main() -> None:
    try:
        app()
    except BankcapError as error:
        sys.exit(f"error: {error}")
    except BrokenPipeError:
        # As in `bankcap check FILE | head`. Python would complain again as it closes stdout.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        sys.exit(f"error: {error.filename or 'the system says'}: {error.strerror or error}")
