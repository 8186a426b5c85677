"""A function's name and arguments, as a tree. Most names are shorthand for simpler operations."""

from collections.abc import Callable, Iterator
from functools import partial, reduce

from monocore.errors import MonocoreError
from monocore.formula.functions import FUNCTIONS
from monocore.formula.reading.distribution_calls import standard
from monocore.formula.tree import (
    COMPARISONS,
    INFINITY,
    ONE,
    PI,
    TRUE,
    ZERO,
    Node,
    apply,
    difference,
    number,
)

UNDEFINED = Node("undefined")  # NaN, which can only stand for the rest of some cases
_ENDLESS = (INFINITY, -INFINITY)


def _of_reciprocal(name: str) -> Callable[[Node], Node]:
    return lambda x: apply(name, apply("/", ONE, x))


def _angle(y: Node, x: Node) -> Node:
    plain = apply("atan", apply("/", y, x))
    upper, lower = apply("+", plain, PI), difference(plain, PI)
    return apply("cases", apply(">=", x, ZERO), plain, apply(">=", y, ZERO), upper, lower)


def _step(x: Node, at_zero: Node) -> Node:
    if at_zero in (number(0.5), apply("/", 1, 2)):
        return apply("heaviside", x)
    return apply("cases", apply(">", x, 0), 1, apply("<", x, 0), 0, at_zero)


def _square(x: Node) -> Node:
    return apply("^", x, 2)


def _range(start: Node, stop: Node) -> Node:
    if stop.op == "+" and stop.args[1:] == (ONE,):
        return apply("tuple", start, stop.args[0])
    return apply("tuple", start, stop - 1)


_SHORTHANDS: dict[tuple[str, int], Callable[..., Node]] = {
    ("log", 1): lambda x: apply("ln", x),
    ("log2", 1): lambda x: apply("log", x, 2),
    ("log10", 1): lambda x: apply("log", x, 10),
    ("log1p", 1): lambda x: apply("ln", apply("+", ONE, x)),
    ("expm1", 1): lambda x: difference(apply("exp", x), ONE),
    ("exp2", 1): lambda x: apply("^", 2, x),
    ("pow", 2): partial(apply, "^"),
    ("square", 1): _square,
    ("root", 2): lambda x, n: apply("^", x, apply("/", ONE, n)),
    ("hypot", 2): lambda x, y: apply("sqrt", apply("+", _square(x), _square(y))),
    ("fmod", 2): lambda x, y: difference(x, apply("*", y, apply("trunc", apply("/", x, y)))),
    ("copysign", 2): lambda x, y: apply("abs", x) * apply("cases", apply("<", y, 0), -1, 1),
    ("int", 1): partial(apply, "trunc"),
    ("frac", 1): lambda x: difference(x, apply("floor", x)),
    ("signed frac", 1): lambda x: difference(x, apply("trunc", x)),
    ("round", 2): lambda x, places: apply("round", number(10) ** places * x) / number(10) ** places,
    ("round to", 2): lambda x, step: step * apply("round", x / step),
    ("clip", 3): lambda x, low, high: apply("min", apply("max", x, low), high),
    ("ramp", 1): lambda x: apply("max", x, ZERO),
    ("heaviside", 2): _step,
    ("unitstep", 1): lambda x: apply(">=", x, 0),
    ("identity", 1): lambda x: x,
    ("radians", 1): lambda x: x * PI / 180,
    ("sinc", 1): lambda x: apply("/", apply("sin", x), x),
    ("normalised sinc", 1): lambda x: apply("sin", PI * x) / (PI * x),
    ("atan2", 2): _angle,
    ("acot", 1): lambda x: difference(PI / 2, apply("atan", x)),
    ("signed acot", 1): _of_reciprocal("atan"),
    ("asec", 1): _of_reciprocal("acos"),
    ("acsc", 1): _of_reciprocal("asin"),
    ("acoth", 1): _of_reciprocal("atanh"),
    ("asech", 1): _of_reciprocal("acosh"),
    ("acsch", 1): _of_reciprocal("asinh"),
    ("gamma", 2): lambda a, x: apply("gamma", a) * apply("gammaincc", a, x),
    ("lbeta", 2): lambda a, b: apply("ln", apply("beta", a, b)),
    ("betainc from x", 3): lambda x, a, b: apply("betainc", a, b, x),
    ("polygamma", 1): partial(apply, "polygamma", 0),
    ("digamma", 1): partial(apply, "polygamma", 0),
    ("trigamma", 1): partial(apply, "polygamma", 1),
    ("j0", 1): partial(apply, "besselj", 0),
    ("j1", 1): partial(apply, "besselj", 1),
    ("erfcx", 1): lambda x: apply("exp", _square(x)) * apply("erfc", x),
    ("ndtr", 1): partial(standard, "cdf", "norm"),
    ("ndtri", 1): partial(standard, "quantile", "norm"),
    ("logistic", 1): partial(standard, "cdf", "logis"),
    ("logit", 1): partial(standard, "quantile", "logis"),
    ("range", 1): partial(_range, ZERO),
    ("range", 2): _range,
    **{(op, 2): partial(apply, op) for op in ("log", "mod", "beta", "binomial", *COMPARISONS)},
    **{(op, 1): partial(apply, op) for op in ("factorial", "not")},
}
CHOICES = {
    ("log", 1): "log is the natural logarithm. Write log10 for base 10.",
    ("log", 2): "log(a, b) is the logarithm of a to base b.",
    ("sinc", 1): "sinc(u) is sin(u)/u, without a factor π.",
    ("normalised sinc", 1): "sinc(u) is sin(πu)/(πu) here, as in NumPy and MATLAB.",
    ("acot", 1): "arccot takes its values between 0 and π.",
    ("int", 1): "int rounds toward 0. To round down, write floor.",
    ("atan2", 2): "atan2 takes y first, then x.",
    ("gamma", 2): "Γ(a, x) is the upper incomplete gamma function.",
    ("gammainc", 2): "gammainc(a, x) is regularised and takes the shape first, as in SciPy.",
    ("betainc", 3): "betainc(a, b, x) is regularised and takes the shapes first, as in SciPy.",
    ("besselj", 2): "besselj takes the order first.",
    **{
        (f"{kind}pareto", 3): f"{kind}pareto takes the shape and then the least value."
        for kind in "dpq"
    },
}
_FORMS = {
    "piecewise": "pairs (value, condition)",
    "if": "a condition, a value and another value",
    "select": "a list of conditions, a list of values and a default",
    "polyline": "the variable and two or more points, as in polyline(t, 0, 0, 0.5, 1, 1, 0)",
    "sici": "an index after it, as in sici(x)[0]",
    "min": "two or more arguments",
    "max": "two or more arguments",
    "sum": "a term, an index and two limits, as in sum(t^k, k, 0, 5)",
    "product": "a factor, an index and two limits, as in prod(t - k, k, 0, 3)",
    "integral": "an integrand, its variable and two limits, as in integrate(cos(s), s, 0, t)",
    "derivative": "a formula, its variable and perhaps an order, as in diff(t^3, t, 2)",
}


def call(name: str, args: list[Node], column: int) -> Node:
    flat = list(_flattened(args))
    if name in FUNCTIONS and len(args) == FUNCTIONS[name].arity:
        return apply(name, *args)
    if name == "clip":
        args = flat
    if (name, len(args)) in _SHORTHANDS:
        return _SHORTHANDS[name, len(args)](*args)
    if (node := _of_any_length(name, args, flat)) is not None:
        return node
    counts = [count for key, count in _SHORTHANDS if key == name]
    count = FUNCTIONS[name].arity if name in FUNCTIONS else min(counts, default=0)
    if not count and name not in _FORMS:
        raise MonocoreError(
            f"{name} at column {column} is not a function that is supported. For a distribution, "
            "write dnorm(x, 0, 1) or norm.pdf(x, 0, 1)."
        )
    wanted = _FORMS.get(name, "one argument" if count == 1 else f"{count} arguments")
    given = "" if name in _FORMS and args[1:] else f", but was given {len(args)}"
    raise MonocoreError(f"{name} at column {column} takes {wanted}{given}.")


def _of_any_length(name: str, args: list[Node], flat: list[Node]) -> Node | None:
    if name in ("min", "max") and flat[1:]:
        return apply(name, *flat)
    if name == "polyline" and len(flat) > 4 and len(flat) % 2:
        return apply(name, *flat)
    if name in ("and", "or") and args:
        return reduce(partial(apply, name), flat)
    if name in ("if", "piecewise") and args[1:] and args[0].op != "tuple":
        return cases(args)
    if name == "piecewise" and flat[1:]:
        pairs = zip(flat[1::2], flat[::2], strict=False)
        return cases([part for pair in pairs for part in pair] + flat[len(flat) // 2 * 2 :])
    if name == "select" and len(args) in (2, 3):
        conditions, values = (list(_flattened([arg])) for arg in args[:2])
        if len(conditions) == len(values):
            parts = [part for pair in zip(conditions, values, strict=True) for part in pair]
            return cases([*parts, *(args[2:] or [ZERO])])
    if flat[1:] and flat[1].op == "parameter":
        body, letter, *limits = flat
        if name in ("sum", "product") and len(limits) == 1 and args[-1].op == "tuple":
            limits = [ONE, *limits]  # Mathematica's {k, n}
        if name in ("sum", "product", "integral") and len(limits) == 2:
            return bound(name, letter.text, body, *limits)
        order = limits[0].whole if len(limits) == 1 else None
        if name == "derivative" and (order in range(1, 9) or set(limits) <= {letter}):
            for _ in range(order or 1 + len(limits)):
                body = bound(name, letter.text, body, letter)
            return body
    return None


def _flattened(args: list[Node]) -> Iterator[Node]:
    for arg in args:
        yield from _flattened(list(arg.args)) if arg.op == "tuple" else [arg]


def bound(op: str, letter: str, body: Node, *limits: Node) -> Node:
    """A sum, a product, an integral or a derivative."""
    if letter in ("e", "pi"):
        raise MonocoreError(f"A {op} cannot run over the constant {letter}. Use another letter.")
    if op in ("sum", "product") and any(limit in _ENDLESS for limit in limits):
        raise MonocoreError(
            f"An infinite {op} is not supported. Put a number or a letter such as n in place of ∞."
        )
    indexed = [name for name in body.parameters() if name.endswith(f"_{letter}")]
    if indexed and op in ("sum", "product"):
        raise MonocoreError(
            f"{indexed[0]} would be one number for all terms. Write it as a formula in "
            f"{letter}, or define it first, as in {indexed[0]} = 1/{letter}; …"
        )
    if op == "derivative" and letter not in body.parameters() and body.parameters():
        raise MonocoreError(
            f"What is differentiated does not depend on {letter}. Check the letter, or define the "
            f"function first, as in y = {letter}^3; dy/d{letter}."
        )
    return Node(op, (body, *limits), letter)


def cases(parts: list[Node]) -> Node:
    """From condition, value, condition, value, ... A condition that is just true ends the list."""
    for position in range(0, len(parts) - 1, 2):
        if parts[position] == TRUE:
            parts = [*parts[:position], parts[position + 1]]
            break
        if not parts[position].is_condition:
            raise MonocoreError("Each branch needs a condition, as in {t < 1/2: t, 1 - t}.")
    if len(parts) % 2 and parts[1:] and parts[-1] == UNDEFINED:
        parts = parts[:-1]
    return apply("cases", *parts) if len(parts) > 1 else parts[0]


def compared(op: str, left: Node, right: Node) -> Node:
    """A bound at infinity holds for every number."""
    low, high = (left, right) if "<" in op else (right, left)
    if op not in ("==", "!=") and (low == -INFINITY or high == INFINITY):
        return TRUE
    return apply(op, left, right)


def both(left: Node, right: Node) -> Node:
    return right if left == TRUE else left if right == TRUE else apply("and", left, right)
