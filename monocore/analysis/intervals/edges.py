"""What a formula does at the places where its stretches may end: values, limits and jumps."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from flint import arb

from monocore.analysis.intervals.limits import NEAR, Beside
from monocore.analysis.intervals.places import ROOT_ERROR, Place
from monocore.analysis.intervals.probe import Probe, as_floats
from monocore.analysis.intervals.records import UNKNOWN, Edge, Height
from monocore.core.arrays import Array
from monocore.formula.evaluation.ball_program import ball_program
from monocore.formula.evaluation.balls import working_bits
from monocore.formula.evaluation.float_enclosure import UNDERFLOW
from monocore.formula.evaluation.undecided_steps import STEPS
from monocore.formula.tree import Node

_ACCURATE = 2e-13  # relative; a value in floats with a larger error is computed in balls
_ROUGHEST = 1e-9  # a ball around 0 that is wider says nothing


class Neighbour(NamedTuple):
    """The part on one side of a place."""

    far_end: float
    direction: int | None  # None if it is undecided


class Site(NamedTuple):
    """A place, with the parts beside it. None stands for a side without values."""

    place: Place
    left: Neighbour | None
    right: Neighbour | None
    is_a_cut: bool  # elsewhere the function is smooth


class EdgeFinder:
    """Finds the values and limits at edges. Without a `function`, only its slope is given."""

    def __init__(self, function: Probe | None, slope: Probe) -> None:
        self._function, self._slope = function, slope

    def edges(self, sites: Sequence[Site]) -> list[Edge]:
        x = np.array([site.place.x for site in sites])
        blur = ROOT_ERROR * np.abs(x) + UNDERFLOW
        slopes, slope_errors = self._slope.floats(x, blur)
        heights = self._plain_heights(x, blur)
        found = []
        for site, height, slope, error in zip(sites, heights, slopes, slope_errors, strict=True):
            if math.isinf(site.place.x):
                found.append(self._from_limits(site, None))
                continue
            edge = _continuous(site, height) if height else self._in_balls(site)
            # A turn may lie within rounding of a cut, at which the slope is not quite 0.
            turns = {side.direction for side in (site.left, site.right) if side} == {1, -1}
            is_ordinary = error < abs(slope) and not turns
            found.append(edge if is_ordinary else self._with_slope(edge, site, error < math.inf))
        return found

    def isolated(self, places: Sequence[Place]) -> list[Edge]:
        """An edge at each that has a value though its neighbours have none, as √(−x²) has at 0."""
        function = self._function
        if function is None:
            return []
        values = [(p, _value_at(function, p)) for p in places if _affords(function, p)]
        return [Edge(p.x, _height(value), None, None) for p, value in values if value is not None]

    def _plain_heights(self, x: Array, blur: Array) -> list[Height | None]:
        """The value at each place around which floats enclose the function, and else None."""
        if self._function is None:
            return [None] * len(x)
        is_smooth = np.isfinite(self._function.floats(x, blur)[1])
        values, errors = self._function.floats(x, np.spacing(np.abs(x)) * (x != 0))
        is_plain = is_smooth & (errors <= _ACCURATE * np.abs(values))
        return [
            Height(value, error, is_reached=True) if plain else None
            for value, error, plain in zip(values.tolist(), errors.tolist(), is_plain, strict=True)
        ]

    def _in_balls(self, site: Site) -> Edge:
        if self._function is None:
            return self._of_given_slope(site)
        is_affordable = _affords(self._function, site.place)
        value = _value_at(self._function, site.place) if is_affordable else arb.nan()
        is_known = is_affordable and value is not None
        if not site.is_a_cut or (is_known and not _may_jump(self._function.tree)):
            return _continuous(site, _height(value))
        return self._from_limits(site, value)

    def _of_given_slope(self, site: Site) -> Edge:
        if not site.is_a_cut:
            return _continuous(site, UNKNOWN)
        left, right = (
            self._given_limit(site.place, site.left),
            self._given_limit(site.place, site.right),
        )
        sides = [side for side in (left, right) if side]
        if site.place.is_excluded:
            left, right = (side and side._replace(is_reached=False) for side in (left, right))
            return Edge(site.place.x, None, left, right, step=None)
        if all(side.is_reached for side in sides):
            return _continuous(site, UNKNOWN)
        has_a_pole = any(math.isinf(side.value) for side in sides)
        return Edge(site.place.x, None if has_a_pole else UNKNOWN, left, right, step=None)

    def _given_limit(self, place: Place, side: Neighbour | None) -> Height | None:
        """The limit from one side: reached if the slope has a finite area, and else infinite."""
        if side is None:
            return None
        is_finite = Beside(place, side.far_end).has_a_finite_area(self._slope)
        if is_finite is False and side.direction:
            return Height(math.copysign(math.inf, side.direction * (place.x - side.far_end)))
        return UNKNOWN._replace(is_reached=bool(is_finite))

    def _from_limits(self, site: Site, value: arb | None) -> Edge:
        balls = [
            _limit(self._function, site.place, side, side.direction)
            if self._function and side and side.direction is not None
            else None
            for side in (site.left, site.right)
        ]
        left, right = (
            _height(ball)._replace(is_reached=_agree(ball, value)) if side else None
            for ball, side in zip(balls, (site.left, site.right), strict=True)
        )
        own = None if value is None else _height(value)._replace(is_reached=True)
        # A value that is its limit is known more closely than that.
        left, right = (own if side and side.is_reached else side for side in (left, right))
        return Edge(site.place.x, own, left, right, _step(*balls))

    def _with_slope(self, edge: Edge, site: Site, is_smooth: bool) -> Edge:
        """The same edge, with what the slope does there. In floats that is near 0, or is lost."""
        sides = [side for side in (site.left, site.right) if side]
        directions = {side.direction for side in sides}
        is_continuous = edge.step == 0 if len(sides) == 2 else not edge.jumps_at_an_end
        if not (edge.value and is_continuous) or None in directions or directions == {0}:
            return edge
        if directions == {1, -1} and (is_smooth or not site.is_a_cut):
            return replace(edge, slope="stationary")
        if not is_smooth and _affords(self._slope, site.place):
            value = _value_at(self._slope, site.place)
            is_smooth = value is not None and not _may_jump(self._slope.tree)
        if is_smooth:
            is_zero = _affords(self._slope, site.place) and _value_at(self._slope, site.place) == 0
            return replace(edge, slope="stationary" if is_zero else None)
        limits = [_limit(self._slope, site.place, side) for side in sides]
        before, after = limits[0], limits[-1]
        if before is None or after is None:
            return edge
        if not (before.is_finite() and after.is_finite() and before.overlaps(after)):
            return replace(edge, slope="sharp")
        return replace(edge, slope="stationary" if _height(before).value == 0 else None)


def _continuous(site: Site, height: Height) -> Edge:
    height = height._replace(is_reached=True)
    return Edge(site.place.x, height, height if site.left else None, height if site.right else None)


def _limit(probe: Probe, place: Place, side: Neighbour, direction: int | None = None) -> arb | None:
    return Beside(place, side.far_end).limit(probe, direction)


def _cost(probe: Probe, place: Place) -> float:
    return ball_program(probe.tree).cost(NEAR.bits) + place.cost(NEAR.bits)


def _affords(probe: Probe, place: Place) -> bool:
    return probe.work.affords(2 * _cost(probe, place)) > 0


def _value_at(probe: Probe, place: Place) -> arb | None:
    """The value at the place itself. None if a step of the formula has none."""
    probe.work.spend(_cost(probe, place))
    with working_bits(NEAR.bits):
        [value] = ball_program(probe.tree)([place.ball()], ties=True)
    return value if value.is_finite() else None


def _may_jump(tree: Node) -> bool:
    """Whether a value can differ from its limit: at a step, or where a power is 0^0."""
    return any(
        node.varies and (node.op in STEPS or (node.op == "^" and node.args[1].varies))
        for node in tree.walk()
    )


def _height(ball: arb | None) -> Height:
    """A ball as floats. A number beyond their range is not known."""
    if ball is None or ball.is_nan():
        return UNKNOWN
    if not ball.is_finite():
        return Height(float(ball))
    if ball.contains(0):
        return Height(0.0, float(ball.rad())) if ball.rad() < _ROUGHEST else UNKNOWN
    value, error = as_floats(ball)
    return Height(value, error) if UNDERFLOW < abs(value) < math.inf else UNKNOWN


def _agree(limit: arb | None, value: arb | None) -> bool:
    if limit is None or value is None or not (limit.is_finite() and value.is_finite()):
        return False
    return bool(limit.overlaps(value))


def _step(left: arb | None, right: arb | None) -> int | None:
    if left is None or right is None:
        return None
    return int(right > left) - int(right < left)
