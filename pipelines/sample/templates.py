"""A fictional bank's book as the cells of its Pillar 3 templates."""

from pipelines.rules import MINIMUMS
from pipelines.sample.banks import Book
from pipelines.screening.collect import KM1_ITEMS

# Values by template (or table code, where a template has two grids), row and column.
Cells = dict[tuple[str, str, str], float]

KM1_ROWS = {item: row for row, item in KM1_ITEMS.items()}
CR4_ROWS = {
    "sovereign": "0010",
    "bank": "0070",
    "corporate": "0090",
    "other_retail": "0140",
    "residential_mortgage": "0160",
}
CR7A_ROWS = {"corporate": "0040", "residential_mortgage": "0100", "other_retail": "0120"}
CMS2_ROWS = {
    "sovereign": "0010",
    "bank": "0060",
    "corporate": "0090",
    "other_retail": "0150",
    "residential_mortgage": "0210",
}
# The share of standardised RWA that the EU's transitional reliefs leave.
RELIEFS = {"corporate": 0.85, "residential_mortgage": 0.7}


def key_metrics(book: Book) -> dict[str, float]:
    trea = book.unfloored_trea
    cet1 = round(book.cet1_ratio * trea)
    tier1 = cet1 + round(book.at1_ratio * trea)
    total = tier1 + round(book.t2_ratio * trea)
    p2r_cet1, p2r_tier1 = book.p2r * MINIMUMS.p2r_cet1_share, book.p2r * MINIMUMS.p2r_tier1_share
    surpluses = (
        cet1 / trea - MINIMUMS.cet1 - p2r_cet1,
        tier1 / trea - MINIMUMS.tier1 - p2r_tier1,
        total / trea - MINIMUMS.total - book.p2r,
    )
    return {
        "cet1": cet1,
        "tier1": tier1,
        "total_capital": total,
        "trea": trea,
        "trea_unfloored": trea,
        "cet1_ratio": cet1 / trea,
        "tier1_ratio": tier1 / trea,
        "total_capital_ratio": total / trea,
        "p2r": book.p2r,
        "p2r_cet1": p2r_cet1,
        "p2r_tier1": p2r_tier1,
        "srep_total": MINIMUMS.total + book.p2r,
        "ccob": MINIMUMS.conservation_buffer,
        "ccyb": book.ccyb,
        "gsii": book.bank.gsii,
        "osii": book.bank.osii,
        "cbr_rate": book.cbr_rate,
        "overall_requirement": MINIMUMS.total + book.p2r + book.cbr_rate,
        "cet1_available": min(surpluses),
        "lrem": book.lrem,
        "leverage_ratio": tier1 / book.lrem,
        "srep_leverage": MINIMUMS.leverage,
    }


def km1_cells(metrics: dict[str, float], column: str = "0010") -> Cells:
    return {("KM1", KM1_ROWS[item], column): value for item, value in metrics.items()}


def breakdown_cells(book: Book) -> Cells:
    cells: Cells = {("LR1", "0010", "0010"): round(book.lrem * 0.95)}

    def add(template: str, rows: tuple[str, ...], columns: dict[str, float]) -> None:
        for row in rows:
            for column, amount in columns.items():
                cells[template, row, column] = cells.get((template, row, column), 0) + amount

    operational = book.operational_rwa
    add("OV1", ("0320", "0380"), {"0010": operational})
    if book.bank.uses_irb:
        add("CMS1", ("0060", "0080"), dict.fromkeys(("0020", "0030", "0040", "0050"), operational))
    for name, is_irb, ead, rwa, standardised in book.portfolios:
        if not is_irb:
            add("OV1", ("0010", "0020", "0380"), {"0010": rwa})
            add("CR4", (CR4_ROWS[name], "0260"), {"0030": ead, "0050": rwa})
        elif name == "bank":
            add("OV1", ("0010", "0030", "0380"), {"0010": rwa})
            add("K_27.02.b", ("0040", "0090"), {"0010": ead, "0140": rwa})
        else:
            add("OV1", ("0010", "0060", "0380"), {"0010": rwa})
            add("K_27.02.a", (CR7A_ROWS[name], "0130"), {"0010": ead, "0140": rwa})
        if book.bank.uses_irb:
            relieved = round(standardised * RELIEFS.get(name, 1))
            totals = {"0030": rwa, "0040": standardised, "0050": relieved}
            add("CMS1", ("0010", "0080"), totals | {"0010" if is_irb else "0020": rwa})
            modelled = {"0010": rwa, "0020": standardised} if is_irb else {}
            add("CMS2", (CMS2_ROWS[name], "0280"), totals | modelled)
    return cells


def mrel_cells(book: Book) -> Cells:
    """MREL by the usual formula, met with five points of TREA to spare."""
    metrics = key_metrics(book)
    trea = metrics["trea"]
    required = round(2 * metrics["srep_total"] + book.cbr_rate - book.ccyb, 4)
    resources = round(max((required + book.cbr_rate) * trea, 0.06 * book.lrem) + 0.05 * trea)
    km2 = {"0010": resources, "0030": trea, "0040": resources / trea, "0060": book.lrem}
    km2 |= {"0120": required, "0140": 0.06}
    cells = {("KM2", row, "0010"): value for row, value in km2.items()}
    return cells | {("TLAC1", "0010", "0010"): metrics["cet1"]}
