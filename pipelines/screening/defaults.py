"""What is assumed where no source gives a requirement. Every such figure is labelled."""

from pipelines.rules import MINIMUMS, RULE_DATES
from pipelines.screening.buffers import combined_buffer, given_buffers
from pipelines.screening.evidence import tidy
from pipelines.screening.filing import Filing


def apply_defaults(filing: Filing, home_ccyb: float | None) -> None:
    """`home_ccyb` is the countercyclical rate of the bank's country at the date, if known."""
    if not filing.source.has_requirements and "p2r" not in filing.figures:
        filing.put("p2r", 0.0, "assumed")
    if "cbr_rate" not in filing.figures and (
        given_buffers(filing) or not filing.source.has_requirements
    ):
        _add_up_buffers(filing, home_ccyb)
    if "p2r_leverage" not in filing.figures:
        filing.put("p2r_leverage", 0.0, "assumed")
    if (p2r := filing["p2r"]) is not None:
        _split_p2r(filing, p2r)


def _add_up_buffers(filing: Filing, home_ccyb: float | None) -> None:
    if filing["ccob"] is None:
        filing.put("ccob", MINIMUMS.conservation_buffer, "assumed")
        if filing["ccyb"] is None and home_ccyb is not None:
            filing.put("ccyb", home_ccyb, "assumed")
    total = combined_buffer(given_buffers(filing), filing.period)
    filing.put("cbr_rate", total, "assumed" if filing.basis("ccob") == "assumed" else "derived")


def _split_p2r(filing: Filing, p2r: float) -> None:
    is_all_cet1 = filing.period < RULE_DATES["p2r_split"] and filing.currency == "EUR"
    basis = "derived" if p2r == 0 and filing.basis("p2r") != "assumed" else "assumed"
    tier1 = filing["p2r_tier1"]
    if filing["p2r_cet1"] is None:
        default = p2r if is_all_cet1 else tidy(MINIMUMS.p2r_cet1_share * p2r)
        filing.put("p2r_cet1", default if tier1 is None else min(default, tier1), basis)
    if tier1 is None:
        default = tidy(MINIMUMS.p2r_tier1_share * p2r)
        filing.put("p2r_tier1", max(default, filing["p2r_cet1"] or 0), basis)
