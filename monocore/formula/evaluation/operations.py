"""One operation on arrays, which also carries their rounding errors or their slopes."""

from collections.abc import Callable, Sequence
from functools import lru_cache, partial, reduce
from typing import Any

import numpy as np

from monocore.core.arrays import EPSILON
from monocore.formula.functions import FUNCTIONS, odd_root_sign
from monocore.formula.tree import COMPARISONS, Node

Tracked = tuple[Any, Any]  # a value, with its rounding error or its slope; None stands for 0
_COMPARE = dict(
    zip(
        COMPARISONS,
        (np.less, np.less_equal, np.greater, np.greater_equal, np.equal, np.not_equal),
        strict=True,
    )
)
_WAVES = ("sin", "cos")
_DIFFERENCE_STEP = 1e-5  # relative; a central difference then has ten digits
_odd_root_sign = lru_cache(maxsize=1024)(odd_root_sign)


def operate(node: Node, args: list[Tracked], slopes: bool) -> Tracked:
    op, (x, dx) = node.op, args[0]
    if op == "neg":
        return -x, -dx if slopes and dx is not None else dx
    if op in ("+", "*"):
        return reduce(lambda left, right: binary(op, left, right, slopes), args)
    if op in ("/", "mod", "log"):
        return binary(op, args[0], args[1], slopes)
    if op == "^":
        return _power(args[0], args[1], slopes, fixed=not node.args[1].varies)
    if op in FUNCTIONS:
        return _apply(op, args, slopes)
    if op == "antiderivative":
        value, error, slope = node.table.at(x)
        return chain_rule(value, [(dx, lambda: slope)], slopes, error)
    if op in ("min", "max"):
        return reduce(lambda left, right: _extreme(op, left, right), args)
    if op == "cases":
        result = args[-1] if len(args) % 2 else (np.nan, None)
        for position in reversed(range(0, len(args) - 1, 2)):
            condition = args[position][0]
            value, extra = choose(condition == 1, args[position + 1], result)
            result = value + 0 * condition, extra  # an undefined condition leaves it undefined
        return result
    return _truth(op, [value for value, _ in args]), None


def _apply(name: str, args: list[Tracked], slopes: bool) -> Tracked:
    function, values = FUNCTIONS[name], [value for value, _ in args]
    value = function.value(*values)
    if function.slope is None:
        return value, None
    terms: list[Any] = [(args[-1][1], partial(function.slope, *values, value))]
    for position, (_, change) in enumerate(args[:-1]):
        if np.ndim(values[position]):  # the rounding of a constant one is part of the function's
            terms.append((change, partial(_difference_quotient, function.value, values, position)))
    error = (
        EPSILON * function.rounding(*values, value) if function.rounding and not slopes else None
    )
    value, change = chain_rule(value, terms, slopes, error)
    # However wrong the phase is, as in cos(3^200 t), a wave is off by no more than its height.
    return value, np.minimum(change, 2.0) if name in _WAVES and not slopes else change


def _difference_quotient(function: Callable[..., Any], values: list[Any], position: int) -> Any:
    before, x, after = values[:position], values[position], values[position + 1 :]
    step = _DIFFERENCE_STEP * (abs(x) + _DIFFERENCE_STEP)
    slope = (function(*before, x + step, *after) - function(*before, x - step, *after)) / (2 * step)
    return np.where(np.isnan(slope), 0.0, slope)  # an order that must be whole has no neighbours


def binary(op: str, left: Tracked, right: Tracked, slopes: bool) -> Tracked:
    (x, dx), (y, dy) = left, right
    if op == "+":
        return chain_rule(x + y, [(dx, None), (dy, None)], slopes)
    if op == "*":
        return chain_rule(x * y, [(dx, lambda: y), (dy, lambda: x)], slopes)
    if op == "mod":
        return chain_rule(np.mod(x, y), [(dx, None), (dy, lambda: -np.floor(x / y))], slopes)
    if op == "log":
        return binary("/", _apply("ln", [left], slopes), _apply("ln", [right], slopes), slopes)
    value = np.divide(x, y)
    return chain_rule(value, [(dx, lambda: 1 / y), (dy, lambda: -value / y)], slopes)


def _power(base: Tracked, exponent: Tracked, slopes: bool, *, fixed: bool) -> Tracked:
    (x, dx), (y, dy) = base, exponent
    if fixed and np.ndim(y) == 0 and y == 2:
        return chain_rule(x * x, [(dx, lambda: 2 * x)], slopes)
    if fixed and np.any(x < 0):
        sign = np.vectorize(_odd_root_sign)(y) if np.ndim(y) else _odd_root_sign(float(y))
        value = np.abs(x) ** y * np.where(x < 0, sign, 1.0)
    else:
        value = np.power(x, y)
    terms = [
        (dx, lambda: np.where(x == 0, y * np.power(0.0, y - 1), y * value / x)),
        (dy, lambda: value * np.log(np.abs(x) + 1e-300)),
    ]
    return chain_rule(value, terms, slopes)


def chain_rule(
    value: Any,
    terms: Sequence[tuple[Any, Callable[[], Any] | None]],
    slopes: bool,
    error: Any = None,
) -> Tracked:
    """Add up each argument's change times its partial derivative (None for 1).

    `error` is the operation's own, if that is more than one rounding.
    """
    total = None if slopes else EPSILON * abs(value) if error is None else error
    for change, factor in terms:
        if change is not None:
            term = change
            if factor is not None:
                term = change * (factor() if slopes else abs(factor()))
            total = term if total is None else total + term
    return value, total


def choose(first_wins: Any, first: Tracked, second: Tracked) -> Tracked:
    extras = [0.0 if extra is None else extra for _, extra in (first, second)]
    return np.where(first_wins, first[0], second[0]), np.where(first_wins, *extras)


def _extreme(op: str, left: Tracked, right: Tracked) -> Tracked:
    wins = left[0] < right[0] if op == "min" else left[0] > right[0]
    return choose(wins | np.isnan(left[0]), left, right)


def _truth(op: str, values: list[Any]) -> Any:
    """1 or 0, or NaN where the answer depends on an undefined value."""
    if op == "not":
        return np.where(np.isnan(values[0]), np.nan, values[0] == 0)
    x, y = values
    unknown = np.isnan(x) | np.isnan(y)
    if op == "and":
        return np.where((x == 0) | (y == 0), 0.0, np.where(unknown, np.nan, 1.0))
    if op == "or":
        return np.where((abs(x) > 0) | (abs(y) > 0), 1.0, np.where(unknown, np.nan, 0.0))
    return np.where(unknown, np.nan, _COMPARE[op](x, y))
