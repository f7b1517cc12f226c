"""Findings and reconciliations."""

from expectations.building import Suite, one_of, one_row_per_bank_and, present, suite


@suite(
    "raw.findings",
    "screened.findings",
    "analysis.beta_findings",
    "analysis.usability_findings",
    "analysis.floor_findings",
    "quality.findings",
)
def findings() -> Suite:
    return [
        *present("source_file", "rule", "message"),
        *one_of("severity", "info", "warning", "error"),
        *one_of("action", "kept", "repaired", "excluded"),
    ]


@suite("quality.reconciliations")
def reconciliations() -> Suite:
    return [*one_row_per_bank_and("template", "measure", "compared_with"), *present("gap")]


@suite("quality.cross_checks")
def cross_checks() -> Suite:
    return [*one_row_per_bank_and("figure"), *present("agrees")]
