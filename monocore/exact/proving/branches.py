"""A tree as it is inside one cell, where most of its steps and kinks are settled."""

from functools import lru_cache

from flint import fmpq

from monocore.errors import MonocoreError
from monocore.exact.proving.intervals import End, Span, exactly, minus
from monocore.exact.proving.ranges import STEP_FUNCTIONS, Ranges, truth
from monocore.formula.expansion.derivative import slope_of
from monocore.formula.tree import (
    COMPARISONS,
    LOGIC,
    ONE,
    VARIABLE,
    ZERO,
    Node,
    apply,
    branches,
    number,
    parameter,
    substitute,
)

JUMPS = frozenset({*STEP_FUNCTIONS, *COMPARISONS, *LOGIC, "cases", "mod"})
SWITCHES = JUMPS | {"abs", "min", "max"}
_LETTER = parameter("the variable")
_TINY = fmpq(1, 2**10_000)


@lru_cache(maxsize=20_000)
def has(node: Node, ops: frozenset[str]) -> bool:
    """Whether one of these operations acts on the variable."""
    return node.varies and (node.op in ops or any(has(arg, ops) for arg in node.args))


@lru_cache(maxsize=4096)
def slope(tree: Node) -> Node | None:
    """None if it cannot be written down, or would be too long."""
    try:
        return substitute(
            slope_of(substitute(tree, {VARIABLE: _LETTER}), _LETTER.text), {_LETTER: VARIABLE}
        )
    except MonocoreError:
        return None


@lru_cache(maxsize=4096)
def relative_slope(tree: Node) -> Node | None:
    """The slope over the value, in which the factors of a product no longer meet."""
    if not tree.varies:
        return ZERO
    if tree.op == "exp":
        return slope(tree.args[0])
    if tree.op not in ("*", "/"):
        return (rate := slope(tree)) and apply("/", rate, tree)
    parts = [part for arg in tree.args if (part := relative_slope(arg))]
    if len(parts) < len(tree.args):
        return None
    return parts[0] - parts[1] if tree.op == "/" else sum(parts, ZERO)


def constant(value: End) -> Node:
    value = fmpq(value)
    return number(int(value.p)) / number(int(value.q))


def settled(node: Node, ranges: Ranges) -> Node:
    """Equal to the tree between the cell's ends, wherever that has a value."""
    if not has(node, SWITCHES):
        return node
    if node.op == "cases":
        return _cases(node, ranges)
    node = node.with_args(*(settled(arg, ranges) for arg in node.args))
    if node.op not in SWITCHES or not all(map(ranges.is_regular, node.args)):
        return node
    op, (x, *others) = node.op, node.args
    if op == "abs":
        return x if ranges.of(x).low >= 0 else -x if ranges.of(x).high <= 0 else node
    if op in ("min", "max"):
        return _extreme(node, ranges)
    if op == "mod":
        count = settled(apply("floor", apply("/", x, others[0])), ranges)
        return node if count.varies else x - others[0] * count
    if op in COMPARISONS:
        values = truth(op, _inside(x - others[0], ranges))
    elif op in LOGIC:
        values = ranges.of(node)
    else:
        values = Span(*map(STEP_FUNCTIONS[op], _inside(x, ranges)))
    return constant(values.low) if values.low == values.high else node


def _inside(tree: Node, ranges: Ranges) -> Span:
    """Its values between the ends, for a step, which tells only small rationals apart.

    A strictly monotone tree does not take the values that it has at the ends. They move inward by
    less than the distance between any two numbers that have as few digits as they and the steps.
    """
    values, rate = ranges.of(tree), None if has(tree, JUMPS) else slope(tree)
    if rate is None or not ranges.is_regular(tree) or not ranges.is_regular(rate):
        return values
    if ranges.of(rate).holds(0) or ranges.cell.low == ranges.cell.high:
        return values
    first, last = (Ranges(exactly(end)).of(tree) for end in ranges.cell)
    ends = first.joined(last)
    if not ends.is_bounded or max(end.height_bits() for end in ends) > 9_000:
        return values
    return (
        Span(ends.low + _TINY, ends.high - _TINY) if minus(ends, ends).high > 4 * _TINY else values
    )


def _extreme(node: Node, ranges: Ranges) -> Node:
    sign, kept = 1 if node.op == "max" else -1, list(node.args)
    for arg in node.args:
        rivals = kept.copy()
        rivals.remove(arg)
        gaps = (ranges.of(rival - arg) for rival in rivals)
        if any((gap.low if sign > 0 else -gap.high) >= 0 for gap in gaps):
            kept = rivals
    return node.with_args(*kept) if kept[1:] else kept[0]


def _cases(node: Node, ranges: Ranges) -> Node:
    pairs, rest = branches(node)
    parts: list[Node] = []
    for condition, value in pairs:
        condition = _condition(condition, ranges)
        if condition == ONE:
            rest = value
            break
        if condition != ZERO:
            parts += [condition, settled(value, ranges)]
    parts += [settled(rest, ranges)] if rest else []
    return node if not parts else parts[0] if len(parts) == 1 else apply("cases", *parts)


def _condition(node: Node, ranges: Ranges) -> Node:
    node = settled(node, ranges)
    values = ranges.of(node)
    return constant(values.low) if values.low == values.high and ranges.is_regular(node) else node
