"""Intervals with rational ends. Arithmetic on them is exact; flint's balls bound the rest."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from flint import arb, ctx, fmpq

from monocore.formula.evaluation.balls import Ball

End = Any  # flint's fmpq, or an _Infinity


class _Infinity:
    def __init__(self, sign: int) -> None:
        self.sign = sign

    def __neg__(self) -> "_Infinity":
        return BOTTOM if self.sign > 0 else TOP

    def __lt__(self, other: End) -> bool:
        return self.sign < 0 and other is not self

    def __gt__(self, other: End) -> bool:
        return self.sign > 0 and other is not self

    def __le__(self, other: End) -> bool:
        return not self > other

    def __ge__(self, other: End) -> bool:
        return not self < other

    def __add__(self, _: End) -> "_Infinity":
        return self  # a lower end is never TOP, nor an upper one BOTTOM, so the two never meet

    def __mul__(self, other: End) -> End:
        return self if other > 0 else -self if other < 0 else fmpq(0)

    def __float__(self) -> float:
        return self.sign * math.inf

    __radd__, __rmul__ = __add__, __mul__


TOP, BOTTOM = _Infinity(1), _Infinity(-1)


class Span(NamedTuple):
    """All values lie from `low` to `high`. An infinite end is approached, and not taken."""

    low: End
    high: End

    @property
    def is_bounded(self) -> bool:
        return self.low is not BOTTOM and self.high is not TOP

    @property
    def size(self) -> End:
        """The largest absolute value."""
        return max(-self.low, self.high)

    def holds(self, value: End) -> bool:
        return bool(self.low <= value <= self.high)

    def joined(self, other: "Span") -> "Span":
        return Span(min(self.low, other.low), max(self.high, other.high))


EVERYTHING = Span(BOTTOM, TOP)


def exactly(value: float | End) -> Span:
    ratio = fmpq(*value.as_integer_ratio()) if isinstance(value, int | float) else value
    return Span(ratio, ratio)


def around(ball: Ball) -> Span:
    if not ball.is_finite():
        return EVERYTHING
    return Span(_end(ball.lower(), -1), _end(ball.upper(), 1))


def _end(point: Ball, outward: int) -> End:
    """Numbers so small or so large that their digits would be a burden move outward."""
    mantissa, exponent = point.man_exp()
    size, reach = exponent + mantissa.bit_length(), 8 * ctx.prec + 1100
    if abs(size) <= reach:
        return point.fmpq()
    sign = 1 if mantissa > 0 else -1
    if size < 0:
        return sign * fmpq(1, 2**reach) if sign == outward else fmpq(0)
    return sign * TOP if sign == outward else sign * fmpq(2**reach - 1) / 2


def as_ball(x: Span) -> Ball:
    return arb(x.low).union(arb(x.high)) if x.is_bounded else arb("nan")


def _shortened(low: End, high: End) -> Span:
    most = 4 * ctx.prec
    if low is not BOTTOM and low.height_bits() > most:
        low = around(arb(low)).low
    if high is not TOP and high.height_bits() > most:
        high = around(arb(high)).high
    return Span(low, high)


def plus(x: Span, y: Span) -> Span:
    return Span(x.low + y.low, x.high + y.high)


def negated(x: Span) -> Span:
    return Span(-x.high, -x.low)


def minus(x: Span, y: Span) -> Span:
    return plus(x, negated(y))


def times(x: Span, y: Span) -> Span:
    corners = x.low * y.low, x.low * y.high, x.high * y.low, x.high * y.high
    return _shortened(min(corners), max(corners))


def reciprocal(x: Span) -> Span:
    """Of the values other than 0."""
    if x.low < 0 < x.high or x.low == x.high == 0:
        return EVERYTHING
    if x.high <= 0:
        return negated(reciprocal(negated(x)))
    return Span(fmpq(0) if x.high is TOP else 1 / x.high, TOP if x.low == 0 else 1 / x.low)


def absolute(x: Span) -> Span:
    return x if x.low >= 0 else negated(x) if x.high <= 0 else Span(fmpq(0), x.size)


def whole_power(x: Span, exponent: int) -> Span:
    x = absolute(x) if exponent % 2 == 0 else x
    return _shortened(*(end if isinstance(end, _Infinity) else end**exponent for end in x))


def rising(function: Callable[[Ball], Ball], x: Span, values: Span = EVERYTHING) -> Span:
    """For a non-decreasing function, all of whose values are known to lie in `values`."""
    low = BOTTOM if x.low is BOTTOM else around(function(arb(x.low))).low
    high = TOP if x.high is TOP else around(function(arb(x.high))).high
    return Span(max(low, values.low), min(high, values.high))


def wave(x: Span, *, is_sine: bool) -> Span:
    """Its ends' values, and ±1 if a crest or a trough may lie between."""
    if not x.is_bounded:
        return Span(fmpq(-1), fmpq(1))
    first, last = (around((arb.sin if is_sine else arb.cos)(arb(end))) for end in x)
    low, high = first.joined(last)
    start, stop = (around(arb(end) / arb.pi() - (0.5 if is_sine else 0)) for end in x)
    if Span(start.low, stop.high).is_bounded:
        turn, final = start.low.ceil(), stop.high.floor()
        for count in (turn, turn + 1) if x.low != x.high else ():
            if count <= final:
                low, high = (low, fmpq(1)) if count % 2 == 0 else (fmpq(-1), high)
        return Span(max(low, fmpq(-1)), min(high, fmpq(1)))
    return Span(fmpq(-1), fmpq(1))
