"""`bankcap check`: what one file would contribute, without a home."""

import sys
from pathlib import Path

import pandas as pd

from pipelines.currency import ExchangeRates
from pipelines.errors import BankcapError, InputError
from pipelines.screening.screen import collect_filings, screen_filings
from pipelines.sources.archive import Entry
from pipelines.sources.ingest import Ingested, ingest
from pipelines.sources.inputs import find_inputs
from pipelines.sources.raw_tables import RAW_TABLES

# How a row was found, as opposed to what it says: two spellings of a file print the same.
PROVENANCE = ["source_file", "file_id", "source_columns", "submitted_at"]


def check_file(path: Path, *, show_cells: bool) -> None:
    ingested = _read(path)
    hidden = PROVENANCE if show_cells else [*PROVENANCE, "source_cell"]
    for number, name in enumerate(name for name in RAW_TABLES if name in ingested.parts):
        rows = ingested.frame(name).sort_values(list(RAW_TABLES[name].key), kind="stable")
        rows = rows.drop(columns=hidden, errors="ignore")
        sys.stdout.write("\n" if number else "")
        rows.to_csv(sys.stdout, index=False, float_format=_plain, lineterminator="\n")

    for finding in _findings(ingested).to_dict("records"):
        period = finding["period"].date() if pd.notna(finding["period"]) else None
        about = " ".join(str(part) for part in (finding["bank_id"], period) if pd.notna(part))
        label = f"{finding['severity']}, {finding['action']}"
        print(f"{label}: {about + ': ' if about else ''}{finding['message']}", file=sys.stderr)
    if any(outcome.status == "rejected" for outcome in ingested.outcomes):
        sys.exit(1)


def _read(path: Path) -> Ingested:
    inputs = find_inputs([path])
    if len(inputs) != 1:
        raise BankcapError(f"{path} holds {len(inputs)} files, and check reads one at a time.")
    try:
        content = inputs[0].read()
    except InputError as error:
        raise BankcapError(f"{inputs[0].name}: {error}.") from error
    ingested = ingest(Entry.of(inputs[0].name, content), content)
    if not any(outcome.status == "read" for outcome in ingested.outcomes):
        raise BankcapError("\n".join(f"{o.source_file}: {o.message}." for o in ingested.outcomes))
    return ingested


def _findings(ingested: Ingested) -> pd.DataFrame:
    arrivals = {outcome.file_id: 1 for outcome in ingested.outcomes}
    tables = map(ingested.frame, ("template_facts", "exercise_facts", "capital"))
    no_rates = ExchangeRates(RAW_TABLES["exchange_rates"].frame(), arrivals)
    screened = screen_filings(collect_filings(*tables, arrivals=arrivals), no_rates).findings
    # Exchange rates come in another file.
    return pd.concat([ingested.frame("findings"), screened[screened["rule"] != "no_exchange_rate"]])


def _plain(value: object) -> str:
    return str(value).removesuffix(".0")
