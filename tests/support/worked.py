"""Inputs whose results are worked out by hand, or printed in a paper. One run builds them all."""

from datetime import date, timedelta
from itertools import product

from pipelines.sample.packages import lines
from tests.support import loan_book
from tests.support.reading import km1, package

MODELLED = "TESTBANK000000000001"
IN_MILLIONS = "TESTBANK000000000002"
CONTRADICTORY = "TESTBANK000000000003"
LOOSE_ENDS = "TESTBANK000000000004"
BN = 1e9


def cells(template, column, **rows):
    return {(template, row[1:], column): amount * BN for row, amount in rows.items()}


# TREA of 10 billion: standardised 1, IRB 7 and operational risk 2.
MODELLED_BOOK = {
    **cells("OV1", "0010", r0010=8, r0020=1, r0060=7, r0320=2, r0380=10),
    **cells("CR4", "0030", r0010=5, r0090=0.8, r0100=0.2, r0260=5.8),
    **cells("CR4", "0040", r0090=0.2, r0260=0.2),
    **cells("CR4", "0050", r0090=1, r0100=0.25, r0260=1),
    **cells("CR5", "0010", r0010=5, r0320=5),
    **cells("CR5", "0160", r0090=1, r0320=1),
    **cells("CR5", "0260", r0010=5, r0090=1, r0320=6),
    **cells("K_27.02.a", "0010", r0040=9, r0080=20, r0100=20, r0130=29),
    **cells("K_27.02.a", "0140", r0040=5, r0080=2, r0100=2, r0130=7),
    **cells("CMS1", "0010", r0010=7, r0080=7),
    **cells("CMS1", "0020", r0010=1, r0060=2, r0080=3),
    **cells("CMS1", "0030", r0010=8, r0060=2, r0080=10),
    **cells("CMS1", "0040", r0010=16, r0060=2, r0080=18),
    **cells("CMS1", "0050", r0010=14, r0060=2, r0080=16),
    **cells("CMS2", "0030", r0090=6, r0210=2, r0280=8),
    **cells("CMS2", "0040", r0090=8, r0210=8, r0280=16),
}
# CR4 covers only 6 of OV1's 8 billion.
LOOSE_BOOK = {
    **cells("OV1", "0010", r0010=8, r0020=8, r0320=2, r0380=10),
    **cells("CR4", "0030", r0090=7, r0260=7),
    **cells("CR4", "0050", r0090=6, r0260=6),
}


def table2_capital():
    rows = (
        f"T2-{p2r}-{at1}-{t2},2022-09-30,million,150,{10 * at1},{10 * t2},1000,3000,{p2r}%,2.5%"
        for p2r, at1, t2 in product(range(4), repeat=3)
    )
    return lines("bank_id,period,unit,cet1,at1,t2,trea,lrem,p2r,cbr_rate", *rows)


def prices():
    """A share whose weekly return is always 1.25 times the index's."""
    index, share, rows = 100.0, 10.0, []
    for week in range(54):
        change = (0.02, -0.01, 0.005)[week % 3]
        index, share = index * (1 + change), share * (1 + 1.25 * change)
        rows.append(f"{date(2023, 12, 29) + timedelta(weeks=week)},{index!r},{share!r}")
    return lines("Date,MARKET,SHARE", *rows)


def files():
    in_millions = {at: value / 1e6 if value > 1 else value for at, value in km1().items()}
    return dict(
        [
            package(km1() | MODELLED_BOOK, MODELLED),
            package(km1(lrem=16e9, leverage_ratio=0.1), MODELLED, submitted=date(2026, 2, 1)),
            package(in_millions, IN_MILLIONS),
            package(km1(cbr_rate=0.09, overall_requirement=0.16), CONTRADICTORY),
            package(km1(lrem=20e9, leverage_ratio=0.08) | LOOSE_BOOK, LOOSE_ENDS, currency="SEK"),
        ]
    ) | {
        "table2.csv": table2_capital(),
        "rates.csv": lines("Date,SEK", "2025-12-30,10"),
        "prices.csv": prices(),
        "listings.csv": lines(
            "bank_id,ticker,index", f"{MODELLED},SHARE,MARKET", "007,NONE,MARKET"
        ),
        "sheets.csv": lines("bank_id,period,total_assets,equity", f"{MODELLED},2023-12-31,300,20"),
        "own.csv": lines(
            "bank_id,period,unit,cet1,at1,t2,trea,lrem", "007,2024-12-31,million,90,0,0,600,2000"
        ),
        "loans.csv": lines(
            "bank_id,period,unit,exposure_class,approach,ead,rw,sa_rw",
            "007,2024-12-31,million,corporate,irb,300,0.5,1",
            "007,2024-12-31,million,corporate,irb,100,1.5,1",
            "007,2024-12-31,million,residential_mortgage,irb,2000,0.1,0.35",
        ),
        **loan_book.files(),
        "a_few_loans.csv": lines(
            "bank_id,period,exposure_class,approach,ead,rw,sa_rw",
            f"{MODELLED},2025-12-31,corporate,irb,1e6,0.5,1",
        ),
        "notes.pdf": b"%PDF-1.7",
        "broken.zip": b"PK\x03\x04 cut short",
    }
