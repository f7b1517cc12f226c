"""KM1's earlier columns, which give each bank a history."""

import calendar
import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from pipelines.screening.filing import Filing, Source

# Quarters between columns: the template says one, but a bank may show its previous disclosures.
STEPS = (1, 2, 4)
# A bank that fills only the next one or two columns often means just that.
DOUBTFUL_PATTERNS = ({1}, {1, 2})
SAME_FIGURE = 0.001


def comparatives(filings: list[Filing]) -> Iterator[Filing]:
    """A filing for each earlier column that can be dated."""
    by_bank_and_date = defaultdict(list)
    for filing in filings:
        by_bank_and_date[filing.bank_id, filing.period].append(filing)

    for filing in filings:
        columns = {
            position: earlier
            for position, earlier in filing.earlier_columns.items()
            if earlier["trea"] or earlier["cet1"]
        }
        undated = {position for position in columns if columns[position].period == filing.period}
        matches = {
            step: sum(
                any(
                    _are_same(columns[position], other)
                    for other in by_bank_and_date[
                        filing.bank_id, quarters_before(filing.period, position * step)
                    ]
                )
                for position in undated
            )
            for step in STEPS
        }
        step = max(STEPS, key=matches.__getitem__)
        if not matches[step] and undated in DOUBTFUL_PATTERNS:
            message = (
                "KM1's earlier columns could be the quarters before or the bank's previous "
                "disclosures, and no other source shows which. They are not used."
            )
            filing.note("comparatives_undated", "info", "excluded", message)
            continue
        if step != 1:
            message = (
                f"KM1's columns are {step} quarters apart, as another source for those dates shows."
            )
            filing.note("comparatives_redated", "info", "kept", message)
        for position, earlier in columns.items():
            period = (
                quarters_before(filing.period, position * step)
                if position in undated
                else earlier.period
            )
            if period < filing.period:
                recency = (filing.period, -filing.source, *filing.recency[-2:])
                yield replace(earlier, period=period, source=Source.COMPARATIVE, recency=recency)


def quarters_before(period: date, quarters: int) -> date:
    year, month = divmod(12 * period.year + period.month - 1 - 3 * quarters, 12)
    return date(year, month + 1, calendar.monthrange(year, month + 1)[1])


def _are_same(one: Filing, other: Filing) -> bool:
    """The same CET1 and TREA, in whatever unit or currency."""
    cet1, trea, other_cet1, other_trea = (
        f[item] or 0 for f in (one, other) for item in ("cet1", "trea")
    )
    if min(cet1, trea, other_cet1, other_trea) <= 0:
        return False
    factor = other_trea / trea
    if one.currency == other.currency:
        is_same_size = math.isclose(
            factor, 1000 ** round(math.log(factor, 1000)), rel_tol=SAME_FIGURE
        )
        return is_same_size and math.isclose(cet1 * factor, other_cet1, rel_tol=SAME_FIGURE)
    # Only the ratio can be compared, so it must agree to more digits.
    return math.isclose(cet1 * factor, other_cet1, rel_tol=SAME_FIGURE / 20)
