"""The estimator of Qoyyimi and Zitikis: the indices of a step function through n samples."""

from dataclasses import dataclass, field

import numpy as np

from monocore.core.arrays import Array
from monocore.errors import MonocoreError

MOST_POINTS = 20_000_000
POINTS = ("left", "mid", "right", "random")


@dataclass(frozen=True, eq=False)
class Estimate:
    """The two sums, with the sample points `t` and the `values` there. It has no error bound."""

    I: float
    L: float
    t: Array = field(repr=False)
    values: Array = field(repr=False)


def sample_points(domain: tuple[float, float], n: int, points: str, seed: int) -> Array:
    if isinstance(n, bool) or not isinstance(n, int | np.integer) or not 1 <= n <= MOST_POINTS:
        raise MonocoreError(f"n must be a whole number from 1 to {MOST_POINTS:,}, not {n!r}.")
    if points not in POINTS:
        raise MonocoreError(f"points must be one of {', '.join(POINTS)}, not {points!r}.")
    fixed = {"left": 0.0, "mid": 0.5, "right": 1.0}
    within = fixed[points] if points in fixed else np.random.default_rng(seed).random(n)
    a, b = domain
    return np.minimum(a + (b - a) * ((np.arange(n) + within) / n), b)


def step_indices(values: Array, length: float) -> tuple[float, float]:
    n = len(values)
    moved = np.sort(values) - values
    # The differences add up to 0, so centring the ranks changes nothing but the rounding.
    ranks = np.arange(n) - (n - 1) / 2
    step = length / n
    return step * float(np.abs(moved).sum()), step * step * float((ranks * moved).sum())
