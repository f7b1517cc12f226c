import shutil
import subprocess
import time

import dagster as dg
import duckdb
import pytest

from orchestration.assets import floors, usability
from orchestration.graph import build_definitions
from orchestration.refresh import refresh
from pipelines.errors import BankcapError
from pipelines.home import Home
from tests.support import BANKCAP, bankcap
from tests.support.worked import CONTRADICTORY


def new_bank(folder, bank_id):
    path = folder / f"{bank_id}.csv"
    path.write_text(f"bank_id,period,cet1,at1,t2,trea,lrem\n{bank_id},2024-12-31,9e7,0,0,6e8,2e9\n")
    return path


def start(*arguments):
    command = [BANKCAP, *map(str, arguments)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)


def test_a_second_run_in_a_moved_home_gives_the_same_tables(by_hand, copy):
    shutil.rmtree(copy.home / "work")
    copy.path.unlink()
    run = bankcap("run", by_hand.home.parent / "inputs", "--home", copy.home)
    assert run.returncode == 0, run.stderr
    assert copy.contents() == by_hand.contents()


def test_a_failed_check_stops_what_is_downstream_and_publishes_nothing(copy, monkeypatch):
    sound = floors.floor_impact
    monkeypatch.setattr(floors, "floor_impact", lambda *a: sound(*a).assign(rwa_after=-1.0))
    before, steps = copy.path.read_bytes(), []
    with pytest.raises(BankcapError, match=r"failed on marts\.floor_impact.*rwa_after"):
        refresh(Home.at(copy.home), on_step=lambda name, *_: steps.append(name))
    assert "floor_classes" in steps
    assert not {"price_spreads", "build_summaries", "warehouse"} & set(steps)
    assert copy.path.read_bytes() == before


def test_a_failed_dbt_test_publishes_nothing(copy, monkeypatch):
    sound = usability.buffer_usability
    monkeypatch.setattr(usability, "buffer_usability", lambda *a: sound(*a).assign(cet1_min_rw=1.0))
    before = copy.path.read_bytes()
    with pytest.raises(BankcapError, match="cet1_minimums_equal_python failed"):
        refresh(Home.at(copy.home))
    assert copy.path.read_bytes() == before


def test_strict_publishes_nothing_if_a_filing_is_rejected(copy):
    file_ids = [id_ for (id_,) in copy.rows("select file_id from raw.files where status = 'read'")]
    before = copy.path.read_bytes()
    with pytest.raises(BankcapError, match=f"(?s)--strict.*{CONTRADICTORY}"):
        refresh(Home.at(copy.home), file_ids=file_ids, strict=True)
    assert copy.path.read_bytes() == before


def test_a_killed_run_then_two_at_once_under_a_connected_client(copy, tmp_path):
    before = copy.path.read_bytes()
    killed = start("run", new_bank(tmp_path, "KILLED"), "--home", copy.home)
    build = copy.home / "work" / "build" / "warehouse.duckdb.wal"
    while not build.exists():
        assert killed.poll() is None, killed.stdout.read()
        time.sleep(0.01)
    killed.kill()
    killed.communicate()
    assert copy.path.read_bytes() == before

    # The client even writes, which leaves a log beside the file that must not be replayed.
    with duckdb.connect(copy.path) as client:
        client.execute("delete from marts.banks where bank_id = '007'")
        count = client.execute("select count(*) from marts.banks").fetchall()
        runs = [
            start("run", new_bank(tmp_path, name), "--home", copy.home) for name in ("ONE", "TWO")
        ]
        outputs = [run.communicate(timeout=600)[0] for run in runs]
        assert [run.returncode for run in runs] == [0, 0], outputs
        assert any("Waiting for another run" in output for output in outputs)
        assert client.execute("select count(*) from marts.banks").fetchall() == count
        query = (
            "select bank_id from banks where bank_id in ('007', 'KILLED', 'ONE', 'TWO') order by 1"
        )
        seen = bankcap("sql", query, "--format", "csv", "--home", copy.home)
    assert seen.stdout.split() == ["bank_id", "007", "KILLED", "ONE", "TWO"]


def materialise(home, selection):
    definitions = build_definitions(Home.at(home))
    keys = selection.resolve(definitions.resolve_asset_graph())
    job = definitions.resolve_implicit_global_asset_job_def()
    return job.execute_in_process(asset_selection=list(keys), raise_on_error=False)


def test_part_of_the_graph_is_published_only_with_everything_below_it(copy):
    (copy.home / "bankcap.toml").write_text("[spreads]\nequity_premium = 0.12\n")
    total = "select sum(annual_cost) from spread_summary"
    before = copy.value(total)
    spreads = dg.AssetSelection.assets(["marts", "spread_impact"])

    assert materialise(copy.home, spreads).success
    assert not materialise(copy.home, spreads | dg.AssetSelection.assets("warehouse")).success
    assert copy.value(total) == before
    assert materialise(copy.home, spreads.downstream()).success
    assert copy.value(total) == pytest.approx(2 * before)


def test_older_clients_can_open_the_warehouse_under_any_name(by_hand, tmp_path):
    renamed = shutil.copy(by_hand.path, tmp_path / "q4.duckdb")
    with duckdb.connect(renamed, read_only=True) as client:
        tags = client.execute("select tags from duckdb_databases() where not internal").fetchone()[
            0
        ]
        assert tags["storage_version"].startswith("v1.0.0")
        assert client.execute("from duckdb_views() where not internal").fetchall() == []
        assert client.execute("select format_version from meta.warehouse").fetchall() == [(1,)]
