"""A formula in ball arithmetic: each value comes with a radius that is certain to hold it.

A ball that is not finite stands for no value, or for none that this precision can find.
"""

import operator
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from functools import lru_cache, reduce
from typing import Any

from flint import arb, ctx, fmpq

from monocore.formula.tree import COMPARE, Node, branches, parameter, substitute

Ball = Any  # flint's arb
OfBalls = Callable[..., Ball]
_LARGEST_SPECIAL = 1e4  # beyond this, the series of special functions can take seconds
_LARGEST_ROOT = 999
_precision = threading.RLock()


class UndecidedError(ArithmeticError):
    """A ball lies on both sides of a step."""


class NoBallVersionError(ArithmeticError):
    """Its argument is the operation."""


@contextmanager
def working_bits(bits: int) -> Iterator[None]:
    """flint's precision is process-wide, and viewers share the process."""
    with _precision:
        before, ctx.prec = ctx.prec, bits
        try:
            yield
        finally:
            ctx.prec = before


def _sign(x: Ball) -> int:
    if x.is_finite() and not (x > 0 or x < 0 or x == 0):
        raise UndecidedError
    if not x.is_finite():
        raise ArithmeticError
    return int(x > 0) - int(x < 0)


def _floor(x: Ball) -> Ball:
    if x.is_finite() and not x.floor().is_exact():
        raise UndecidedError
    return x.floor()


def _odd(function: OfBalls) -> OfBalls:
    """From its half for x ≥ 0, where it rises."""

    def at(x: Ball) -> Ball:
        return x if x == 0 else function(x) if x > 0 else -function(-x)

    return lambda x: at(x) if x > 0 or x < 0 else at(x.lower()).union(at(x.upper()))


def _special(function: OfBalls) -> OfBalls:
    return lambda *xs: function(*xs) if all(abs(x) < _LARGEST_SPECIAL for x in xs) else arb("nan")


def _polygamma(order: Ball, x: Ball) -> Ball:
    if order == 0:
        return x.digamma()
    return (-1) ** (int(order.unique_fmpz()) + 1) * order.fac() * (order + 1).zeta(x)


def _compare(relation: Callable[[int, int], bool]) -> OfBalls:
    return lambda x, y: arb(int(relation(_sign(x - y), 0)))


_SAME_NAME = """sin cos tan cot sec csc asin acos atan sinh cosh tanh coth sech csch asinh acosh
atanh exp sqrt erf erfc erfinv erfcinv gamma rgamma lambertw si"""
BALL_FUNCTIONS: dict[str, Any] = {
    **{name: getattr(arb, name) for name in _SAME_NAME.split()},
    **{op: _compare(relation) for op, relation in COMPARE.items()},
    "+": lambda *xs: reduce(operator.add, xs),
    "*": lambda *xs: reduce(operator.mul, xs),
    "min": lambda *xs: reduce(arb.min, xs),
    "max": lambda *xs: reduce(arb.max, xs),
    "/": operator.truediv,
    "^": lambda x, y: arb(0) if x == 0 and y > 0 else x**y,
    "neg": operator.neg,
    "abs": abs,
    "not": lambda x: 1 - x,
    "ln": arb.log,
    "log": lambda x, base: x.log() / base.log(),
    "cbrt": _odd(lambda x: x.root(3)),
    "sign": lambda x: arb(_sign(x)),
    "heaviside": lambda x: arb(_sign(x) + 1) / 2,
    "floor": _floor,
    "ceil": lambda x: -_floor(-x),
    "trunc": lambda x: arb(0) if abs(x) < 1 else _sign(x) * _floor(abs(x)),
    "round": lambda x: arb(0) if abs(x) < 0.5 else _sign(x) * _floor(abs(x) + 0.5),
    "mod": lambda x, y: x - y * _floor(x / y),
    "lgamma": lambda x: x.lgamma() if x > 0 else abs(x.gamma()).log(),
    "polygamma": _special(_polygamma),
    "besselj": _special(lambda order, x: x.bessel_j(order)),
    "gammainc": _special(lambda a, x: x.gamma_lower(a, regularized=1)),
    "gammaincc": _special(lambda a, x: x.gamma_upper(a, regularized=1)),
    "betainc": _special(lambda a, b, x: x.beta_lower(a, b, regularized=1)),
}
_RATIONAL: dict[str, Any] = {
    "+": lambda *xs: sum(xs),
    "*": lambda *xs: reduce(operator.mul, xs),
    "neg": operator.neg,
    "/": lambda x, y: x / y if y else None,
    "^": lambda x, y: x ** int(y) if y.q == 1 and x and abs(y) * x.height_bits() < 5000 else None,
}


@lru_cache(maxsize=4096)
def rational(node: Node) -> Any:
    """A constant's exact value, if plain arithmetic gives it, and otherwise None."""
    if node.op == "number":
        is_mild = abs(int(node.text.lower().partition("e")[2] or 0)) < 5000
        return fmpq(*Fraction(node.text).as_integer_ratio()) if is_mild else None
    if node.op not in _RATIONAL or node.varies:
        return None
    parts = [rational(arg) for arg in node.args]
    return None if any(part is None for part in parts) else _RATIONAL[node.op](*parts)


def is_real_for_negatives(exponent: Any) -> bool:
    """As the cube root is."""
    return exponent is not None and exponent.q % 2 == 1 and exponent.q <= _LARGEST_ROOT


def ball_function(node: Node, params: Mapping[str, Node]) -> OfBalls:
    """Of the variable. Constants are computed at the precision of this call."""
    if node.op == "variable":
        return lambda t: t
    if node.op == "parameter":
        return ball_function(params[node.text], params)
    if (exact := rational(node)) is not None or not node.args:
        value = _leaf(node) if exact is None else arb(exact)
        return lambda _: value
    if node.op not in (*BALL_FUNCTIONS, "cases", "and", "or"):
        raise NoBallVersionError(node.op)
    parts = [ball_function(arg, params) for arg in node.args]
    if node.op == "cases":
        return _cases(parts, has_rest=branches(node)[1] is not None)
    if node.op in ("and", "or"):
        joined = all if node.op == "and" else any
        return lambda t: arb(int(joined(_sign(part(t)) for part in parts)))
    operation = _power(node.args[1], params) if node.op == "^" else BALL_FUNCTIONS[node.op]
    if len(parts) == 1:
        only = parts[0]
        return lambda t: operation(only(t))
    return lambda t: operation(*[part(t) for part in parts])


def _leaf(node: Node) -> Ball:
    if node.op == "number":
        return arb(node.text)
    return {"pi": arb.pi, "e": arb.const_e}.get(node.text, lambda: arb("nan"))()


def _cases(parts: list[OfBalls], *, has_rest: bool) -> OfBalls:
    def chosen(t: Ball) -> Ball:
        for condition, value in zip(parts[::2], parts[1::2], strict=False):
            if _sign(condition(t)):
                return value(t)
        return parts[-1](t) if has_rest else arb("nan")

    return chosen


def _power(exponent: Node, params: Mapping[str, Node]) -> OfBalls:
    exact = rational(substitute(exponent, {parameter(name): x for name, x in params.items()}))
    if not is_real_for_negatives(exact):
        return BALL_FUNCTIONS["^"]
    # flint gives no power of a ball around 0, so that one goes by its ends.
    odd = _odd(lambda x: x ** (int(exact) if exact.q == 1 else arb(exact)))
    if exact > 0:
        return (lambda x, _: odd(x)) if exact.p % 2 else (lambda x, _: abs(odd(x)))
    return lambda x, _: (
        arb(1) if exact == 0 else (_sign(x) if exact.p % 2 else 1) * abs(x) ** arb(exact)
    )
