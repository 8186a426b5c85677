"""A formula's course, from the signs of its slope between its cuts."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from monocore.analysis.intervals.course import Course
from monocore.analysis.intervals.crowded import CROWDS, crowded_part, with_crowds_settled
from monocore.analysis.intervals.cuts import FEW_WAVES, MANY_WAVES, Cutter
from monocore.analysis.intervals.edges import EdgeFinder, Neighbour, Site
from monocore.analysis.intervals.grid import (
    SearchGrid,
    is_central,
    ordinary_points,
)
from monocore.analysis.intervals.hidden_turns import HiddenTurns
from monocore.analysis.intervals.places import Place
from monocore.analysis.intervals.probe import Probe, Samples
from monocore.analysis.intervals.records import Doubt, Part, Stretch, Undecided
from monocore.analysis.intervals.zeros import search_zeros, zeros_of_factor
from monocore.core.arrays import Array, Mask, runs
from monocore.core.budget import TooIntricateError, Work
from monocore.formula.expansion.derivative import difference_quotient
from monocore.formula.expansion.factors import factors
from monocore.formula.tree import Node

_BESIDE_A_CUT, _BESIDE_ZERO = 1e-9, 1e-30  # so near, missing signs leave nothing undecided
_FEWEST_TO_SHOW_A_PATTERN = 5  # stretches


class Subject(NamedTuple):
    """What is searched, as trees without parameters."""

    function: Node | None  # None if only its slope is given
    slope: Node
    known: Sequence[Stretch] = ()  # by other means; they stand in where no sign is enclosed


def course_of(
    subject: Subject, start: Place, stop: Place, work: Work, until: int | None = None
) -> Course:
    """The course of a function between two places.

    Endless waves are followed only near 0, if it is plain from there that they go on.
    Nor are they followed further once the direction `until` has been seen.
    """
    with np.errstate(all="ignore"):
        course = FormulaSearch(subject, SearchGrid(start, stop), FEW_WAVES, work).course()
        doubts = {part.doubt for part in course.undecided}
        goes_on = Doubt.ENDLESS in doubts or Doubt.CROWDED not in doubts
        shows_a_pattern = len(course.stretches) >= _FEWEST_TO_SHOW_A_PATTERN
        is_plain = shows_a_pattern and math.isinf(stop.x - start.x) and goes_on
        if is_plain or doubts.isdisjoint(CROWDS) or (until and course.goes(until)):
            return course
        try:
            longer = FormulaSearch(subject, SearchGrid(start, stop), MANY_WAVES, work).course()
        except TooIntricateError:
            return course
        has_run_out = any(part.doubt not in (*doubts, *CROWDS) for part in longer.undecided)
        return course if has_run_out else longer


class FormulaSearch:
    def __init__(self, subject: Subject, grid: SearchGrid, most_waves: int, work: Work) -> None:
        function, slope, self._known = subject
        self._grid, self._work = grid, work
        self._function = Probe(function, work) if function else None
        self._slope, self._sign = Probe(slope, work), Probe(slope, work, sign_only=True)
        defined = self._function or self._slope
        Cutter(grid, self._sign.tree, most_waves, work).cut_for(defined.tree)

        changing = [f for f in factors(slope) if f.tree.varies and not f.is_positive]
        searched = [f for f in changing if f.polynomial is None and f.power % 2]
        for factor in changing:
            if factor not in searched:
                grid.add_breakpoints(zeros_of_factor(factor, grid, work))

        if len(searched) > 1:  # the zeros of one may lie too close to those of another
            x = np.unique([p.x for f in searched for p in zeros_of_factor(f, grid, work)])
            grid.add_points(x[:-1] / 2 + x[1:] / 2)

        middles = ordinary_points(grid.cuts)
        self._has_values = defined.has_values(middles) | grid.is_crowded(middles)
        # With no factor to search, each piece has one sign. Only crowded ones need more points.
        points = grid.points if searched else grid.points[grid.is_crowded(grid.points)]
        t = np.union1d(points, middles)
        zeros = search_zeros(self._sign, grid, t[self._has_values[grid.pieces_of(t)]])
        self._samples = zeros.samples
        self._places = {**{p.x: p for p in (*zeros.touches, *zeros.crossings)}, **grid.places}

    def course(self) -> Course:
        found = [part for ends in self._pieces() for part in self._parts(*ends)]
        found = [with_what_is_known(part, self._known) for part in found]
        hidden = HiddenTurns(self._sign, self._slope, self._grid.places)
        parts = [own for part in found for own in hidden.split(part)]
        finder = EdgeFinder(self._function, self._slope)
        sites = [site for site in self._sites(parts) if site.place.x not in hidden.edges]
        edges = [*finder.edges(sites), *hidden.edges.values()]
        isolated = finder.isolated(self._cuts_in_gaps())
        course = Course.of(parts, edges + isolated)
        if not any(part.doubt in CROWDS for part in course.undecided):
            return course
        parts = with_crowds_settled(parts, course, self._grid)
        sites = list(self._sites(parts))
        in_use = {site.place.x for site in sites}
        edges = [edge for edge in edges if edge.x in in_use] + isolated
        return Course.of(parts, edges + finder.edges([s for s in sites if is_central(s.place.x)]))

    def _cuts_in_gaps(self) -> list[Place]:
        """The cuts with no values on either side."""
        lacks_values = np.pad(~self._has_values, 1, constant_values=True)
        is_bare = lacks_values[:-1] & lacks_values[1:] & np.isfinite(self._grid.cuts)
        return [self._grid.places[x] for x in self._grid.cuts[is_bare].tolist()]

    def _pieces(self) -> Iterator[tuple[float, float]]:
        """The intervals between neighbouring places on which it has values."""
        x = np.array(sorted(self._places))
        has_values = self._has_values[self._grid.cuts.searchsorted(x[:-1], side="right") - 1]
        return (ends for ends, has in zip(pairwise(x.tolist()), has_values, strict=True) if has)

    def _parts(self, start: float, stop: float) -> list[Part]:
        """One part, or more if some of the points within have no sign."""
        own = self._samples.at(slice(*self._samples.t.searchsorted([start, stop])))
        if self._grid.has_a_crowd(start, stop):
            return crowded_part(start, stop, own, self._function, self._slope)
        is_known = np.abs(own.sign) == 1
        if not is_known.any():
            direction = self._direction_without_signs(start, stop, own)
            if direction is None:
                return [Undecided(start, stop, Doubt.NOT_ENCLOSED)]
            return [Stretch(start, stop, direction)]
        if is_known.all():
            return [Stretch(start, stop, _usual(own.sign))]

        parts: list[Part] = []
        for low, high in (*_blind_spots(own.t, ~is_known, start, stop), (stop, stop)):
            if start < low:
                within = is_known & (start <= own.t) & (own.t <= low)
                parts.append(Stretch(start, low, _usual(own.sign[within])))
            if low < high:
                parts.append(Undecided(low, high, Doubt.NOT_ENCLOSED))
            start = high
        return parts

    def _direction_without_signs(self, start: float, stop: float, own: Samples) -> int | None:
        """The direction of a piece in which no point showed a rise or a fall."""
        middle = ordinary_points(np.array([start, stop]))
        signs = own.sign if len(own.t) > 1 else self._sign.signs(middle).sign
        if not np.isnan(signs).all():
            direction = _usual(signs[~np.isnan(signs)])
            # A numerator of 0 says nothing where the slope is 0/0, as that of √(x⌊x⌋) − x is.
            if direction or self._slope.has_values(middle).all():
                return direction
        if self._function is None:
            return None
        # The slope's formula may have no value where the function has one, as that of 0^x has not.
        points = self._grid.points
        t = np.union1d(points[(start < points) & (points < stop)], middle)
        t = t[t != 0]  # where the quotient's step is 0
        signs = Probe(difference_quotient(self._function.tree), self._work).sample(t).sign
        return int(signs[0]) if len(signs) and (signs == signs[0]).all() else None

    def _sites(self, parts: Sequence[Part]) -> Iterator[Site]:
        before = {part.stop: Neighbour(part.start, part.direction) for part in parts}
        after = {part.start: Neighbour(part.stop, part.direction) for part in parts}
        for x in sorted({*before, *after}):
            is_a_cut = x in self._grid.places and x not in self._grid.limits_of_work
            yield Site(self._places.get(x) or Place(x), before.get(x), after.get(x), is_a_cut)


def with_what_is_known(part: Part, known: Sequence[Stretch]) -> Part:
    """The part, with a direction if it had none and lies within one of these stretches."""
    around = [s for s in known if s.start <= part.start and part.stop <= s.stop]
    is_settled = isinstance(part, Undecided) and around
    return Stretch(part.start, part.stop, around[0].direction) if is_settled else part


def _usual(signs: Array) -> int:
    """The one sign of a piece's points. A point at its very end may have its neighbour's."""
    return int(signs[len(signs) // 2])


def _blind_spots(
    t: Array, is_missing: Mask, start: float, stop: float
) -> Iterator[tuple[float, float]]:
    """The intervals in which two or more neighbouring points have no sign, or the farthest one."""
    for first, after in zip(*runs(is_missing), strict=True):
        low = float(t[first - 1]) if first else start
        high = float(t[after]) if after < len(t) else stop
        is_slight = high - low < _BESIDE_A_CUT * min(abs(low), abs(high)) + _BESIDE_ZERO
        if (after - first > 1 or math.isinf(high - low)) and not is_slight:
            yield low, high
