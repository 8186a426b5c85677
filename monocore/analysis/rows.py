"""From rows of numbers to their result. The curve is piecewise linear, so nothing is fitted."""

from dataclasses import replace
from datetime import datetime
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from monocore.analysis.result import Analysis, Interval
from monocore.core import kernel
from monocore.core.arrays import EPSILON, Array
from monocore.core.displacement import displacement
from monocore.core.formatting import count_of
from monocore.core.graph import Graph
from monocore.core.pieces import Pieces
from monocore.errors import MonocoreError

INTERPOLATIONS = ("linear", "step")


def analyze_data(
    y: ArrayLike,
    x: ArrayLike | None = None,
    interpolation: str = "linear",
    *,
    decreasing: bool = False,
) -> Analysis:
    """The indices of the curve through the points (x, y), on [min x, max x].

    With "step", each y holds until the next x. Without x, the values are equal steps on [0, 1],
    as in the paper. Dates count in days. Rows are sorted by x, repeated x are averaged and rows
    with a missing value are skipped; the result's `notices` count each of these.
    """
    if interpolation not in INTERPOLATIONS:
        raise MonocoreError(f'interpolation must be "linear" or "step", not {interpolation!r}.')
    places, values, notices = tidy(y, x)
    offset = float(np.median(values))
    sign = -1.0 if decreasing else 1.0
    # Taking off the median is exact only for values within a factor 2 of it, where it also helps.
    if not (np.abs(values - offset) <= abs(offset) / 2).all():
        offset = 0.0
    values = sign * (values - offset)
    if places is None:
        edges, start, end = np.arange(len(values) + 1) / len(values), values, values
    else:
        edges, start = places, values[:-1]
        end = values[1:] if interpolation == "linear" else start
    return replace(analyze_lines(edges, start, end, offset, sign, notices), dated=is_dated(x))


def analyze_lines(
    edges: Array,
    start: Array,
    end: Array,
    offset: float = 0.0,
    sign: float = 1.0,
    notices: tuple[str, ...] = (),
) -> Analysis:
    """Of `offset + sign *` the lines that run from `start` to `end` between the edges."""
    with np.errstate(all="ignore"):
        pieces = Pieces(np.diff(edges), start, end)
        moved = (
            displacement(edges, np.minimum(start, end), np.maximum(start, end), start <= end) > 0
        )
        first = second = first_error = second_error = 0.0
        rearranged = None
        if moved.any():
            h = pieces if moved.all() else pieces[moved]
            rearranged = kernel.rearrange(h)
            first, second = kernel.indices(h, rearranged)
            spread = float(rearranged.end[-1] - rearranged.start[0])
            first_error = 64 * EPSILON * float(h.knots[-1]) * spread
            second_error = first_error * float(h.knots[-1])
    if not np.isfinite(first + second + second_error):
        raise MonocoreError("The numbers are too large for floating point. Use larger units.")
    falls = partial(_falls, edges, pieces)
    measured = first, second, first_error, second_error
    known = rearranged if moved.all() else None
    graph = Graph(edges, pieces, offset, sign)
    domain = float(edges[0]), float(edges[-1])
    return Analysis(*measured, domain, True, notices, graph, ~moved, falls, known, variable="x")


def complete_rows(y: ArrayLike, x: ArrayLike | None) -> tuple[Array | None, Array, list[str]]:
    values = _column(y, "y")
    places = None if x is None else _column(x, "x")
    if places is not None and len(places) != len(values):
        raise MonocoreError(f"x has {len(places):,} values but y has {len(values):,}.")
    notices = []
    if places is None and hasattr(y, "iloc"):
        notices.append(
            "The Series' index was ignored. To use it, pass x=y.index, or use read_data."
        )
    if x is not None and _has_time_zone(x):
        notices.append("Times were shifted from their time zone to UTC.")
    missing = np.isnan(values) if places is None else np.isnan(values) | np.isnan(places)
    if missing.any():
        notices.append(f"Skipped {count_of(int(missing.sum()), 'row')} with a missing value.")
        values, places = values[~missing], None if places is None else places[~missing]
    return places, values, notices


def tidy(y: ArrayLike, x: ArrayLike | None) -> tuple[Array | None, Array, tuple[str, ...]]:
    """Complete rows in order of x, one for each x, and a notice for each kind of change."""
    places, values, notices = complete_rows(y, x)
    if places is None:
        if len(values) == 0:
            raise MonocoreError("There are no values. Give at least one number.")
        return None, values, tuple(notices)

    if (places[1:] < places[:-1]).any():
        order = places.argsort(kind="stable")
        moved = int((order != np.arange(len(order))).sum())
        notices.append(f"Sorted by x, which moved {count_of(moved, 'row')}.")
        places, values = places[order], values[order]
    firsts = np.flatnonzero(np.diff(places, prepend=-np.inf))
    if len(firsts) < 2:
        raise MonocoreError("A curve needs at least two complete rows with different x.")
    if len(firsts) < len(places):
        counts = np.diff(firsts, append=len(places))
        notices.append(
            f"Averaged {count_of(int(counts[counts > 1].sum()), 'row')} that share "
            f"{count_of(int((counts > 1).sum()), 'repeated x value')}."
        )
        # Averaging the differences from the first keeps equal values exactly equal.
        spread = np.add.reduceat(values - values[firsts].repeat(counts), firsts)
        places, values = places[firsts], values[firsts] + spread / counts
    return places, values, tuple(notices)


def is_dated(column: ArrayLike | None) -> bool:
    array = np.asarray(column)
    is_object = array.dtype.kind == "O" and any(hasattr(item, "toordinal") for item in array.flat)
    return is_object or array.dtype.kind == "M"


def _column(column: ArrayLike, name: str) -> Array:
    try:
        masked = isinstance(column, np.ma.MaskedArray)
        array = np.ma.asarray(column, dtype=float).filled(np.nan) if masked else np.asarray(column)
        if array.dtype.kind == "O" and is_dated(array):
            array = np.array([_moment(item) for item in array], dtype="datetime64[us]")
        if array.dtype.kind == "M":
            array = array.astype("datetime64[us]") - np.datetime64(0, "us")
        if array.dtype.kind == "m":
            array = array / np.timedelta64(1, "D")
        if array.dtype.kind == "c":
            raise TypeError("complex numbers have no order")
        numbers = array.astype(float)
    except (TypeError, ValueError, OverflowError) as error:
        raise MonocoreError(f"{name} must hold real numbers or dates: {error}.") from None
    if numbers.ndim != 1:
        raise MonocoreError(f"{name} must be one column of numbers, but has shape {numbers.shape}.")
    if np.isinf(numbers).any():
        row = int(np.isinf(numbers).argmax()) + 1
        raise MonocoreError(
            f"{name} is infinite in row {row:,}. Remove that row or leave it empty."
        )
    return numbers


def _has_time_zone(column: Any) -> bool:
    first = next(iter(column), None)
    return isinstance(first, datetime) and first == first and bool(first.utcoffset())


def _moment(item: Any) -> Any:
    """A date as NumPy takes it: in UTC without a time zone, and None where it is missing."""
    if item is None or item != item:
        return None
    shift = item.utcoffset() if hasattr(item, "utcoffset") else None
    return item if shift is None else item.replace(tzinfo=None) - shift


def _falls(edges: Array, pieces: Pieces) -> list[Interval]:
    falling = pieces.end < pieces.start
    # A jump upward ends a fall, though the next piece falls too.
    carried = np.append(False, falling[:-1] & falling[1:] & (pieces.start[1:] <= pieces.end[:-1]))
    starts = np.flatnonzero(falling & ~carried)
    stops = np.flatnonzero(falling & ~np.append(carried[1:], False)) + 1
    drops = edges[1:-1][pieces.start[1:] < pieces.end[:-1]].tolist()
    slopes = zip(edges[starts].tolist(), edges[stops].tolist(), strict=True)
    merged: list[Interval] = []
    dropped = set(drops)
    for start, stop in sorted([*slopes, *zip(drops, drops, strict=True)]):
        if merged and start <= merged[-1][1] and start in dropped:  # it belongs to the fall beside
            merged[-1] = merged[-1][0], max(stop, merged[-1][1])
        else:
            merged.append((start, stop))
    return merged
