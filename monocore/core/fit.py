"""Split cells until the bound on the error of both indices is small enough."""

import math
from dataclasses import dataclass

import numpy as np

from monocore.core import kernel
from monocore.core.arrays import EPSILON, Array, Index, Mask, summit
from monocore.core.cells import UNDERFLOW, Cells
from monocore.core.displacement import reach
from monocore.core.mesh import first_cells, with_zero
from monocore.core.pieces import Pieces
from monocore.core.poles import Tail, find_tails
from monocore.core.sampled_function import Source
from monocore.errors import MonocoreError


@dataclass(frozen=True)
class Accuracy:
    tolerance: float  # for the error bound, relative to the index
    cell_tolerance: float  # for any one cell's part of it; this sets the true error
    first_cells: int
    most_cells: int
    faintest_dip: float  # the least area worth a search, relative to the function's own


FULL = Accuracy(4.5e-7, 4e-10, 2048, 500_000, 1e-22)
TIGHT = Accuracy(1e-8, 1e-12, 2048, 800_000, 1e-22)
PLOTTING = Accuracy(4e-3, 2e-3, 100, 4_000, 3e-7)

_MOST_PASSES = 60
_MOST_RESTARTS = 6
_CALLABLE_NOISE = 1e-13  # an index this far below a callable's own area is taken for rounding


@dataclass(frozen=True, eq=False)
class Fit:
    cells: Cells
    moved: Array  # each cell's reach: 0 where rearranging leaves it in place
    I: float
    L: float
    I_error: float
    L_error: float
    out_of_work: bool
    tails: list[Tail]
    rearranged: Pieces | None  # at hand only if every cell went through the kernel


class _PolesFoundError(Exception):
    def __init__(self, places: list[float]) -> None:
        self.places = places


def fit(source: Source, accuracy: Accuracy, cells: Cells | None = None) -> Fit:
    """`cells` are the first cells, if they are at hand."""
    first = accuracy.first_cells * (2 if source.opaque else 1)
    most = max(2 * first, int(accuracy.most_cells / source.cost))
    landmarks = source.landmarks
    for _ in range(_MOST_RESTARTS):
        try:
            start = (cells, []) if cells else first_cells(source, landmarks, first, most)
            return _refine(source, *start, landmarks, accuracy, most)
        except _PolesFoundError as found:
            landmarks, cells = np.concatenate([landmarks, found.places]), None
    raise MonocoreError("The function has too many poles to find them all. Shorten the interval.")


def _refine(
    source: Source, cells: Cells, tails: list[Tail], landmarks: Array, accuracy: Accuracy, most: int
) -> Fit:
    floor = _CALLABLE_NOISE * _size(cells) if source.opaque else 0.0
    first_index = second_index = 0.0
    known = out_of_work = False
    for remaining in reversed(range(_MOST_PASSES)):
        moved = reach(cells.edges, cells.low, cells.high, cells.rising)
        fresh = not known
        if fresh:
            first_index, second_index, rearranged = _indices(cells, moved)
        if not (cells.misfit > 4 * cells.noise).any():
            break  # straight lines, as far as rounding lets one see
        weight = np.zeros(len(cells))
        if first_index > floor:
            weight = np.maximum(2 / first_index, moved / (2 * second_index or math.inf))
            weight *= moved > 0
        # While the indices are right to a fifth, they set the tolerances without a new kernel run.
        known = first_index > 0 and float((weight * cells.misfit).sum()) < 0.2
        parts = _wanted_parts(cells, weight, first_index, accuracy)
        if not parts.max() > 1:
            break
        _look_for_poles(source, cells, parts > 1, landmarks)
        room = most - len(cells)
        counts = _rationed(parts, room if room < most / 2 else room * 2 // 3)
        out_of_work = not remaining or room < most / 10 or counts.max() == 1
        if out_of_work:
            break
        cells = cells.split(source, counts)
    if source.opaque:
        _look_for_poles(source, cells, moved > 0, landmarks)
    if not fresh:
        first_index, second_index, rearranged = _indices(cells, moved)
    first_error, second_error = _error_bounds(source, cells, moved)
    if first_index <= floor:
        first_error, second_error = first_error + first_index, second_error + second_index
        first_index = second_index = 0.0
    if not math.isfinite(first_index + second_index + first_error + second_error):
        raise MonocoreError(
            "The indices are too large for floating point. Scale the function down."
        )
    # Sums over many cells round too.
    first_error += 1e-12 * first_index
    second_error += 1e-12 * second_index
    return Fit(
        cells, moved, first_index, second_index, first_error, second_error, out_of_work, tails,
        rearranged if moved.all() else None,
    )  # fmt: skip


def _size(cells: Cells) -> float:
    """The area between the function and its mean."""
    width = cells.right - cells.left
    mean = (width / width.sum() * cells.mean).sum()
    return float((width * np.abs(cells.mean - mean)).sum())


def _indices(cells: Cells, moved: Array) -> tuple[float, float, Pieces | None]:
    if not moved.any():
        return 0.0, 0.0, None
    h = cells.pieces() if moved.all() else cells.pieces()[moved > 0]
    rearranged = kernel.rearrange(h)
    return *kernel.indices(h, rearranged), rearranged


def _wanted_parts(cells: Cells, weight: Array, first_index: float, accuracy: Accuracy) -> Array:
    """Into how many parts to cut each cell. A smooth cell's misfit goes with its width cubed."""
    misfit = np.where(cells.misfit > 4 * cells.noise, cells.misfit, 0)
    cost = weight * misfit
    limit = accuracy.cell_tolerance
    if cost.sum() > accuracy.tolerance:
        limit = min(limit, (0.9 * accuracy.tolerance / np.cbrt(cost).sum()) ** 1.5)
    excess = cost / limit
    rough = cells.roughness > 0.3
    if accuracy.cell_tolerance < 1e-6:
        # Matching moments gains nothing on a jump, so its misfit is its true error.
        excess = np.where(rough, np.maximum(excess, 100 * cost / accuracy.cell_tolerance), excess)
    if (size := _size(cells)) > 0:
        # Cells that stay in place still have to be drawn and integrated, and may hide a dip.
        faint = max(accuracy.faintest_dip * size, accuracy.cell_tolerance * first_index)
        allowed = np.where(cells.doubtful, faint, min(25 * accuracy.cell_tolerance, 1e-3) * size)
        excess = np.maximum(excess, misfit / allowed)
    if not excess.max() > 1:
        return np.ones(len(cells))
    spacing = np.maximum(EPSILON * np.maximum(-cells.left, cells.right), 1e-290)
    most = np.minimum(np.where(rough, 8, 64), (cells.right - cells.left) / (8 * spacing))
    return np.maximum(np.minimum(np.cbrt(excess) * np.where(excess > 1, 1.05, 0), most // 1), 1)


def _rationed(parts: Array, room: int) -> Index:
    """Whole numbers of parts, scaled down if they would add more than `room` cells."""
    low, high, scale = 0.0, 1.0, 1.0
    for _ in range(12):
        added = np.ceil(parts * scale).sum() - len(parts)
        low, high = (scale, high) if added <= room else (low, scale)
        if low == 1:
            break
        scale = (low + high) / 2
    return np.maximum(np.ceil(parts * low), 1).astype(np.intp)


def _look_for_poles(source: Source, cells: Cells, unsettled: Mask, landmarks: Array) -> None:
    """Raise if splitting is closing in on a pole that no landmark announced."""
    a, b = source.domain
    narrow = unsettled & (cells.right - cells.left < 1e-6 * (b - a))
    if not narrow.any():
        return
    rise = np.sign(np.diff(cells.mean))
    peaks = np.flatnonzero((rise[:-1] != 0) & (rise[:-1] != rise[1:]) & narrow[1:-1]) + 1
    peaks = peaks[np.argsort(cells.low[peaks] - cells.high[peaks])[:32]]
    if len(peaks) == 0:
        return
    places = summit(source.values, cells.left[peaks - 1], cells.right[peaks + 1], rise[peaks - 1])
    marks = with_zero(landmarks, source.domain)
    room = np.abs(places[:, None] - marks).min(axis=1) / 2
    new = room > 64 * np.spacing(np.abs(places))
    places, room = places[new].repeat(2), room[new].repeat(2)
    if len(places) and (
        tails := find_tails(source, places, np.resize([1.0, -1.0], len(room)), room)
    ):
        raise _PolesFoundError(sorted({tail.place for tail in tails}))


def _error_bounds(source: Source, cells: Cells, moved: Array) -> tuple[float, float]:
    """Changing a function by an area d moves I by at most 2d, and L by d times half its reach."""
    length = source.domain[1] - source.domain[0]
    if not moved.any() and cells.low.min() > cells.high.max():
        hidden = float(cells.noise.sum())  # constant as far as rounding lets one see
        exact = hidden < 2 * UNDERFLOW * length and np.ptp(cells.mean) == 0
        return (0.0, 0.0) if exact else (2 * hidden, length * hidden)
    if not moved.any():
        return 0.0, 0.0
    jumps = np.abs((cells.mean - cells.tilt)[1:] - (cells.mean + cells.tilt)[:-1])
    misplaced = 2 * EPSILON * np.abs(cells.left[1:]) * jumps
    uncertain = cells.noise.copy()
    uncertain[1:] += misplaced
    uncertain[:-1] += misplaced
    # A fitted line keeps the cell's mean, which halves the effect on L; noise need not.
    first = 2 * float((cells.misfit + uncertain)[moved > 0].sum())
    second = float(((cells.misfit / 2 + uncertain) * moved).sum())
    width = (cells.right - cells.left) * (moved > 0)
    rounding = 16 * EPSILON * float((width * np.abs(cells.mean)).sum())
    first, second = first + rounding, second + rounding * float(width.sum())
    if source.unsearched:
        unseen = source.unsearched * float(cells.high.max() - cells.low.min())
        first, second = first + 2 * unseen, second + length * unseen
    return first, second
