"""Dagster's own storage in a home: the history of runs and checks that the UI shows."""

from pathlib import Path

from pipelines.files import write_atomically
from pipelines.home import Home

CONFIGURATION = """\
telemetry:
  enabled: false
nux:
  enabled: false
# Capturing a step's output would hide the progress of `bankcap run`.
compute_logs:
  module: dagster._core.storage.noop_compute_log_manager
  class: NoOpComputeLogManager
concurrency:
  runs:
    max_concurrent_runs: 1
"""


def prepare_instance(home: Home) -> Path:
    """The folder to use as DAGSTER_HOME. A configuration that the user has edited is kept."""
    configuration = home.dagster / "dagster.yaml"
    if not configuration.exists():
        write_atomically(configuration, CONFIGURATION.encode())
    return home.dagster
