"""Finds filings in thousands or millions. All their ratios hold, so the evidence lies outside."""

import math

from pipelines.rules import MINIMUMS
from pipelines.screening.evidence import tidy
from pipelines.screening.filing import Filing, show
from pipelines.sources.raw_tables import CAPITAL_AMOUNTS

AMOUNTS = (*CAPITAL_AMOUNTS, "trea_unfloored", "total_assets")
# Above any bank's TREA in the world.
HIGHEST_TREA_EUR = 1e13
# How far a bank's TREA may differ between two filings that are still taken for the same size.
SAME_SIZE = 4


def check_scales(filings: list[Filing]) -> None:
    """Checks the usable filings of one bank against each other, all as they were filed."""
    credible = [filing for filing in filings if _has_credible_size(filing)]
    verdicts = [
        (filing, _has_credible_size(filing), _factors(filing, credible))
        for filing in filings
        if filing.source.has_filers_unit and not filing.is_unit_given
    ]
    larger_elsewhere = {f.file_id: place for f in filings if (place := _has_larger_trea(f))}
    for filing, is_credible, factors in verdicts:
        if is_credible and not factors and filing.file_id in larger_elsewhere:
            _doubt(filing, larger_elsewhere[filing.file_id])
        if is_credible and (not factors or 1 in factors):
            continue
        factor, references = next(iter(factors.items()), (1, []))
        is_outvoted = len({each.file_id for each in references}) > 1 or any(
            each.is_unit_given or not (each.source.has_filers_unit or each.is_from_user)
            for each in references
        )
        if len(factors) == 1 and factor != 1 and (is_outvoted or not is_credible):
            _rescale(filing, factor, references[0])
        elif 1 not in factors:
            _doubt(filing, references[0].source_file if references else None)
    if small := [
        f for f in filings if f.is_from_user and not _has_credible_size(f) and _is_euro(f)
    ]:
        message = (
            f"CET1 of {show(small[-1]['cet1'])} {small[-1].currency} is not a bank's size. If the "
            "table is in thousands or millions, add a unit column."
        )
        small[-1].note("unlikely_size", "warning", "kept", message)


def _is_euro(filing: Filing) -> bool:
    return filing.currency == "EUR"


def _has_credible_size(filing: Filing) -> bool:
    capital = filing["total_capital"] or filing["cet1"] or 0
    # Without a rate, the least size is tested as if in euros: hardly any currency is stronger.
    is_large_enough = capital / (filing.units_per_euro or 1) >= MINIMUMS.initial_capital_eur
    trea_eur = (filing["trea"] or 0) / (filing.units_per_euro or math.inf)
    return is_large_enough and trea_eur < HIGHEST_TREA_EUR


def _has_larger_trea(filing: Filing) -> str | None:
    """A large bank in thousands still has a bank's size. Names what gives it a larger one."""
    repeats = {
        "OV1": filing["trea_in_ov1"],
        "CC1": filing["trea_in_cc1"],
        "an earlier submission": filing.replaced_trea,
    }
    for place, trea in repeats.items():
        is_possible = trea and trea / (filing.units_per_euro or 1) < HIGHEST_TREA_EUR
        ratio = (trea or 0) / (filing["trea"] or math.inf)
        if is_possible and any(math.isclose(ratio, unit, rel_tol=0.1) for unit in (1e3, 1e6)):
            return place
    return None


def _factors(filing: Filing, credible: list[Filing]) -> dict[float, list[Filing]]:
    """Other files' filings, by the power of a thousand that would bring this one to their size."""
    factors: dict[float, list[Filing]] = {}
    for other in credible:
        ratio = (other["trea"] or 0) / (filing["trea"] or 1)
        if other.currency != filing.currency:
            ratio *= (filing.units_per_euro or 0) / (other.units_per_euro or math.inf)
        # Columns of one file share its faults, so they cannot vouch for each other's size.
        if ratio and (other.file_id != filing.file_id or not _has_credible_size(filing)):
            factor = 1000.0 ** round(math.log(ratio, 1000))
            if 1 / SAME_SIZE < ratio / factor < SAME_SIZE:
                factors.setdefault(factor, []).append(other)
    return factors


def _rescale(filing: Filing, factor: float, reference: Filing) -> None:
    message = (
        f"All amounts are multiplied by {show(factor)}: TREA is {show(filing['trea'])} "
        f"{filing.currency}, but {show(reference['trea'])} {reference.currency} at "
        f"{reference.period} in {reference.source_file}."
    )
    trea = tidy((filing["trea"] or 0) * factor)
    filing.note("amounts_in_wrong_unit", "warning", "repaired", message, "trea", trea)
    multiply_amounts(filing, factor)


def multiply_amounts(filing: Filing, factor: float) -> None:
    for item, figure in filing.figures.items():
        # The items that end in a template's name repeat an amount of KM1.
        is_amount = item in AMOUNTS or "_in_" in item
        if is_amount and figure.value is not None and figure.basis != "overridden" and factor != 1:
            filing.put(item, tidy(figure.value * factor), "repaired")
    filing.scale_factor = factor


def _doubt(filing: Filing, elsewhere: str | None) -> None:
    reason = (
        f"is about a power of a thousand from that in {elsewhere}"
        if elsewhere
        else "is not a bank's size"
    )
    message = (
        f"CET1 of {show(filing['cet1'])} {filing.currency} {reason}, and nothing settles the unit. "
        "Ratios are kept; amounts are left blank and have no weight in aggregates."
    )
    filing.note("scale_unsettled", "warning", "excluded", message)
    filing.scale_factor = None
