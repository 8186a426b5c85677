"""Derivatives of trees. Jumps count for nothing: this is the slope between them."""

from functools import lru_cache, reduce
from operator import mul

from monocore.errors import MonocoreError
from monocore.formula.operations import FUNCTIONS
from monocore.formula.tree import (
    ONE,
    VARIABLE,
    ZERO,
    E,
    Node,
    apply,
    extreme_as_cases,
    joined,
    parameter,
    substitute,
)

_LETTER = parameter("the variable")
_PARTIAL = [name for name, function in FUNCTIONS.items() if function.slope_outlasts_it]


def derivative(node: Node, name: str) -> Node:
    """The derivative in the parameter of this name. It is undefined wherever the tree is."""
    parts = (part for part in dict.fromkeys(node.walk()) if part.op in _PARTIAL)
    bound = {part.text for part in node.walk() if part.op == "integral"} - {name}
    undefined = [apply("*", 0, part) for part in parts if not bound & set(part.parameters())]
    if any(part.op in ("cases", "integral") for part in node.walk()) and undefined:
        undefined = [apply("*", 0, node)]  # a part may lie in a branch that is not taken
    slope = slope_of(node, name)
    return apply("+", slope, *undefined) if undefined else slope


@lru_cache(maxsize=4096)
def slope(tree: Node) -> Node | None:
    """The derivative in the variable. None if it cannot be written down, or would be too long."""
    try:
        in_letter = substitute(tree, {VARIABLE: _LETTER})
        return substitute(slope_of(in_letter, _LETTER.text), {_LETTER: VARIABLE})
    except MonocoreError:
        return None


def rough_slope(tree: Node) -> Node:
    """The slope, or a difference quotient where that cannot be written down."""
    return slope(tree) or difference_quotient(tree)


def difference_quotient(tree: Node) -> Node:
    step = VARIABLE * 1e-13
    ahead, behind = (substitute(tree, {VARIABLE: VARIABLE + side}) for side in (step, -step))
    return (ahead - behind) / (2 * step)


@lru_cache(maxsize=4096)
def relative_slope(tree: Node) -> Node | None:
    """The slope over the value, in which the factors of a product no longer meet."""
    if not tree.varies:
        return ZERO
    if tree.op == "exp":
        return slope(tree.args[0])
    if tree.op == "^" and tree.args[1].varies:
        return slope(logarithm_of(tree))
    if tree.op not in ("*", "/"):
        rate = slope(tree)
        return apply("/", rate, tree) if rate else None
    parts = [part for arg in tree.args if (part := relative_slope(arg))]
    if len(parts) < len(tree.args):
        return None
    return parts[0] - parts[1] if tree.op == "/" else sum(parts, ZERO)


def logarithm_of(power: Node) -> Node:
    base, exponent = power.args
    return exponent if base == E else apply("*", exponent, apply("ln", base))


def slope_of(node: Node, name: str) -> Node:
    op, args = node.op, node.args
    if name not in node.parameters() or node.is_condition:
        return ZERO
    if not args:
        return ONE
    if op == "integral":
        return _leibniz(node, name)
    if op == "cases":
        conditions = range(0, len(args) - 1, 2)
        return apply(op, *(x if i in conditions else slope_of(x, name) for i, x in enumerate(args)))
    if op in ("min", "max"):
        return slope_of(extreme_as_cases(node), name)
    return _chain_rule(node, [slope_of(arg, name) for arg in args])


def _chain_rule(node: Node, slopes: list[Node]) -> Node:
    op, args, x, dx = node.op, node.args, node.args[0], slopes[0]
    if node.table:
        return substitute(node.table.integrand, {VARIABLE: x}) * dx
    if op == "+":
        return joined("+", [slope for slope in slopes if slope != ZERO])
    if op == "neg":
        return -dx
    if op == "*":
        total = ZERO
        for i, slope in enumerate(slopes):
            if slope != ZERO:
                total += reduce(mul, (*args[:i], slope, *args[i + 1 :]))
        return total
    if op == "/":
        return dx / args[1] - node * slopes[1] / args[1]
    if op == "mod":
        return dx - apply("floor", x / args[1]) * slopes[1]
    if op == "^":
        logarithm = ONE if x == E else apply("ln", x)
        return args[1] * x ** (args[1] - 1) * dx + node * logarithm * slopes[1]
    if any(slope != ZERO for slope in slopes[:-1]):
        raise MonocoreError(
            f"The derivative of {op} in its order or shape is not supported",
            "Use a difference, as in (g(t + 1e-5) - g(t - 1e-5))/2e-5.",
        )
    rule = FUNCTIONS[op].slope
    return rule(*args, node) * slopes[-1] if rule else ZERO


def _leibniz(integral: Node, name: str) -> Node:
    body, low, high = integral.args
    bound = parameter(integral.text)
    lower, upper = (substitute(body, {bound: end}) * slope_of(end, name) for end in (low, high))
    inner = ZERO if name == integral.text else slope_of(body, name)
    return upper - lower + (ZERO if inner == ZERO else integral.with_args(inner, low, high))
