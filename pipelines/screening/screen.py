"""From raw rows to one checked set of capital figures for each bank, scope and date."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

import pandas as pd

from pipelines.currency import ExchangeRates
from pipelines.findings import findings_frame
from pipelines.screening import collect, tables
from pipelines.screening.amounts import check_amounts
from pipelines.screening.buffers import check_buffers
from pipelines.screening.defaults import SOURCES_WITH_REQUIREMENTS, apply_defaults
from pipelines.screening.filing import Filing
from pipelines.screening.pillar2 import check_pillar2
from pipelines.screening.precedence import choose, latest_submissions
from pipelines.screening.scale import check_scales

USABILITY_INPUTS = ("at1", "t2", "lrem", "p2r", "p2r_leverage", "cbr_rate")
ESSENTIAL = {"cet1", "tier1", "total_capital", "trea", *USABILITY_INPUTS}


@dataclass(frozen=True)
class Screened:
    capital: pd.DataFrame
    capital_figures: pd.DataFrame
    filings: pd.DataFrame
    findings: pd.DataFrame


def screen(
    files: pd.DataFrame,
    template_facts: pd.DataFrame,
    exercise_facts: pd.DataFrame,
    capital: pd.DataFrame,
    exchange_rates: pd.DataFrame,
) -> Screened:
    arrivals = dict(zip(files["file_id"], files["arrival"], strict=True))
    filings = collect_filings(template_facts, exercise_facts, capital, arrivals=arrivals)
    return screen_filings(filings, ExchangeRates(exchange_rates, arrivals))


def collect_filings(
    template_facts: pd.DataFrame,
    exercise_facts: pd.DataFrame,
    capital: pd.DataFrame,
    *,
    arrivals: Mapping[str, int],
) -> list[Filing]:
    return [
        *collect.from_templates(template_facts, arrivals),
        *collect.from_exercises(exercise_facts, arrivals),
        *collect.from_user_tables(capital, arrivals),
    ]


def screen_filings(filings: Iterable[Filing], rates: ExchangeRates) -> Screened:
    latest, replaced = latest_submissions(filings)
    for filing in latest:
        _check(filing)
        filing.units_per_euro = rates.units_per_euro(filing.currency, filing.period)
    usable = [filing for filing in latest if filing.is_usable]
    for of_one_bank in _grouped(usable, lambda filing: filing.bank_id):
        check_scales(of_one_bank)

    chosen = [choose(rivals) for rivals in _grouped(usable, lambda filing: filing.key)]
    for filing in chosen:
        apply_defaults(filing)
        _explain_gaps(filing)
    _note_missing_rates(chosen)
    return Screened(
        tables.capital_table(chosen),
        tables.figures_table(chosen),
        tables.filings_table(latest, replaced, chosen),
        findings_frame(finding for filing in (*latest, *replaced) for finding in filing.findings),
    )


def _check(filing: Filing) -> None:
    if filing.source in SOURCES_WITH_REQUIREMENTS and not (
        filing.figures.keys() & collect.KM1_ITEMS.values()
    ):
        message = "The package has no KM1 figures for its date, so none of its templates is used."
        filing.note("no_key_metrics", "warning", "excluded", message)
        return
    check_amounts(filing)
    if filing.is_usable:
        check_buffers(filing)
        check_pillar2(filing)
    else:
        _reject(filing)


def _explain_gaps(filing: Filing) -> None:
    """Says why a filing that is used has no buffer usability, if it has none."""
    lacking = [item for item in USABILITY_INPUTS if filing[item] is None]
    if any(filing.basis(item) == "excluded" for item in lacking):
        _reject(filing)
    elif lacking and filing.source in SOURCES_WITH_REQUIREMENTS:
        for item in lacking:
            filing.exclude(item, "missing_figure", "and nothing else in the filing gives it")
        _reject(filing)
    elif lacking and lacking != ["lrem"]:
        # A table without leverage exposures is made for other analyses, and is no fault.
        message = f"There is no buffer usability without {' and '.join(lacking)}."
        filing.note("missing_figure", "warning", "kept", message)


def _reject(filing: Filing) -> None:
    filing.findings = [
        replace(each, severity="error")
        if each.action == "excluded" and each.item in ESSENTIAL
        else each
        for each in filing.findings
    ]


def _note_missing_rates(chosen: list[Filing]) -> None:
    without_rate = [filing for filing in chosen if filing.units_per_euro is None and filing["lrem"]]
    for filings in _grouped(without_rate, lambda filing: (filing.bank_id, filing.currency)):
        first, last = filings[0], filings[-1]
        when = f"at {last.period}" if first is last else f"from {first.period} to {last.period}"
        message = (
            f"There is no {last.currency} rate {when}, so the bank has no weight in aggregates. "
            "Add the ECB's eurofxref-hist.zip."
        )
        last.note("no_exchange_rate", "warning", "excluded", message)


def _grouped(filings: list[Filing], key: Callable[[Filing], Hashable]) -> Iterator[list[Filing]]:
    groups: dict[Hashable, list[Filing]] = {}
    for filing in filings:
        groups.setdefault(key(filing), []).append(filing)
    yield from groups.values()
