"""What one run works with: the home's lock, its settings and a private database."""

import shutil
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from orchestration.database import Database
from pipelines.files import replace_durably
from pipelines.home import Home
from pipelines.settings import Settings, load_settings
from pipelines.sources.catalogue import Catalogue


@dataclass
class Workspace:
    home: Home
    settings: Settings
    database: Database

    @cached_property
    def catalogue(self) -> Catalogue:
        return Catalogue(self.home, self.settings)

    def publish(self) -> None:
        """Swap the finished file in. Whoever has the old one open keeps reading it, whole."""
        self.database.connection.execute("force checkpoint")
        self.database.close()
        # A client that wrote to the old file left a log, which DuckDB would replay into the new.
        log = self.home.warehouse.with_suffix(".duckdb.wal")
        if log.exists():
            log.replace(log.with_suffix(".wal.replaced"))
        replace_durably(self.database.path, self.home.warehouse)


def build_path(home: Home) -> Path:
    return home.work / "build" / home.warehouse.name


@contextmanager
def open_workspace(home: Home, *, from_published: bool) -> Iterator[Workspace]:
    """A run starts from nothing, or from what was last published. It never sees what a failed or
    killed run left behind."""
    with home.locked():
        path = build_path(home)
        shutil.rmtree(path.parent, ignore_errors=True)
        path.parent.mkdir(parents=True)
        try:
            if from_published and home.warehouse.exists():
                shutil.copyfile(home.warehouse, path)
            with closing(Database(path)) as database:
                yield Workspace(home, load_settings(home.settings_file), database)
        finally:
            shutil.rmtree(path.parent, ignore_errors=True)
