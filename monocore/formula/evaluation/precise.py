"""Evaluation in 200 digits, for the few points at which floats cancel or overflow."""

import math
import operator
import threading
from collections.abc import Callable, Mapping
from typing import Any

from monocore.formula.functions import ELEMENTARY, FUNCTIONS, odd_root_sign
from monocore.formula.tree import COMPARISONS, Node, branches

COMPARE = dict(
    zip(
        COMPARISONS,
        (operator.lt, operator.le, operator.gt, operator.ge, operator.eq, operator.ne),
        strict=True,
    )
)
_LARGEST_ARGUMENT = 1e100  # beyond this, mpmath's time and memory grow without a limit
_LARGEST_SPECIAL = 200  # likewise for the series of these functions
_SPECIAL: dict[str, Callable[..., Any]] = {
    "rgamma": lambda mp, x: mp.rgamma(x),
    "lgamma": lambda mp, x: mp.ln(abs(mp.gamma(x))),
    "besselj": lambda mp, order, x: mp.besselj(order, x),
    "lambertw": lambda mp, x: mp.lambertw(x),
    "si": lambda mp, x: mp.si(x),
    "gammainc": lambda mp, a, x: mp.hyp1f1(1, a + 1, x) * x**a * mp.exp(-x) / mp.gamma(a + 1),
}
_threads = threading.local()


def _context() -> Any:
    """mpmath's own context is process-wide, and viewers share the process."""
    if not hasattr(_threads, "context"):
        import mpmath

        _threads.context = mpmath.MPContext()
        _threads.context.dps = 200
    return _threads.context


def precise_value(tree: Node, t: float, params: Mapping[str, Node]) -> float:
    """The value at t, with numbers and parameters exactly as they were typed. NaN if none."""
    try:
        return float(_Evaluation(_context(), t, params).value(tree))
    except (ArithmeticError, ValueError):
        return math.nan


def precise_logarithm(tree: Node, t: float, params: Mapping[str, Node]) -> tuple[float, float]:
    """The value's sign and the logarithm of its size, which may be far beyond floats."""
    try:
        value = _Evaluation(_context(), t, params).value(tree)
        return float(_context().sign(value)), float(_context().ln(abs(value)))
    except (ArithmeticError, ValueError):
        return math.nan, math.nan


class _Evaluation:
    def __init__(self, context: Any, t: float, params: Mapping[str, Node]) -> None:
        self.mp, self.t, self.params = context, context.mpf(t), params

    def value(self, node: Node) -> Any:
        result = self._compute(node)
        if not isinstance(result, self.mp.mpf) or not self.mp.isfinite(result):
            raise ValueError("not real")
        if result and abs(self.mp.mag(result)) > 2**400:
            raise OverflowError
        return result

    def _compute(self, node: Node) -> Any:
        mp = self.mp
        if node.op == "variable":
            return self.t
        if node.op == "parameter":
            return self.value(self.params[node.text])
        if not node.args:
            return mp.mpf(node.text) if node.op == "number" else +getattr(mp, node.text)
        if node.op == "cases":
            pairs, rest = branches(node)
            chosen = next((value for condition, value in pairs if self.value(condition)), rest)
            return self.value(chosen) if chosen else mp.nan
        if node.op == "antiderivative":
            raise ValueError("known only in floats")
        if node.op in ("and", "or"):
            return mp.mpf((all if node.op == "and" else any)(map(self.value, node.args)))
        return self._operate(node, *map(self.value, node.args))

    def _operate(self, node: Node, x: Any, *others: Any) -> Any:
        mp, op = self.mp, node.op
        if op in ("+", "*", "min", "max"):
            return {"+": mp.fsum, "*": mp.fprod, "min": min, "max": max}[op]([x, *others])
        if op in COMPARE:
            return mp.mpf(COMPARE[op](x, *others))
        if op == "^":
            return self._power(x, others[0], fixed=not node.args[1].varies)
        if op == "/":
            return x / others[0]
        if op in ("ln", "log", "sqrt"):
            return getattr(mp, op)(x, *others)
        if abs(x) > _LARGEST_ARGUMENT and op not in ("neg", "abs"):
            raise OverflowError
        if op in FUNCTIONS and op not in ELEMENTARY:
            if op not in _SPECIAL or max(map(abs, (x, *others))) > _LARGEST_SPECIAL:
                raise ValueError("no quick method")
            return _SPECIAL[op](mp, x, *others)
        own = {
            "neg": lambda: -x,
            "not": lambda: mp.mpf(not x),
            "abs": lambda: abs(x),
            "mod": lambda: self._remainder(x, others[0]),
            "cbrt": lambda: mp.sign(x) * mp.cbrt(abs(x)),
            "heaviside": lambda: (mp.sign(x) + 1) / 2,
            "trunc": lambda: mp.sign(x) * mp.floor(abs(x)),
            "round": lambda: mp.sign(x) * mp.floor(abs(x) + 0.5),
        }
        return own[op]() if op in own else getattr(mp, op)(x)

    def _remainder(self, x: Any, y: Any) -> Any:
        if abs(x / y) > _LARGEST_ARGUMENT:
            raise OverflowError
        return x - y * self.mp.floor(x / y)

    def _power(self, x: Any, y: Any, *, fixed: bool) -> Any:
        if abs(y) > _LARGEST_ARGUMENT:
            raise OverflowError
        if x < 0 and fixed:
            return odd_root_sign(float(y)) * self.mp.power(-x, y)
        return self.mp.power(x, y)
