"""Whether a refresh would build what is already published."""

import hashlib
from importlib.metadata import version

from pipelines.fingerprint import code_fingerprint
from pipelines.home import Home
from pipelines.sources.archive import Archive

PACKAGES = ("pipelines", "expectations", "orchestration", "bankcap_dbt")
LIBRARIES = ("dbt-core", "dbt-duckdb", "duckdb", "numpy", "pandas", "pyarrow", "scipy")


def settings_text(home: Home) -> str:
    exists = home.settings_file.exists()
    return home.settings_file.read_text(encoding="utf-8-sig") if exists else ""


def build_fingerprint(home: Home) -> str:
    """Stands for everything that a warehouse depends on: inputs, settings, code and libraries."""
    parts = (
        [(entry.file_id, entry.arrival) for entry in Archive(home.archive).entries()],
        settings_text(home),
        code_fingerprint(*PACKAGES),
        [version(library) for library in LIBRARIES],
    )
    return hashlib.sha256(repr(parts).encode()).hexdigest()
