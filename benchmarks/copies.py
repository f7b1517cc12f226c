"""Multiplies a folder of real inputs, by copying each bank under new LEIs and tickers."""

import csv
import gzip
import hashlib
import io
import re
import shutil
import zipfile
from pathlib import Path

from pipelines.sources.inputs import zip_bytes

LEI = re.compile(rb"(?<![A-Z0-9.])(?=[0-9]*[A-Z])[A-Z0-9]{18}[0-9]{2}(?![A-Z0-9])")


def multiply(data: Path, target: Path, times: int) -> Path:
    """A file that names no bank, such as the exchange rates, is there once."""
    shutil.copytree(data, target / "0", copy_function=shutil.copyfile)
    with (data / "listings.csv").open() as listings:
        tickers = "|".join(re.escape(row["ticker"]) for row in csv.DictReader(listings))
    for number in range(1, times):
        (target / str(number)).mkdir()
        copier = _Copier(number, re.compile(tickers.encode()))
        for file in sorted(data.rglob("*.*")):
            if content := copier.copy(file):
                name = copier.rename(file.name.encode()).decode()
                name = f"{number}-{name}" if name == file.name else name
                (target / str(number) / name).write_bytes(content)
    return target


class _Copier:
    def __init__(self, number: int, tickers: re.Pattern[bytes]) -> None:
        self.mark, self.tickers = str(number).encode(), tickers

    def rename(self, text: bytes) -> bytes:
        def new_lei(lei: re.Match[bytes]) -> bytes:
            return (
                b"C" + hashlib.sha256(self.mark + lei[0]).hexdigest()[:17].upper().encode() + b"00"
            )

        return self.tickers.sub(lambda ticker: self.mark + ticker[0], LEI.sub(new_lei, text))

    def copy(self, file: Path) -> bytes | None:
        content = file.read_bytes()
        if file.suffix == ".zip":
            with zipfile.ZipFile(io.BytesIO(content)) as package:
                members = {name: package.read(name) for name in package.namelist()}
            renamed = {self.rename(n.encode()).decode(): self.rename(c) for n, c in members.items()}
            return zip_bytes(renamed) if renamed != members else None
        if file.suffix == ".gz":
            return gzip.compress(self.rename(gzip.decompress(content)), 1, mtime=0)
        return new if file.suffix == ".csv" and (new := self.rename(content)) != content else None
