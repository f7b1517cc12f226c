"""Reads files and screens them, without a warehouse."""

import pandas as pd

from pipelines.screening.screen import screen
from pipelines.sources.archive import Entry
from pipelines.sources.ingest import ingest
from tests.support.reading import km1, package

TABLES = ("template_facts", "exercise_facts", "capital", "exchange_rates")


def screened(*files):
    """Each file is a name and its content, and arrives after the one before."""
    read = []
    for name, content in files:
        content = content.encode() if isinstance(content, str) else content
        read.append(ingest(Entry.of(name, content), content))
    outcomes = [(outcome, n) for n, each in enumerate(read) for outcome in each.outcomes]
    assert all(outcome.status == "read" for outcome, _ in outcomes), outcomes
    listed = pd.DataFrame([(o.file_id, n) for o, n in outcomes], columns=["file_id", "arrival"])
    return screen(listed, *(pd.concat([each.frame(table) for each in read]) for table in TABLES))


def filing(extra=None, **changes):
    """The result for one hub filing: the sound one, with some figures changed."""
    return screened(package(km1(**changes) | (extra or {})))


def actions(result):
    return set(zip(result.findings["rule"], result.findings["action"], strict=True))
