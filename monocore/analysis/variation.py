"""The total rise and the total fall, after Davydov and Zitikis (2017)."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from monocore.core.arrays import Array
from monocore.core.pieces import Pieces
from monocore.core.poles import Tail

_BESIDE = 2e-11  # in lengths: just beyond where a jump may have been placed
_MANY_FALLS = 30
_UNRESOLVED = 4  # so many falls of a cell or two mean that finer ones were missed


def of_lines(pieces: Pieces) -> tuple[float, float]:
    return _sums(np.column_stack([pieces.start, pieces.end]).ravel())


def of_fit(
    values: Callable[[Array], Array],
    edges: Array,
    falls: Sequence[tuple[float, float]],
    poles: Sequence[Tail],
) -> tuple[float, float]:
    """From the function's own values where it turns, since the fitted lines do not quite meet."""
    places = np.array([edges[0], *np.ravel(falls), edges[-1]])
    left, right = (_limits(values, places, side, edges, poles) for side in (-1.0, 1.0))
    turns = np.where(np.arange(len(places)) % 2, np.fmax(left, right), np.fmin(left, right))
    starts, stops = places[1:-1:2], places[2:-1:2]
    cells = edges.searchsorted(stops) - edges.searchsorted(starts)
    if len(falls) < _MANY_FALLS or ((stops > starts) & (cells <= 2)).sum() < _UNRESOLVED:
        return _sums(turns)
    # Waves that crowd toward a point: the depths of those that were followed show the trend.
    order, count = np.argsort(starts - stops), len(falls)
    depths = (turns[1:-1:2] - turns[2:-1:2])[order]
    earlier, later = (depths[count // k : 2 * count // k].sum() for k in (32, 16))
    crowds = (stops - starts)[order[count // 8]] < (stops - starts).max() / 10
    if crowds and later < 1e-5 * depths.sum():
        return _sums(turns)
    return (math.inf, math.inf) if crowds and later > 0.9 * earlier else (math.nan, math.nan)


def _limits(
    values: Callable[[Array], Array],
    places: Array,
    side: float,
    edges: Array,
    poles: Sequence[Tail],
) -> Array:
    """From one side. NaN outside the interval."""
    a, b = edges[0], edges[-1]
    step = side * _BESIDE * max(b - a, 1e-3 * abs(a), 1e-3 * abs(b))
    at, near, far = (values(np.clip(places + n * step, a, b)) for n in (0, 1, 1000))
    limits = np.where(np.abs(at - near) < 0.99 * np.abs(at - far), at, near)
    for pole in (pole for pole in poles if pole.side == side):
        is_there = np.abs(places - pole.place) <= abs(step) + pole.width
        limits[is_there] = math.copysign(math.inf, pole.mean - pole.outer_value)
    return np.where(places == (b if side > 0 else a), np.nan, limits)


def _sums(turns: Array) -> tuple[float, float]:
    steps = np.diff(turns)
    return float(steps[steps > 0].sum()), float(abs(steps[steps < 0].sum()))
