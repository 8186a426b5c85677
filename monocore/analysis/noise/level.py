"""How large the noise is at each row, and whether neighbouring rows share it."""

from typing import Any

import numpy as np

from monocore.core.arrays import Array

_NEIGHBOURS = 18  # on each side, whose residuals are averaged
LAGS = (2, 3, 4)
MOST_CORRELATION = 0.95
_OUTLIER = 3.0  # in standard deviations; a jump of the curve is no sign of correlation


def residuals(x: Array, y: Array, lag: int = 1) -> Array:
    """Each row's distance from the line through its neighbours, scaled to the noise's variance.

    After Gasser, Sroka and Jennen-Steinmetz (1986). y has a column for each sample.
    """
    before, here, after = x[: -2 * lag], x[lag:-lag], x[2 * lag :]
    share = np.divide(
        after - here, after - before, out=np.full(len(here), 0.5), where=after > before
    )
    scale = 1 / np.sqrt(1 + share**2 + (1 - share) ** 2)
    first, last, scale = (w[:, None].astype(y.dtype) for w in (share, 1 - share, scale))
    return scale * (first * y[: -2 * lag] + last * y[2 * lag :] - y[lag:-lag])


def variances(x: Array, y: Array) -> Array:
    """A moving mean of the squared residuals, whose window keeps its length at the ends."""
    squares = residuals(x, y) ** 2
    totals = np.concatenate([np.zeros_like(y[:1]), squares]).cumsum(axis=0, dtype=float)
    length = min(2 * _NEIGHBOURS + 1, len(squares))
    first = np.clip(np.arange(len(x)) - 1 - _NEIGHBOURS, 0, len(squares) - length)
    means = (totals[first + length] - totals[first]) / length
    return np.maximum(means, 1e-12 * totals[-1] / len(x)).astype(y.dtype)


def lag_ratios(x: Array, y: Array, variance: Array) -> Array:
    """The residuals' variance against rows further away, over that against the next ones.

    It is 1 for independent noise, and larger if neighbours share their noise.
    """

    def mean_square(lag: int) -> Array:
        squares = residuals(x, y, lag) ** 2 / variance[lag:-lag]
        return np.minimum(squares, _OUTLIER**2 * lag).mean(axis=0)

    return np.mean([mean_square(lag) for lag in LAGS], axis=0) / mean_square(1)


def _visible(correlation: Any, lag: int) -> Any:
    """The share of an AR(1) noise's variance that residuals at this lag show."""
    return 1 - correlation**lag * 4 / 3 + correlation ** (2 * lag) / 3


def correlation_for(ratio: float) -> float:
    """The AR(1) noise that has this lag ratio."""
    tried = np.linspace(0, MOST_CORRELATION, 96)
    ratios = np.mean([_visible(tried, lag) for lag in LAGS], axis=0) / _visible(tried, 1)
    return float(np.interp(ratio, ratios, tried))


def long_run_factor(correlation: float) -> float:
    """From the variance that residuals show to the one that a mean of many rows has."""
    return float((1 + correlation) / (1 - correlation) / _visible(correlation, 1))
