"""`bankcap check`: what one file would contribute. Of the home, it reads only the settings."""

import sys
from pathlib import Path

import pandas as pd

from pipelines.errors import BankcapError, InputError
from pipelines.home import Home
from pipelines.screening.screen import RAW_INPUTS, screen
from pipelines.settings import Settings, load_settings
from pipelines.sources.archive import Entry
from pipelines.sources.ingest import Ingested, ingest
from pipelines.sources.inputs import find_inputs
from pipelines.sources.raw_tables import RAW_TABLES

# How a row was found, as opposed to what it says: two spellings of a file print the same.
PROVENANCE = ["source_file", "file_id", "source_columns", "submitted_at"]


def check_file(path: Path, home: Path, *, show_cells: bool) -> None:
    settings = load_settings(Home.at(home).settings_file)
    ingested = _read(path, settings)
    hidden = PROVENANCE if show_cells else [*PROVENANCE, "source_cell"]
    for number, name in enumerate(name for name in RAW_TABLES if name in ingested.parts):
        rows = ingested.frame(name).sort_values(list(RAW_TABLES[name].key), kind="stable")
        rows = rows.drop(columns=hidden, errors="ignore")
        sys.stdout.write("\n" if number else "")
        rows.to_csv(sys.stdout, index=False, float_format=_plain, lineterminator="\n")

    for finding in _findings(ingested, settings).to_dict("records"):
        period = finding["period"].date() if pd.notna(finding["period"]) else None
        about = " ".join(str(part) for part in (finding["bank_id"], period) if pd.notna(part))
        label = f"{finding['severity']}, {finding['action']}"
        print(f"{label}: {about + ': ' if about else ''}{finding['message']}", file=sys.stderr)
    if any(outcome.status == "rejected" for outcome in ingested.outcomes):
        sys.exit(1)


def _read(path: Path, settings: Settings) -> Ingested:
    inputs = find_inputs([path])
    if len(inputs) != 1:
        raise BankcapError(f"{path} holds {len(inputs)} files, and check reads one at a time.")
    try:
        content = inputs[0].read()
    except InputError as error:
        raise BankcapError(f"{inputs[0].name}: {error}.") from error
    ingested = ingest(Entry.of(inputs[0].name, content), content, settings.for_file(inputs[0].name))
    if not any(outcome.status == "read" for outcome in ingested.outcomes):
        raise BankcapError("\n".join(f"{o.source_file}: {o.message}." for o in ingested.outcomes))
    return ingested


def _findings(ingested: Ingested, settings: Settings) -> pd.DataFrame:
    arrivals = {outcome.file_id: 1 for outcome in ingested.outcomes}
    raw = {name: ingested.frame(name) for name in RAW_INPUTS}
    screened = screen(raw, arrivals, settings.overrides).findings
    # These two are about what other files would bring.
    is_own = ~screened["rule"].isin(["no_exchange_rate", "override_unused"])
    return pd.concat([ingested.frame("findings"), screened[is_own]])


def _plain(value: object) -> str:
    return str(value).removesuffix(".0")
