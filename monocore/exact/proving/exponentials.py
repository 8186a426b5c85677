"""Other forms of a smooth tree, in which what cancels far out does so exactly."""

from collections.abc import Callable

from flint import arb

from monocore.formula.expansion.derivative import logarithm_of
from monocore.formula.expansion.factors import Factor, factors, in_lowest_terms, term_tree
from monocore.formula.tree import VARIABLE, ZERO, Node, apply, joined

_LARGEST_RATE = 12  # up to it, exp(kx) is written as a power of exp(x)
Size = Callable[[Node], arb]  # a tree's value far out. It only chooses among equal forms.


def in_exponentials(node: Node) -> Node:
    """The tree with one letter for e^x, e^(−2x) and cosh x, so that factoring sees what cancels."""
    node = node.with_args(*map(in_exponentials, node.args))
    if not node.varies or node.op not in ("exp", "sinh", "cosh", "tanh"):
        return node
    weight, *others = factors(node.args[0])
    rate = weight.tree.whole if [(f.tree, f.power) for f in others] == [(VARIABLE, 1)] else None
    is_a_power = rate and abs(rate) <= _LARGEST_RATE
    up = apply("exp", VARIABLE) ** rate if rate and is_a_power else apply("exp", node.args[0])
    forms = {"exp": up, "sinh": (up - 1 / up) / 2, "cosh": (up + 1 / up) / 2}
    return forms.get(node.op) or (up * up - 1) / (up * up + 1)


def with_growth_out_of_logarithms(node: Node, size: Size) -> Node:
    """The tree with x + ln(1 + e^(−x)) for ln(e^x + 1). A varying power counts as exp(v ln u)."""
    node = node.with_args(*(with_growth_out_of_logarithms(arg, size) for arg in node.args))
    is_a_varying_power = node.op == "^" and all(arg.varies for arg in node.args)
    if not (is_a_varying_power or (node.op == "ln" and node.varies)):
        return node
    growth, rest = ZERO, []
    for factor in factors(in_exponentials(node.args[0])):
        exponent, quotient = _over_its_largest_exponential(factor, size)
        growth += factor.power * exponent
        rest.append(quotient**factor.power)
    if growth == ZERO:
        return node
    logarithm = growth + apply("ln", joined("*", rest))
    return apply("exp", node.args[1] * logarithm) if is_a_varying_power else logarithm


def _over_its_largest_exponential(factor: Factor, size: Size) -> tuple[Node, Node]:
    """u and v, for which the factor is exp(u)·v."""
    exponents = [
        sum((n * _exponent(part) for part, n in powers.items()), ZERO) for powers, _ in factor.terms
    ]
    if not any(exponent.varies for exponent in exponents):
        return ZERO, factor.tree
    largest = max(exponents, key=lambda exponent: size(exponent).mid())
    terms = []
    for (powers, weight), exponent in zip(factor.terms, exponents, strict=True):
        others = term_tree({p: n for p, n in powers.items() if _exponent(p) == ZERO}, weight)
        lag = in_lowest_terms(exponent - largest)
        terms.append(others if exponent == largest else others * apply("exp", lag))
    return largest, joined("+", terms)


def _exponent(part: Node) -> Node:
    """The u of a part that is exp(u) or c^v, and else 0."""
    if part.op == "exp" and part.varies:
        return part.args[0]
    is_exponential = part.op == "^" and part.args[1].varies and not part.args[0].varies
    return logarithm_of(part) if is_exponential else ZERO
