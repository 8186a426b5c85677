"""The estimator of Qoyyimi and Zitikis: the indices of a step function through n samples."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from monocore.analysis.functions import Domain, Params, analyze_any, warn_of_unused_params
from monocore.analysis.result import Analysis
from monocore.core.arrays import Array
from monocore.core.fit import PLOTTING
from monocore.errors import MonocoreError, warn_unused

MOST_POINTS = 20_000_000
POINTS = ("left", "mid", "right", "random")


@dataclass(frozen=True, eq=False)
class Estimate:
    """The two sums, with the sample points `t` and the `values` there. It has no error bound."""

    I: float
    L: float
    t: Array = field(repr=False)
    values: Array = field(repr=False)


def estimate(
    f: Any,
    domain: Domain = (0, 1),
    n: int = 100_000,
    points: str = "mid",
    *,
    params: Params = None,
    seed: int = 0,
) -> Estimate:
    """The paper's estimator, from the "left", "mid", "right" or a "random" point of n equal cells.

    It can be far off on jumps, poles and narrow features; `analyze` is not.
    """
    # A rough analysis refuses what has no indices, and supplies the limits at removable holes.
    result = analyze_any(f, domain, params, PLOTTING)
    warn_of_unused_params(result.problem)
    warn_unused("only random points are drawn by lot", seed=seed != 0 and points != "random")
    return estimate_from(result, n, points, seed)


def estimate_from(result: Analysis, n: int, points: str, seed: int = 0) -> Estimate:
    t = _sample_points(result.domain, n, points, seed)
    values = result.h(t)
    if not np.isfinite(values).all():
        place = t[np.isfinite(values).argmin()]
        raise MonocoreError(
            f"The sample point {place:g} lies on a pole. Choose other points or another n."
        )
    return Estimate(*_step_indices(values, result.domain[1] - result.domain[0]), t, values)


def _sample_points(domain: tuple[float, float], n: int, points: str, seed: int) -> Array:
    if isinstance(n, bool) or not isinstance(n, int | np.integer) or not 1 <= n <= MOST_POINTS:
        raise MonocoreError(f"n must be a whole number from 1 to {MOST_POINTS:,}, not {n!r}.")
    if points not in POINTS:
        raise MonocoreError(f"points must be one of {', '.join(POINTS)}, not {points!r}.")
    fixed = {"left": 0.0, "mid": 0.5, "right": 1.0}
    within = fixed[points] if points in fixed else np.random.default_rng(seed).random(n)
    a, b = domain
    return np.minimum(a + (b - a) * ((np.arange(n) + within) / n), b)


def _step_indices(values: Array, length: float) -> tuple[float, float]:
    n = len(values)
    moved = np.sort(values) - values
    # The differences add up to 0, so centring the ranks changes nothing but the rounding.
    ranks = np.arange(n) - (n - 1) / 2
    step = length / n
    return step * float(np.abs(moved).sum()), step * step * float((ranks * moved).sum())
