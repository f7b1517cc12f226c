"""What is assumed where no source gives a requirement. Every such figure is labelled."""

from pipelines.rules import MINIMUMS, RULE_DATES
from pipelines.screening.buffers import combined_buffer, given_buffers
from pipelines.screening.evidence import tidy
from pipelines.screening.filing import Filing, Source

# KM1 has rows for the requirements. If they are blank, the filing is at fault and gets no default.
SOURCES_WITH_REQUIREMENTS = {Source.HUB_FILING}


def apply_defaults(filing: Filing) -> None:
    if filing.source not in SOURCES_WITH_REQUIREMENTS:
        if "p2r" not in filing.figures:
            filing.put("p2r", 0.0, "assumed")
        if "cbr_rate" not in filing.figures:
            _add_up_buffers(filing)
    if "p2r_leverage" not in filing.figures:
        filing.put("p2r_leverage", 0.0, "assumed")
    if (p2r := filing["p2r"]) is not None:
        _split_p2r(filing, p2r)


def _add_up_buffers(filing: Filing) -> None:
    if filing["ccob"] is None:
        filing.put("ccob", MINIMUMS.conservation_buffer, "assumed")
    adds_up = filing.period >= RULE_DATES["buffers_add_up"]
    total = combined_buffer(given_buffers(filing), systemic_adds_up=adds_up)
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
