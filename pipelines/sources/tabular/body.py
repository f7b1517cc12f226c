"""The rows under a header, without blank rows, repeated headers and footnotes."""

import re
from collections.abc import Iterator
from itertools import islice

import pandas as pd
import pyarrow as pa

from pipelines.errors import InputError
from pipelines.sources import limits
from pipelines.sources.tabular.sheets import Sheet

CHUNK_ROWS = 50_000
FOOTNOTE = re.compile(r"[*#¹²³⁴†]|\(?\d\) |\[\d\]|(notes?|sources?)\s*:", re.IGNORECASE)


def read_body(sheet: Sheet, header_index: int) -> pd.DataFrame:
    """Trimmed text, indexed by row number, with a column for each column of the header."""
    width = len(sheet.head[header_index])
    limits.check_shape(0, width)
    rows = _data_rows(sheet, header_index)
    # Held as Arrow a chunk at a time: Python strings take ten times the memory.
    numbers: list[int] = []
    chunks: list[list[pa.Array]] = [[] for _ in range(width)]
    while chunk := list(islice(rows, CHUNK_ROWS)):
        numbers += [number for number, _ in chunk]
        limits.check_shape(len(numbers), width)
        for column, cells in zip(chunks, zip(*(row for _, row in chunk), strict=True), strict=True):
            column.append(pa.array(cells, pa.large_string()))
    columns = {
        index: pd.Series(pa.chunked_array(column, pa.large_string()), dtype="str").str.strip()
        for index, column in enumerate(chunks)
    }
    return pd.DataFrame(columns).set_axis(pd.Index(numbers, dtype="int64"))


def _data_rows(sheet: Sheet, header_index: int) -> Iterator[tuple[int, list[str]]]:
    header = sheet.head[header_index]
    width = len(header)
    # Prose is a footnote if no data follows it. Otherwise it stays, to fail as the row it is.
    prose: list[tuple[int, list[str]]] = []
    is_short = False
    number = 0
    for number, row in islice(enumerate(sheet.rows(), start=1), header_index + 1, None):
        is_short = False
        if not any(row) or row == header or row[0].startswith("# "):
            continue
        first = next((cell for cell in row if cell.strip()), "").strip()
        if not first:
            continue
        if FOOTNOTE.match(first) or (" " in first and width > 1 and row.count("") >= len(row) - 1):
            prose.append((number, row))
            continue
        if prose:
            yield from ((at, _fit(sheet, at, cells, width)) for at, cells in prose)
            prose.clear()
        is_short = len(row) < width
        yield number, row if len(row) == width else _fit(sheet, number, row, width)
    if is_short and sheet.ends_mid_line:
        raise InputError(f"row {number} stops short of the header's {width} cells: it is truncated")


def _fit(sheet: Sheet, number: int, row: list[str], width: int) -> list[str]:
    if any(cell.strip() for cell in row[width:]):
        raise InputError(
            f"row {number} has {len(row)} cells, but the header has {width}. "
            f"Put quotes around values that contain {sheet.separator!r}"
        )
    return (row + [""] * width)[:width]
