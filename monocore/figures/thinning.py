"""Thin a piecewise-linear function to a few hundred points, keeping jumps and extremes."""

import numpy as np

from monocore.core.arrays import Array
from monocore.core.graph import Graph

FINE = 500
COARSE = 130
_VISIBLE = 0.004  # as a share of the height of the axes


def thinned(graph: Graph, height: float, columns: int) -> tuple[Array, Array]:
    """Points in order of x. A jump is two points with one x."""
    x, y = graph.corners()
    jumps = np.abs(y[2::2] - y[1:-1:2]) > _VISIBLE * height

    column = np.minimum(((x - x[0]) * (columns / (x[-1] - x[0]))).astype(np.intp), columns - 1)
    firsts = np.flatnonzero(np.concatenate([[True], column[1:] != column[:-1]]))
    lasts = np.append(firsts[1:], len(x)) - 1
    lows, highs = np.minimum.reduceat(y, firsts), np.maximum.reduceat(y, firsts)
    keep = np.zeros(len(x), dtype=bool)
    keep[firsts] = keep[-1] = True
    # Where a column holds more than a plain slope, its extremes and its last point stay too.
    busy = (highs - lows) - np.abs(y[lasts] - y[firsts]) > 1e-4 * height
    keep[lasts[busy | (highs - lows > 10 * _VISIBLE * height)]] = True
    if busy.any():
        order, counts = np.arange(len(x)), lasts - firsts + 1
        for extremes in (lows, highs):
            at = np.minimum.reduceat(np.where(y == extremes.repeat(counts), order, len(x)), firsts)
            keep[at[busy]] = True
    if 0 < jumps.sum() <= columns:
        keep[1:-1] |= jumps.repeat(2)
    return x[keep], y[keep]
