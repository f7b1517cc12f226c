"""Equity betas by calendar year, from weekly returns."""

import pandas as pd

from pipelines.findings import Finding
from pipelines.schemas import INTEGER, TEXT, Schema, numbers, texts

MIN_WEEKS = 40
# Past this share of weeks without a move, prices are filled forward or the share is not traded.
MAX_FLAT_SHARE = 0.5
BETAS = Schema(
    key={"bank_id": TEXT, "year": INTEGER},
    values={**numbers("beta"), "weeks": INTEGER, **numbers("leverage"), **texts("ticker", "index")},
)


def weekly_returns(prices: pd.DataFrame) -> pd.DataFrame:
    """Simple returns between the last closes of consecutive weeks that end on Friday.

    Two downloads of a ticker are adjusted to different bases, so a return never spans two files.
    Where files overlap, the lowest `file_rank` wins.
    """
    friday = prices["date"] + pd.to_timedelta((4 - prices["date"].dt.day_of_week) % 7, unit="D")
    key = ["ticker", "week", "file_rank"]
    closes = (
        prices.assign(week=friday)
        .sort_values("date")
        .drop_duplicates(key, keep="last")[[*key, "close"]]
    )
    before = closes.assign(week=closes["week"] + pd.Timedelta(weeks=1))
    pairs = closes.merge(before, on=key, suffixes=("", "_before"))
    pairs = pairs.sort_values(key).drop_duplicates(["ticker", "week"])
    return pairs[["ticker", "week"]].assign(change=pairs["close"] / pairs["close_before"] - 1)


def yearly_betas(
    prices: pd.DataFrame, listings: pd.DataFrame, leverage: pd.DataFrame
) -> pd.DataFrame:
    """The slope of a bank's returns on its index's, beside its leverage as the year began."""
    returns = weekly_returns(prices)
    market = returns.rename(columns={"ticker": "index", "change": "market"})
    weeks = listings[["bank_id", "ticker", "index"]].merge(returns).merge(market)
    weeks["year"] = weeks["week"].dt.year
    key = ["bank_id", "year", "ticker", "index"]
    deviation = weeks[["change", "market"]] - weeks.groupby(key)[["change", "market"]].transform(
        "mean"
    )
    years = (
        weeks.assign(
            covariance=deviation["change"] * deviation["market"],
            variance=deviation["market"] ** 2,
            flat=(weeks["change"] == 0) | (weeks["market"] == 0),
            weeks=1,
        )
        .groupby(key, as_index=False)[["covariance", "variance", "flat", "weeks"]]
        .sum()
    )
    is_traded = (years["flat"] <= MAX_FLAT_SHARE * years["weeks"]) & (years["variance"] > 0)
    years = years[(years["weeks"] >= MIN_WEEKS) & is_traded]
    opening = leverage[leverage["period"].dt.is_year_end]
    opening = opening[["bank_id", "leverage"]].assign(year=opening["period"].dt.year + 1)
    betas = years.assign(beta=years["covariance"] / years["variance"])
    return BETAS.conform(betas.merge(opening, on=["bank_id", "year"], how="left"))


def listings_without_beta(
    prices: pd.DataFrame, listings: pd.DataFrame, betas: pd.DataFrame
) -> list[Finding]:
    priced = set(prices["ticker"].unique())
    findings = []
    for row in listings[~listings["bank_id"].isin(betas["bank_id"])].to_dict("records"):
        absent = [name for name in (row["ticker"], row["index"]) if name not in priced]
        reason = (
            f"there are no prices for {' or '.join(absent)}"
            if absent
            else f"no year has {MIN_WEEKS} weeks of trading in {row['ticker']} and {row['index']}"
        )
        source = {name: row[name] for name in ("bank_id", "source_file", "file_id")}
        findings.append(Finding("no_beta", "warning", "kept", f"No beta: {reason}.", **source))
    return findings
