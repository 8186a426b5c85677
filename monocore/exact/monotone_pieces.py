"""A formula as SymPy expressions on the intervals where it is smooth and monotone."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cmp_to_key
from typing import Any

import sympy as sp

from monocore.formula.functions import odd_root_sign
from monocore.formula.tree import COMPARE, Node, branches

T = sp.Symbol("t", real=True)
_MOST_PIECES = 40


class NoClosedFormError(Exception):
    pass


class _SplitError(Exception):
    """The formula changes its form at this point."""

    def __init__(self, point: Any) -> None:
        self.point = point


class Comparisons:
    """Decides every comparison at the parameter's present value, and remembers which it made.

    A derivation holds for all values of the parameter at which they come out the same.
    """

    def __init__(self, values: Mapping[Any, Any]) -> None:
        self.values = values
        self.decided: set[Any] = set()

    def number(self, expression: Any) -> Any:
        return sp.N(sp.sympify(expression, strict=True).subs(self.values), 40, chop=1e-70)

    def sign(self, expression: Any) -> int:
        if expression.free_symbols:
            expression = sp.cancel(expression)
        value = self.number(expression)
        if not value.is_extended_real:
            raise NoClosedFormError
        if expression.free_symbols:
            if value == 0:
                raise NoClosedFormError  # this value is a special case of the family
            self.decided.add(expression)
        return 0 if abs(value) < 1e-60 else 1 if value > 0 else -1

    def compare(self, x: Any, y: Any) -> int:
        return 0 if x == y else self.sign(x - y)

    def ordered(self, values: list[Any]) -> list[Any]:
        """In order, without repeats."""
        values = sorted(set(values), key=sp.count_ops)
        values.sort(key=cmp_to_key(self.compare))
        return [x for i, x in enumerate(values) if i == 0 or self.compare(x, values[i - 1])]

    def roots(self, expression: Any, variable: Any, low: Any, high: Any) -> list[Any]:
        """The zeros strictly between low and high."""
        if not expression.has(variable):
            return []
        slope = sp.cancel(expression.diff(variable)) if expression.is_polynomial(variable) else None
        if slope is not None and not slope.has(variable):
            found = [sp.cancel(-expression.subs(variable, 0) / slope)] if slope != 0 else []
        elif self.values:
            raise NoClosedFormError  # a symbolic parameter is for piecewise-linear functions
        else:
            found = _solutions(expression, variable, low, high)
        real = [x for x in found if self.number(x).is_real]
        return [x for x in real if self.compare(x, low) > 0 and self.compare(x, high) < 0]


def _solutions(expression: Any, variable: Any, low: Any, high: Any) -> list[Any]:
    if expression.has(sp.sin, sp.cos, sp.tan):  # solve() would give one period only
        found = sp.solveset(expression, variable, sp.Interval(low, high))
        if found is not sp.EmptySet and not isinstance(found, sp.FiniteSet):
            raise NoClosedFormError
        return list(found)
    return list(sp.solve(expression, variable))


@dataclass(frozen=True)
class MonotonePiece:
    start: Any
    stop: Any
    expression: Any


def monotone_pieces(
    tree: Node, start: Any, stop: Any, params: Mapping[str, Any], comparisons: Comparisons
) -> list[MonotonePiece]:
    done: list[MonotonePiece] = []
    waiting = [(start, stop)]
    while waiting:
        if len(done) + len(waiting) > _MOST_PIECES:
            raise NoClosedFormError
        low, high = waiting.pop()
        writer = SympyWriter(params, comparisons, low, high)
        try:
            expression = writer.write(tree)
            writer.sign(expression.diff(T))
        except _SplitError as split:
            waiting += [(split.point, high), (low, split.point)]
        else:
            done.append(MonotonePiece(low, high, expression))
    return done


@dataclass(frozen=True)
class SympyWriter:
    """Turns a tree into SymPy on one interval, taking the branches that apply there."""

    params: Mapping[str, Any]
    comparisons: Comparisons
    low: Any = sp.S.Zero
    high: Any = sp.S.One

    def sign(self, expression: Any) -> int:
        for part in sp.fraction(sp.together(expression)) if expression.has(T) else ():
            for root in self.comparisons.roots(part, T, self.low, self.high):
                raise _SplitError(root)
        return self.comparisons.sign(self._at_middle(expression))

    def _at_middle(self, expression: Any) -> Any:
        return expression.subs(T, (self.low + self.high) / 2)

    def _floor(self, x: Any) -> Any:
        whole = sp.floor(self.comparisons.number(self._at_middle(x)))
        if self.sign(x - whole) < 0:  # the digits were those of a whole number, rounded down
            whole -= 1
        return whole + 1 if self.sign(x - whole - 1) >= 0 else whole

    def write(self, node: Node) -> Any:
        if node.op == "variable":
            return T
        if node.op == "parameter":
            return self.params[node.text]
        if not node.args:
            return {"pi": sp.pi, "e": sp.E}.get(node.text) or sp.Rational(node.text)
        if node.op == "cases":
            pairs, rest = branches(node)
            chosen = next((value for condition, value in pairs if self.write(condition)), rest)
            if chosen is None:
                raise NoClosedFormError
            return self.write(chosen)
        if node.op in ("and", "or"):
            return sp.Integer((all if node.op == "and" else any)(map(self.write, node.args)))
        return self._operate(node.op, *map(self.write, node.args))

    def _operate(self, op: str, x: Any, *others: Any) -> Any:
        if op in COMPARE:
            return sp.Integer(COMPARE[op](self.sign(x - others[0]), 0))
        if op in ("min", "max"):
            for other in others:
                x = other if self.sign(other - x) == (1 if op == "max" else -1) else x
            return x
        own = {
            "+": lambda: sp.Add(x, *others),
            "*": lambda: sp.Mul(x, *others),
            "/": lambda: x / others[0],
            "^": lambda: self._power(x, others[0]),
            "neg": lambda: -x,
            "not": lambda: sp.Integer(x == 0),
            "cbrt": lambda: self._power(x, sp.Rational(1, 3)),
            "abs": lambda: self.sign(x) * x,
            "sign": lambda: sp.Integer(self.sign(x)),
            "heaviside": lambda: sp.Rational(self.sign(x) + 1, 2),
            "floor": lambda: self._floor(x),
            "ceil": lambda: -self._floor(-x),
            "trunc": lambda: self.sign(x) * self._floor(self.sign(x) * x),
            "round": lambda: self.sign(x) * self._floor(self.sign(x) * x + sp.S.Half),
            "mod": lambda: x - others[0] * self._floor(x / others[0]),
        }
        return own[op]() if op in own else getattr(sp, op)(x, *others)

    def _power(self, x: Any, y: Any) -> Any:
        if y.is_Rational and not y.is_Integer and self.sign(x) < 0:
            return int(odd_root_sign(float(y))) * (-x) ** y
        return x**y
