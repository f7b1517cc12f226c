import socket

from tests.support import bankcap
from tests.support.ui import running_ui

ASSETS = "{ assetNodes { assetKey { path } assetMaterializations(limit: 1) { runId } } }"


def test_the_ui_shows_every_asset_as_the_last_run_built_it(copy):
    with running_ui(copy.home) as ui:
        nodes = ui.query(ASSETS)["assetNodes"]
    paths = [node["assetKey"]["path"] for node in nodes]
    assert ["archive"] in paths
    assert ["marts", "spread_impact"] in paths
    assert all(node["assetMaterializations"] for node in nodes)


def test_a_port_in_use_is_explained(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        run = bankcap("ui", "--port", taken.getsockname()[1], "--home", tmp_path)
    assert run.returncode == 1
    assert "is in use" in run.stderr
