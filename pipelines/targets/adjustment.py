"""The partial adjustment of the log debt ratio (equations 5 to 11 of the paper).

next log debt = kappa * target_log_debt + (1 - kappa) * log debt + a shock of size sigma
"""

import numpy as np
import pandas as pd

from pipelines.targets.unit_root import NEGLIGIBLE, Floats


def fit_adjustment(series: Floats) -> pd.DataFrame:
    """Least squares for each row of `series`, with delta-method standard errors.

    There is a target only where the process is stationary: kappa between 0 and 2.
    A series without shocks has no estimates at all.
    """
    before, after = series[:, :-1], series[:, 1:]
    steps = before.shape[1]
    mean_before, mean_after = before.mean(axis=1), after.mean(axis=1)
    x, y = before - mean_before[:, None], after - mean_after[:, None]
    variation = (x**2).sum(axis=1)
    variation[variation < NEGLIGIBLE**2] = np.nan
    beta = (x * y).sum(axis=1) / variation
    squared_shocks = (y - beta[:, None] * x) ** 2
    sigma = np.sqrt(squared_shocks.sum(axis=1) / (steps - 2))
    beta, sigma = np.where(sigma > NEGLIGIBLE, [beta, sigma], np.nan)

    kappa = 1 - beta
    reverting = np.where(np.abs(beta) < 1, kappa, np.nan)
    target = (mean_after - beta * mean_before) / reverting
    # Equation 11 multiplied out: the error of the fitted line at the target, over kappa.
    target_se = sigma * np.sqrt(1 / steps + (target - mean_before) ** 2 / variation) / reverting
    return pd.DataFrame(
        {
            "kappa": kappa,
            "kappa_se": sigma / np.sqrt(variation),
            "kappa_corrected": corrected_kappa(kappa, steps),
            "target_log_debt": target,
            "target_log_debt_se": target_se,
            "sigma": sigma,
            "sigma_se": sigma / np.sqrt(2 * (steps - 2)),
            "largest_shock_share": squared_shocks.max(axis=1) / (sigma**2 * (steps - 2)),
        }
    )


def corrected_kappa(kappa: Floats, steps: int) -> Floats:
    """Least squares understates beta by about (1 + 3 beta) / steps (Kendall's approximation)."""
    return 1 - (steps * (1 - kappa) + 1) / (steps - 3)


def half_life(kappa: pd.Series) -> pd.Series:
    """Steps in which a gap halves. A gap that grows, or overshoots, has no half-life."""
    return pd.Series(np.log(0.5) / np.log1p(-kappa.where((kappa > 0) & (kappa < 1))))


def half_life_error(kappa: pd.Series, kappa_se: pd.Series) -> pd.Series:
    return pd.Series(half_life(kappa) ** 2 / np.log(2) / (1 - kappa) * kappa_se)


def stationary_deviation(kappa: pd.Series, sigma: pd.Series) -> pd.Series:
    """The standard deviation of the log debt ratio in the long run (equation 13)."""
    return sigma / (kappa * (2 - kappa)).where((kappa > 0) & (kappa < 2)) ** 0.5


def restate(fits: pd.DataFrame, months: float) -> pd.DataFrame:
    """kappa, kappa_se and sigma of the same process, were it observed every `months` months.

    A process that overshoots (kappa over 1) is defined at whole numbers of its own steps only.
    """
    steps = months / fits["step_months"].astype(float)
    beta = 1 - fits["kappa"]
    beta = beta.where(beta.abs() < 1).where((beta > 0) | (steps % 1 == 0))
    return fits.assign(
        kappa=1 - beta**steps,
        kappa_se=(steps * beta.abs() ** (steps - 1) * fits["kappa_se"]).where(beta.notna()),
        sigma=fits["sigma"] * ((1 - (beta**2) ** steps) / (1 - beta**2)) ** 0.5,
        step_months=months,
    )
