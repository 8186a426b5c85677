"""Where a fitted function falls."""

import numpy as np

from monocore.core.arrays import Array, Index, Mask, locate_maxima, runs
from monocore.core.cells import Cells
from monocore.core.sampled_function import SampledFunction

_MOST_SHARPENED = 200  # falls whose ends are located exactly; a verdict names three
_PLATEAU = 1e-6  # in lengths; a flat cell narrower than this is too short to end a fall
_SLIVER, _JUMP = 1e-10, 1e-11  # likewise: a cell too narrow to guide others; a fall at one point
_VERTEX_STEP = 1e-5  # likewise; a smooth maximum is flat to rounding over 1e-8, but not over this


def find_falls(function: SampledFunction, cells: Cells) -> list[tuple[float, float]]:
    """Runs of falling cells, and downward jumps between cells."""
    start, end = cells.mean - cells.tilt, cells.mean + cells.tilt
    width = cells.right - cells.left
    blur = 4 * (cells.misfit + cells.noise) / width
    jump, least = start[1:] - end[:-1], blur[:-1] + blur[1:]
    drops = (jump < -least) & (cells.high[:-1] > cells.low[1:])

    # Cells and the edges between them alternate. Cells too flat to tell do not end a fall.
    falls = np.zeros(2 * len(cells) - 1, dtype=bool)
    falls[::2], falls[1::2] = _falling_cells(function, cells), drops
    length = function.domain[1] - function.domain[0]
    telling = falls.copy()
    telling[::2] |= (cells.high > cells.low) | (width > _PLATEAU * length)
    telling[1::2] |= jump > least
    kept = np.flatnonzero(telling)
    firsts, stops = runs(falls[kept])
    edges = cells.edges
    first, last = (kept[firsts] + 1) // 2, kept[stops - 1] // 2 + 1
    begin, finish = edges[first], edges[last]
    wide = finish - begin > _JUMP * np.maximum(length, np.abs(begin))
    finish[~wide] = begin[~wide]
    for places, edge, sign in ((begin, first, 1.0), (finish, last, -1.0)):
        chosen = np.flatnonzero(wide)[:_MOST_SHARPENED]
        places[chosen] = _turning_points(function, edges, edge[chosen], sign)
    return list(zip(begin.tolist(), finish.tolist(), strict=True))


def _falling_cells(function: SampledFunction, cells: Cells) -> Mask:
    """Between its breakpoints a formula is analytic: where it only looks flat, a fall goes on."""
    wide = cells.right - cells.left > _SLIVER * (function.domain[1] - function.domain[0])
    telling = np.flatnonzero(wide & (cells.falling | ((cells.high > cells.low) & (cells.tilt > 0))))
    if function.opaque or len(telling) == 0:
        return np.asarray(cells.falling)
    part = np.sort(function.breakpoints).searchsorted(cells.left / 2 + cells.right / 2)
    before = telling.searchsorted(np.arange(len(cells)), side="right") - 1
    previous, following = (telling[np.clip(i, 0, len(telling) - 1)] for i in (before, before + 1))
    guide = np.where(part[previous] == part, previous, following)
    inherited = cells.falling[guide] & (part[guide] == part)
    return np.asarray(cells.falling | (inherited & ~((cells.high > cells.low) & (cells.tilt > 0))))


def _turning_points(function: SampledFunction, edges: Array, near: Index, sign: float) -> Array:
    """The maxima (or, with sign -1, the minima) next to the edges with these numbers."""
    if len(near) == 0:
        return edges[near]
    left, right = edges[np.maximum(near - 1, 0)], edges[np.minimum(near + 1, len(edges) - 1)]
    places = locate_maxima(function.values, left, right, np.full(len(near), sign))
    # The vertex of a parabola through three points is sharper, if it lies close by.
    step = _VERTEX_STEP * (function.domain[1] - function.domain[0])
    around = np.clip(places + np.array([[-step], [0.0], [step]]), *function.domain)
    before, centre, after = function.values(around.ravel()).reshape(around.shape)
    shift = step / 2 * (before - after) / (before - 2 * centre + after)
    places = np.where(np.abs(shift) < 0.01 * step, places + shift, places)
    known = np.concatenate([function.domain, function.breakpoints])
    nearest = known[np.abs(places[:, None] - known).argmin(axis=1)]
    return np.where(np.abs(nearest - places) < 0.01 * step, nearest, places)
