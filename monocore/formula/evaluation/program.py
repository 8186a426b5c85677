"""A tree as a list of array operations, which also carry rounding errors or slopes."""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import lru_cache
from typing import Any

import numpy as np

from monocore.core import budget
from monocore.core.arrays import EPSILON, Array, Index
from monocore.formula.evaluation import wide_range
from monocore.formula.evaluation.operations import Tracked, operate
from monocore.formula.evaluation.undecided_steps import STEPS, Trace, undecided_steps
from monocore.formula.functions import FUNCTIONS
from monocore.formula.tree import MOST_NODES, Node

_CHUNK = 16_384  # keeps every intermediate array in the cache
_MOST_HELD = 3_000_000  # values of all nodes at a time, which bounds memory for a long sum
_COSTS = {"^": 6, "mod": 6, "antiderivative": 60}


class Program:
    """Evaluates one tree. Parameters may be arrays of the same length as t."""

    def __init__(self, tree: Node) -> None:
        self.nodes = list(dict.fromkeys(tree.walk()))
        slots = {node: slot for slot, node in enumerate(self.nodes)}
        self._inputs = [[slots[arg] for arg in node.args] for node in self.nodes]
        self._leaves = [_leaf(node) for node in self.nodes]
        self._steps = [node for node in self.nodes if node.op in STEPS and node.varies]
        self._watched = [(slots[node], low) for node, low in wide_range.watched(self.nodes)]
        self._chunk = min(_CHUNK, _MOST_HELD // (1 + sum(node.varies for node in self.nodes)))
        self.cost = sum(_cost(node) for node in self.nodes)

    def with_noise(
        self, t: Array, params: Mapping[str, Any], length: float | None = None
    ) -> tuple[Array, Array]:
        """Values, and a first-order bound on what rounding did to each.

        Given the interval's length, the bound is infinite where rounding decided a step.
        """
        return self._in_chunks(t, params, lambda t, own: self._noisy(t, own, length))

    def with_slope(self, t: Array, params: Mapping[str, Any]) -> tuple[Array, Array]:
        def sloped(t: Array, own: Mapping[str, Any]) -> Tracked:
            return self._result(self.trace(t, own, slopes=True), t, own, slopes=True)

        return self._in_chunks(t, params, sloped)

    def trace(
        self, t: Any, params: Mapping[str, Any], *, slopes: bool = False, wide: bool = False
    ) -> list[Any]:
        """The result of every node, in the order of `nodes`: `Tracked`, or if wide `Scaled`."""
        results: list[Any] = []
        step: Any = wide_range.operate_scaled if wide else operate
        for node, inputs, leaf in zip(self.nodes, self._inputs, self._leaves, strict=True):
            if inputs:
                results.append(step(node, [results[slot] for slot in inputs], slopes))
                continue
            if leaf:
                own = (leaf[0], None) if slopes else leaf
            elif node.varies:
                own = t, 1.0 if slopes else None
            else:
                own = params[node.text], None if slopes else EPSILON * abs(params[node.text])
            results.append(wide_range.scaled(own) if wide else own)
        return results

    def out_of_range(self, results: list[Tracked]) -> Any:
        """The points at which a step on the way came near the limits of floats."""
        found: Any = np.False_
        for slot, low in self._watched:
            size = abs(results[slot][0])
            found = found | (
                (size > wide_range.HUGE) | (size < low) if low else size > wide_range.HUGE
            )
        return found

    def _result(
        self, results: list[Tracked], t: Array, params: Mapping[str, Any], *, slopes: bool
    ) -> Tracked:
        """The last of the results, computed again in a wider range where floats fell short."""
        if not self._watched or not (lost := self.out_of_range(results)).any():
            return results[-1]
        rows = np.flatnonzero(np.broadcast_to(lost, t.shape))
        again = self.trace(t[rows], of_rows(params, rows), slopes=slopes, wide=True)[-1]
        both = np.zeros((2, len(t)))
        for merged, first, second in zip(both, results[-1], again.plain(), strict=True):
            merged[:] = 0.0 if first is None else first
            merged[rows] = 0.0 if second is None else second
        return both[0], both[1]

    def _noisy(self, t: Array, params: Mapping[str, Any], length: float | None) -> Tracked:
        results = self.trace(t, params)
        value, noise = self._result(results, t, params, slopes=False)
        if length is None or not self._steps:
            return value, noise

        def slopes_at(points: Array, rows: Index) -> Trace:
            sloped = self.trace(points, of_rows(params, rows), slopes=True)
            return dict(zip(self.nodes, sloped, strict=True))

        noisy = dict(zip(self.nodes, results, strict=True))
        undecided = undecided_steps(self._steps, t, noisy, slopes_at, length)
        return value, np.where(undecided, np.inf, 0.0 if noise is None else noise)

    def _in_chunks(
        self,
        t: Array,
        params: Mapping[str, Any],
        compute: Callable[[Array, Mapping[str, Any]], Tracked],
    ) -> tuple[Array, Array]:
        values, extras = np.empty(len(t)), np.empty(len(t))
        for start in range(0, len(t), self._chunk):
            budget.check()
            part = slice(start, start + self._chunk)
            value, extra = compute(t[part], of_rows(params, part))
            values[part], extras[part] = value, 0.0 if extra is None else extra
        return values, extras


def of_rows(params: Mapping[str, Array], rows: Index | slice) -> dict[str, Array]:
    """Each parameter's values in these rows. One that is the same in all stays one number."""
    return {name: column[rows] if column.ndim else column for name, column in params.items()}


_short, _long = lru_cache(maxsize=1024)(Program), lru_cache(maxsize=16)(Program)


def compiled(tree: Node) -> Program:
    return _short(tree) if tree.size <= MOST_NODES else _long(tree)


def _cost(node: Node) -> int:
    """Roughly how many additions a node is worth."""
    if not node.args or not node.varies:
        return 0
    return FUNCTIONS[node.op].cost if node.op in FUNCTIONS else _COSTS.get(node.op, len(node.args))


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


def constant_value(node: Node, params: Mapping[str, Any]) -> float:
    if node.op == "number":
        return float(node.text)
    if not node.parameters():
        return _fixed_value(node)
    return _value_with(node, params)


@lru_cache(maxsize=1024)
def _fixed_value(node: Node) -> float:
    return _value_with(node, {})


def _value_with(node: Node, params: Mapping[str, Any]) -> float:
    with np.errstate(all="ignore"):
        return float(compiled(node).with_noise(np.full(1, np.nan), params)[0][0])
