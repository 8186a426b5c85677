"""The tests by which a tree is shown not to fall on one stretch."""

import math
from collections.abc import Iterable
from contextlib import suppress
from enum import Enum, auto

from flint import arb

from monocore.exact.proving.branches import JUMPS, as_quotient, constant, has, settled
from monocore.exact.proving.intervals import Cell, as_ball
from monocore.exact.proving.ranges import Ranges, ranges_at
from monocore.exact.proving.signs import NOT_BELOW_ZERO, SignsOnStretch
from monocore.exact.proving.smoothness import NotSmoothError, smooth_form
from monocore.exact.proving.stretches import Subinterval
from monocore.exact.proving.taylor import NoExpansionError, Taylor
from monocore.formula.evaluation.balls import power_of_minus_one
from monocore.formula.expansion.derivative import relative_slope, slope
from monocore.formula.operations import FUNCTIONS
from monocore.formula.operations.record import Monotone, Staircase
from monocore.formula.tree import Node, replaced

_ORDER = 6  # of a remainder; a higher one allows wider cells, and each costs more
# Whether each argument raises the result or lowers it.
_FIXED_EFFECTS = {"neg": [-1], "<": [-1, 1], "<=": [-1, 1], ">": [1, -1], ">=": [1, -1]}


class Method(Enum):
    """The test that a piece has passed."""

    COMPOSITION = auto()
    ONE_STEP = auto()
    RANGE = auto()
    RELATIVE_RANGE = auto()
    TAYLOR = auto()
    SERIES = auto()
    FACTORS = auto()
    FACTORS_ON_A_TAIL = auto()
    HOSPITAL = auto()
    END_AS_A_TAIL = auto()


def rises(tree: Node, stretch: Subinterval) -> Method | None:
    """How it is shown to be non-decreasing on the closed stretch, wherever it has a value."""
    ranges = stretch.ranges
    if is_built_to_rise(tree, ranges):
        return Method.COMPOSITION
    if has(tree, JUMPS):
        return Method.ONE_STEP if _switches_upward(tree, stretch) else None
    relative = relative_slope(tree) if ranges.of(tree).low >= 0 else None
    is_regular = ranges.is_regular(tree)
    rates = {Method.RANGE: slope(tree), Method.RELATIVE_RANGE: relative} if is_regular else {}
    for method, rate in rates.items():
        if rate and ranges.is_regular(rate) and (sign := ranges.of(rate).sign):
            return method if sign > 0 else None
    if is_regular and (slopes := _slopes_by_taylor(tree, stretch)) is not None:
        if slopes >= 0:
            return Method.TAYLOR
        if slopes < 0 or not _is_level_at_an_end(tree, stretch):
            return None
    for series, side in stretch.series_of(tree):
        change = side * series.drift.relative_size
        if change >= 0 or change < 0:
            return Method.SERIES if change >= 0 else None
    if relative is None or is_regular:
        return None
    # It may vanish faster than any power, as exp(-1/t)/t does.
    is_rising = any(series.relative_size > 0 for series, _ in stretch.series_of(relative))
    return Method.SERIES if is_rising else None


def rises_by_factors(stretch: Subinterval) -> Method | None:
    """The method, if the slope's factors show a rise.

    For a tree that is continuous on the closed stretch, and analytic within.
    """
    if has(stretch.tree, JUMPS) or not stretch.ranges.is_regular(stretch.tree):
        return None
    return Method.FACTORS if factors_show_a_rise(stretch, open_ends=stretch.ends) else None


def factors_show_a_rise(stretch: Subinterval, open_ends: Iterable[Node]) -> bool:
    """Whether it is analytic but at these ends, and its slope's factors give h′ ≥ 0."""
    signs = SignsOnStretch(stretch, open_ends)
    with suppress(NotSmoothError):
        if rate := slope(smooth_form(stretch.tree, signs)):
            return signs.by_factors(smooth_form(rate, signs)) <= NOT_BELOW_ZERO
    return False


def is_built_to_rise(tree: Node, ranges: Ranges) -> bool:
    return 1 in _directions(tree, ranges)


def _slopes_by_taylor(tree: Node, stretch: Subinterval) -> arb | None:
    """Bounds on f'g - fg', which has the sign of h' for h = f/g. None if it is not smooth.

    They come from its Taylor polynomial about the middle. That of h' itself would need far
    narrower cells, since dividing by a range widens every coefficient.
    """
    top, bottom = as_quotient(tree)

    def coefficient(taylor: Taylor, k: int) -> arb:
        # The term of degree i in f and j in g gives (i - j) times their product.
        degrees = ((i, k + 1 - i) for i in range(k + 2))
        terms = ((i - j) * taylor.of(top, i) * taylor.of(bottom, j) for i, j in degrees)
        return arb(sum(terms, arb(0)))

    middle = (stretch.cell.low + stretch.cell.high) / 2
    at_middle, offsets = (
        Taylor(Ranges(Cell(middle, middle))),
        as_ball(stretch.cell.as_range) - middle,
    )
    try:
        slopes = coefficient(Taylor(stretch.ranges), _ORDER)
        for k in reversed(range(_ORDER)):
            slopes = slopes * offsets + coefficient(at_middle, k)
    except NoExpansionError:
        return None
    return slopes


def _is_level_at_an_end(tree: Node, stretch: Subinterval) -> bool:
    return any(arb(Taylor(ranges_at(end)).of(tree, 1)).contains(0) for end in stretch.ends)


def _switches_upward(tree: Node, stretch: Subinterval) -> bool:
    """Whether its one step turns over once and upward, with a rising tree before and after it."""
    ranges = stretch.ranges
    steps = {node for node in tree.walk() if node.varies and node.op in JUMPS - {"cases"}}
    if len(steps) != 1 or not ranges.is_regular(tree):
        return False
    (step,) = steps
    values, directions = ranges.of(step).bounded, _directions(step, ranges)
    if not directions or values is None:
        return False
    if not (step.is_condition or (step.op in ("floor", "ceil") and values.width == 1)):
        return False
    levels = (values.low, values.high) if 1 in directions else (values.high, values.low)
    before, after = (settled(replaced(tree, step, constant(level)), ranges) for level in levels)
    if has(before, JUMPS) or has(after, JUMPS) or ranges.of(after - before).low < 0:
        return False
    return bool(rises(before, stretch) and rises(after, stretch))


def _directions(node: Node, ranges: Ranges) -> set[int]:
    """1 if it is built so that it cannot fall, and -1 if so that it cannot rise."""
    if not node.varies:
        return {1, -1}
    if node.op == "variable":
        return {1}
    found = {1, -1}
    for effect, arg in zip(_effects(node, ranges), node.args, strict=True):
        if arg.varies:
            found &= {effect * direction for direction in _directions(arg, ranges)}
    return found


def _effects(node: Node, ranges: Ranges) -> list[int]:
    """The operation's direction in each argument: 1, -1, or 0 if it has none."""
    op, count = node.op, len(node.args)
    shape = FUNCTIONS[op].shape if op in FUNCTIONS else None
    if op in ("+", "min", "max") or isinstance(shape, Staircase):
        return [1] * count
    if op in _FIXED_EFFECTS:
        return _FIXED_EFFECTS[op]
    if isinstance(shape, Monotone):
        return [0] * (count - 1) + [shape.direction]
    if op not in ("*", "/", "^"):
        return [0] * count

    signs = [ranges.of(arg).sign for arg in node.args]
    if op == "*":
        return [math.prod(signs[:i] + signs[i + 1 :]) for i in range(count)]
    first, second = signs
    if op == "/":
        return [second, -first if second else 0]
    exponent = node.args[1]
    if not exponent.varies and ranges.of(exponent).low > 0 and power_of_minus_one(exponent) < 0:
        return [1, 0]
    return [second if first > 0 else 0, 0]
