"""The user's own corrections from bankcap.toml. No check changes them, and each is recorded."""

from collections import defaultdict
from collections.abc import Iterable
from copy import deepcopy

from pipelines.findings import Finding
from pipelines.screening.buffers import check_buffers, combined_buffer, given_buffers
from pipelines.screening.evidence import RATE_TOLERANCE
from pipelines.screening.filing import Figure, Filing, show
from pipelines.screening.scale import AMOUNTS, multiply_amounts
from pipelines.settings.inputs import Override
from pipelines.sources.tabular.units import MULTIPLIERS

SETTINGS_FILE = "bankcap.toml"
# What is worked out from a figure, and so cannot stand once that figure is overridden.
FOLLOWS_FROM = {
    "at1": ("tier1", "total_capital"),
    "t2": ("total_capital",),
    "tier1": ("at1",),
    "total_capital": ("t2",),
    "p2r": ("p2r_cet1", "p2r_tier1"),
}
BUFFERS = {"ccob", "ccyb", "syrb", "gsii", "osii"}


def apply_overrides(filings: Iterable[Filing], overrides: Iterable[Override]) -> list[Finding]:
    """Returns a finding for each override that matches nothing."""
    by_bank_and_date = defaultdict(list)
    for filing in filings:
        by_bank_and_date[filing.bank_id, filing.period].append(filing)
    unused = []
    for override in overrides:
        candidates = by_bank_and_date[override.bank_id, override.period]
        targets = [filing for filing in candidates if override.scope in (None, filing.scope)]
        for filing in targets:
            _apply(filing, override)
        if not targets:
            message = "An override names this bank and date, but no source has them."
            unused.append(
                Finding(
                    "override_unused",
                    "warning",
                    "excluded",
                    message,
                    override.bank_id,
                    override.scope,
                    override.period,
                    source_file=SETTINGS_FILE,
                )
            )
    return unused


def _apply(filing: Filing, override: Override) -> None:
    because = f": {override.reason}" if override.reason else ""
    if override.unit and filing.source.has_filers_unit:
        factor = MULTIPLIERS[override.unit]
        message = f"Amounts are in the unit {override.unit}, as set in {SETTINGS_FILE}{because}."
        filing.note(
            "user_override",
            "info",
            "repaired",
            message,
            "trea",
            (filing["trea"] or 0) * factor or None,
        )
        multiply_amounts(filing, factor)
        filing.is_unit_given = True
    elif override.unit:
        message = "A unit is overridden only in a bank's filing. Give a table a unit column."
        filing.note("override_unused", "warning", "excluded", message)
    changes_a_buffer = BUFFERS & override.values.keys() and "cbr_rate" not in override.values
    buffers_before = _settled_buffers(filing) if changes_a_buffer else {}
    if "at1" in override.values and filing["t2"] is None:
        total, tier1 = filing["total_capital"], filing["tier1"]
        if total is not None and tier1 is not None:
            filing.put("t2", total - tier1, "derived")
    for item, value in override.values.items():
        message = f"{item} is {show(filing[item])}, and is set to {show(value)} "
        message += f"in {SETTINGS_FILE}{because}."
        filing.note("user_override", "info", "repaired", message, item, value)
        filed = filing.figures[item].filed if item in filing.figures else None
        filing.figures[item] = Figure(value, "overridden", filed, SETTINGS_FILE, "overrides")
        for dependent in set(FOLLOWS_FROM.get(item, ())) - override.values.keys():
            filing.figures.pop(dependent, None)
    if changes_a_buffer:
        _move_combined_buffer(filing, buffers_before)
    if "cet1" in override.values and filing["tier1"] and "tier1" not in override.values:
        message = (
            "Tier 1 stands, so AT1 is what the new CET1 leaves of it. Give at1 too to keep it."
        )
        filing.note("user_override", "warning", "kept", message)
        filing.figures.pop("at1", None)
    if not override.values.keys().isdisjoint(AMOUNTS):
        # The ratios, and the amounts that other templates repeat, describe the filing as it was.
        for item in [item for item in filing.figures if item.endswith("_ratio") or "_in_" in item]:
            del filing.figures[item]


def _settled_buffers(filing: Filing) -> dict[str, float]:
    """The buffers with their slips repaired, if they account for the filing's combined buffer."""
    trial = deepcopy(filing)
    check_buffers(trial)
    rates, total = given_buffers(trial), trial["cbr_rate"]
    if total is None:
        # A total that is at fault gives way to the sum.
        filing.figures.pop("cbr_rate", None)
        filing.figures.pop("overall_requirement", None)
        return {}
    if not rates or abs(combined_buffer(rates, filing.period) - total) > RATE_TOLERANCE:
        return {}
    filing.figures, filing.findings = trial.figures, trial.findings
    return rates


def _move_combined_buffer(filing: Filing, before: dict[str, float]) -> None:
    total = filing["cbr_rate"]
    if total is not None and before:
        change = combined_buffer(given_buffers(filing), filing.period)
        change -= combined_buffer(before, filing.period)
        filing.put("cbr_rate", round(total + change, 10), "derived")
        filing.figures.pop("overall_requirement", None)
    elif total is not None:
        message = "The combined buffer stands, since its parts are not known. Give cbr_rate too."
        filing.note("user_override", "warning", "kept", message, "cbr_rate")
