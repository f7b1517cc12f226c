"""Betas and loan spreads."""

from expectations.building import (
    Suite,
    between,
    one_of,
    one_row_per_bank_and,
    positive,
    present,
    suite,
    unique,
)
from expectations.floors import VARIANT
from pipelines.spreads.betas import MIN_WEEKS


@suite("marts.betas")
def betas() -> Suite:
    return [
        *unique("bank_id", "year"),
        *present("beta"),
        *between(MIN_WEEKS, 53, "weeks"),
        *between(1, None, "leverage"),
    ]


@suite("marts.spread_impact")
def spread_impact() -> Suite:
    return [
        *one_row_per_bank_and(*VARIANT, "exposure_class", "cost_of_equity"),
        *present("beta", "beta_source"),
        *one_of("beta_source", "own", "peer", "assumed"),
        *positive("equity_return"),
    ]


@suite("marts.spread_summary")
def spread_summary() -> Suite:
    return [*one_row_per_bank_and(*VARIANT, "cost_of_equity"), *positive("ead", "rwa_after")]
