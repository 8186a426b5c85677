"""Bounds on all the values that a tree takes on a cell."""

from collections.abc import Callable
from functools import reduce
from typing import Any, NamedTuple

from flint import arb, fmpq

from monocore.exact.proving import intervals
from monocore.exact.proving.intervals import (
    BOTTOM,
    EVERYTHING,
    TOP,
    End,
    Span,
    around,
    as_ball,
    exactly,
    minus,
    negated,
    reciprocal,
    rising,
    times,
)
from monocore.formula.evaluation.balls import (
    BALL_FUNCTIONS,
    NoBallVersionError,
    ball_function,
    is_real_for_negatives,
    rational,
)
from monocore.formula.tree import COMPARE, Node, branches

_ZERO, _ONE = fmpq(0), fmpq(1)
_UNIT, _SIGNED_UNIT, _POSITIVE = Span(_ZERO, _ONE), Span(-_ONE, _ONE), Span(_ZERO, TOP)
_ANGLES = Span(fmpq(-4), fmpq(4))
_LARGEST_EXACT_POWER = 64


class Monotone(NamedTuple):
    """A function that runs one way in its last argument."""

    direction: int
    arguments: Span = EVERYTHING
    values: Span = EVERYTHING


MONOTONE = {
    **dict.fromkeys(("sinh", "asinh", "cbrt"), Monotone(1)),
    **dict.fromkeys(("tanh", "erf"), Monotone(1, values=_SIGNED_UNIT)),
    **dict.fromkeys(("atanh", "erfinv"), Monotone(1, _SIGNED_UNIT)),
    "exp": Monotone(1, values=_POSITIVE),
    "ln": Monotone(1, _POSITIVE),
    "sqrt": Monotone(1, _POSITIVE, _POSITIVE),
    "atan": Monotone(1, values=_ANGLES),
    "asin": Monotone(1, _SIGNED_UNIT, _ANGLES),
    "acos": Monotone(-1, _SIGNED_UNIT, Span(_ZERO, fmpq(4))),
    "acosh": Monotone(1, Span(_ONE, TOP), _POSITIVE),
    "erfc": Monotone(-1, values=Span(_ZERO, fmpq(2))),
    "erfcinv": Monotone(-1, Span(_ZERO, fmpq(2))),
    "lambertw": Monotone(1, Span(fmpq(-3678, 10000), TOP)),
    "gammainc": Monotone(1, _POSITIVE, _UNIT),
    "gammaincc": Monotone(-1, _POSITIVE, _UNIT),
    "betainc": Monotone(1, _UNIT, _UNIT),
}
# Non-decreasing steps, on rationals.
STEP_FUNCTIONS: dict[str, Callable[[End], End]] = {
    "floor": lambda x: x.floor(),
    "ceil": lambda x: x.ceil(),
    "trunc": lambda x: x.trunc(),
    "round": lambda x: _sign(x) * (abs(x) + fmpq(1, 2)).floor(),
    "sign": lambda x: _sign(x),
    "heaviside": lambda x: fmpq(_sign(x) + 1, 2),
}


def _sign(x: End) -> int:
    return int(x > 0) - int(x < 0)


class Ranges:
    """Each bound holds wherever the tree has a value."""

    def __init__(self, cell: Span) -> None:
        self.cell = cell
        self._known: dict[Node, tuple[Span, bool]] = {}
        self._regular = True

    def of(self, node: Node) -> Span:
        if (known := self._known.get(node)) is None:
            outer, self._regular = self._regular, True
            span = self._compute(node)
            known = self._known[node] = span, self._regular and span.is_bounded
            self._regular = outer
        self._regular &= known[1]
        return known[0]

    def is_regular(self, node: Node) -> bool:
        """Whether all its parts are bounded, and all arguments lie where they may."""
        self.of(node)
        return self._known[node][1]

    def _compute(self, node: Node) -> Span:
        op = node.op
        if op == "variable":
            return self.cell
        if (exact := rational(node)) is not None:
            return exactly(exact)
        if not node.args:
            return around(ball_function(node, {})(None))
        if op == "cases":
            return self._cases(node)
        args = [self.of(arg) for arg in node.args]
        if op in ("and", "or", "not"):
            args = [truth("!=", arg) for arg in args]
        if op in _COMBINED:
            return _COMBINED[op](*args)
        if op == "^":
            return self._power(args[0], args[1], fixed=not node.args[1].varies)
        if op in COMPARE:
            return truth(op, minus(*args))
        if op in STEP_FUNCTIONS:
            return _stepped(op, args[0])
        if op == "log":
            return _quotient(self._monotone("ln", args[0]), self._monotone("ln", args[1]))
        if op in MONOTONE:
            return self._monotone(op, *args)
        if op not in BALL_FUNCTIONS:
            raise NoBallVersionError(op)
        return around(BALL_FUNCTIONS[op](*map(as_ball, args)))

    def _cases(self, node: Node) -> Span:
        pairs, rest = branches(node)
        possible = []
        for condition, value in pairs:
            holds = self.of(condition)
            possible += [self.of(value)] if holds.high else []
            if holds.low:
                break
        else:
            possible += [self.of(rest)] if rest else []
            self._regular &= rest is not None
        return reduce(Span.joined, possible) if possible else EVERYTHING

    def _within(self, x: Span, allowed: Span) -> Span | None:
        inside = Span(max(x.low, allowed.low), min(x.high, allowed.high))
        self._regular &= inside == x
        return inside if inside.low <= inside.high else None

    def _monotone(self, op: str, *args: Span) -> Span:
        direction, allowed, values = MONOTONE[op]
        if op == "lambertw" and args[-1].low < allowed.low:  # its true border is irrational
            return EVERYTHING
        if not (x := self._within(args[-1], allowed)) or any(a.low <= 0 for a in args[:-1]):
            return EVERYTHING
        shapes, function = list(map(as_ball, args[:-1])), BALL_FUNCTIONS[op]
        if direction > 0:
            return rising(lambda u: function(*shapes, u), x, values)
        return negated(rising(lambda u: -function(*shapes, u), x, negated(values)))

    def _power(self, x: Span, y: Span, *, fixed: bool) -> Span:
        exact = y.low if fixed and y.low == y.high else None
        if exact is not None and exact.q == 1 and abs(exact) <= _LARGEST_EXACT_POWER:
            power = intervals.whole_power(x, abs(int(exact))) if exact else exactly(1)
            return power if exact >= 0 else reciprocal(power)
        if exact is not None and is_real_for_negatives(exact) and x.low < 0:
            left = self._power(Span(max(-x.high, _ZERO), -x.low), y, fixed=True)
            left = negated(left) if exact.p % 2 else left
            return (
                left.joined(self._power(Span(_ZERO, x.high), y, fixed=True))
                if x.high >= 0
                else left
            )
        if x.low < 0 and exact is None:  # the exponent may be one for which negatives have values
            return EVERYTHING
        if not (base := self._within(x, _POSITIVE)):
            return EVERYTHING
        if base.high == 0:
            return exactly(0) if y.low > 0 else EVERYTHING
        was_regular = self._regular
        logarithm = times(y, rising(arb.log, base))
        self._regular = was_regular and (base.low > 0 or y.low > 0)
        return rising(arb.exp, logarithm, _POSITIVE)


def truth(op: str, gap: Span) -> Span:
    """Of a comparison of `gap` with 0, as 0, 1 or either."""
    signs = range(_sign(gap.low), _sign(gap.high) + 1)
    outcomes = [fmpq(int(COMPARE[op](sign, 0))) for sign in signs]
    return Span(min(outcomes), max(outcomes))


def _stepped(op: str, x: Span) -> Span:
    is_bounded = op in ("sign", "heaviside")
    step = STEP_FUNCTIONS[op]
    return Span(*(end if end in (TOP, BOTTOM) and not is_bounded else fmpq(step(end)) for end in x))


def _remainder(x: Span, y: Span) -> Span:
    if y.holds(0):
        return EVERYTHING
    plain = minus(x, times(y, _stepped("floor", times(x, reciprocal(y)))))
    return Span(max(plain.low, min(y.low, _ZERO)), min(plain.high, max(y.high, _ZERO)))


def _sine(x: Span) -> Span:
    return intervals.wave(x, is_sine=True)


def _cosine(x: Span) -> Span:
    return intervals.wave(x, is_sine=False)


def _cosh(x: Span) -> Span:
    return rising(arb.cosh, intervals.absolute(x), Span(_ONE, TOP))


def _least(*xs: Span) -> Span:
    return Span(min(x.low for x in xs), min(x.high for x in xs))


def _greatest(*xs: Span) -> Span:
    return Span(max(x.low for x in xs), max(x.high for x in xs))


def _quotient(x: Span, y: Span) -> Span:
    # 0 times an unbounded reciprocal would hide that the divisor may be 0.
    return EVERYTHING if y.holds(0) and x == (0, 0) else times(x, reciprocal(y))


_COMBINED: dict[str, Any] = {
    "+": lambda *xs: reduce(intervals.plus, xs),
    "*": lambda *xs: reduce(times, xs),
    "/": _quotient,
    "neg": negated,
    "abs": intervals.absolute,
    "min": _least,
    "max": _greatest,
    "and": _least,
    "or": _greatest,
    "not": lambda x: minus(exactly(1), x),
    "mod": _remainder,
    "sin": _sine,
    "cos": _cosine,
    "tan": lambda x: _quotient(_sine(x), _cosine(x)),
    "cot": lambda x: _quotient(_cosine(x), _sine(x)),
    "sec": lambda x: reciprocal(_cosine(x)),
    "csc": lambda x: reciprocal(_sine(x)),
    "cosh": _cosh,
    "sech": lambda x: reciprocal(_cosh(x)),
    "coth": lambda x: reciprocal(rising(arb.tanh, x, _SIGNED_UNIT)),
    "csch": lambda x: reciprocal(rising(arb.sinh, x)),
}
