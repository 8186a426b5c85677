"""Parts with more waves or steps than can be followed, of which only scattered points are seen."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from monocore.analysis.intervals.course import Course
from monocore.analysis.intervals.grid import PARTS_OF_A_WAVE, SearchGrid, is_central
from monocore.analysis.intervals.probe import Probe, Samples
from monocore.analysis.intervals.records import Doubt, Part, Stretch, Undecided
from monocore.core.arrays import Array

CROWDS = (Doubt.CROWDED, Doubt.ENDLESS)
_STEADY_POINTS = 5 * PARTS_OF_A_WAVE  # a stretch over five half waves is not cut short by them
_STEADY_STAIRS = 10  # stretches, which are five steps and their jumps
_MOST_RECHECKED = 25  # points
_LAST_POINTS = 25  # toward an end; if these go both ways, the turns are taken to be endless


def crowded_part(
    start: float, stop: float, slopes: Samples, function: Probe | None, slope: Probe
) -> list[Part]:
    """An undecided part with what its points show, or none if they have no values."""
    defined = function or slope
    values, errors = defined.values(slopes.t, accuracy=0.1)
    if len(values) and np.isnan(values).all():
        # A value that was not found may still exist, as on the border of a root's domain.
        some_points = slopes.t[:: 1 + len(values) // _MOST_RECHECKED]
        if not defined.has_values(some_points).any():
            return []
    seen = [slopes.sign[~np.isnan(slopes.sign)]]
    if function:
        steps = np.diff(values)
        seen.append(np.sign(steps[np.abs(steps) > errors[1:] + errors[:-1]]))
    # Toward an infinite end, or else toward the end at which the waves crowd.
    last = slice(-_LAST_POINTS, None) if is_central(stop) else slice(_LAST_POINTS)
    goes_both_ways = len(_distinct([signs[last] for signs in seen])) > 1
    is_endless = goes_both_ways and (is_central(start) or is_central(stop))
    return [Undecided(start, stop, Doubt.ENDLESS if is_endless else Doubt.CROWDED, _distinct(seen))]


def _distinct(signs: list[Array]) -> frozenset[int]:
    return frozenset(np.concatenate(signs).astype(int).tolist())


def with_crowds_settled(parts: list[Part], followed: Course, grid: SearchGrid) -> list[Part]:
    """The parts, in which each crowd has what its own points and the waves beside it agree on."""
    stretches = followed.stretches
    ending = {s.stop: i for i, s in enumerate(stretches) if s.start < s.stop}
    starting = {s.start: i for i, s in enumerate(stretches) if s.start < s.stop}
    settled: list[Part] = []
    for crowd in (p for p in parts if isinstance(p, Undecided) and p.doubt in CROWDS):
        before, after = ending.get(crowd.start), starting.get(crowd.stop)
        rows: list[Sequence[Stretch]] = []  # each leads away from the crowd
        if before is not None:
            rows.append(stretches[max(before + 1 - _STEADY_STAIRS, 0) : before + 1][::-1])
        if after is not None:
            rows.append(stretches[after : after + _STEADY_STAIRS])
        own = _settled(crowd, rows, grid)
        if settled and own.start < settled[-1].stop:  # both took in the same stretch
            own = replace(own, start=settled[-1].stop)
        settled.append(own)
    starts = [part.start for part in settled]

    def is_replaced(part: Part) -> bool:
        position = bisect_right(starts, part.start)
        return position > 0 and part.stop <= settled[position - 1].stop

    kept = [part for part in parts if not is_replaced(part)]
    return sorted([*kept, *settled], key=lambda part: part.start)


def _settled(crowd: Undecided, rows: Sequence[Sequence[Stretch]], grid: SearchGrid) -> Part:
    """The crowd as a part. It has a direction if it shows only that of a steady stretch beside it.

    Otherwise it takes in the stretches that it cuts short.
    """
    borders = {crowd.start, crowd.stop} & grid.limits_of_work
    beside = [row[0] for row in rows if {row[0].start, row[0].stop} & borders]
    cut_short = [stretch for stretch in beside if not _is_steady(stretch, grid)]
    directions = {stretch.direction for stretch in beside}
    is_alike = len(directions) == 1 and crowd.seen and crowd.seen - {0} == directions - {0}
    if is_alike and not cut_short:
        return Stretch(crowd.start, crowd.stop, directions.pop())

    taken: list[Part] = [crowd, *cut_short]
    start, stop = min(part.start for part in taken), max(part.stop for part in taken)
    seen = crowd.seen | {stretch.direction for stretch in cut_short}
    nearby = {stretch.direction for row in rows for stretch in row}
    has_stairs = any(len(row) == _STEADY_STAIRS for row in rows)
    is_staircase = has_stairs and seen == nearby and seen in ({0, 1}, {0, -1})
    return Undecided(start, stop, Doubt.STAIRS if is_staircase else crowd.doubt, seen)


def _is_steady(stretch: Stretch, grid: SearchGrid) -> bool:
    first, last = grid.wave_points.searchsorted([stretch.start, stretch.stop])
    return bool(last - first >= _STEADY_POINTS)
