"""Whether a tree is a linear term plus one that repeats exactly."""

from flint import fmpq

from monocore.exact.proving.ranges import cell_around
from monocore.exact.proving.zeros import is_zero
from monocore.formula.expansion.derivative import slope
from monocore.formula.tree import ONE, PI, VARIABLE, ZERO, Node, difference, number, substitute

_PERIODS = {"sin": 2 * PI, "cos": 2 * PI, "sec": 2 * PI, "csc": 2 * PI, "tan": PI, "cot": PI}
_MOST_MULTIPLES = 4


def exact_period(tree: Node, guess: Node | None, *, is_slope: bool = False) -> Node | None:
    """The guess, or the first of its multiples, after which each wave in the tree repeats.

    A slope may not have the linear term.
    """
    fits = _repeats if is_slope else _drifts
    periods = (count * guess for count in range(1, _MOST_MULTIPLES + 1) if guess)
    return next((period for period in periods if fits(tree, period)), None)


def _drifts(node: Node, period: Node) -> bool:
    """Whether a shift by the period only adds a constant to it."""
    if _keeps_lines(node):
        return all(_drifts(arg, period) for arg in node.args if arg.varies)
    if node.op in ("floor", "ceil") and _is_linear(node.args[0]):
        return _gains_a_multiple(node.args[0], period, ONE)
    return _repeats(node, period)


def _repeats(node: Node, period: Node) -> bool:
    if not node.varies or node.op == "variable":
        return not node.varies
    is_a_remainder = node.op == "mod" and not node.args[1].varies
    own = node.args[1] if is_a_remainder else _PERIODS.get(node.op)
    if own and _is_linear(node.args[0]):
        return _gains_a_multiple(node.args[0], period, own)
    return all(_repeats(arg, period) for arg in node.args)


def _gains_a_multiple(line: Node, period: Node, unit: Node) -> bool:
    """Whether a shift by the period adds a whole multiple of the unit to it."""
    if (rate := slope(line)) is None:
        return False
    turns = substitute(rate, {VARIABLE: ZERO}) * period / unit
    nearest = (cell_around(turns).low + fmpq(1, 2)).floor()
    return is_zero(difference(turns, number(int(nearest))))


def _is_linear(node: Node) -> bool:
    return _keeps_lines(node) and all(_is_linear(arg) for arg in node.args if arg.varies)


def _keeps_lines(node: Node) -> bool:
    """Whether it is a sum, or a multiple by a constant."""
    if node.op == "*":
        return sum(arg.varies for arg in node.args) == 1
    return not node.args[1].varies if node.op == "/" else node.op in ("+", "neg", "variable")
