"""The registry of suites, and short names for the expectations that they use."""

from collections.abc import Callable

import great_expectations.expectations as gxe
from great_expectations.expectations.expectation import Expectation

from pipelines.keys import CONSOLIDATED, INDIVIDUAL, KEY

Suite = list[Expectation]
SUITES: dict[str, Callable[[], Suite]] = {}


def suite(*tables: str) -> Callable[[Callable[[], Suite]], Callable[[], Suite]]:
    def register(build: Callable[[], Suite]) -> Callable[[], Suite]:
        SUITES.update(dict.fromkeys(tables, build))
        return build

    return register


def present(*columns: str) -> Suite:
    return [gxe.ExpectColumnValuesToNotBeNull(column=column) for column in columns]


def unique(*columns: str) -> Suite:
    if len(columns) == 1:
        return [gxe.ExpectColumnValuesToBeUnique(column=columns[0])]
    return [gxe.ExpectCompoundColumnsToBeUnique(column_list=list(columns))]


def one_row_per_bank_and(*columns: str) -> Suite:
    return [
        *present("bank_id", "period"),
        *one_of("scope", CONSOLIDATED, INDIVIDUAL),
        *unique(*KEY, *columns),
    ]


def one_of(column: str, *values: object) -> Suite:
    return [gxe.ExpectColumnValuesToBeInSet(column=column, value_set=list(values))]


def between(low: float | None, high: float | None, *columns: str) -> Suite:
    """Nulls pass: missing is allowed unless `present` says otherwise."""
    return [
        gxe.ExpectColumnValuesToBeBetween(column=c, min_value=low, max_value=high) for c in columns
    ]


def positive(*columns: str) -> Suite:
    return [
        gxe.ExpectColumnValuesToBeBetween(column=c, min_value=0, strict_min=True) for c in columns
    ]


def at_least(column: str, other: str) -> Suite:
    return [
        gxe.ExpectColumnPairValuesAToBeGreaterThanB(
            column_A=column, column_B=other, or_equal=True, ignore_row_if="either_value_is_missing"
        )
    ]


def currency_code(column: str = "currency") -> Suite:
    return [gxe.ExpectColumnValuesToMatchRegex(column=column, regex="^[A-Z]{3}$")]
