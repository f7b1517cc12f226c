"""rwa-calc, another implementation of the same weights, in an environment of its own."""

import shutil
import subprocess
from datetime import date
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from benchmarks.loan_files import GRADES
from benchmarks.measure import Command

ENVIRONMENT = Path(".venv-rwa-calc")
REQUIREMENTS = ("rwa-calc==0.3.34", "watchfire==0.3.1")
SCRIPT = """
import datetime, pathlib, sys
from rwa_calc.api import CreditRiskCalc
folder = pathlib.Path(sys.argv[1])
response = CreditRiskCalc(
    folder, framework="BASEL_3_1", reporting_date=datetime.date(2030, 12, 31),
    permission_mode="irb", cache_dir=folder / "results",
).calculate()
assert response.success, response.errors[:3]
response.results_path.replace(folder / "weights.parquet")
"""


class NotInstalledError(Exception):
    pass


def install() -> Path:
    """Returns the environment's Python."""
    python, marker = ENVIRONMENT.absolute() / "bin" / "python", ENVIRONMENT / ".installed"
    if not marker.exists():
        for command in (
            [_python_3_13(), "-m", "venv", str(ENVIRONMENT)],
            [str(python), "-m", "pip", "install", "--quiet", *REQUIREMENTS],
        ):
            if (run := subprocess.run(command, capture_output=True, text=True)).returncode:
                raise NotInstalledError(run.stderr.strip().rpartition("\n")[2])
        marker.touch()
    return python


def _python_3_13() -> str:
    # pyenv puts a stub on the PATH that fails unless its version is the chosen one.
    found = [shutil.which("python3.13"), *Path.home().glob(".pyenv/versions/3.13*/bin/python")]
    for python in map(str, filter(None, found)):
        if subprocess.run([python, "--version"], capture_output=True).returncode == 0:
            return python
    raise NotInstalledError("it needs python3.13 on the PATH")


def prepare(loans: pa.Table, folder: Path) -> Command:
    """Writes the loans in its layout, each to a firm of its own. Returns the command to run."""
    rows, names = len(loans), loans["loan"].cast(pa.string())
    step = pc.add(pc.index_in(loans["rating"], pa.array(GRADES)), 1).cast(pa.int8())

    def table(**columns: object) -> pa.Table:
        arrays = (pa.Array, pa.ChunkedArray, np.ndarray)
        return pa.table(
            {n: c if isinstance(c, arrays) else pa.repeat(c, rows) for n, c in columns.items()}
        )

    def ratings(kind: str, **columns: object) -> pa.Table:
        return table(
            rating_reference=pc.binary_join_element_wise(kind, names, "-"),
            counterparty_reference=names,
            rating_type=kind,
            rating_date=date(2030, 6, 30),
            **columns,
        )

    def empty(*columns: str) -> pa.Table:
        return pa.schema([(name, pa.string()) for name in columns]).empty_table()

    external = ratings("external", rating_agency="S&P", cqs=step).filter(loans["rating"].is_valid())
    files = {
        "counterparty/counterparties": table(
            counterparty_reference=names,
            entity_type="corporate",
            country_code="GB",
            annual_revenue=2e8,
        ),
        "exposures/loans": table(
            loan_reference=names,
            counterparty_reference=names,
            value_date=date(2029, 12, 31),
            maturity_date=date(2035, 12, 31),
            currency="GBP",
            drawn_amount=loans["ead"],
            lgd=loans["lgd"],
            effective_maturity=loans["maturity"],
        ),
        "ratings/ratings": pa.concat_tables(
            [ratings("internal", pd=loans["pd"], model_id="M"), external], promote_options="default"
        ),
        "config/model_permissions": pa.table(
            {"model_id": ["M"], "exposure_class": ["corporate"], "approach": ["advanced_irb"]}
        ),
        "exposures/facilities": empty("facility_reference", "counterparty_reference"),
        "exposures/facility_mapping": empty("parent_facility_reference", "child_reference"),
        "mapping/lending_mapping": empty(
            "parent_counterparty_reference", "child_counterparty_reference"
        ),
    }
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        pq.write_table(content, folder / f"{name}.parquet")
    return [install(), "-c", SCRIPT, folder]


def totals(folder: Path) -> tuple[float, float]:
    """Standardised RWA, and IRB RWA before the output floor."""
    weights = pq.read_table(folder / "weights.parquet", columns=["sa_rwa", "rwa_pre_floor"])
    return pc.sum(weights["sa_rwa"]).as_py(), pc.sum(weights["rwa_pre_floor"]).as_py()
