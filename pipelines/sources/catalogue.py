"""A home's archived files and what was read from each. A file is parsed once and then cached."""

import hashlib
import json
import shutil
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from pipelines.errors import InputError
from pipelines.files import write_atomically
from pipelines.fingerprint import code_fingerprint
from pipelines.home import Home
from pipelines.settings import Settings
from pipelines.sources.archive import Archive, Entry
from pipelines.sources.ingest import Ingested, Outcome, ingest
from pipelines.sources.inputs import Input, find_inputs
from pipelines.sources.raw_tables import FILES

MIN_HASH_DIGITS = 8
Progress = Callable[[Sequence[Input]], Iterable[Input]]


@dataclass
class Intake:
    """What became of the files of one run."""

    given: list[Outcome] = field(default_factory=list)
    from_inbox: list[Outcome] = field(default_factory=list)

    @property
    def outcomes(self) -> list[Outcome]:
        return list(dict.fromkeys(self.given + self.from_inbox))


@dataclass(frozen=True)
class Parsed:
    outcomes: list[Outcome]
    tables: list[str]


class Catalogue:
    def __init__(self, home: Home, settings: Settings) -> None:
        self.home = home
        self.settings = settings
        self.archive = Archive(home.archive)
        self.cache = home.work / "parsed" / code_fingerprint("pipelines")
        self._parsed: dict[str, Parsed] = {}

    def take_in(self, paths: Iterable[Path], progress: Progress = iter) -> Intake:
        """Archive the files under some paths, and those in the inbox."""
        self._drop_stale_caches()
        given = dict.fromkeys(find_inputs(paths))
        intake = Intake()
        stored: dict[bool, list[Entry]] = {True: [], False: []}
        for file in progress(list(given | dict.fromkeys(find_inputs([self.home.inbox])))):
            entry, outcomes = self._store(file)
            (intake.given if file in given else intake.from_inbox).extend(outcomes)
            if entry:
                stored[file in given].append(entry)
        self.archive.register(given=stored[True], in_inbox=stored[False])
        return intake

    def files(self) -> pd.DataFrame:
        return FILES.frame(
            asdict(outcome) | {"sha256": entry.sha256, "arrival": entry.arrival}
            for entry in self.archive.entries()
            for outcome in self._parse(entry).outcomes
        )

    def parquet_files(self, table: str) -> list[Path]:
        """The files that together hold one raw table, or the readers' findings."""
        return [
            self._path(entry, f"{table}.parquet")
            for entry in self.archive.entries()
            if table in self._parse(entry).tables
        ]

    def unused_settings(self) -> list[str]:
        """Entries in bankcap.toml that name no archived file, which is usually a slip."""
        entries = self.archive.entries()
        words = [w for w in self.settings.exclude if not any(_names(w, each) for each in entries)]
        files = [
            f.name for f in self.settings.files if not any(f.applies_to(e.name) for e in entries)
        ]
        return words + files

    def _store(self, file: Input) -> tuple[Entry | None, list[Outcome]]:
        try:
            content = file.read()
        except InputError as error:
            return None, [Outcome(file.name, str(file.path), "rejected", message=str(error))]
        entry = Entry.of(file.name, content)
        outcomes = self._parse(entry, content).outcomes
        if any(o.status == "read" and o.is_fictional != self.home.is_demo for o in outcomes):
            reason = (
                "has real data, and this is a demo home"
                if self.home.is_demo
                else "has fictional banks from the demo, which never enter a real home"
            )
            return None, [Outcome(file.name, entry.file_id, "rejected", message=reason)]
        self.archive.store(entry, content)
        return entry, outcomes

    def _is_excluded(self, entry: Entry) -> bool:
        return any(_names(word, entry) for word in self.settings.exclude)

    def _path(self, entry: Entry, suffix: str) -> Path:
        how = self.settings.for_file(entry.name).model_dump_json(exclude_defaults=True)
        variant = (
            "excluded" if self._is_excluded(entry) else hashlib.sha256(how.encode()).hexdigest()[:8]
        )
        return self.cache / f"{entry.file_id}.{variant}.{suffix}"

    def _parse(self, entry: Entry, content: bytes | None = None) -> Parsed:
        if entry.file_id not in self._parsed:
            record = self._path(entry, "json")
            if not record.exists():
                self._write(entry, self._ingest(entry, content))
            saved = json.loads(record.read_bytes())
            outcomes = [Outcome(**fields) for fields in saved["outcomes"]]
            self._parsed[entry.file_id] = Parsed(outcomes, saved["tables"])
        return self._parsed[entry.file_id]

    def _ingest(self, entry: Entry, content: bytes | None) -> Ingested:
        if self._is_excluded(entry):
            excluded = Ingested()
            excluded.turn_down(entry.name, entry.file_id, "excluded", "is excluded in bankcap.toml")
            return excluded
        content = self.archive.read(entry) if content is None else content
        return ingest(entry, content, self.settings.for_file(entry.name))

    def _write(self, entry: Entry, ingested: Ingested) -> None:
        for name, parts in ingested.parts.items():
            buffer = pa.BufferOutputStream()
            pq.write_table(pa.concat_tables(parts), buffer)
            write_atomically(self._path(entry, f"{name}.parquet"), buffer.getvalue().to_pybytes())
        # Written last, so that a record never names a file that is not there.
        record = {"outcomes": list(map(asdict, ingested.outcomes)), "tables": list(ingested.parts)}
        write_atomically(self._path(entry, "json"), json.dumps(record).encode())

    def _drop_stale_caches(self) -> None:
        for folder in self.cache.parent.glob("*"):
            if folder != self.cache:
                shutil.rmtree(folder, ignore_errors=True)


def _names(word: str, entry: Entry) -> bool:
    return word == entry.name or (len(word) >= MIN_HASH_DIGITS and entry.sha256.startswith(word))
