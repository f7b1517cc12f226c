"""Daily prices through yfinance, since Yahoo refuses plain clients."""

import re
from collections.abc import Iterable, Iterator

import pandas as pd

from pipelines.fetch.downloader import Downloader, Result
from pipelines.settings.fetch import Fetch


def fetch_prices(
    downloader: Downloader, settings: Fetch, tickers: Iterable[str]
) -> Iterator[Result]:
    try:
        import yfinance
    except ImportError:
        yield Result("failed", "prices", "yfinance is not installed. Install bankcap[prices]")
        return
    for ticker in tickers:
        try:
            history = yfinance.Ticker(ticker).history(
                period="max", auto_adjust=False, timeout=settings.timeout_seconds
            )
        # Its errors have no common base, and include those of its HTTP library.
        except Exception as error:
            yield Result("failed", ticker, f"{type(error).__name__}: {error}")
            continue
        if history.empty:
            yield Result("missing", ticker, "Yahoo gave no prices for this ticker")
            continue
        closes = history.reindex(columns=["Close", "Adj Close"])
        # The index is in the exchange's own time, so its dates are the trading days.
        table = closes.set_axis(pd.DatetimeIndex(history.index).strftime("%Y-%m-%d")).assign(
            ticker=ticker
        )
        content = table.to_csv(index_label="date", lineterminator="\n").encode()
        name = re.sub(r"[^\w.^-]", "_", ticker).lstrip(".")
        yield downloader.save(f"yfinance:{ticker}", f"prices/{name}.csv", content)
