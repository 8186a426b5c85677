"""The functions that are computed directly: how to evaluate, differentiate and typeset each."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from monocore.formula.evaluation import special
from monocore.formula.evaluation.special import from_scipy
from monocore.formula.tree import PI, Node, apply, difference, number

Guard = tuple[str, Node]  # "zero" or "whole": something happens where the node takes such a value


@dataclass(frozen=True)
class Function:
    """`slope` and `guards` concern the last argument. Any before it are orders or shapes."""

    value: Callable[..., Any]
    # From the arguments and the value, be they arrays or trees. None for steps.
    slope: Callable[..., Any] | None
    guards: Callable[[Node], list[Guard]]
    latex: str = ""  # by default, its name
    arity: int = 1
    cost: int = 5  # in additions
    # From the arguments and the value, its error in roundings, if that is more than its own size.
    rounding: Callable[..., Any] | None = None
    # For one that can leave the range of floats: its sign, its logarithm and that one's slope.
    logarithm: Callable[..., tuple[Any, Any, Any]] | None = None


def _f(name: str, *args: Any) -> Any:
    """A function of arrays, or of trees."""
    return apply(name, *args) if isinstance(args[-1], Node) else FUNCTIONS[name].value(*args)


def _pi(like: Any) -> Any:
    return PI if isinstance(like, Node) else math.pi


def _none(_: Node) -> list[Guard]:
    return []


def _zero(x: Node) -> list[Guard]:
    return [("zero", x)]


def _whole(x: Node) -> list[Guard]:
    return [("whole", x)]


def _half(x: Node) -> list[Guard]:
    return [("whole", apply("+", x, number(0.5)))]


def _unit(x: Node) -> list[Guard]:
    return [("zero", difference(x, number(1))), ("zero", apply("+", x, number(1)))]


def _cosine(x: Node) -> list[Guard]:
    return [("zero", apply("cos", x))]


def _sine(x: Node) -> list[Guard]:
    return [("zero", apply("sin", x))]


def _round(x: Any) -> Any:
    return np.sign(x) * np.floor(np.abs(x) + 0.5)


def _bell(x: Any) -> Any:
    return 2 / _f("sqrt", _pi(x)) * _f("exp", -x * x)


def _gamma_density(a: Any, x: Any) -> Any:
    return _f("exp", (a - 1) * _f("ln", x) - x - _f("lgamma", a))


def _beta_density(a: Any, b: Any, x: Any) -> Any:
    scale = _f("lgamma", a + b) - _f("lgamma", a) - _f("lgamma", b)
    return _f("exp", scale + (a - 1) * _f("ln", x) + (b - 1) * _f("ln", 1 - x))


def student_density(df: Any, x: Any) -> Any:
    scale = _f("lgamma", (df + 1) / 2) - _f("lgamma", df / 2)
    return _f("exp", scale) / _f("sqrt", _pi(x) * df) * (1 + x * x / df) ** (-(df + 1) / 2)


def _poles(x: Node) -> list[Guard]:
    """At the whole numbers up to 0."""
    return [("whole", apply("min", x, 0.5))]


def _probability(x: Node) -> list[Guard]:
    return [("zero", x), ("zero", difference(x, number(1)))]


def _branch_point(x: Node) -> list[Guard]:
    return [("zero", x), ("zero", x + apply("exp", -1))]


# Smooth functions have guards too where a scaled argument makes a spike or a cliff.
# fmt: off
_ELEMENTARY = {
    "sin": Function(np.sin, lambda x, _: _f("cos", x), _none, r"\sin"),
    "cos": Function(np.cos, lambda x, _: -_f("sin", x), _none, r"\cos"),
    "tan": Function(np.tan, lambda _, y: 1 + y * y, _cosine, r"\tan"),
    "cot": Function(lambda x: 1 / np.tan(x), lambda _, y: -1 - y * y, _sine, r"\cot"),
    "sec": Function(lambda x: 1 / np.cos(x), lambda x, y: y * _f("tan", x), _cosine, r"\sec"),
    "csc": Function(lambda x: 1 / np.sin(x), lambda x, y: -y / _f("tan", x), _sine, r"\csc"),
    "asin": Function(np.arcsin, lambda x, _: 1 / _f("sqrt", 1 - x * x), _unit, r"\arcsin"),
    "acos": Function(np.arccos, lambda x, _: -1 / _f("sqrt", 1 - x * x), _unit, r"\arccos"),
    "atan": Function(np.arctan, lambda x, _: 1 / (1 + x * x), _zero, r"\arctan"),
    "sinh": Function(
        np.sinh, lambda x, _: _f("cosh", x), _zero, r"\sinh", logarithm=special.log_sinh),
    "cosh": Function(
        np.cosh, lambda x, _: _f("sinh", x), _zero, r"\cosh", logarithm=special.log_cosh),
    "tanh": Function(np.tanh, lambda x, _: _f("sech", x) ** 2, _zero, r"\tanh"),
    "coth": Function(lambda x: 1 / np.tanh(x), lambda x, _: -_f("csch", x) ** 2, _zero, r"\coth"),
    "sech": Function(
        lambda x: 1 / np.cosh(x), lambda x, y: -y * _f("tanh", x), _zero,
        logarithm=special.of_reciprocal(special.log_cosh)),
    "csch": Function(
        lambda x: 1 / np.sinh(x), lambda x, y: -y / _f("tanh", x), _zero,
        logarithm=special.of_reciprocal(special.log_sinh)),
    "asinh": Function(
        np.arcsinh, lambda x, _: 1 / _f("sqrt", 1 + x * x), _zero, r"\operatorname{arsinh}"),
    "acosh": Function(
        np.arccosh, lambda x, _: 1 / _f("sqrt", x * x - 1), _unit, r"\operatorname{arcosh}"),
    "atanh": Function(np.arctanh, lambda x, _: 1 / (1 - x * x), _unit, r"\operatorname{artanh}"),
    "exp": Function(np.exp, lambda _, y: y, _zero, r"\exp", logarithm=lambda x: (1.0, x, 1.0)),
    "ln": Function(np.log, lambda x, _: 1 / x, _zero, r"\ln"),
    "sqrt": Function(np.sqrt, lambda _, y: 0.5 / y, _zero, r"\sqrt"),
    "cbrt": Function(np.cbrt, lambda _, y: 1 / (3 * y * y), _zero, r"\sqrt[3]"),
    "abs": Function(np.abs, lambda x, _: _f("sign", x), _zero),
    "sign": Function(np.sign, None, _zero),
    "heaviside": Function(lambda x: np.heaviside(x, 0.5), None, _zero, r"\operatorname{Heaviside}"),
    "floor": Function(np.floor, None, _whole),
    "ceil": Function(np.ceil, None, _whole),
    "trunc": Function(np.trunc, None, _whole),
    "round": Function(_round, None, _half),
    "erf": Function(from_scipy("erf"), lambda x, _: _bell(x), _zero, cost=10,
        rounding=special.relative(4)),
    "erfc": Function(from_scipy("erfc"), lambda x, _: -_bell(x), _zero, cost=10,
        rounding=special.erfc_rounding, logarithm=special.log_erfc),
    "gamma": Function(
        from_scipy("gamma"), lambda x, y: y * _f("polygamma", 0, x), _poles, r"\Gamma", cost=30,
        rounding=special.relative(8), logarithm=special.log_gamma),
}
_SPECIAL = {
    "rgamma": Function(
        from_scipy("rgamma"), lambda x, y: -y * _f("polygamma", 0, x), _none, cost=30,
        rounding=special.relative(8), logarithm=special.of_reciprocal(special.log_gamma)),
    "lgamma": Function(
        from_scipy("gammaln"), lambda x, _: _f("polygamma", 0, x), _poles, cost=20,
        rounding=special.absolute(8)),
    "polygamma": Function(
        special.polygamma, lambda n, x, _: _f("polygamma", n + 1, x), _poles, arity=2, cost=40,
        rounding=special.polygamma_rounding),
    "besselj": Function(
        special.bessel_j, lambda n, x, _: (_f("besselj", n - 1, x) - _f("besselj", n + 1, x)) / 2,
        _zero, arity=2, cost=60, rounding=special.bessel_rounding),
    "lambertw": Function(
        special.lambert_w, lambda _, y: _f("exp", -y) / (1 + y), _branch_point, "W", cost=40,
        rounding=special.lambert_rounding),
    "si": Function(
        special.sine_integral, lambda x, _: _f("sin", x) / x, _zero, r"\operatorname{Si}", cost=15,
        rounding=special.relative(8)),
    "erfinv": Function(
        from_scipy("erfinv"), lambda _, y: 1 / _bell(y), _unit, cost=15,
        rounding=special.relative(8)),
    "erfcinv": Function(
        from_scipy("erfcinv"), lambda _, y: -1 / _bell(y), lambda x: _unit(x - 1), cost=15,
        rounding=special.absolute(8)),
    # The regularised incomplete functions, which distributions are made of.
    "gammainc": Function(
        from_scipy("gammainc"), lambda a, x, _: _gamma_density(a, x), _zero, arity=2, cost=40,
        rounding=special.incomplete_rounding, logarithm=special.log_gammainc),
    "gammaincc": Function(
        from_scipy("gammaincc"), lambda a, x, _: -_gamma_density(a, x), _zero, arity=2, cost=40,
        rounding=special.incomplete_rounding, logarithm=special.log_gammaincc),
    "gammaincinv": Function(
        from_scipy("gammaincinv"), lambda a, _, y: 1 / _gamma_density(a, y), _probability, arity=2,
        cost=100, rounding=special.inverse_rounding),
    "gammainccinv": Function(
        from_scipy("gammainccinv"), lambda a, _, y: -1 / _gamma_density(a, y), _probability,
        arity=2, cost=100, rounding=special.inverse_rounding),
    "betainc": Function(
        from_scipy("betainc"), lambda a, b, x, _: _beta_density(a, b, x), _probability, arity=3,
        cost=60, rounding=special.incomplete_rounding),
    "betaincinv": Function(
        from_scipy("betaincinv"), lambda a, b, _, y: 1 / _beta_density(a, b, y), _probability,
        arity=3, cost=150, rounding=special.inverse_rounding),
    "stdtr": Function(
        from_scipy("stdtr"), lambda df, x, _: student_density(df, x), _zero, arity=2, cost=60,
        rounding=special.incomplete_rounding),
    "stdtrit": Function(
        special.student_quantile, lambda df, _, y: 1 / student_density(df, y), _probability,
        arity=2, cost=150, rounding=special.inverse_rounding),
}
# fmt: on
FUNCTIONS = _ELEMENTARY | _SPECIAL
ELEMENTARY = tuple(_ELEMENTARY)


def odd_root_sign(exponent: float) -> float:
    """(-1)**exponent if that is real because the exponent is p/q with q odd, else NaN."""
    if not math.isfinite(exponent):
        return math.nan
    if exponent == round(exponent):
        return -1.0 if exponent % 2 else 1.0
    for denominator in range(3, 1000, 2):
        numerator = exponent * denominator
        if abs(numerator - round(numerator)) < 1e-14 * abs(numerator):
            return -1.0 if round(numerator) % 2 else 1.0
    return math.nan
