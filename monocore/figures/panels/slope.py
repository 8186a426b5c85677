"""The graph of h′, whose signs say where h rises and falls."""

import math
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import numpy as np

from monocore.analysis.intervals.of_problem import SEARCH_WORK, searched_tree
from monocore.analysis.intervals.probe import Probe
from monocore.analysis.intervals.records import Point
from monocore.analysis.intervals.result import MonotoneIntervals
from monocore.core.arrays import Array, Interval
from monocore.core.budget import Work
from monocore.errors import MonocoreError
from monocore.figures.labels import Label
from monocore.figures.model import Panel, Series, padded
from monocore.figures.panels.course import CoursePicture, upright_guides
from monocore.formula.expansion.derivative import rough_slope
from monocore.formula.expansion.flat_branches import with_flat_branches_apart
from monocore.formula.expansion.integrals import integrals_in

SLOPE = Label("$h'$", fallback="h′")
_ACCURACY = 1e-4  # relative
_STEP = 1e-5  # of a difference quotient, as a share of the view
_REACH = 1.5  # spans of the usual values; what lies further out is cut off
_NEGLIGIBLE = 1e-2  # share of the axis
_FEWEST_BETWEEN = 10
_MOST_MARKED = 16


class SlopePicture:
    """The picture of h′, on the same x axis as the picture of h."""

    def __init__(self, course: CoursePicture) -> None:
        self.course, self.found = course, course.found
        a, b = course.view
        self.points = [point for point in self.found.points if a <= point.x <= b]
        places = [point.x for point in self.points]
        self.x = course.dense_around(places)
        self.y = _slopes(self.found, self.x, _STEP * course.length)
        self.y[np.isinf(self.y) | np.isin(self.x, places)] = np.nan  # it may jump at any of them

    def panel(self, *, answers: bool = True) -> Panel:
        if answers:
            series = *self.course.by_direction(self.x, self.y), *self.guides(), self.zeros()
        else:
            series = Series(SLOPE, self.x, self.y, in_legend=False), *self.guides()
        return self.on_its_axes(*(one for one in series if len(one.x)))

    def on_its_axes(self, *series: Series) -> Panel:
        return replace(self.course.on_its_axes(*series), y_range=self.y_range)

    @cached_property
    def y_range(self) -> Interval:
        """The vertical limits: 0, and as much of h′ as does not flatten it between points."""
        is_even = np.isin(self.x, self.course.even) & ~np.isnan(self.y)
        x, values = self.x[is_even], self.y[is_even]
        if len(values) == 0:
            return -1.0, 1.0
        places = [point.x for point in self.points] or [math.nan]
        between = values[(places[0] <= x) & (x <= places[-1])]
        if any(point.kind == "pole" for point in self.points) or len(between) < _FEWEST_BETWEEN:
            usual = np.quantile(values, [0.25, 0.75])
        else:
            usual = np.quantile(between, [0.05, 0.95])
        low, high = min(0, usual[0]), max(0, usual[1])
        reach = _REACH * (high - low) or math.inf
        lowest, highest = max(values.min(), low - reach), min(values.max(), high + reach)
        return padded(min(0, lowest), max(0, highest), 0.13)

    def guides(self) -> tuple[Series, Series]:
        """The x axis, and a line at each pole of h."""
        view = np.array(self.course.view)
        axis = Series(Label("axis"), view, np.zeros(2), "grey", weight=0.5, in_legend=False)
        poles = [point.x for point in self._marked() if point.kind == "pole"]
        return axis, upright_guides(np.array(poles), self.y_range)

    def zeros(self) -> Series:
        """A dot at each point where h′ tends to 0 from both sides."""
        critical = ("maximum", "minimum", "stationary")
        x = np.array([point.x for point in self._marked() if point.kind in critical])
        after = np.clip(self.x.searchsorted(x) + 1, 2, len(self.x) - 1)
        nearest = np.maximum(abs(self.y[after - 2]), abs(self.y[after]))
        x = x[nearest < _NEGLIGIBLE * np.ptp(self.y_range)]
        return Series(Label("zero"), x, np.zeros(len(x)), kind="points", in_legend=False)

    def _marked(self) -> list[Point]:
        return self.points if len(self.points) <= _MOST_MARKED else []


def _slopes(found: MonotoneIntervals, x: Array, step: float) -> Array:
    """h′ from its formula if it has one, or else as a difference quotient. NaN where h is not."""
    low, high = found.domain
    is_inside = (low <= x) & (x <= high)
    with np.errstate(all="ignore"):
        if found.problem:
            is_given, tree = found.problem.given_slope is not None, searched_tree(found.problem)
            with suppress(MonocoreError):  # the derivative may grow too long
                slope = tree if is_given else rough_slope(with_flat_branches_apart(tree))
                if not integrals_in(slope):
                    values, _ = Probe(slope, Work(SEARCH_WORK)).values(x, _ACCURACY)
                    has_h = is_given or ~np.isnan(found.values(x))
                    return np.where(is_inside & has_h, values, np.nan)
        before, after = np.clip([x - step, x + step], low, high)
        quotients = (found.values(after) - found.values(before)) / (after - before)
        return np.where(is_inside, quotients, np.nan)
