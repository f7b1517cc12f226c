"""A home's archived files, and what was read from each."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict, dataclass, field
from datetime import datetime
from pathlib import Path

import pandas as pd
import pyarrow.parquet as pq

from pipelines.errors import InputError
from pipelines.fetch.log import read_log
from pipelines.home import Home
from pipelines.inbox import InboxState, wait_until_copied
from pipelines.settings import Settings
from pipelines.sources.archive import Archive, Entry
from pipelines.sources.ingest import Ingested, Outcome, ingest
from pipelines.sources.inputs import Input, find_inputs
from pipelines.sources.item_codes import ITEM_COLUMNS
from pipelines.sources.parse_cache import ParseCache, Parsed
from pipelines.sources.raw_tables import FILES

MIN_HASH_DIGITS = 8
Progress = Callable[[Sequence[Input]], Iterable[Input]]
ItemCodes = tuple[tuple[str, ...], ...]


@dataclass
class Intake:
    """What became of the files of one run."""

    given: list[Outcome] = field(default_factory=list)
    from_inbox: list[Outcome] = field(default_factory=list)

    @property
    def outcomes(self) -> list[Outcome]:
        return list(dict.fromkeys(self.given + self.from_inbox))


class Catalogue:
    def __init__(self, home: Home, settings: Settings) -> None:
        self.home = home
        self.settings = settings
        self.archive = Archive(home.archive)
        self.cache = ParseCache(home.work / "parsed")
        # As it was when its files were last taken in.
        self.inbox_state: InboxState | None = None

    def take_in(self, paths: Iterable[Path], progress: Progress = iter) -> Intake:
        """Archive the files under some paths, and those in the inbox."""
        self.cache.drop_stale()
        self.inbox_state = wait_until_copied(self.home)
        given = dict.fromkeys(find_inputs(paths))
        found = list(given | dict.fromkeys(find_inputs([self.home.inbox])))
        results = {file: self._store(file) for file in progress(found)}
        stored = {file: result for file, result in results.items() if isinstance(result, Entry)}
        self.archive.register(
            given=(entry for file, entry in stored.items() if file in given),
            in_inbox=(entry for file, entry in stored.items() if file not in given),
        )
        intake = Intake()
        for file, result in results.items():
            outcomes = self._read(result).outcomes if isinstance(result, Entry) else [result]
            (intake.given if file in given else intake.from_inbox).extend(outcomes)
        return intake

    def files(self) -> pd.DataFrame:
        origins = {
            each.sha256: {
                "url": each.url,
                "downloaded_at": datetime.fromisoformat(each.downloaded_at),
            }
            for each in reversed(read_log(self.home.download_log))
        }
        return FILES.frame(
            asdict(outcome)
            | {"sha256": entry.sha256, "arrival": entry.arrival}
            | origins.get(entry.sha256, {})
            for entry in self.archive.entries()
            for outcome in self._read(entry).outcomes
        )

    def parquet_files(self, table: str) -> list[Path]:
        """The files that together hold one raw table, or the readers' findings."""
        every = (self._read(entry).tables for entry in self.archive.entries())
        return [tables[table] for tables in every if table in tables]

    def is_excluded(self, entry: Entry) -> bool:
        return any(_names(word, entry) for word in self.settings.exclude)

    def unused_settings(self) -> list[str]:
        """Entries in bankcap.toml that name no archived file, which is usually a slip."""
        entries = self.archive.entries()
        words = [w for w in self.settings.exclude if not any(_names(w, each) for each in entries)]
        files = [
            f.name for f in self.settings.files if not any(f.applies_to(e.name) for e in entries)
        ]
        return words + files

    def _store(self, file: Input) -> Entry | Outcome:
        """Its entry in the archive, or why it was not let in."""
        try:
            content = file.read()
        except InputError as error:
            return Outcome(file.name, str(file.path), "rejected", message=str(error))
        entry = Entry.of(file.name, content)
        outcomes = self._parse(entry, content).outcomes
        if any(o.status == "read" and o.is_fictional != self.home.is_demo for o in outcomes):
            reason = (
                "has real data, and this is a demo home"
                if self.home.is_demo
                else "has fictional banks from the demo, which never enter a real home"
            )
            return Outcome(file.name, entry.file_id, "rejected", message=reason)
        self.archive.store(entry, content)
        return entry

    def _read(self, entry: Entry) -> Parsed:
        """A file from an exercise that is not built in is tried again with the dictionaries."""
        parsed = self._parse(entry)
        if any(outcome.needs_dictionary for outcome in parsed.outcomes) and (
            codes := self._item_codes()
        ):
            return self._parse(entry, item_codes=codes)
        return parsed

    def _item_codes(self) -> ItemCodes:
        every = (self._parse(entry).tables for entry in self.archive.entries())
        tables = (
            pq.ParquetFile(each["item_codes"]).read(ITEM_COLUMNS)
            for each in every
            if "item_codes" in each
        )
        return tuple(sorted({tuple(row.values()) for table in tables for row in table.to_pylist()}))

    def _parse(
        self, entry: Entry, content: bytes | None = None, item_codes: ItemCodes = ()
    ) -> Parsed:
        is_excluded, settings = self.is_excluded(entry), self.settings.for_file(entry.name)

        def read() -> Ingested:
            if not is_excluded:
                return ingest(
                    entry,
                    self.archive.read(entry) if content is None else content,
                    settings,
                    item_codes,
                )
            excluded = Ingested()
            excluded.turn_down(entry.name, entry.file_id, "excluded", "is excluded in bankcap.toml")
            return excluded

        how = (is_excluded, settings.model_dump_json(exclude_defaults=True), item_codes)
        return self.cache.get(entry.file_id, how, read)


def _names(word: str, entry: Entry) -> bool:
    return word == entry.name or (len(word) >= MIN_HASH_DIGITS and entry.sha256.startswith(word))
