"""`bankcap report` and `bankcap export`."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import duckdb
import typer

from orchestration.cli.warehouse import connect
from pipelines.errors import BankcapError
from pipelines.files import write_atomically
from pipelines.home import Home
from pipelines.report.export import choose_format, plan_files, write_files
from pipelines.report.tables import find_tables
from pipelines.report.wording import count


def write_report(home_path: Path, out: Path) -> None:
    # Altair takes a second to import, which `export` need not wait for.
    from pipelines.report.page import render_report

    home, out = Home.at(home_path), out.expanduser()
    _refuse_own_files(home, out)
    if out.is_dir():
        raise BankcapError(f"{out} is a folder. Give --out the name of an HTML file.")
    with _reading(home) as connection:
        page = render_report(connection, is_demo=home.is_demo).encode()
    write_atomically(out, page)
    print(f"Wrote {out} ({len(page) / 1e3:,.0f} kB).")


def export_tables(home_path: Path, out: Path, asked: str | None, names: Sequence[str]) -> None:
    home, out = Home.at(home_path), out.expanduser()
    try:
        file_format = choose_format(out, asked)
    except BankcapError as error:
        raise typer.BadParameter(str(error), param_hint="--format") from error
    _refuse_own_files(home, out)
    with _reading(home) as connection:
        tables = find_tables(connection, names)
        files = plan_files(tables, out, file_format)
        write_files(connection, files, is_fictional=home.is_demo, say=print)
    where = next(iter(files)) if len(files) == 1 else f"the folder {out}"
    print(f"Wrote {count(len(tables), 'table')} as {file_format} to {where}.")


@contextmanager
def _reading(home: Home) -> Iterator[duckdb.DuckDBPyConnection]:
    with connect(home) as connection:
        try:
            yield connection
        except (duckdb.CatalogException, duckdb.BinderException) as error:
            raise BankcapError(
                f"{home.warehouse} lacks a table or column; `bankcap run` rebuilds it. {error}"
            ) from error
        except duckdb.IOException as error:
            raise BankcapError(str(error)) from error


def _refuse_own_files(home: Home, out: Path) -> None:
    target = out.resolve()
    if target.suffix.lower() == ".duckdb" or target == home.warehouse.resolve():
        raise BankcapError(f"{out} is the name of a warehouse. Choose another --out.")
    own = [home.marker, home.settings_file, home.inbox, home.archive, home.dagster, home.work]
    own += [home.revisions, home.cluster, home.download_log]
    if any(target.is_relative_to(path.resolve()) for path in own):
        raise BankcapError(f"{out} belongs to the home's inputs or state. Choose another --out.")
