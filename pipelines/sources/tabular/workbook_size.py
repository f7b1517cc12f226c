"""Measures a workbook before it is loaded."""

import io
import re
import zipfile

from pipelines.sources import limits

FILLED_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d+)"[^>]*(?<!/)>')


def check_workbook_size(content: bytes) -> None:
    """A sheet is loaded as one rectangle, so two distant cells in a tiny file could fill memory."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        for name in archive.namelist():
            if "worksheets/" in name and name.endswith(".xml"):
                rows, letters = 0, b"A"
                for cell in FILLED_CELL.finditer(archive.read(name)):
                    rows = max(rows, int(cell[2]))
                    if (len(cell[1]), cell[1]) > (len(letters), letters):
                        letters = cell[1]
                columns = sum((ord_ - 64) * 26**n for n, ord_ in enumerate(reversed(letters)))
                limits.check_shape(rows, columns)
