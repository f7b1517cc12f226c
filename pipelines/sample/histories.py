"""Long series of capital for the fictional banks, and a few fair-valued positions."""

import math
from calendar import monthrange
from collections.abc import Iterator
from datetime import date
from random import Random

from pipelines.sample.banks import BANKS, Bank, bank_id, book
from pipelines.sample.packages import lines

QUARTER_ENDS = [
    date(year, month, monthrange(year, month)[1])
    for year in range(2010, 2025)
    for month in (3, 6, 9, 12)
]
# The stress test gives the four largest banks' figures at this date.
STRESS_TEST_START, STRESS_TESTED = date(2020, 12, 31), BANKS[:4]
# The share of the gap to its target that a bank closes in a quarter. One bank has no target.
SPEEDS = {1: 0.45, 2: 0.3, 3: 0.5, 4: 0.35, 5: 0.6, 6: 0.4, 7: 0.55, 8: 0.3, 9: 0.5, 11: 0.0}
SECTORS = {
    "universal": "Private",
    "commercial": "Private",
    "mortgage": "Mutual",
    "public": "Public",
}
MARKET_SHARES = {"universal": 0.06, "commercial": 0.02, "mortgage": 0.005, "public": 0.01}
# Each target lies about this many long-run standard deviations above a CET1 ratio of 11%.
SAFETY, COMFORT_RATIO = 6.0, 0.11


def history_files(seed: int) -> dict[str, bytes]:
    header = "bank_id,period,sector,currency,unit,cet1,at1,t2,trea,market_rwa,p2r,cbr_rate"
    rows = (row for bank in BANKS if bank.number in SPEEDS for row in _history(bank, seed))
    return {"capital_history.csv": lines(header, *rows), "positions.csv": _positions()}


def _history(bank: Bank, seed: int) -> Iterator[str]:
    random = Random(f"{seed}/history/{bank.number}")
    today, kappa = book(bank, QUARTER_ENDS[-1], seed), SPEEDS[bank.number]
    target = math.log1p(-today.cet1_ratio)
    deviation = (math.log1p(-COMFORT_RATIO) - target) / SAFETY * random.uniform(0.85, 1.15)
    sigma = deviation * math.sqrt(kappa * (2 - kappa)) if kappa else 0.003
    log_debt = target
    for period in QUARTER_ENDS:
        log_debt += kappa * (target - log_debt) + random.gauss(0, sigma)
        if period == STRESS_TEST_START and bank in STRESS_TESTED:
            continue
        trea = today.unfloored_trea / 1e6 * 1.03 ** (period.year - QUARTER_ENDS[-1].year)
        shares = (-math.expm1(log_debt), today.at1_ratio, today.t2_ratio, 1)
        amounts = [f"{trea * share:.1f}" for share in (*shares, MARKET_SHARES[bank.model])]
        figures = book(bank, period, seed)
        names = [bank.bank_id, str(period), SECTORS[bank.model], bank.currency, "million"]
        yield ",".join([*names, *amounts, str(figures.p2r), str(figures.cbr_rate)])


def _positions() -> bytes:
    positions = (
        (1, "Government bonds", "sa,liability,,sovereign,0,,,,-400,-400"),
        (1, "Corporate bonds", "irb,asset,shortfall,corporate,,0.01,0.45,3,-250,-250"),
        (1, "Distressed loans", "irb,liability,shortfall,corporate,,0.5,0.9,2.5,-60,0"),
        (3, "Bank bonds", "irb,asset,excess,bank,,0.002,0.45,4,-80,0"),
        (9, "Trade bills", "sa,liability,,corporate,1,,,,-10,0"),
    )
    return lines(
        "bank_id,period,unit,position_id,approach,deferred_tax,provisions,exposure_class,"
        "rw,pd,lgd,maturity,fair_value_change,prudent_value_change",
        *(
            f"{bank_id(n)},2025-12-31,million,Fictional {name.lower()},{r}"
            for n, name, r in positions
        ),
    )
