"""A function's name and arguments, as a tree. Most names are shorthand for simpler operations."""

from collections.abc import Callable

from monocore.errors import MonocoreError
from monocore.formula.functions import FUNCTIONS
from monocore.formula.tree import PI, Node, apply, difference, number

_ZERO, _ONE = number(0), number(1)


def _of_reciprocal(name: str) -> Callable[[Node], Node]:
    return lambda x: apply(name, apply("/", _ONE, x))


def _angle(y: Node, x: Node) -> Node:
    plain = apply("atan", apply("/", y, x))
    upper, lower = apply("+", plain, PI), difference(plain, PI)
    return apply("cases", apply(">=", x, _ZERO), plain, apply(">=", y, _ZERO), upper, lower)


def _square(x: Node) -> Node:
    return apply("^", x, number(2))


_SHORTHANDS: dict[tuple[str, int], Callable[..., Node]] = {
    ("log", 1): lambda x: apply("ln", x),
    ("log", 2): lambda x, base: apply("log", x, base),
    ("log2", 1): lambda x: apply("log", x, number(2)),
    ("log10", 1): lambda x: apply("log", x, number(10)),
    ("log1p", 1): lambda x: apply("ln", apply("+", _ONE, x)),
    ("expm1", 1): lambda x: difference(apply("exp", x), _ONE),
    ("exp2", 1): lambda x: apply("^", number(2), x),
    ("pow", 2): lambda x, y: apply("^", x, y),
    ("square", 1): _square,
    ("root", 2): lambda x, n: apply("^", x, apply("/", _ONE, n)),
    ("hypot", 2): lambda x, y: apply("sqrt", apply("+", _square(x), _square(y))),
    ("mod", 2): lambda x, y: apply("mod", x, y),
    ("fmod", 2): lambda x, y: difference(x, apply("*", y, apply("trunc", apply("/", x, y)))),
    ("frac", 1): lambda x: difference(x, apply("floor", x)),
    ("clip", 3): lambda x, low, high: apply("min", apply("max", x, low), high),
    ("sinc", 1): lambda x: apply("/", apply("sin", x), x),
    ("factorial", 1): lambda x: apply("gamma", apply("+", x, _ONE)),
    ("heaviside", 2): lambda x, _at_zero: apply("heaviside", x),
    ("atan2", 2): _angle,
    ("acot", 1): lambda x: difference(apply("/", PI, number(2)), apply("atan", x)),
    ("asec", 1): _of_reciprocal("acos"),
    ("acsc", 1): _of_reciprocal("asin"),
    ("acoth", 1): _of_reciprocal("atanh"),
    ("asech", 1): _of_reciprocal("acosh"),
    ("acsch", 1): _of_reciprocal("asinh"),
}
CHOICES = {
    ("log", 1): "log is the natural logarithm. Write log10 for base 10.",
    ("log", 2): "log(a, b) is the logarithm of a to base b.",
    ("sinc", 1): "sinc(u) is sin(u)/u, without a factor π.",
    ("acot", 1): "arccot takes its values between 0 and π.",
}


def call(name: str, args: list[Node], column: int) -> Node:
    if name in FUNCTIONS and len(args) == 1:
        return apply(name, *args)
    if (name, len(args)) in _SHORTHANDS:
        return _SHORTHANDS[name, len(args)](*args)
    if name in ("min", "max") and len(args) > 1:
        return apply(name, *args)
    if name == "piecewise" and all(arg.op == "tuple" and len(arg.args) == 2 for arg in args):
        return cases([part for arg in args for part in reversed(arg.args)])
    if name == "if" and len(args) > 1:
        return cases(args)
    expected = {
        "piecewise": "pairs (value, condition)",
        "if": "a condition, a value and another value",
        "min": "two or more arguments",
        "max": "two or more arguments",
    }
    count = 1 if name in FUNCTIONS else min((n for key, n in _SHORTHANDS if key == name), default=1)
    wanted = expected.get(name, "one argument" if count == 1 else f"{count} arguments")
    raise MonocoreError(f"{name} at column {column} takes {wanted}, but was given {len(args)}.")


def cases(parts: list[Node]) -> Node:
    """From condition, value, condition, value, ... A condition that is just true ends the list."""
    for position in range(0, len(parts) - 1, 2):
        if parts[position] == TRUE:
            parts = [*parts[:position], parts[position + 1]]
            break
        if not parts[position].is_condition:
            raise MonocoreError("Each branch needs a condition, as in {t < 1/2: t, 1 - t}.")
    return apply("cases", *parts) if len(parts) > 1 else parts[0]


TRUE, FALSE = apply("==", _ONE, _ONE), apply("==", _ZERO, _ONE)
