"""Densities, distribution functions and quantile functions, as trees of simpler functions."""

from collections.abc import Callable
from dataclasses import dataclass

from monocore.formula.functions import student_density
from monocore.formula.tree import ONE, PI, ZERO, Node, apply, number

KINDS = ("density", "cdf", "survival", "quantile", "upper quantile")  # the ops of their nodes
ANY_SIGN = ("mean", "meanlog", "location", "min", "max")  # other parameters must be positive
_ROOT_2 = apply("sqrt", 2)


@dataclass(frozen=True)
class Law:
    """A family, under R's names. `standard` gives its location, its scale and its shapes.

    `formulas` are the five KINDS at location 0 and scale 1, from the argument and the shapes.
    """

    parameters: tuple[str, ...]
    standard: Callable[..., tuple[Node, ...]]
    formulas: tuple[Callable[..., Node], ...]
    support: tuple[int | None, int | None] = (None, None)


def _exp(x: Node) -> Node:
    return apply("exp", x)


def _ln(x: Node) -> Node:
    return apply("ln", x)


def _symmetric(
    density: Callable[..., Node], cdf: Callable[..., Node], quantile: Callable[..., Node]
) -> tuple[Callable[..., Node], ...]:
    return density, cdf, lambda z, *s: cdf(-z, *s), quantile, lambda p, *s: -quantile(p, *s)


def _of_exp(formula: Callable[..., Node]) -> Callable[..., Node]:
    return lambda p, s: _exp(s * formula(p))


def _beta(a: Node, b: Node) -> Node:
    return apply("gamma", a) * apply("gamma", b) / apply("gamma", a + b)


_NORMAL = _symmetric(
    lambda z: _exp(-(z**2) / 2) / apply("sqrt", 2 * PI),
    lambda z: apply("erfc", -z / _ROOT_2) / 2,
    lambda p: -_ROOT_2 * apply("erfcinv", 2 * p),
)
_WEIBULL = (
    lambda z, k: k * z ** (k - 1) * _exp(-(z**k)),
    lambda z, k: 1 - _exp(-(z**k)),
    lambda z, k: _exp(-(z**k)),
    lambda p, k: (-_ln(1 - p)) ** (1 / k),
    lambda p, k: (-_ln(p)) ** (1 / k),
)
_GAMMA = (
    lambda z, k: z ** (k - 1) * _exp(-z) / apply("gamma", k),
    lambda z, k: apply("gammainc", k, z),
    lambda z, k: apply("gammaincc", k, z),
    lambda p, k: apply("gammaincinv", k, p),
    lambda p, k: apply("gammainccinv", k, p),
)
_LOGNORMAL = (
    lambda z, s: _NORMAL[0](_ln(z) / s) / (s * z),
    lambda z, s: _NORMAL[1](_ln(z) / s),
    lambda z, s: _NORMAL[2](_ln(z) / s),
    *map(_of_exp, _NORMAL[3:]),
)
_PARETO = (
    lambda z, k: k * z ** (-k - 1),
    lambda z, k: 1 - z**-k,
    lambda z, k: z**-k,
    lambda p, k: (1 - p) ** (-1 / k),
    lambda p, k: p ** (-1 / k),
)
_BETA = (
    lambda z, a, b: z ** (a - 1) * (1 - z) ** (b - 1) / _beta(a, b),
    lambda z, a, b: apply("betainc", a, b, z),
    lambda z, a, b: apply("betainc", b, a, 1 - z),
    lambda p, a, b: apply("betaincinv", a, b, p),
    lambda p, a, b: 1 - apply("betaincinv", b, a, p),
)
_LOGISTIC = _symmetric(
    lambda z: apply("sech", z / 2) ** 2 / 4,
    lambda z: 1 / (1 + _exp(-z)),
    lambda p: _ln(p / (1 - p)),
)
_CAUCHY = _symmetric(
    lambda z: 1 / (PI * (1 + z**2)),
    lambda z: number(0.5) + apply("atan", z) / PI,
    lambda p: -apply("cot", PI * p),
)
_STUDENT = _symmetric(
    lambda z, df: student_density(df, z),
    lambda z, df: apply("stdtr", df, z),
    lambda p, df: apply("stdtrit", df, p),
)
_UNIFORM = (lambda z: ONE, lambda z: z, lambda z: 1 - z, lambda p: p, lambda p: 1 - p)

LAWS = {
    "norm": Law(("mean", "sd"), lambda mean, sd: (mean, sd), _NORMAL),
    "exp": Law(("rate",), lambda rate: (ZERO, 1 / rate, ONE), _WEIBULL, (0, None)),
    "gamma": Law(("shape", "rate"), lambda k, rate: (ZERO, 1 / rate, k), _GAMMA, (0, None)),
    "weibull": Law(("shape", "scale"), lambda k, scale: (ZERO, scale, k), _WEIBULL, (0, None)),
    "lnorm": Law(("meanlog", "sdlog"), lambda m, s: (ZERO, _exp(m), s), _LOGNORMAL, (0, None)),
    "pareto": Law(("shape", "minimum"), lambda k, low: (ZERO, low, k), _PARETO, (1, None)),
    "beta": Law(("shape1", "shape2"), lambda a, b: (ZERO, ONE, a, b), _BETA, (0, 1)),
    "logis": Law(("location", "scale"), lambda middle, scale: (middle, scale), _LOGISTIC),
    "cauchy": Law(("location", "scale"), lambda middle, scale: (middle, scale), _CAUCHY),
    "t": Law(("df",), lambda df: (ZERO, ONE, df), _STUDENT),
    "chisq": Law(("df",), lambda df: (ZERO, number(2), df / 2), _GAMMA, (0, None)),
    "unif": Law(("min", "max"), lambda low, high: (low, high - low), _UNIFORM, (0, 1)),
}


def written_out(node: Node) -> Node:
    """A node whose op is one of KINDS, whose text is a law, and whose argument comes first."""
    law, (x, *values) = LAWS[node.text], node.args
    location, scale, *shapes = law.standard(*values)
    formula = law.formulas[KINDS.index(node.op)]
    if node.op.endswith("quantile"):
        return apply("+", location + scale * formula(x, *shapes), unless_negative(x * (1 - x)))
    z = (x - location) / scale
    inside = formula(z, *shapes) / (scale if node.op == "density" else 1)
    low, high = law.support
    outside = [] if low is None else [apply("<", z, low), number(int(node.op == "survival"))]
    outside += [] if high is None else [apply(">", z, high), number(int(node.op == "cdf"))]
    return apply("cases", *outside, inside) if outside else inside


def positive_parameters(node: Node) -> dict[str, Node]:
    named = dict(zip(LAWS[node.text].parameters, node.args[1:], strict=True))
    if node.text == "unif":
        return {"max - min": named["max"] - named["min"]}
    return {name: value for name, value in named.items() if name not in ANY_SIGN}


def unless_negative(x: Node) -> Node:
    """0, but not real where x is negative."""
    return apply("*", 0, apply("floor", apply("sqrt", apply("min", x, 0))))
