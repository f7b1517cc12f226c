"""`bankcap run` and `bankcap demo`."""

import gc
import os
from collections import Counter
from collections.abc import Iterator, Sequence
from importlib.resources import as_file, files
from pathlib import Path

from orchestration.cli.progress import Reporter
from orchestration.cli.summary import print_next_steps, print_summary
from orchestration.cli.warehouse import connect
from orchestration.cluster.parsing import parse_on_workers
from orchestration.freshness import build_fingerprint
from orchestration.rejections import rejected_filings
from pipelines.errors import BankcapError
from pipelines.home import DEFAULT_DEMO_HOME, Home
from pipelines.inbox import mark_published
from pipelines.revisions import Revisions
from pipelines.settings import load_settings
from pipelines.sources.catalogue import Catalogue, Intake
from pipelines.sources.inputs import Input
from pipelines.sources.parallel import parse_in_parallel


def run_refresh(
    path: Path, inputs: list[Path], *, strict: bool = False, force: bool = False
) -> None:
    home = Home.at(path)
    if not (inputs or home.inbox.exists()):
        raise BankcapError(_nothing_to_read(home))
    _refresh(home.create(), inputs, strict=strict, force=force)


def run_demo(path: Path | None) -> None:
    home = Home.at(path or _demo_home()).create(demo=True)
    with as_file(files("bankcap_data")) as data:
        _refresh(home, [data / "sample"])
    print_next_steps(home)


def _demo_home() -> Path:
    """BANKCAP_HOME usually names a real home, which the demo leaves alone."""
    if named := os.environ.get("BANKCAP_HOME"):
        home = Home.at(named)
        if home.is_demo or home.is_empty:
            return home.path
    return DEFAULT_DEMO_HOME


def _refresh(home: Home, inputs: list[Path], *, strict: bool = False, force: bool = False) -> None:
    # Dagster, dbt and Great Expectations make millions of objects that live until the end.
    gc.set_threshold(200_000, 20, 50)
    with (
        Reporter() as reporter,
        home.locked(reporter.say_waiting),
    ):

        def reading(found: Sequence[Input], stage: str) -> Iterator[Input]:
            for done, file in enumerate(found):
                reporter.advance(stage, done, len(found))
                yield file

        settings = load_settings(home.settings_file)
        parse_ahead = parse_on_workers if settings.cluster.enabled else parse_in_parallel
        catalogue = Catalogue(home, settings, parse_ahead)
        intake = catalogue.take_in(inputs, reading)
        for outcome in intake.outcomes:
            if outcome.status != "read":
                reporter.say(f"{outcome.status}: {outcome.source_file}: {outcome.message}.")
        for name in catalogue.unused_settings():
            reporter.say(f"warning: bankcap.toml names {name}, which is not in the archive.")
        _require_inputs(catalogue, intake, were_given=bool(inputs), strict=strict)

        file_ids = {outcome.file_id for outcome in intake.outcomes if outcome.status == "read"}
        current = Revisions(home).current()
        if not force and current and current.fingerprint == build_fingerprint(home):
            headline = (
                f"Nothing has changed since revision {current.number}, so {home.warehouse} stands."
            )
            if catalogue.inbox_state:
                mark_published(home, catalogue.inbox_state)
        else:
            checks = _build(home, reporter, file_ids, strict=strict)
            headline = (
                f"Published {home.warehouse}\n{checks} checks passed in {reporter.elapsed:.0f} s."
            )
        reporter.stop()
        with connect(home) as warehouse:
            for line in rejected_filings(warehouse, file_ids, strict=strict):
                reporter.say(line)
        print_summary(home, headline)


def _build(home: Home, reporter: Reporter, file_ids: set[str], *, strict: bool) -> int:
    reporter.advance("Starting Dagster, dbt and Great Expectations", 0, 1)
    from orchestration.refresh import refresh

    return refresh(
        home,
        file_ids=file_ids,
        strict=strict,
        on_step=lambda step, done, total: reporter.advance("Building", done, total, step),
    )


def _require_inputs(
    catalogue: Catalogue, intake: Intake, *, were_given: bool, strict: bool
) -> None:
    statuses = Counter(o.status for o in (intake.given if were_given else intake.from_inbox))
    if not (statuses["read"] or statuses["excluded"]) and (were_given or statuses["rejected"]):
        problem = "No input could be read" if statuses else "There are no files in what was given"
        raise BankcapError(f"{problem}. Nothing was published.")
    if strict and any(outcome.status == "rejected" for outcome in intake.outcomes):
        raise BankcapError("--strict allows no rejection. Nothing was published.")
    if not catalogue.files()["status"].eq("read").any():
        raise BankcapError(_nothing_to_read(catalogue.home))


def _nothing_to_read(home: Home) -> str:
    return f"There is nothing to build from. Give files or folders, or put them in {home.inbox}."
