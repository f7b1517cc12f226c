"""Simulated series of capital ratios, and the capital stacks that hold them."""

import numpy as np
import pandas as pd


def simulate(kappa, count, length, *, target=0.14, sigma=0.005, seed=1):
    """Log debt ratios, a series to a row, that start in their long-run distribution."""
    random = np.random.default_rng(seed)
    gaps = random.normal(0, sigma, (length, count))
    if 0 < kappa < 2:
        gaps[0] /= np.sqrt(1 - (1 - kappa) ** 2)
    for step in range(1, length):
        gaps[step] += (1 - kappa) * gaps[step - 1]
    return np.log(1 - target) + gaps.T


def stacks_of(log_debt, bank_id="A", months=3, **columns):
    """A bank with TREA of 100, no AT1 and no Tier 2."""
    capital = 100 * (1 - np.exp(log_debt))
    periods = pd.date_range("2000-03-31", periods=len(capital), freq=f"{months}ME")
    figures = dict.fromkeys(("cet1", "tier1", "total_capital"), capital)
    return pd.DataFrame(
        {"bank_id": bank_id, "scope": "consolidated", "period": periods, "currency": "EUR"}
        | figures
        | {"trea": 100.0, "market_rwa": np.nan, "cet1_min_rw": 10.0, "cbr": 2.5}
        | {"is_assumed": False}
        | columns
    )
