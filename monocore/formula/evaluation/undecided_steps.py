"""Steps that rounding decides. In floats, sin t equals 1 on a whole stretch around π/2."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from monocore.core.arrays import EPSILON, Array, Index, Mask
from monocore.formula.functions import FUNCTIONS
from monocore.formula.tree import COMPARISONS, Node

Trace = Mapping[Node, tuple[Any, Any]]  # each node's value, with its rounding error or its slope
STEPS = frozenset({"mod", *COMPARISONS, *(name for name, f in FUNCTIONS.items() if not f.slope)})
_SATURATING = frozenset({"^", *FUNCTIONS}) - STEPS - {"abs"}
_ROUNDING = 1e-10  # a larger change is a real step within the argument
_NEARBY = 1e-4  # in lengths; where a slope that rounds to 0 is tried again
_HARMLESS = 32 * EPSILON  # a step misplaced by this share of its position changes no index


def undecided_steps(
    steps: list[Node],
    t: Array,
    noisy: Trace,
    slopes_at: Callable[[Array, Index], Trace],
    length: float,
) -> Mask:
    """The points that floats may have put on the wrong side of a step.

    A step that is off by a few floats does no harm. An argument that is constant nearby is exact,
    unless it only seems constant.
    """
    undecided, doubts = np.zeros(len(t), dtype=bool), {}
    for step in steps:
        gap, parts = gap_to_jump(step, noisy)
        noise = sum(abs(weight) * _extra(noisy, part) for part, weight in parts)
        if np.any(close := abs(gap) < noise):
            doubts[step] = np.broadcast_to(np.where(close, noise, 0), t.shape)
    if doubts:
        rows = np.flatnonzero(sum(doubts.values()))
        here, nearby = (slopes_at(t[rows] + shift * length, rows) for shift in (0, _NEARBY))
        for step, doubt in doubts.items():
            slope = _slope(step, here)
            slope = np.where(slope == 0, _slope(step, nearby), slope)
            harmless = _HARMLESS * (np.abs(t[rows]) + length) * abs(slope)
            is_moving = (slope != 0) | _only_seems_constant(step, here, nearby)
            undecided[rows] |= is_moving & (doubt[rows] > harmless)
    return undecided


def _only_seems_constant(step: Node, here: Trace, nearby: Trace) -> Any:
    """Its slope has underflowed, as that of tanh does, or rounding moves it, as in sin² + cos²."""
    first, second = (gap_to_jump(step, trace)[0] for trace in (here, nearby))
    found = (first != second) & (
        np.abs(first - second) < _ROUNDING * np.abs(here[step.args[0]][0]) + _ROUNDING
    )
    for node in dict.fromkeys(step.walk()):
        if node.varies and node.op in _SATURATING:
            is_driven = sum(np.abs(_extra(here, arg)) for arg in node.args) > 0
            found = found | (is_driven & (_extra(here, node) == 0) & (_extra(nearby, node) == 0))
    return found


def gap_to_jump(step: Node, trace: Trace) -> tuple[Any, list[tuple[Node, Any]]]:
    """How far the step is from its nearest jump, and the weight of each argument in that."""
    first, last = step.args[0], step.args[-1]
    x, y = trace[first][0], trace[last][0]
    if step.op in COMPARISONS or step.op == "mod":
        count = np.rint(x / y) if step.op == "mod" else 1
        return x - count * y, [(first, 1), (last, -count)]
    if step.op in ("sign", "heaviside"):
        return x, [(first, 1)]
    return x - (np.floor(x) + 0.5 if step.op == "round" else np.rint(x)), [(first, 1)]


def _slope(step: Node, sloped: Trace) -> Any:
    return sum(weight * _extra(sloped, part) for part, weight in gap_to_jump(step, sloped)[1])


def _extra(trace: Trace, node: Node) -> Any:
    extra = trace[node][1]
    return 0.0 if extra is None else extra
