"""Buffer usability."""

from expectations.building import (
    Suite,
    at_least,
    between,
    one_row_per_bank_and,
    positive,
    present,
    suite,
    unique,
)


@suite("marts.buffer_usability")
def buffer_usability() -> Suite:
    return [
        *one_row_per_bank_and("scenario"),
        *present("usability", "rwd", "critical_rwd"),
        *between(0, 1, "usability", "total_usability"),
        *positive("cbr", "rwd", "critical_rwd"),
        *at_least("cbr", "usable_cbr"),
    ]


@suite("marts.usability_summary")
def usability_summary() -> Suite:
    return [
        *unique("period", "scenario", "sample", "dimension", "member"),
        *present("usability"),
        *positive("banks", "cbr_eur"),
        *between(0, 1, "usability", "total_usability", "assumed_share"),
    ]
