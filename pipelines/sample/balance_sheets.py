"""Fictional year-end balance sheets, so that betas can be regressed on leverage."""

from random import Random

from pipelines.sample.banks import BANKS, UNITS_PER_EURO
from pipelines.sample.packages import lines

YEARS = range(2018, 2025)


def balance_sheet_file(seed: int) -> bytes:
    """Banks with higher betas have more leverage. A bank's own changes in it are only noise."""
    random = Random(f"{seed}/balance sheets")
    rows = []
    for bank in BANKS:
        assets = bank.size_eur * UNITS_PER_EURO[bank.currency]
        for year in YEARS if bank.beta else ():
            leverage = 8 + 10 * (bank.beta or 0) + random.uniform(-5, 5)
            amounts = f"{assets:.0f},{assets / leverage:.0f}"
            rows.append(f"{bank.bank_id},{year}-12-31,{bank.currency},{amounts}")
    return lines("bank_id,period,currency,total_assets,equity", *rows)
