"""Share prices and index levels: long, wide, or as a vendor saves them."""

import re

import pandas as pd

from pipelines.errors import InputError
from pipelines.sources.containers import Document
from pipelines.sources.reading import Reading, one_row_per_key
from pipelines.sources.tabular.dates import looks_like_date
from pipelines.sources.tabular.headers import Header, Vocabulary, find_header, simplify
from pipelines.sources.tabular.numbers import is_missing, looks_numeric
from pipelines.sources.tabular.sheets import Sheet
from pipelines.sources.tabular.table import Table
from pipelines.sources.user_tables.columns import SYNONYMS

COLUMNS = Vocabulary(
    {
        "date": ("dates", "datetime", "day", "data", "datum", "fecha"),
        "ticker": ("symbol",),
        "adjusted": ("adj close", "adjusted close", "close adj"),
        "close": ("closing price", "price", "last", "last price", "px last"),
    }
)
# A wide table headed by any of these is about something else.
NOT_TICKERS = Vocabulary(
    {field: SYNONYMS[field] for field in ("bank_id", "cet1", "trea", "total_assets", "ead")}
    | dict.fromkeys(("open", "high", "low", "volume", "amount", "value"), ())
)


def read_prices(sheet: Sheet, document: Document) -> Reading | None:
    header = find_header(sheet, COLUMNS, ["date"])
    if header is None:
        return None
    reading = Reading("prices")
    if _is_under_ticker_row(sheet, header):
        table, rows = _read_yfinance(sheet, header, reading)
    elif {"close", "adjusted"} & header.columns.keys():
        table = Table(sheet, header)
        tickers = table.text("ticker", required=True) if "ticker" in table else _ticker(document)
        rows = _best_closes(table, tickers, "close", "adjusted", reading)
    elif columns := _ticker_columns(sheet, header):
        table = Table(sheet, Header(header.index, header.columns | columns))
        rows = pd.concat(
            _closes(table, field.removeprefix("close:"), field, "unstated") for field in columns
        )
    else:
        return None

    rows = rows.assign(date=table.dates("date", required=True)).dropna(subset="close")
    if (is_void := rows["close"] <= 0).any():
        tickers_named = ", ".join(rows.loc[is_void, "ticker"].unique())
        message = (
            f"{is_void.sum()} prices of {tickers_named} are zero or less, and count as missing."
        )
        reading.note("price_not_positive", message, action="excluded")
    reading.tables["prices"] = one_row_per_key("prices", rows[~is_void], table, "date")
    return reading


def _ticker(document: Document) -> str:
    # Browsers number a second download: "BNP.PA (1).csv".
    return re.sub(r" \(\d+\)$", "", document.stem)


def _closes(table: Table, tickers: pd.Series | str, field: str, price_type: str) -> pd.DataFrame:
    columns = {"close": table.numbers(field), "source_cell": table.addresses(field)}
    return pd.DataFrame(columns).assign(ticker=tickers, price_type=price_type)


def _best_closes(
    table: Table, tickers: pd.Series | str, close: str, adjusted: str, reading: Reading
) -> pd.DataFrame:
    """Adjusted closes, except for a ticker whose adjustment has failed."""
    if adjusted not in table:
        return _closes(table, tickers, close, "unstated")
    rows = _closes(table, tickers, adjusted, "adjusted")
    if close not in table:
        return rows
    plain = _closes(table, tickers, close, "unadjusted")
    is_broken = (plain["close"] > 0) & (rows["close"] <= 0)
    is_absent = rows["close"].isna().groupby(rows["ticker"]).transform("all")
    unsound = rows.loc[is_broken | is_absent, "ticker"].unique()
    for ticker in unsound:
        reading.note(
            "adjusted_close_unsound",
            f"The adjusted closes of {ticker} are zero, negative or absent, so its plain closes "
            "are used. Returns then leave out dividends.",
            action="repaired",
        )
    use_plain = rows["ticker"].isin(unsound)
    return pd.concat([rows[~use_plain], plain[use_plain]])


def _is_under_ticker_row(sheet: Sheet, header: Header) -> bool:
    above = sheet.head[max(header.index - 2, 0) : header.index]
    return {simplify(row[0]) for row in above if row} == {"price", "ticker"}


def _read_yfinance(sheet: Sheet, header: Header, reading: Reading) -> tuple[Table, pd.DataFrame]:
    """yfinance heads each column with a row for the kind of price and a row for the ticker."""
    levels = {simplify(row[0]): row for row in sheet.head[header.index - 2 : header.index]}
    columns = {
        f"{field}:{ticker}": column
        for column, (kind, ticker) in enumerate(
            zip(levels["price"], levels["ticker"], strict=False)
        )
        for field in COLUMNS.match([kind]).keys() & {"close", "adjusted"}
        if column
    }
    if not columns:
        raise InputError("is a yfinance file with no Close or Adj Close column")
    table = Table(sheet, Header(header.index, header.columns | columns))
    tickers = dict.fromkeys(field.split(":", 1)[1] for field in columns)
    return table, pd.concat(
        _best_closes(table, ticker, f"close:{ticker}", f"adjusted:{ticker}", reading)
        for ticker in tickers
    )


def _ticker_columns(sheet: Sheet, header: Header) -> dict[str, int]:
    """A wide table's columns, if the rows under the header are dates and mostly numbers."""
    headings, date_column = sheet.head[header.index], header.columns["date"]
    rows = [row for row in sheet.head[header.index + 1 :] if len(row) == len(headings) and any(row)]
    named = [column for column, text in enumerate(headings) if text and column != date_column]
    if not rows or not looks_like_date(rows[0][date_column]) or NOT_TICKERS.match(headings):
        return {}
    for column in named:
        cells = pd.Series([row[column] for row in rows], dtype="str")
        if (looks_numeric(cells) | is_missing(cells)).mean() < 0.5:
            return {}
    columns = {f"close:{headings[column]}": column for column in named}
    if len(columns) < len(named):
        raise InputError("has two price columns with the same ticker. Remove or rename one")
    return columns
