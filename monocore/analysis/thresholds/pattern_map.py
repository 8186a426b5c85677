"""The regions of a rectangle of two parameters on which the pattern stays the same.

A lattice is made finer wherever neighbours differ. The slope's signs propose its patterns, and
searches for intervals check them. If one disagrees, the whole lattice comes from searches.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from monocore.analysis.intervals.of_problem import SEARCH_WORK
from monocore.analysis.thresholds.moving_powers import MovingPowers
from monocore.analysis.thresholds.patterns import UNDECIDED, Readings, Runner, reading_at, run_here
from monocore.analysis.thresholds.rough_patterns import rough_patterns
from monocore.analysis.thresholds.sampled_slope import SampledSlope
from monocore.core.arrays import Array, Interval, Mask
from monocore.formula.expansion.expand import count_parameters
from monocore.formula.problem import Problem, read_value

Lattice = NDArray[Any]  # of patterns, row by row from the bottom

_MOST_WORK = 30 * SEARCH_WORK
_FIRST_STEPS = 8
# The steps of a lattice along each side: up to which it is filled, and up to which it is refined.
_PROPOSED_STEPS, _SEARCHED_STEPS = (32, 512), (16, 256)
_SMOOTH_STEPS = 64  # with fewer, the edges are called rough
_SPARSE_STEPS = 32  # with fewer, whole regions may be missing
_MOST_PROPOSED = 12  # patterns; more are likely to be waves that the points do not resolve
_CHECKS_ALONG_A_SIDE, _CHECKS_AT_EDGES, _MOST_CHECKED_REGIONS = 5, 24, 24
_BESIDE_AN_EDGE = 4  # steps
_MOST_UNDECIDED = 0.25  # of the checks
# At both ends of each axis, in lengths. They keep the lattice off round values and off a = b,
# where a pattern may hold on a line alone.
_INSETS = (1.37e-4, 0.71e-4), (0.93e-4, 1.79e-4)


@dataclass(frozen=True, eq=False)
class PatternRegions:
    """A square lattice of patterns that spans the rectangle."""

    lattice: Lattice
    has_branches: bool = False
    is_unchecked: bool = False  # in places, where the searches were undecided
    blindest: tuple[float, float] | None = None  # the shares at which a proposal saw least

    @property
    def is_rough(self) -> bool:
        return len(self.lattice) <= _SMOOTH_STEPS

    @property
    def reservations(self) -> list[str]:
        """What the map's heading warns of, in a few words each."""
        size, words = len(self.lattice), []
        if self.has_branches:
            words.append("branch by branch")
        if self.is_unchecked:
            words.append("partly unchecked")
        if size <= _SPARSE_STEPS:
            words.append(f"only {size} × {size} points")
        elif self.is_rough:
            words.append("rough edges")
        return words


@dataclass(frozen=True)
class PatternMap:
    """The question for a map. The first parameter runs across, and the second up."""

    problem: Problem
    names: tuple[str, str]
    over: tuple[Interval, Interval]

    def regions(
        self, proposal: PatternRegions | None, run: Runner = run_here, *, roughly: bool = False
    ) -> PatternRegions:
        """The proposed regions if searches for intervals bear them out, and otherwise theirs.

        With `roughly`, theirs are refined only once.
        """
        problem = self._at_a_corner
        axes = zip(self.names, self.over, strict=True)
        moving = tuple(run(MovingPowers, problem, name, over) for name, over in axes)
        readings = Readings(partial(run, reading_at, problem, moving), _MOST_WORK)
        known: dict[tuple[float, ...], str] = {}  # a count of terms is the same on many points

        def searched(shares: Array) -> list[str]:
            points = [tuple(point) for point in self._values(shares).tolist()]
            for point in points:
                if point not in known:
                    known[point] = readings(*point)
            return [known[point] for point in points]

        if proposal and _is_borne_out(proposal, searched):
            is_unchecked = UNDECIDED in known.values()
            return replace(proposal, has_branches=readings.has_branches, is_unchecked=is_unchecked)
        filled, finest = _SEARCHED_STEPS
        lattice = _refined(searched, filled, 2 * filled if roughly else finest, readings.affords)
        return PatternRegions(lattice, readings.has_branches)

    def proposal(self) -> PatternRegions | None:
        """The regions by the slope's signs alone. None if it may jump, or has too many turns."""
        slope = SampledSlope.of(self._at_a_corner, set(self.names))
        if slope is None or slope.stepped:
            return None
        seen: set[str] = set()
        blind: dict[float, tuple[float, float]] = {}

        def proposed(shares: Array) -> list[str]:
            values = dict(zip(self.names, self._values(shares).T, strict=True))
            patterns, counts = rough_patterns(slope, values)
            seen.update(patterns)
            blind.setdefault(counts.max(), tuple(shares[counts.argmax()]))
            return patterns

        lattice = _refined(proposed, *_PROPOSED_STEPS, lambda _: len(seen) <= _MOST_PROPOSED)
        if len(seen) > _MOST_PROPOSED:
            return None
        return PatternRegions(lattice, blindest=blind[max(blind)])

    @property
    def _at_a_corner(self) -> Problem:
        problem = self.problem
        for name, (_, high) in zip(self.names, self.over, strict=True):
            problem = problem.with_value(name, read_value(high, name))
        return problem

    def _values(self, shares: Array) -> Array:
        """The parameters' values at rows of (across, up) shares of the rectangle."""
        counts, columns = count_parameters(self.problem.formula.tree), []
        for side, (low, high) in enumerate(self.over):
            first, last = _INSETS[side]
            values = low + (high - low) * (first + (1 - first - last) * shares[:, side])
            columns.append(np.rint(values) if self.names[side] in counts else values)
        return np.column_stack(columns)


def _refined(
    patterns_at: Callable[[Array], list[str]],
    filled: int,
    finest: int,
    affords: Callable[[int], bool],
) -> Lattice:
    """A lattice whose steps are halved, for as long as so many new points can be afforded."""
    everywhere = np.ones((_FIRST_STEPS + 1, _FIRST_STEPS + 1), dtype=bool)
    lattice = np.array(patterns_at(_shares(everywhere)), dtype=object).reshape(everywhere.shape)
    while (steps := len(lattice) - 1) < finest:
        corner = lattice[:-1, :-1]
        is_split = (corner != lattice[1:, :-1]) | (corner != lattice[:-1, 1:])
        is_split |= (corner != lattice[1:, 1:]) | (steps < filled)
        is_new = _new_points(is_split)
        if not affords(int(is_new.sum())):
            break
        lattice = lattice.repeat(2, axis=0).repeat(2, axis=1)[:-1, :-1]
        is_known = np.zeros_like(is_new)
        # A narrow region may run on between the corners of the next cell, which is then split too.
        while is_new.any() and affords(int(is_new.sum())):
            lattice[is_new] = patterns_at(_shares(is_new))
            is_known |= is_new
            is_new = _new_points(_has_a_differing_side(lattice, is_known)) & ~is_known
    return lattice


def _has_a_differing_side(lattice: Lattice, is_known: Mask) -> Mask:
    """A mask of the cells, two steps wide, in which the middle of a side is unlike a corner."""
    corner = lattice[:-1:2, :-1:2]
    differs = np.zeros(corner.shape, dtype=bool)
    bottom, top = np.s_[:-1:2, 1::2], np.s_[2::2, 1::2]
    left, right = np.s_[1::2, :-1:2], np.s_[1::2, 2::2]
    for side in (bottom, top, left, right):
        known = is_known[side]
        differs[known] |= lattice[side][known] != corner[known]
    return differs


def _new_points(is_split: Mask) -> Mask:
    """The middles of these cells and of their sides, on a lattice with half the step."""
    size = 2 * len(is_split) + 1
    is_new = np.zeros((size, size), dtype=bool)
    rows, columns = np.nonzero(is_split)
    for up, across in ((1, 1), (0, 1), (2, 1), (1, 0), (1, 2)):
        is_new[2 * rows + up, 2 * columns + across] = True
    return is_new


def _shares(chosen: Mask) -> Array:
    """The (across, up) shares of the chosen points of a lattice."""
    return np.argwhere(chosen)[:, ::-1] / (len(chosen) - 1)


def _is_borne_out(proposal: PatternRegions, searched: Callable[[Array], list[str]]) -> bool:
    """Whether searches agree: all over, deep in each region, and on both sides of the edges.

    A few may be undecided, if others find each pattern.
    """
    from scipy.ndimage import distance_transform_edt, label, maximum_position

    lattice, steps = proposal.lattice, len(proposal.lattice) - 1
    depth, deepest = np.zeros(lattice.shape), []
    for pattern in set(lattice.flat):
        is_inside = lattice == pattern
        depth += steps if is_inside.all() else distance_transform_edt(is_inside)
        parts, count = label(is_inside)
        deepest += maximum_position(depth, parts, range(1, count + 1))

    is_checked = np.zeros(lattice.shape, dtype=bool)
    spread = np.linspace(0, steps, _CHECKS_ALONG_A_SIDE, dtype=int)
    is_checked[np.ix_(spread, spread)] = True
    if proposal.blindest:  # where it is likeliest to have no values
        across, up = (round(share * steps) for share in proposal.blindest)
        is_checked[up, across] = True
    beside = np.argwhere(np.ceil(depth) == _BESIDE_AN_EDGE + 1)
    # A fixed seed, since an even stride would keep to one side of a straight edge.
    is_checked[tuple(np.random.default_rng(0).permutation(beside)[:_CHECKS_AT_EDGES].T)] = True
    is_checked &= depth > _BESIDE_AN_EDGE  # nearer than that, an edge may be misplaced
    deepest = [point for point in deepest if depth[point] >= 2]  # the rest are too thin to be drawn
    if len(deepest) > _MOST_CHECKED_REGIONS:
        return False
    for point in deepest:
        is_checked[point] = True
    found = []
    for shares, pattern in zip(_shares(is_checked), lattice[is_checked], strict=True):
        [reading] = searched(shares[None])
        if reading not in (pattern, UNDECIDED):
            return False
        found.append(reading)
    are_all_found = set(lattice[is_checked]) <= set(found)
    return are_all_found and found.count(UNDECIDED) <= _MOST_UNDECIDED * len(found)
