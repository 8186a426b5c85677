"""The slope of a tree in which a function's argument is constant on a whole branch.

By the chain rule, that of √max(x, 0) is 0/0 below 0. Taken branch by branch, it is 0 there.
"""

from functools import lru_cache

from monocore.errors import MonocoreError
from monocore.formula.expansion.factors import in_lowest_terms
from monocore.formula.operations import FUNCTIONS
from monocore.formula.tree import BINDERS, ONE, ZERO, Node, apply, extreme_as_cases, replaced

_MOST_SWITCHES = 3  # within one argument
_BY_SIGN = {"sign": (ONE, -ONE), "heaviside": (ONE, ZERO)}  # their values above and below 0
_SWITCHES = ("cases", "min", "max", "abs", *_BY_SIGN)


def with_flat_branches_apart(tree: Node) -> Node:
    """A tree with the same slope. Where two branches meet, it may have another value."""
    try:
        return _apart(tree)
    except MonocoreError:  # it has grown too long
        return tree


@lru_cache(maxsize=1024)
def _apart(node: Node) -> Node:
    if not node.varies or not node.args or node.op in BINDERS or node.is_condition:
        return node
    node = node.with_args(*map(_apart, node.args))
    position = _steep_argument(node)
    if position is None:
        return node
    argument = node.args[position]
    switches = {part for part in argument.walk() if _is_a_switch(part)}
    if not 0 < len(switches) <= _MOST_SWITCHES:
        return node
    in_cases = _in_cases(argument)
    if all(in_lowest_terms(branch).varies for branch in _branches(in_cases)):
        return node
    return _applied_to_branches(node, position, in_cases)


def _steep_argument(node: Node) -> int | None:
    """The position of the argument in which the operation's slope may be infinite."""
    if node.op == "^":
        return None if node.args[1].varies else 0
    is_a_function = node.op in FUNCTIONS and not FUNCTIONS[node.op].is_step
    return len(node.args) - 1 if is_a_function and node.op not in _SWITCHES else None


def _is_a_switch(node: Node) -> bool:
    return node.varies and (node.op in _SWITCHES or node.is_condition)


def _in_cases(tree: Node) -> Node:
    """The tree as cases within cases, whose branches have no switches."""
    switch = _outermost_switch(tree)
    if switch is None:
        return tree
    args = list(_as_cases(switch).args)
    for position in _positions_of_values(args):
        args[position] = _in_cases(replaced(tree, switch, args[position]))
    return apply("cases", *args)


def _outermost_switch(node: Node) -> Node | None:
    if _is_a_switch(node):
        return node
    inner = () if node.op in BINDERS else map(_outermost_switch, node.args)
    return next(filter(None, inner), None)


def _as_cases(switch: Node) -> Node:
    if switch.op == "cases":
        return switch
    if switch.is_condition:
        return apply("cases", switch, ONE, ZERO)
    if switch.op in ("min", "max"):
        return extreme_as_cases(switch)
    [argument] = switch.args
    above, below = (argument, -argument) if switch.op == "abs" else _BY_SIGN[switch.op]
    return apply("cases", apply(">", argument, ZERO), above, below)


def _positions_of_values(args: list[Node]) -> list[int]:
    """Those of the arguments of "cases" that are no conditions."""
    return [i for i in range(len(args)) if i % 2 == 1 or i == len(args) - 1]


def _branches(in_cases: Node) -> list[Node]:
    if in_cases.op != "cases":
        return [in_cases]
    args = list(in_cases.args)
    return [branch for i in _positions_of_values(args) for branch in _branches(args[i])]


def _applied_to_branches(outer: Node, position: int, in_cases: Node) -> Node:
    """The outer operation within each branch. One that is constant is written as such."""
    if in_cases.op != "cases":
        simplest = in_lowest_terms(in_cases)
        argument = in_cases if simplest.varies else simplest
        return outer.with_args(*outer.args[:position], argument, *outer.args[position + 1 :])
    args = list(in_cases.args)
    for i in _positions_of_values(args):
        args[i] = _applied_to_branches(outer, position, args[i])
    return apply("cases", *args)
