"""The period of a formula's slope, and the stretch of its course that repeats."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from flint import arb

from monocore.analysis.intervals.course import Course
from monocore.core.arrays import GOLDEN
from monocore.formula.evaluation.ball_program import ball_program
from monocore.formula.evaluation.balls import working_bits
from monocore.formula.evaluation.undecided_steps import STEPS
from monocore.formula.expansion.derivative import slope
from monocore.formula.expansion.integrals import integrals_in
from monocore.formula.tree import Node

_BITS, _SAME = 256, 2.0**-150  # two balls that are so close, relatively, count as one number
_WAVES = ("sin", "cos", "tan", "cot", "sec", "csc")
_STAIRS = ("floor", "ceil")
_LARGEST_MULTIPLE = 1000  # of one part's period, in the period of them all
_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31)
_MOST_DIVISIONS = 8  # what repeats still faster is a straight line in disguise
_TRIAL_POINTS = 12
_SAME_PLACE = 1e-9  # of a period


class Cycle(NamedTuple):
    """One period of a course, from one of its places to the same place in the next."""

    start: float
    stop: float
    period: float
    drifts: bool  # the values are higher or lower in the next period


class _NotPeriodicError(Exception):
    pass


def period_of(tree: Node, course: Course, *, is_slope: bool) -> float | None:
    """The least period of the slope of a tree without parameters, or of a tree that is a slope.

    Its form shows a period, and trials show whether a whole part of that is one too.
    """
    trees = [(tree, is_slope)]
    if not is_slope and not any(node.op in STEPS for node in tree.walk()) and (rate := slope(tree)):
        trees.append((rate, True))  # that of ∫ sin is periodic in its form, and so is no step lost
    for candidate, is_periodic in trees:
        if integrals_in(candidate):
            continue
        try:
            with working_bits(_BITS):
                return _least_period(candidate, course, is_periodic)
        except _NotPeriodicError:
            continue
    return None


def cycle_of(course: Course, period: float) -> Cycle | None:
    """The one that holds 0, or is nearest to it. None if nothing happens in it, or is undecided."""
    low, high = course.span
    inner = [p.x for p in course.points if low < p.x < high and p.x in course.edges]
    places = [x for x in inner if x in course.places] or inner
    # It should begin after a gap, and never with one.
    starts = [x for x in places if course.edges[x].right] or places
    starts = [x for x in starts if not course.edges[x].left] or starts
    near = min(max(0.0, low), high - period)
    for start in sorted(starts, key=lambda x: (x > near, abs(x - near))):
        stop = _same_place(start + period, inner, period)
        is_decided = not any(p.start < start + period and start < p.stop for p in course.undecided)
        if stop is not None and is_decided:
            return Cycle(start, stop, period, _drifts(course, start, stop))
    return None


def _drifts(course: Course, start: float, stop: float) -> bool:
    """Whether the values differ from one period to the next, or are not known to agree."""
    values = {x: edge.value for x, edge in course.edges.items() if edge.value}
    known = [x for x, value in values.items() if value.is_known]
    for x in (x for x in known if start <= x < stop):
        if (later := _same_place(x + stop - start, known, stop - start)) is not None:
            first, second = values[x], values[later]
            return abs(first.value - second.value) > 4 * (first.error + second.error)
    return True


def _same_place(x: float, places: Sequence[float], period: float) -> float | None:
    near = (other for other in places if abs(other - x) <= _SAME_PLACE * period)
    return min(near, key=lambda other: abs(other - x), default=None)


def _least_period(tree: Node, course: Course, is_periodic: bool) -> float:
    periods: list[arb] = []
    rate = _rate(tree, periods)
    if not periods or (is_periodic and not _is_zero(rate)):
        raise _NotPeriodicError
    period, divisions = _common_multiple(periods), 0
    for prime in _PRIMES:
        while _repeats(tree, rate, period / prime) and _points_repeat(course, period / prime):
            period, divisions = period / prime, divisions + 1
            if divisions > _MOST_DIVISIONS:
                raise _NotPeriodicError
    return float(period)


def _rate(node: Node, periods: list[arb]) -> arb:
    """The r for which the tree is r·x plus something periodic, whose parts' periods are added."""
    if not node.varies:
        return arb(0)
    if node.op == "variable":
        return arb(1)
    rates = [_rate(arg, periods) for arg in node.args]
    if all(map(_is_zero, rates)):
        return arb(0)
    if node.op in ("+", "neg"):
        return sum(rates, arb(0)) * (-1 if node.op == "neg" else 1)
    varying = [i for i, arg in enumerate(node.args) if arg.varies]
    if varying != [0] and not (node.op == "*" and len(varying) == 1):
        raise _NotPeriodicError
    rate = rates[varying[0]]
    constant = math.prod((_value(arg) for arg in node.args if not arg.varies), start=arb(1))
    if node.op in ("*", "/"):
        return rate * constant if node.op == "*" else rate / constant
    if node.op not in (*_WAVES, *_STAIRS, "mod"):
        raise _NotPeriodicError
    periods.append(abs((2 * arb.pi() if node.op in _WAVES else constant) / rate))
    return rate if node.op in _STAIRS else arb(0)


def _value(constant: Node) -> arb:
    return ball_program(constant)([arb.nan()])[0]


def _is_zero(number: arb) -> bool:
    return number.contains(0) and number.rad() < _SAME


def _common_multiple(periods: list[arb]) -> arb:
    total = periods[0]
    for period in periods:
        if not (period.is_finite() and period > 0):
            raise _NotPeriodicError
        ratio = Fraction(float(period / total)).limit_denominator(_LARGEST_MULTIPLE)
        if not (ratio and _is_zero(period / total * ratio.denominator - ratio.numerator)):
            raise _NotPeriodicError
        total *= ratio.numerator
    return total


def _repeats(tree: Node, rate: arb, shift: arb) -> bool:
    """Whether this shift adds just its share of the drift, at some points that are not special."""
    points = [shift * (k + k * GOLDEN % 1) for k in range(1, _TRIAL_POINTS + 1)]
    before, after = (ball_program(tree)(x) for x in (points, [x + shift for x in points]))
    pairs = [(y, z) for y, z in zip(before, after, strict=True) if y.is_finite() or z.is_finite()]
    misses = [z - y - rate * shift for y, z in pairs]
    return bool(misses) and all(miss.is_finite() and miss.contains(0) for miss in misses)


def _points_repeat(course: Course, shift: arb) -> bool:
    """Trials miss lone holes and narrow steps. The course has them."""
    low, high = course.span
    places = sorted((p.x for p in course.points if low < p.x < high), key=abs)
    period = float(shift)
    return all(
        _same_place(x + period, places, period) is not None
        for x in places[: len(places) // 2]
        if x + period < max(places)
    )
