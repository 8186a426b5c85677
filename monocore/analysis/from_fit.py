"""From a function to its result."""

from dataclasses import replace
from functools import partial

import numpy as np

from monocore.analysis.result import Analysis, Shape, Stretch
from monocore.core.arrays import Array, Index, Mask, runs, summit
from monocore.core.cells import Cells
from monocore.core.fit import Accuracy, fit
from monocore.core.sampled_function import Source

_OUT_OF_WORK = (
    "The work limit came before full accuracy, so fewer digits are certain. "
    "A shorter interval may help."
)
_NOISY = "Rounding in floating point limits the accuracy here, so fewer digits are certain."
_MOST_SHARPENED = 200


def analyze_source(
    source: Source,
    accuracy: Accuracy,
    *,
    decreasing: bool,
    notices: tuple[str, ...] = (),
    cells: Cells | None = None,
) -> Analysis:
    oriented = replace(source, sample=partial(_negated, source)) if decreasing else source
    with np.errstate(all="ignore"):
        fitted = fit(oriented, accuracy, cells)
    tolerance = accuracy.tolerance * (100 if fitted.tails else 2.2)
    converged = fitted.I_error <= tolerance * fitted.I and fitted.L_error <= tolerance * fitted.L
    if fitted.I == 0:
        converged = source.opaque or fitted.I_error <= 1e-9 * (source.domain[1] - source.domain[0])
    if fitted.I == 0 and fitted.I_error > 0 and not source.opaque:
        notices += ("The function is constant as far as floating point can tell.",)
    if not converged:
        notices += (_OUT_OF_WORK if fitted.out_of_work or source.unsearched else _NOISY,)
    shape = Shape(
        edges=fitted.cells.edges,
        pieces=fitted.cells.pieces(),
        in_place=fitted.moved == 0,
        find_falls=partial(_falls, oriented, fitted.cells),
        offset=source.offset,
        sign=-1.0 if decreasing else 1.0,
        exact=oriented.values,
        unbounded=bool(fitted.tails),
        known_rearrangement=fitted.rearranged,
    )
    errors = fitted.I_error, fitted.L_error
    return Analysis(
        fitted.I, fitted.L, *errors, source.domain, converged, notices, shape, source.variable
    )


def _negated(source: Source, t: Array) -> tuple[Array, Array]:
    values, noise = source.sample(t)
    return -values, noise


def _falls(source: Source, cells: Cells) -> list[Stretch]:
    """Stretches of falling cells, and downward jumps between cells."""
    start, end = cells.mean - cells.tilt, cells.mean + cells.tilt
    width = cells.right - cells.left
    blur = 4 * (cells.misfit + cells.noise) / width
    jump, least = start[1:] - end[:-1], blur[:-1] + blur[1:]
    drops = (jump < -least) & (cells.high[:-1] > cells.low[1:])

    # Cells and the edges between them alternate. Cells too flat to tell do not end a fall.
    falls = np.zeros(2 * len(cells) - 1, dtype=bool)
    falls[::2], falls[1::2] = _falling_cells(source, cells), drops
    length = source.domain[1] - source.domain[0]
    telling = falls.copy()
    telling[::2] |= (cells.high > cells.low) | (width > 1e-6 * length)
    telling[1::2] |= jump > least
    kept = np.flatnonzero(telling)
    firsts, stops = runs(falls[kept])
    edges = cells.edges
    first, last = (kept[firsts] + 1) // 2, kept[stops - 1] // 2 + 1
    begin, finish = edges[first], edges[last]
    wide = finish - begin > 1e-11 * np.maximum(length, np.abs(begin))
    finish[~wide] = begin[~wide]
    for places, edge, sign in ((begin, first, 1.0), (finish, last, -1.0)):
        chosen = np.flatnonzero(wide)[:_MOST_SHARPENED]
        places[chosen] = _turning_points(source, edges, edge[chosen], sign)
    return list(zip(begin.tolist(), finish.tolist(), strict=True))


def _falling_cells(source: Source, cells: Cells) -> Mask:
    """Between its landmarks a formula is analytic: where it only looks flat, a fall goes on."""
    wide = cells.right - cells.left > 1e-10 * (source.domain[1] - source.domain[0])
    telling = np.flatnonzero(wide & (cells.falling | ((cells.high > cells.low) & (cells.tilt > 0))))
    if source.opaque or len(telling) == 0:
        return np.asarray(cells.falling)
    stretch = np.sort(source.landmarks).searchsorted(cells.left / 2 + cells.right / 2)
    before = telling.searchsorted(np.arange(len(cells)), side="right") - 1
    previous, following = (telling[np.clip(i, 0, len(telling) - 1)] for i in (before, before + 1))
    guide = np.where(stretch[previous] == stretch, previous, following)
    inherited = cells.falling[guide] & (stretch[guide] == stretch)
    return np.asarray(cells.falling | (inherited & ~((cells.high > cells.low) & (cells.tilt > 0))))


def _turning_points(source: Source, edges: Array, near: Index, sign: float) -> Array:
    """The summits (or, with sign -1, the troughs) next to the edges with these numbers."""
    if len(near) == 0:
        return edges[near]
    left, right = edges[np.maximum(near - 1, 0)], edges[np.minimum(near + 1, len(edges) - 1)]
    places = summit(source.values, left, right, np.full(len(near), sign))
    # A smooth summit is flat to rounding over 1e-8 of its width; a parabola's vertex is sharper.
    step = 1e-5 * (source.domain[1] - source.domain[0])
    around = np.clip(places + np.array([[-step], [0.0], [step]]), *source.domain)
    before, centre, after = source.values(around.ravel()).reshape(around.shape)
    shift = step / 2 * (before - after) / (before - 2 * centre + after)
    places = np.where(np.abs(shift) < 0.01 * step, places + shift, places)
    known = np.concatenate([source.domain, source.landmarks])
    nearest = known[np.abs(places[:, None] - known).argmin(axis=1)]
    return np.where(np.abs(nearest - places) < 0.01 * step, nearest, places)
