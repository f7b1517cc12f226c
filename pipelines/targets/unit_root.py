"""The augmented Dickey-Fuller test, for many series of one length at once.

It gives what statsmodels' `adfuller(x, regression="c", autolag="BIC")` gives. That fits one
regression per lag length and series; here one QR decomposition yields all of a series' lag lengths.
"""

import math

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

Floats = NDArray[np.float64]

# Variation in a log debt ratio below this is rounding in the arithmetic, not in the data.
NEGLIGIBLE = 1e-12


def adf_test(series: Floats) -> pd.DataFrame:
    """A row per row of `series`. With a constant and no trend; lags by the Schwarz criterion.

    A series that the regression fits exactly has no statistic.
    """
    from statsmodels.tsa.adfvalues import mackinnonp

    lags = _schwarz_lags(series)
    statistic = np.empty(len(series))
    for count in np.unique(lags):
        statistic[lags == count] = _t_statistic(series[lags == count], int(count))
    p_values = [np.nan if np.isnan(each) else mackinnonp(each, "c") for each in statistic]
    return pd.DataFrame({"adf_statistic": statistic, "adf_p": p_values, "adf_lags": lags})


def _regression_columns(series: Floats, lags: int) -> Floats:
    """For each series and date: 1, the level before, `lags` earlier changes, and the change."""
    changes = sliding_window_view(np.diff(series), lags + 1, axis=1)
    level = series[:, lags:-1, None]
    return np.concatenate(
        [np.ones_like(level), level, changes[:, :, :-1][:, :, ::-1], changes[:, :, -1:]], axis=2
    )


def _schwarz_lags(series: Floats) -> NDArray[np.intp]:
    length = series.shape[1]
    # Schwert's rule of thumb, as far as the series can bear it.
    most = min(math.ceil(12 * (length / 100) ** 0.25), length // 2 - 2)
    columns = _regression_columns(series, most)
    dates = columns.shape[1]
    triangle = np.asarray(np.linalg.qr(columns, mode="r"))
    # What the first k regressors leave unexplained is the last column's squares from row k on.
    unexplained = np.cumsum(triangle[:, ::-1, -1] ** 2, axis=1)[:, ::-1][:, 2:]
    penalty = np.log(dates) * np.arange(unexplained.shape[1])
    criterion = dates * np.log(np.maximum(unexplained, NEGLIGIBLE**2)) + penalty
    pivots = np.abs(np.diagonal(triangle, axis1=1, axis2=2))
    is_collinear = np.logical_or.accumulate(pivots < NEGLIGIBLE, axis=1)[:, 1:-1]
    return np.asarray(np.where(is_collinear, np.inf, criterion).argmin(axis=1))


def _t_statistic(series: Floats, lags: int) -> Floats:
    # With the level as the last regressor, its t statistic can be read off the triangle.
    columns = _regression_columns(series, lags)[:, :, [0, *range(2, lags + 2), 1, lags + 2]]
    triangle = np.asarray(np.linalg.qr(columns, mode="r"))
    pivot, explained, residual = triangle[:, -2, -2], triangle[:, -2, -1], triangle[:, -1, -1]
    is_defined = np.minimum(np.abs(pivot), np.abs(residual)) > NEGLIGIBLE
    error = np.where(is_defined, np.abs(residual), np.nan) / np.sqrt(columns.shape[1] - lags - 2)
    return np.asarray(np.sign(pivot) * explained / error)
