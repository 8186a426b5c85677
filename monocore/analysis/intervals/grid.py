"""Where to look: at every scale around 0 and around each cut, and along each wave."""

import math
from bisect import bisect_right
from collections.abc import Sequence

import numpy as np

from monocore.analysis.intervals.places import Place
from monocore.core.arrays import GOLDEN, Array, Index, Interval, Mask, expand, runs, uneven

NEAREST, FARTHEST = 1e-100, 1e100  # from 0
GAP = 1e-12  # relative; nearer to a cut than this, floats tell nothing
PARTS_OF_A_WAVE = 6  # of half a wave, that is, or of one step of a staircase
_EVEN_POINTS = 256  # on a finite interval
_FEW_WAVES = 0.3  # between two points; so few need no more points
_MANY_CUTS = 60
_COUNTLESS = 1e300


def _distances() -> Array:
    """Distances from 0 that are densest at the sizes that people use."""
    borders = (math.log10(NEAREST), -16, -2, 4, 16, math.log10(FARTHEST))
    counts = (28, 112, 192, 96, 28)
    parts = zip(borders, borders[1:], counts, strict=False)
    powers = [low + (high - low) * uneven(np.arange(n)) / n for low, high, n in parts]
    return np.append(10 ** (np.concatenate(powers) + 0.0123), FARTHEST)


def _factors_around(ratio: float) -> Array:
    offsets = 1.5 * GAP * ratio ** np.arange(math.log(0.2 / GAP, ratio))
    return 1 + np.append(-offsets, offsets)


_USUAL_POINTS = np.concatenate([-_distances()[::-1], _distances()])
_DENSE, _SPARSE = _factors_around(3), _factors_around(100)
_JUST_BESIDE = 1 + np.array([-1e-9, 1e-9])
_EVEN_SHARES = uneven(np.arange(1, _EVEN_POINTS)) / _EVEN_POINTS


class SearchGrid:
    """Its cuts divide the interval into pieces, on each of which the function is smooth.

    A piece may also be crowded, with more waves than can be followed.
    """

    def __init__(self, start: Place, stop: Place) -> None:
        self.low, self.high = start.x, stop.x
        self.places = {start.x: start, stop.x: stop}  # of the cuts
        if self.low < 0 < self.high:
            self.places[0.0] = Place(0.0)
        self.cuts: Array = np.array(sorted(self.places))
        self.points: Array = np.empty(0)
        self.wave_points: Array = np.empty(0)  # those that were added to follow waves
        self.limits_of_work: set[float] = set()  # the cuts at which crowded pieces begin
        self._crowded: list[Interval] = []  # in order, and apart
        self._harmless: list[Interval] = []  # whose waves cannot change the sign of the slope
        ends = [x for x in (self.low, self.high) if x and math.isfinite(x)]
        even = self.low + (self.high - self.low) * _EVEN_SHARES
        self.add_points(np.concatenate([_USUAL_POINTS, np.outer(ends, _DENSE).ravel(), even]))

    def pieces_of(self, t: Array) -> Index:
        return self.cuts.searchsorted(t) - 1

    def is_crowded(self, t: Array) -> Mask:
        return _is_within(t, self._crowded)

    def is_scattered(self, t: Array) -> Mask:
        """Whether waves that were not followed lie between these points and their neighbours."""
        return _is_within(t, self._crowded) | _is_within(t, self._harmless)

    def has_a_crowd(self, start: float, stop: float) -> bool:
        """Whether this piece is crowded. A crowd may begin within rounding of its cut."""
        middle = start / 2 + stop / 2
        position = bisect_right(self._crowded, (middle, math.inf))
        return position > 0 and middle <= self._crowded[position - 1][1]

    @property
    def open_points(self) -> Array:
        """The points outside the crowded pieces."""
        return self.points[~self.is_crowded(self.points)] if self._crowded else self.points

    def add_points(self, new: Array) -> None:
        points = np.union1d(self.points, new[(self.low < new) & (new < self.high)])
        self.points = points[~self._is_at_a_cut(points, GAP)]

    def add_breakpoints(self, places: Sequence[Place]) -> None:
        """Cut at each that is new, and look at every scale around it."""
        places = [p for p in places if self.low < p.x < self.high and p.x not in self.places]
        if places and self._crowded:
            is_crowded = self.is_crowded(np.array([place.x for place in places]))
            places = [place for place, out in zip(places, is_crowded, strict=True) if not out]
        if places and len(new := self._add_cuts(places)):
            self.add_points(
                np.outer(new, _DENSE if len(self.cuts) < _MANY_CUTS else _SPARSE).ravel()
            )

    def _add_cuts(self, places: Sequence[Place]) -> Array:
        """Cut at those that are apart from all other cuts, and return these."""
        by_float = {place.x: place for place in places if self.low < place.x < self.high}
        x = np.array(sorted(by_float))
        is_repeated = np.diff(x, prepend=-np.inf) < 4 * GAP * np.abs(x)
        new = x[~is_repeated & ~self._is_at_a_cut(x, 4 * GAP)]
        self.places.update((own, by_float[own]) for own in new.tolist())
        self.cuts = np.union1d(self.cuts, new)
        return new

    def waves_between(self, t: Array, phases: Array) -> Array:
        """How many whole units the phase gains from each point to the next in its piece."""
        counts = np.nan_to_num(np.abs(np.diff(phases)), nan=0.0, posinf=_COUNTLESS)
        counts[np.isinf(phases[1:]) & np.isinf(phases[:-1])] = _COUNTLESS
        return counts * (np.diff(self.pieces_of(t)) == 0)

    def beyond_the_slowest(self, t: Array, counts: Array, most: float) -> Mask:
        """The cells that are left when the `most` slowest waves, for their size, are taken."""
        is_inside = np.diff(self.pieces_of(t)) == 0
        is_first, is_last = ~np.append(False, is_inside[:-1]), ~np.append(is_inside[1:], False)
        rates = counts / np.abs(np.log(np.abs(t[1:] / t[:-1])))
        # Those of sin(ln x) are equally slow everywhere. Then the ones near to 1 are taken.
        rates *= 1 + np.abs(np.log(np.abs(t[1:]))) / 100
        # Waves that reach the last point of a piece go on beyond it.
        rates[(is_first | is_last) & (counts > _FEW_WAVES)] = np.inf
        order = rates.argsort(kind="stable")
        is_left = np.zeros(len(counts), dtype=bool)
        is_left[order] = (counts[order].cumsum() > most) | np.isinf(rates[order])
        return is_left & (counts > 0)

    def follow_waves(self, t: Array, counts: Array, most: float) -> None:
        """Add points along the `most` slowest waves. The cells with the rest are crowded."""
        is_crowded = self.beyond_the_slowest(t, counts, most)
        parts = np.where(is_crowded, 1, np.ceil(PARTS_OF_A_WAVE * counts)).astype(np.intp)
        cell, position = expand(np.maximum(parts - 1, 0))
        new = t[cell] * (t[cell + 1] / t[cell]) ** (uneven(position + 1) / parts[cell])
        self.wave_points = np.union1d(self.wave_points, new)
        # A crowd reaches across the cuts that lie within it.
        is_across = np.diff(self.pieces_of(t)) != 0
        is_crowded[1:-1] |= is_across[1:-1] & is_crowded[:-2] & is_crowded[2:]
        crowds = [
            self._widened(t, first, last)
            for first, last in zip(*runs(is_crowded), strict=True)
            if counts[first:last].sum() > _FEW_WAVES
        ]
        if crowds:
            self._add_crowds(crowds)
        self.add_points(new)

    def pass_over_waves(self, t: Array, cells: Mask) -> None:
        firsts, lasts = runs(cells)
        found = zip(t[firsts].tolist(), t[lasts].tolist(), strict=True)
        self._harmless = _union([*self._harmless, *found])

    def _add_crowds(self, crowds: list[Interval]) -> None:
        self._crowded = _union([*self._crowded, *crowds])
        self.cuts = self.cuts[~self.is_crowded(self.cuts) | (self.cuts == 0)]
        self.places = {x: self.places[x] for x in self.cuts.tolist()}
        borders = [Place(x) for both in self._crowded for x in both]
        new = self._add_cuts(borders)
        self.limits_of_work |= set(new.tolist())
        self.add_points(np.outer(new, _JUST_BESIDE).ravel())  # a zero may lie right before one

    def _widened(self, t: Array, first: int, last: int) -> Interval:
        """The interval from t[first] to t[last], and on to a cut if no point lies between."""
        before = float(self.cuts[self.cuts.searchsorted(t[first]) - 1])
        after = float(self.cuts[self.cuts.searchsorted(t[last])])
        is_first = first == 0 or t[first - 1] < before
        is_last = last + 1 == len(t) or t[last + 1] > after
        return before if is_first else float(t[first]), after if is_last else float(t[last])

    def _is_at_a_cut(self, t: Array, gap: float) -> Mask:
        after = self.cuts[1:-1].searchsorted(t) + 1
        distances = np.minimum(t - self.cuts[after - 1], self.cuts[after] - t)
        return distances <= gap * np.abs(t)


def _union(intervals: list[Interval]) -> list[Interval]:
    joined: list[Interval] = []
    for start, stop in sorted(intervals):
        if joined and start <= joined[-1][1]:
            joined[-1] = joined[-1][0], max(stop, joined[-1][1])
        else:
            joined.append((start, stop))
    return joined


def _is_within(t: Array, intervals: list[Interval]) -> Mask:
    """Whether each point lies strictly inside one of them. They are in order, and apart."""
    if not intervals:
        return np.zeros(len(t), dtype=bool)
    starts, stops = np.array(intervals).T
    last_begun = starts.searchsorted(t) - 1
    return (last_begun >= 0) & (t < stops[last_begun])


def is_central(x: float) -> bool:
    """Whether it is 0 or infinite: a place toward which the points of the grid run out."""
    return x == 0 or math.isinf(x)


def ordinary_points(edges: Array) -> Array:
    """A point well inside each piece, as near in size to 1 as it can be, and no round number."""
    near, far = np.sort(np.abs([edges[:-1], edges[1:]]), axis=0)
    within = near + (far - near) * GOLDEN
    a_little_beyond = (1 + GOLDEN) * near + 2 * GOLDEN
    return np.sign(edges[:-1] + edges[1:]) * np.minimum(within, a_little_beyond)
