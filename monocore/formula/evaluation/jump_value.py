"""A formula's value at a jump. Floats miss the place itself, so its step is set there by hand."""

import math
from collections.abc import Mapping

import numpy as np

from monocore.core.arrays import Array
from monocore.formula.evaluation.program import compiled
from monocore.formula.evaluation.undecided_steps import STEPS, gap_to_jump
from monocore.formula.tree import COMPARISONS, ZERO, Node, apply, number

_Params = Mapping[str, np.float64]


def value_at_jump(tree: Node, params: _Params, place: float, length: float) -> float | None:
    """NaN if it has none, and None if no step or division explains the jump."""
    around = place + 1e-8 * length * np.array([-1.0, 0.0, 1.0])
    with np.errstate(all="ignore"):
        exact = _on_the_jump(tree, around, params)
        value = float(_values(exact, around, params)[1])
    return None if exact == tree else value if math.isfinite(value) else math.nan


def _on_the_jump(node: Node, around: Array, params: _Params) -> Node:
    if not node.varies or not node.args:
        return node
    node = node.with_args(*(_on_the_jump(arg, around, params) for arg in node.args))
    if not node.varies or node.op not in (*STEPS, "/"):
        return node
    trace = {arg: (_values(arg, around, params), None) for arg in node.args}
    gap = trace[node.args[1]][0] if node.op == "/" else gap_to_jump(node, trace)[0]
    is_rounding = node.op in ("floor", "ceil", "round", "mod")
    # Halfway between two jumps of a rounding, the gap changes its sign too, but by leaping.
    unit = abs(trace[node.args[1]][0][1]) if node.op == "mod" else 1
    if not gap[0] * gap[2] < 0 or (is_rounding and np.ptp(gap) > unit / 2):
        return node
    if node.op == "/" or node.op in COMPARISONS:
        return apply(node.op, ZERO, ZERO)
    argument = float(trace[node.args[0]][0][1] - gap[1])
    return ZERO if node.op == "mod" else apply(node.op, number(round(2 * argument) / 2))


def _values(node: Node, t: Array, params: _Params) -> Array:
    return np.broadcast_to(compiled(node).with_noise(t, params)[0], t.shape)
