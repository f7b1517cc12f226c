"""Capital targets for many banks, against a plain loop over statsmodels.

Both sides start from one frame of capital figures and do all three ratios.
"""

import time
import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from statsmodels.api import OLS, add_constant
from statsmodels.tsa.stattools import adfuller

from benchmarks.measure import Cost, Row, time_ratio
from pipelines.settings.targets import Targets
from pipelines.targets.estimates import estimate_targets
from pipelines.targets.series import NUMERATORS

COMPARED = ["kappa", "kappa_se", "sigma", "target_ratio", "adf_statistic", "adf_p", "adf_lags"]


def simulated_stacks(banks: int, observations: int, seed: int = 1) -> pd.DataFrame:
    """Monthly figures of fictional banks, from random walks to fast adjusters."""
    random = np.random.default_rng(seed)
    kappa = random.uniform(-0.1, 0.5, banks).clip(min=0)
    gaps = np.zeros((observations, banks))
    for step in range(1, observations):
        gaps[step] = (1 - kappa) * gaps[step - 1] + random.normal(0, 0.003, banks)
    rows = pd.MultiIndex.from_product(
        [
            [f"FICTIONAL{number:06}" for number in range(banks)],
            pd.date_range("2010-01-31", periods=observations, freq="ME"),
        ],
        names=["bank_id", "period"],
    ).to_frame(index=False)
    cet1 = -1000 * np.expm1(np.log(0.85) + gaps.T.ravel())
    tier1 = cet1 + random.uniform(9, 11, len(rows))
    return rows.assign(
        scope="consolidated",
        currency="EUR",
        cet1=cet1,
        tier1=tier1,
        total_capital=tier1 + random.uniform(18, 22, len(rows)),
        trea=1000.0,
        market_rwa=np.nan,
        cet1_min_rw=60.0,
        cbr=25.0,
        is_assumed=False,
    )


def plain_loop(stacks: pd.DataFrame) -> pd.DataFrame:
    """For unbroken series in date order."""
    results = []
    for bank_id, rows in stacks.groupby("bank_id"):
        for ratio, numerator in NUMERATORS.items():
            series = np.log(1 - (rows[numerator] / rows["trea"]).to_numpy())
            with warnings.catch_warnings():
                # Later versions return an object by default; its first three items are the same.
                warnings.simplefilter("ignore", FutureWarning)
                test = tuple(adfuller(series, regression="c", autolag="BIC"))
            fit = OLS(series[1:], add_constant(series[:-1])).fit()
            alpha, beta = fit.params
            target = 1 - np.exp(alpha / (1 - beta)) if abs(beta) < 1 and alpha < 0 else np.nan
            values = (1 - beta, fit.bse[1], np.sqrt(fit.scale), target, *test[:3])
            results.append((bank_id, ratio, *values))
    return pd.DataFrame(results, columns=["bank_id", "ratio", *COMPARED])


def require_equal(ours: pd.DataFrame, theirs: pd.DataFrame) -> None:
    """Raises unless every series of `theirs` has the same results in `ours`."""
    key = ["bank_id", "ratio"]
    matched = theirs[key].merge(ours, how="left")
    np.testing.assert_allclose(
        matched[COMPARED].astype(float), theirs[COMPARED].astype(float), rtol=1e-7, atol=1e-10
    )


def time_targets(banks: int = 2000, observations: int = 100) -> tuple[float, float]:
    """Seconds for bankcap, and for the loop. Raises if their results differ."""
    stacks = simulated_stacks(banks, observations)
    started = time.perf_counter()
    ours = estimate_targets(stacks, Targets(min_observations=observations)).targets
    between = time.perf_counter()
    theirs = plain_loop(stacks)
    ended = time.perf_counter()
    require_equal(ours, theirs)
    return between - started, ended - between


def against_a_loop(folder: Path, repeats: int) -> Iterator[Row]:
    ours, loop = np.median([time_targets() for _ in range(repeats)], axis=0)
    work = "Capital targets of 2,000 banks, against a loop over statsmodels"
    yield time_ratio(work, Cost(ours, 0), Cost(loop, 0), 0.333)
