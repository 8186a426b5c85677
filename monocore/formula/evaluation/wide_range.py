"""Arithmetic with the digits of floats and no limit on the exponent.

It is used at the points where a step on the way is huge or tiny, as in x^200 exp(-x)/200!.
"""

import math
from collections.abc import Iterator, Sequence
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from monocore.core.arrays import EPSILON, TINIEST
from monocore.formula.evaluation.operations import Tracked, binary, chain_rule, choose, operate
from monocore.formula.functions import FUNCTIONS
from monocore.formula.tree import COMPARISONS, VARIABLE, Node, apply

HUGE, _TINY = 1e100, 1e-100  # three factors within these stay within floats
_PLAIN = 900  # within this many powers of 2, a float has all its digits and room for its error
_LONG_PRODUCT = 8  # so many ordinary factors can overflow too
_LN_2 = math.log(2)
_ROOTS = {"sqrt": 1 / 2, "cbrt": 1 / 3}
_KEEPS_SMALL = ("+", "*", "neg", "abs", "min", "max", "cases")  # an underflow below does no harm


class Scaled(NamedTuple):
    """`value` and `change` are to be multiplied by 2**exponent."""

    value: Any
    change: Any
    exponent: Any

    def plain(self, exponent: Any = 0.0) -> Tracked:
        """As floats, in units of 2**exponent."""
        shift = np.clip(np.nan_to_num(self.exponent - exponent), -4000, 4000).astype(np.int32)
        change = None if self.change is None else np.ldexp(self.change, shift)
        return np.ldexp(self.value, shift), change

    @property
    def logarithm(self) -> Any:
        return np.log(abs(self.value)) + self.exponent * _LN_2

    @property
    def is_plain(self) -> Any:
        return (abs(self.exponent) < _PLAIN) | (self.value == 0)


def scaled(number: Tracked, exponent: Any = 0.0) -> Scaled:
    value, shift = np.frexp(number[0])
    # Kept finite, the error of a number that is far too small vanishes along with it.
    change = None if number[1] is None else np.clip(np.ldexp(number[1], -shift), -1e300, 1e300)
    return Scaled(value, change, exponent + shift)


def watched(nodes: Sequence[Node]) -> Iterator[tuple[Node, float]]:
    """The nodes that could leave the range, each with the size below which that would matter."""
    if not any(map(_can_leave_range, nodes)):
        return
    magnified: set[Node] = set()
    for node in reversed(nodes):
        if _can_leave_range(node) or node.op == "*":
            yield node, _TINY if node in magnified else 0.0
        if node in magnified or node.op not in _KEEPS_SMALL:
            magnified.update(node.args[node.op == "/" and node not in magnified :])


def _can_leave_range(node: Node) -> bool:
    if node.op == "number":
        return float(node.text) > HUGE or 0 < float(node.text) < _TINY
    if node.op == "^":
        return node.args[1].whole is None or abs(node.args[1].whole) > 3
    if node.op == "*":
        return len(node.args) > _LONG_PRODUCT
    return node.op in FUNCTIONS and FUNCTIONS[node.op].logarithm is not None


def operate_scaled(node: Node, args: list[Scaled], slopes: bool) -> Scaled:
    op, first = node.op, args[0]
    if op in ("+", "*", "/", "min", "max"):
        return reduce(lambda left, right: _binary(op, left, right, slopes), args)
    if op in ("neg", "abs", "sign", "heaviside", "and", "or", "not"):
        exponent = first.exponent if op in ("neg", "abs") else 0.0
        return scaled(operate(node, [arg[:2] for arg in args], slopes), exponent)
    if op in COMPARISONS:
        return scaled(operate(node, _aligned(*args)[:2], slopes))
    if op == "cases":
        return _cases(node, args, slopes)
    if op == "log":
        top, bottom = (operate_scaled(apply("ln", VARIABLE), [arg], slopes) for arg in args)
        return _binary("/", top, bottom, slopes)
    floats = [_as_argument(arg, slopes) for arg in args]
    result = operate(node, floats, slopes)
    if op == "ln":
        size = np.where(first.value > 0, first.logarithm, np.nan)
        wide = chain_rule(size, [(first.change, lambda: 1 / first.value)], slopes)
        return scaled(choose(first.is_plain, result, wide))
    if op == "^" or op in _ROOTS:
        return _power(node, first, floats, result, slopes)
    if op in FUNCTIONS and FUNCTIONS[op].slope:
        return _function(op, args[-1], floats, result, slopes)
    return scaled(result)


def _binary(op: str, left: Scaled, right: Scaled, slopes: bool) -> Scaled:
    if op in ("*", "/"):
        exponent = left.exponent + (right.exponent if op == "*" else -right.exponent)
        return scaled(binary(op, left[:2], right[:2], slopes), exponent)
    first, second, exponent = _aligned(left, right)
    if op == "+":
        return scaled(binary(op, first, second, slopes), exponent)
    wins = first[0] < second[0] if op == "min" else first[0] > second[0]
    return _either(wins | np.isnan(left.value), left, right)


def _aligned(left: Scaled, right: Scaled) -> Any:
    """Both in the units of the larger, and those units."""
    exponent = np.maximum(
        np.where(left.value == 0, right.exponent, left.exponent),
        np.where(right.value == 0, left.exponent, right.exponent),
    )
    return left.plain(exponent), right.plain(exponent), exponent


def _either(first_wins: Any, first: Scaled, second: Scaled) -> Scaled:
    exponent = np.where(first_wins, first.exponent, second.exponent)
    return Scaled(*choose(first_wins, first[:2], second[:2]), exponent)


def _cases(node: Node, args: list[Scaled], slopes: bool) -> Scaled:
    values: list[Tracked] = [arg[:2] for arg in args]
    exponents: list[Tracked] = [(arg.exponent, None) for arg in args]
    for position in range(0, len(args) - 1, 2):
        values[position] = exponents[position] = args[position].plain()
    return scaled(operate(node, values, slopes), np.nan_to_num(operate(node, exponents, slopes)[0]))


def _as_argument(number: Scaled, slopes: bool) -> Tracked:
    """A number too small for floats keeps its sign, which may decide a step."""
    value, change = number.plain()
    lost = (abs(value) < 1e-307) & (number.value != 0)
    if not np.any(lost):
        return value, change
    if not slopes:
        change = (0.0 if change is None else change) + lost * TINIEST
    return np.where(lost & (value == 0), np.sign(number.value) * TINIEST, value), change


def _from_logarithm(sign: Any, size: Any, terms: list[Any], slopes: bool) -> Scaled:
    """`terms` are the chain rule's for the logarithm `size`."""
    size = np.clip(size, -1e300, 1e300)
    _, change = chain_rule(size, terms, slopes, 4 * EPSILON * abs(size))
    exponent = np.floor(size / _LN_2)
    value = sign * np.exp2(size / _LN_2 - exponent)
    if change is not None:
        change = np.clip(np.nan_to_num(change), -HUGE, HUGE) * (value if slopes else abs(value))
    return scaled((value, change), exponent)


def _in_range(result: Tracked) -> Any:
    return (abs(result[0]) > 2.0**-_PLAIN) & (abs(result[0]) < 2.0**_PLAIN)


def _power(
    node: Node, base: Scaled, floats: list[Tracked], result: Tracked, slopes: bool
) -> Scaled:
    kept = (base.is_plain & _in_range(result)) | (base.value == 0) | np.isinf(base.value)
    if np.all(kept):
        return scaled(result)
    y, dy = floats[1] if node.op == "^" else (_ROOTS[node.op], None)
    sign, _ = operate(node, [(np.sign(base.value), None), (y, None)][: len(floats)], True)
    terms = [(base.change, lambda: y / base.value), (dy, lambda: base.logarithm)]
    return _either(kept, scaled(result), _from_logarithm(sign, y * base.logarithm, terms, slopes))


def _function(
    name: str, argument: Scaled, floats: list[Tracked], result: Tracked, slopes: bool
) -> Scaled:
    function, found = FUNCTIONS[name], scaled(result)
    if function.logarithm and not np.all(kept := _in_range(result) | np.isnan(result[0])):
        sign, size, slope = function.logarithm(*(value for value, _ in floats))
        wide = _from_logarithm(sign, size, [(floats[-1][1], lambda: slope)], slopes)
        # An exact zero or pole has an infinite logarithm, but so has an overflow in the argument.
        found = _either(kept | (np.isinf(size) & argument.is_plain), found, wide)
    tiny = ~argument.is_plain & (argument.exponent < 0)
    if function.arity == 1 and np.any(tiny) and function.value(np.float64(0)) == 0:
        # Close to a zero at 0, a function is its slope there times its argument.
        slope = scaled((function.value(np.float64(_TINY)) / _TINY, None))
        found = _either(tiny, _binary("*", slope, argument, slopes), found)
    return found
