"""Simple returns, each from `start` to `end`.

Two downloads of a ticker are adjusted to different bases, so a return never spans two files.
Where files overlap, the lowest `file_rank` wins.
"""

import pandas as pd

# Easter closes markets from Thursday to Tuesday.
LONGEST_CLOSURE = pd.Timedelta(days=5)


def week_ending(days: pd.Series) -> pd.Series:
    friday: pd.Series = days + pd.to_timedelta((4 - days.dt.day_of_week) % 7, unit="D")
    return friday


def weekly_returns(prices: pd.DataFrame) -> pd.DataFrame:
    """Between the last closes of consecutive weeks that end on Friday."""
    closes = prices.assign(end=week_ending(prices["date"])).sort_values("date")
    closes = closes.drop_duplicates(["ticker", "end", "file_rank"], keep="last")
    return _returns(closes, pd.Timedelta(weeks=1))


def daily_returns(prices: pd.DataFrame) -> pd.DataFrame:
    return _returns(prices.assign(end=prices["date"]).sort_values("date"), LONGEST_CLOSURE)


def _returns(closes: pd.DataFrame, longest: pd.Timedelta) -> pd.DataFrame:
    before = closes.groupby(["ticker", "file_rank"])[["end", "close"]].shift()
    returns = closes.assign(start=before["end"], change=closes["close"] / before["close"] - 1)
    returns = returns[returns["end"] - returns["start"] <= longest]
    returns = returns.sort_values(["ticker", "end", "file_rank"]).drop_duplicates(["ticker", "end"])
    return returns[["ticker", "start", "end", "change"]]


RETURNS = {"weekly": weekly_returns, "daily": daily_returns}
