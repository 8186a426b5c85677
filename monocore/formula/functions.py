"""The functions that a formula may call: how to compute, differentiate and typeset each."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from monocore.formula.tree import Node, apply, difference, number

Guard = tuple[str, Node]  # "zero" or "whole": something happens where the node takes such a value


@dataclass(frozen=True)
class Function:
    value: Callable[[Any], Any]
    slope: Callable[[Any, Any], Any] | None  # from the argument and the value; None for steps
    guards: Callable[[Node], list[Guard]]
    latex: str


def _special(name: str) -> Callable[[Any], Any]:
    def call(x: Any) -> Any:
        from scipy import special  # slow to import, and few formulas need it

        return getattr(special, name)(x)

    return call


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
    return 2 / math.sqrt(math.pi) * np.exp(-x * x)


def _named(name: str) -> str:
    return rf"\operatorname{{{name}}}"


# Smooth functions have guards too where a scaled argument makes a spike or a cliff.
FUNCTIONS = {
    "sin": Function(np.sin, lambda x, _: np.cos(x), _none, r"\sin"),
    "cos": Function(np.cos, lambda x, _: -np.sin(x), _none, r"\cos"),
    "tan": Function(np.tan, lambda _, y: 1 + y * y, _cosine, r"\tan"),
    "cot": Function(lambda x: 1 / np.tan(x), lambda _, y: -1 - y * y, _sine, r"\cot"),
    "sec": Function(lambda x: 1 / np.cos(x), lambda x, y: y * np.tan(x), _cosine, r"\sec"),
    "csc": Function(lambda x: 1 / np.sin(x), lambda x, y: -y / np.tan(x), _sine, r"\csc"),
    "asin": Function(np.arcsin, lambda x, _: 1 / np.sqrt(1 - x * x), _unit, r"\arcsin"),
    "acos": Function(np.arccos, lambda x, _: -1 / np.sqrt(1 - x * x), _unit, r"\arccos"),
    "atan": Function(np.arctan, lambda x, _: 1 / (1 + x * x), _zero, r"\arctan"),
    "sinh": Function(np.sinh, lambda x, _: np.cosh(x), _zero, r"\sinh"),
    "cosh": Function(np.cosh, lambda x, _: np.sinh(x), _zero, r"\cosh"),
    "tanh": Function(np.tanh, lambda x, _: np.cosh(x) ** -2, _zero, r"\tanh"),
    "coth": Function(lambda x: 1 / np.tanh(x), lambda x, _: -(np.sinh(x) ** -2), _zero, r"\coth"),
    "sech": Function(lambda x: 1 / np.cosh(x), lambda x, y: -y * np.tanh(x), _zero, _named("sech")),
    "csch": Function(lambda x: 1 / np.sinh(x), lambda x, y: -y / np.tanh(x), _zero, _named("csch")),
    "asinh": Function(np.arcsinh, lambda x, _: 1 / np.hypot(1, x), _zero, _named("arsinh")),
    "acosh": Function(np.arccosh, lambda x, _: 1 / np.sqrt(x * x - 1), _unit, _named("arcosh")),
    "atanh": Function(np.arctanh, lambda x, _: 1 / (1 - x * x), _unit, _named("artanh")),
    "exp": Function(np.exp, lambda _, y: y, _zero, r"\exp"),
    "ln": Function(np.log, lambda x, _: 1 / x, _zero, r"\ln"),
    "sqrt": Function(np.sqrt, lambda _, y: 0.5 / y, _zero, r"\sqrt"),
    "cbrt": Function(np.cbrt, lambda _, y: 1 / (3 * y * y), _zero, r"\sqrt[3]"),
    "abs": Function(np.abs, lambda x, _: np.sign(x), _zero, _named("abs")),
    "sign": Function(np.sign, None, _zero, _named("sign")),
    "heaviside": Function(lambda x: np.heaviside(x, 0.5), None, _zero, _named("Heaviside")),
    "floor": Function(np.floor, None, _whole, _named("floor")),
    "ceil": Function(np.ceil, None, _whole, _named("ceil")),
    "trunc": Function(np.trunc, None, _whole, _named("trunc")),
    "round": Function(_round, None, _half, _named("round")),
    "erf": Function(_special("erf"), lambda x, _: _bell(x), _zero, _named("erf")),
    "erfc": Function(_special("erfc"), lambda x, _: -_bell(x), _zero, _named("erfc")),
    "gamma": Function(_special("gamma"), lambda x, y: y * _special("psi")(x), _whole, r"\Gamma"),
}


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
