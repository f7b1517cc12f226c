"""Buffer usability."""

from expectations.building import (
    Suite,
    at_least,
    between,
    one_of,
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


@suite("marts.scenarios")
def scenarios() -> Suite:
    return [*unique("scenario"), *present("definition")]


@suite("marts.samples")
def samples() -> Suite:
    return [*unique("sample", "bank_id", "period"), *present("is_measured")]


@suite("marts.resolution_requirements")
def resolution_requirements() -> Suite:
    return [*one_row_per_bank_and("requirement"), *between(0.01, 0.7, "required_rate")]


@suite("marts.mrel_usability")
def mrel_usability() -> Suite:
    return [
        *one_row_per_bank_and("scenario", "approach"),
        *present("usability", "binding_requirement"),
        *between(0, 1, "usability"),
    ]


@suite("marts.mrel_summary")
def mrel_summary() -> Suite:
    return [
        *unique("period", "scenario", "approach", "sample", "dimension", "member"),
        *between(0, 1, "usability"),
    ]


@suite("marts.headroom")
def headroom() -> Suite:
    return [
        *present("mda_factor"),
        *one_of("mda_factor", 0, 0.2, 0.4, 0.6, 1),
        *at_least("mda_headroom_ratio", "effective_headroom_ratio"),
    ]


@suite("marts.usability_changes")
def usability_changes() -> Suite:
    return [
        *one_row_per_bank_and(),
        *between(-1, 1, "usability_change"),
        *at_least("period", "previous_period"),
    ]


@suite("marts.usability_regressions")
def usability_regressions() -> Suite:
    return [
        *unique("sample", "specification", "term"),
        *present("status"),
        *between(0, 1, "p_value"),
    ]


@suite("marts.stress_usability")
def stress_usability() -> Suite:
    return [
        *unique("bank_id", "exercise", "path", "period"),
        *between(0, 1, "usability"),
        *at_least("usable_cbr", "usable_cbr_left"),
    ]


@suite("marts.critical_rwd_grid")
def critical_rwd_grid() -> Suite:
    return between(0.2, 0.5, "critical_rwd")


@suite("marts.rwd_summary")
def rwd_summary() -> Suite:
    return [
        *unique("period", "sample", "dimension", "member"),
        *between(0, 1, "trea_share_in_range", "trea_share_in_own_range", "trea_share_blocked"),
    ]
