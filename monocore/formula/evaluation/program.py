"""A tree as a list of array operations, which also carry rounding errors or slopes."""

import math
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache, reduce
from typing import Any

import numpy as np

from monocore.core.arrays import EPSILON, Array, Index
from monocore.formula.evaluation.undecided_steps import STEPS, Trace, undecided_steps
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
_CHUNK = 16_384  # keeps every intermediate array in the cache, and memory bounded
_odd_root_sign = lru_cache(maxsize=1024)(odd_root_sign)


class Program:
    """Evaluates one tree. Parameters may be arrays of the same length as t."""

    def __init__(self, tree: Node) -> None:
        self.nodes = list(dict.fromkeys(tree.walk()))
        slots = {node: slot for slot, node in enumerate(self.nodes)}
        self._inputs = [[slots[arg] for arg in node.args] for node in self.nodes]
        self._leaves = [_leaf(node) for node in self.nodes]
        self._steps = [node for node in self.nodes if node.op in STEPS and node.varies]
        self.cost = sum(_cost(node) for node in self.nodes)

    def with_noise(
        self, t: Array, params: Mapping[str, Any], length: float | None = None
    ) -> tuple[Array, Array]:
        """Values, and a first-order bound on what rounding did to each.

        Given the interval's length, the bound is infinite where rounding decided a step.
        """
        return self._in_chunks(t, params, lambda t, own: self._noisy(t, own, length))

    def with_slope(self, t: Array, params: Mapping[str, Any]) -> tuple[Array, Array]:
        return self._in_chunks(t, params, lambda t, own: self.trace(t, own, slopes=True)[-1])

    def trace(self, t: Any, params: Mapping[str, Any], *, slopes: bool = False) -> list[Tracked]:
        """The result of every node, in the order of `nodes`."""
        results: list[Tracked] = []
        for node, inputs, leaf in zip(self.nodes, self._inputs, self._leaves, strict=True):
            if inputs:
                results.append(_step(node, [results[slot] for slot in inputs], slopes))
            elif leaf:
                results.append((leaf[0], None) if slopes else leaf)
            elif node.varies:
                results.append((t, 1.0 if slopes else None))
            else:
                value = params[node.text]
                results.append((value, None if slopes else EPSILON * abs(value)))
        return results

    def _noisy(self, t: Array, params: Mapping[str, Any], length: float | None) -> Tracked:
        results = self.trace(t, params)
        value, noise = results[-1]
        if length is None or not self._steps:
            return value, noise

        def slopes_at(points: Array, rows: Index) -> Trace:
            sloped = self.trace(points, of_rows(params, rows), slopes=True)
            return dict(zip(self.nodes, sloped, strict=True))

        noisy = dict(zip(self.nodes, results, strict=True))
        undecided = undecided_steps(self._steps, t, noisy, slopes_at, length)
        return value, np.where(undecided, np.inf, 0.0 if noise is None else noise)

    @staticmethod
    def _in_chunks(
        t: Array, params: Mapping[str, Any], compute: Callable[[Array, Mapping[str, Any]], Tracked]
    ) -> tuple[Array, Array]:
        values, extras = np.empty(len(t)), np.empty(len(t))
        for start in range(0, len(t), _CHUNK):
            part = slice(start, start + _CHUNK)
            value, extra = compute(t[part], of_rows(params, part))
            values[part], extras[part] = value, 0.0 if extra is None else extra
        return values, extras


def of_rows(params: Mapping[str, Array], rows: Index | slice) -> dict[str, Array]:
    """Each parameter's values in these rows. One that is the same in all stays one number."""
    return {name: column[rows] if column.ndim else column for name, column in params.items()}


@lru_cache(maxsize=1024)
def compiled(tree: Node) -> Program:
    return Program(tree)


def _cost(node: Node) -> int:
    """Roughly how many additions a node is worth."""
    if not node.args or not node.varies:
        return 0
    slow = {"gamma": 30, "erf": 10, "erfc": 10, "^": 6, "mod": 6}
    return slow.get(node.op, 5 if node.op in FUNCTIONS else len(node.args))


def _leaf(node: Node) -> Tracked | None:
    if node.op == "constant":
        value = getattr(math, node.text)
    elif node.op == "number":
        value = float(node.text)
        if Fraction(value) == Fraction(node.text):
            return np.float64(value), None
    else:
        return None
    return np.float64(value), EPSILON / 2 * value


def _step(node: Node, args: list[Tracked], slopes: bool) -> Tracked:
    op, (x, dx) = node.op, args[0]
    if op == "neg":
        return -x, -dx if slopes and dx is not None else dx
    if op in ("+", "*"):
        return reduce(lambda left, right: _binary(op, left, right, slopes), args)
    if op in ("/", "mod", "log"):
        return _binary(op, args[0], args[1], slopes)
    if op == "^":
        return _power(args[0], args[1], slopes, fixed=not node.args[1].varies)
    if op in FUNCTIONS:
        return _apply(op, args[0], slopes)
    if op in ("min", "max"):
        return reduce(lambda left, right: _extreme(op, left, right), args)
    if op == "cases":
        result = args[-1] if len(args) % 2 else (np.nan, None)
        for position in reversed(range(0, len(args) - 1, 2)):
            condition = args[position][0]
            value, extra = _choose(condition == 1, args[position + 1], result)
            result = value + 0 * condition, extra  # an undefined condition leaves it undefined
        return result
    return _truth(op, [value for value, _ in args]), None


def _apply(name: str, argument: Tracked, slopes: bool) -> Tracked:
    (x, dx), slope = argument, FUNCTIONS[name].slope
    value = FUNCTIONS[name].value(x)
    return _chain_rule(value, [(dx, lambda: slope(x, value))], slopes) if slope else (value, None)


def _binary(op: str, left: Tracked, right: Tracked, slopes: bool) -> Tracked:
    (x, dx), (y, dy) = left, right
    if op == "+":
        return _chain_rule(x + y, [(dx, None), (dy, None)], slopes)
    if op == "*":
        return _chain_rule(x * y, [(dx, lambda: y), (dy, lambda: x)], slopes)
    if op == "mod":
        return _chain_rule(np.mod(x, y), [(dx, None), (dy, lambda: -np.floor(x / y))], slopes)
    if op == "log":
        return _binary("/", _apply("ln", left, slopes), _apply("ln", right, slopes), slopes)
    value = np.divide(x, y)
    return _chain_rule(value, [(dx, lambda: 1 / y), (dy, lambda: -value / y)], slopes)


def _power(base: Tracked, exponent: Tracked, slopes: bool, *, fixed: bool) -> Tracked:
    (x, dx), (y, dy) = base, exponent
    if fixed and np.ndim(y) == 0 and y == 2:
        return _chain_rule(x * x, [(dx, lambda: 2 * x)], slopes)
    if fixed and np.any(x < 0):
        sign = np.vectorize(_odd_root_sign)(y) if np.ndim(y) else _odd_root_sign(float(y))
        value = np.abs(x) ** y * np.where(x < 0, sign, 1.0)
    else:
        value = np.power(x, y)
    terms = [
        (dx, lambda: np.where(x == 0, y * np.power(0.0, y - 1), y * value / x)),
        (dy, lambda: value * np.log(np.abs(x) + 1e-300)),
    ]
    return _chain_rule(value, terms, slopes)


def _chain_rule(
    value: Any, terms: Sequence[tuple[Any, Callable[[], Any] | None]], slopes: bool
) -> Tracked:
    """Add up each argument's change times its partial derivative (None for 1)."""
    total = None if slopes else EPSILON * abs(value)
    for change, partial in terms:
        if change is not None:
            term = change
            if partial is not None:
                term = change * (partial() if slopes else abs(partial()))
            total = term if total is None else total + term
    return value, total


def _choose(first_wins: Any, first: Tracked, second: Tracked) -> Tracked:
    extras = [0.0 if extra is None else extra for _, extra in (first, second)]
    return np.where(first_wins, first[0], second[0]), np.where(first_wins, *extras)


def _extreme(op: str, left: Tracked, right: Tracked) -> Tracked:
    wins = left[0] < right[0] if op == "min" else left[0] > right[0]
    return _choose(wins | np.isnan(left[0]), left, right)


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
