"""MREL and TLAC requirements from KM2 and TLAC1, checked and put as shares of TREA."""

import math
from collections.abc import Mapping
from typing import Any

import pandas as pd

from pipelines.findings import Action, Finding, findings_frame
from pipelines.keys import KEY
from pipelines.rules import MINIMUMS
from pipelines.schemas import FLAG, KEY_COLUMNS, TEXT, Schema, numbers, texts
from pipelines.screening.evidence import Bounds

# For each requirement, the column of the resources that count toward it, and whether it is a
# share of TREA.
REQUIREMENTS = {
    "mrel_trea": ("resources", True),
    "mrel_leverage": ("resources", False),
    "subordination_trea": ("subordinated", True),
    "subordination_leverage": ("subordinated", False),
    "tlac_trea": ("tlac_resources", True),
    "tlac_leverage": ("tlac_resources", False),
}
POSSIBLE = {True: Bounds(0.04, 0.7), False: Bounds(0.01, 0.25)}
LARGEST_SHORTFALL = 0.02
SAME_GROUP = 0.02
SAME_RATIO = 0.0002
RESOLUTION_REQUIREMENTS = Schema(
    key=KEY_COLUMNS | {"requirement": TEXT},
    values={
        **numbers("required_rate", "base_to_trea", "other_resources_to_trea"),
        **dict.fromkeys(
            ("is_risk_weighted", "group_differs", "may_include_buffer", "seems_in_buffer"), FLAG
        ),
        **texts("source_file"),
    },
)


class _Disclosure:
    """One bank's KM2 and TLAC1, beside its capital stack."""

    def __init__(self, row: Mapping[Any, Any]) -> None:
        self.row: dict[str, Any] = {
            name: None if pd.isna(value) else value for name, value in row.items()
        }
        self.findings: list[Finding] = []

    def note(self, rule: str, action: Action, message: str) -> None:
        about = {name: self.row[name] for name in (*KEY, "source_file", "file_id")}
        self.findings.append(
            Finding(rule, "info" if action == "kept" else "warning", action, message, **about)
        )

    def rates(self) -> dict[str, float]:
        """The requirements that are given. Banks write 0 for one that they do not have."""
        rates = {name: self.row[name] for name in list(REQUIREMENTS)[:4] if self.row[name]}
        if any(rate > 1 for rate in rates.values()):
            self.note(
                "rate_in_percent",
                "repaired",
                "KM2's requirements are in percent, and are divided by 100.",
            )
            rates = {name: rate / 100 if rate > 1 else rate for name, rate in rates.items()}
        # Subsidiaries of other countries' G-SIIs fill this column too, for a lower requirement.
        if self.row["tlac_resources"] and self.row["bank_group"] == "G-SII":
            rates |= {"tlac_trea": MINIMUMS.tlac_trea, "tlac_leverage": MINIMUMS.tlac_leverage}
        return rates

    def fault(self, rates: Mapping[str, float]) -> str | None:
        row = self.row
        if row["trea"] is None:
            return "there is no capital stack for this date"
        if not (
            {"mrel_trea", "mrel_leverage"} <= rates.keys()
            and row["resolution_trea"]
            and row["resolution_lrem"]
        ):
            return "KM2 lacks a requirement, TREA or the exposure measure"
        if not all(POSSIBLE[REQUIREMENTS[name][1]].hold(rate) for name, rate in rates.items()):
            return "a requirement in KM2 is not possible"
        if not all(row[REQUIREMENTS[name][0]] for name in rates):
            return "KM2 lacks the resources for one of its requirements"
        ratio, filed = row["resources"] / row["resolution_trea"], row["resources_ratio"]
        if filed and not math.isclose(
            ratio, filed / 100 if filed > 20 * ratio else filed, rel_tol=0.05
        ):
            return "KM2's amounts contradict its ratio"
        if not (
            0.002 < row["resolution_trea"] / row["resolution_lrem"] < 10
            and self.cet1_share() <= ratio * 1.01
        ):
            return "KM2's amounts do not fit each other or the bank's CET1"
        if abs(rates["mrel_trea"] - (filed or ratio)) < SAME_RATIO:
            return "KM2 repeats the bank's own ratio where the requirement belongs"
        if any(self.surplus(name, rate) < -LARGEST_SHORTFALL for name, rate in rates.items()):
            return "its resources in KM2 are far below a requirement"
        return None

    def base_to_trea(self, requirement: str) -> float:
        is_risk_weighted = REQUIREMENTS[requirement][1]
        return (
            1.0
            if is_risk_weighted
            else float(self.row["resolution_lrem"] / self.row["resolution_trea"])
        )

    def resources_to_trea(self, requirement: str) -> float:
        return float(self.row[REQUIREMENTS[requirement][0]] / self.row["resolution_trea"])

    def surplus(self, requirement: str, rate: float) -> float:
        return self.resources_to_trea(requirement) - rate * self.base_to_trea(requirement)

    def seems_in_buffer(self, rates: Mapping[str, float]) -> bool:
        """Banks are hardly ever inside the buffer on top of MREL, but many seem to be."""
        surplus = min(
            self.surplus(name, rate) for name, rate in rates.items() if REQUIREMENTS[name][1]
        )
        return bool(surplus < (self.row["cbr_rate"] or 0))

    def cet1_share(self) -> float:
        """CET1 over TREA, from TLAC1 if that is for the same group.

        For another group the prudential ratio is used. That keeps the bank's surplus over each
        requirement as it is, and takes losses to fall on both groups in proportion to TREA.
        """
        prudential: float = self.row["cet1"] / self.row["trea"]
        own: float = (self.row["resolution_cet1"] or 0) / self.row["resolution_trea"]
        return own if 0.5 < own / prudential < 2 and not self.group_differs() else prudential

    def group_differs(self) -> bool:
        ratio = abs(self.row["resolution_trea"] / self.row["trea"])
        return bool(abs(ratio / 1000 ** round(math.log(ratio, 1000)) - 1) > SAME_GROUP)

    def is_above_usual(self, rate: float) -> bool:
        """The usual MREL is twice the SREP requirement and the buffers other than the CCyB.
        A requirement that is higher by most of the combined buffer may have that in it."""
        row = self.row
        if None in (row["p2r"], row["cbr_rate"]):
            return False
        usual = 2 * (MINIMUMS.total + row["p2r"]) + row["cbr_rate"] - (row["ccyb"] or 0)
        return bool(rate >= usual + 0.6 * row["cbr_rate"])

    def requirements(self) -> list[dict[str, object]]:
        rates = self.rates()
        if fault := self.fault(rates):
            self.note("mrel_unusable", "excluded", f"There is no MREL usability: {fault}.")
            return []
        flags = {
            "group_differs": self.group_differs(),
            "may_include_buffer": self.is_above_usual(rates["mrel_trea"])
            or self.seems_in_buffer(rates),
            "seems_in_buffer": self.seems_in_buffer(rates),
        }
        if flags["group_differs"]:
            message = "The resolution group is not the prudential group, "
            message += "so they are compared as shares of TREA."
            self.note("resolution_group_differs", "kept", message)
        if flags["may_include_buffer"]:
            message = f"MREL of {rates['mrel_trea']:.2%} is so high that it may include the buffer."
            self.note("mrel_may_include_buffer", "kept", message)
        return [
            {name: self.row[name] for name in (*KEY, "source_file")}
            | flags
            | {
                "requirement": requirement,
                "required_rate": rate,
                "is_risk_weighted": REQUIREMENTS[requirement][1],
                "base_to_trea": self.base_to_trea(requirement),
                "other_resources_to_trea": max(
                    self.resources_to_trea(requirement) - self.cet1_share(), 0
                ),
            }
            for requirement, rate in rates.items()
        ]


def resolution_requirements(
    figures: pd.DataFrame, stacks: pd.DataFrame
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A row per bank and requirement, as shares of TREA; and the findings."""
    capital = stacks[[*KEY, "cet1", "trea", "p2r", "cbr_rate", "ccyb", "bank_group"]]
    disclosures = [
        _Disclosure(row) for row in figures.merge(capital, on=KEY, how="left").to_dict("records")
    ]
    rows = RESOLUTION_REQUIREMENTS.frame(row for each in disclosures for row in each.requirements())
    return rows, findings_frame(finding for each in disclosures for finding in each.findings)
