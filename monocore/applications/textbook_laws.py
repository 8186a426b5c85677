"""`Distribution`: SciPy's laws, with parameters named as textbooks name them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from monocore.core.arrays import EPSILON, Array, Interval
from monocore.errors import MonocoreError, Notice
from monocore.formula.distributions.laws import LAWS, Law, Textbook
from monocore.formula.evaluation.constants import Constants
from monocore.formula.expansion.expand import expand
from monocore.formula.given_numbers import exact_meaning
from monocore.formula.problem import Value, evaluate, read_ends, read_value
from monocore.formula.reading.parser import parse
from monocore.formula.tree import Node, parameter, substitute


@dataclass(frozen=True)
class Family:
    """A law that has a textbook name. `key` is R's name for it."""

    key: str
    law: Law
    textbook: Textbook

    @property
    def title(self) -> str:
        return self.textbook.name.title()

    @property
    def defaults(self) -> Mapping[str, float]:
        return self.textbook.defaults

    def takes_any_sign(self, name: str) -> bool:
        return list(self.defaults).index(name) < self.law.any_sign


FAMILIES = {
    law.textbook.name: Family(key, law, law.textbook) for key, law in LAWS.items() if law.textbook
}


@dataclass(frozen=True)
class Distribution:
    """A family with values for its parameters, as `distribution` makes it.

    Examples
    --------
    >>> X = monocore.distribution("pareto", shape=2)
    >>> print(X, X.support)
    Pareto(shape 2, minimum 1) (1.0, inf)
    """

    family: str
    params: tuple[tuple[str, float], ...]
    # The same values as they were given: 1/3 is not its float, and a ratio may tell them apart.
    exact: tuple[Node, ...] = field(default=(), compare=False, repr=False, kw_only=True)

    def __str__(self) -> str:
        return self._written({})

    def with_letter(self, name: str, letter: str) -> str:
        """Its text, with this letter for the value of one parameter."""
        return self._written({name: letter})

    def _written(self, letters: Mapping[str, str]) -> str:
        listed = (f"{name} {letters.get(name) or f'{value:.6g}'}" for name, value in self.params)
        return f"{FAMILIES[self.family].title}({', '.join(listed)})"

    def notices(self, letter: str) -> tuple[Notice, ...]:
        """The choices that were made in reading it. They call it by this letter."""
        return ()

    def formula(self, order: str) -> str:
        """A text in x: its survival function for the "hazard" order, or else its density."""
        return self._call(order, [repr(value) for _, value in self.params])

    def _call(self, order: str, values: Sequence[str]) -> str:
        call = f"{FAMILIES[self.family].key}(x, {', '.join(values)})"
        return f"(1 - p{call})" if order == "hazard" else f"d{call}"

    def tree(self, order: str, interval: Interval) -> Node:
        """The same function as a tree with no letters, which holds at least on this interval."""
        tree = self.short_tree(order, interval)
        written = expand(tree, Constants({}))
        # Its last branch is that of the support. Branches hide common factors from a search.
        is_inside = self.support[0] <= interval[0] and interval[1] <= self.support[1]
        return written.args[-1] if is_inside and written.op == "cases" else tree

    def short_tree(self, order: str, interval: Interval) -> Node:
        """The same by its name, as in dgamma(x, 2, 1)."""
        letters = [f"a_{i}" for i in range(len(self.params))]
        values = dict(zip(map(parameter, letters), self.exact_params.values(), strict=True))
        return substitute(parse(self._call(order, letters)).tree, values)

    @property
    def exact_params(self) -> dict[str, Node]:
        nodes = self.exact or [exact_meaning(value) for _, value in self.params]
        return dict(zip(dict(self.params), nodes, strict=True))

    def with_value(self, name: str, value: Value) -> "Distribution":
        return textbook_distribution(self.family, {**self.exact_params, name: value})

    @cached_property
    def _in_scipy(self) -> tuple[Any, tuple[float, ...]]:
        from scipy import stats  # slow to import

        family = FAMILIES[self.family]
        arguments = family.textbook.for_scipy(*(value for _, value in self.params))
        return getattr(stats, family.law.scipy.names), arguments

    @cached_property
    def scipy(self) -> Any:
        """SciPy's frozen distribution."""
        law, arguments = self._in_scipy
        return law(*arguments)

    def ask(self, method: str, *x: Array | float) -> Any:
        """A method of `scipy`, without freezing it, which takes as long as a slider's frame."""
        law, arguments = self._in_scipy
        return getattr(law, method)(*x, *arguments)

    @cached_property
    def support(self) -> tuple[float, float]:
        low, high = self.ask("support")
        return float(low), float(high)

    @cached_property
    def ends(self) -> tuple[Node, Node]:
        """The ends of its support as trees."""
        return read_ends(self.support, endless=True)

    @property
    def marks(self) -> tuple[float, ...]:
        """The places inside its support at which an integral of its density has to be cut."""
        return ()

    def quantile(self, share: float, side: int) -> float:
        """The point that has this probability below it (side −1) or above it (1)."""
        with np.errstate(all="ignore"):
            return float(self.ask("isf" if side > 0 else "ppf", share))

    def central(self, tail: float) -> tuple[float, float]:
        """The interval that leaves this probability on each side."""
        low, high = self.quantile(tail, -1), self.quantile(tail, 1)
        if not (math.isfinite(high - low) and low < high):
            raise MonocoreError(
                f"{self} is too extreme for floating point", "Use milder parameters."
            )
        return low, high

    def log_density(self, x: Array) -> Array:
        return self.logarithm("likelihood", x)[0]

    def log_survival(self, x: Array) -> Array:
        return self.logarithm("hazard", x)[0]

    def logarithm(self, order: str, x: Array) -> tuple[Array, Array]:
        """The logarithm of the function that `tree` gives, and a bound on its error."""
        value = self._log_survival(x) if order == "hazard" else self._log_density(x)
        # Large shapes make SciPy's logarithms differences of large terms.
        shapes = [v for name, v in self.params if name in ("shape", "alpha", "beta")]
        roundings = 32 + 16 * max(shapes, default=0) + 8 * np.nan_to_num(abs(value), posinf=0)
        return value, EPSILON * roundings

    def _log_density(self, x: Array) -> Array:
        # For these two SciPy takes the logarithm of a density that has already underflowed.
        if self.family in ("weibull", "pareto"):
            (_, shape), (_, scale) = self.params
            z, front = x / scale, math.log(shape / scale)
            if self.family == "pareto":
                return np.where(z >= 1, front - (shape + 1) * np.log(z), -np.inf)
            return np.where(z > 0, front + (shape - 1) * np.log(z) - z**shape, -np.inf)
        return self.ask("logpdf", x)

    def _log_survival(self, x: Array) -> Array:
        if self.family == "pareto":
            (_, shape), (_, minimum) = self.params
            return -shape * np.log(np.maximum(x / minimum, 1))
        values = np.array(self.ask("logsf", x))
        far = (values < -600) & (x < self.support[1])
        if far.any():
            # SciPy's survival function may underflow out here, where the density falls so
            # steeply that Gauss-Laguerre integrates it to full accuracy.
            x = x[far]
            step = 1e-6 * np.minimum(np.abs(x), self.support[1] - x)
            here = self.log_density(x)
            rate = (here - self.log_density(x + step)) / step
            nodes, weights = np.polynomial.laguerre.laggauss(24)
            beyond = self.log_density(x[:, None] + nodes / rate[:, None]) - here[:, None]
            integrated = here + np.log(np.exp(beyond + nodes) @ weights / rate)
            values[far] = np.where(values[far] < -700, integrated, values[far])
        return values


def textbook_distribution(family: str, params: Mapping[str, Value | Node]) -> Distribution:
    key = family.lower()
    if key not in FAMILIES:
        raise MonocoreError(
            f'There is no family "{family}"',
            f"Choose from: {', '.join(FAMILIES)}. Or give density=, cdf= or survival=.",
        )
    defaults = FAMILIES[key].defaults
    if unknown := set(params) - set(defaults):
        raise MonocoreError(
            f"The {key} family has no {min(unknown)}", f"It takes: {', '.join(defaults)}."
        )
    exact = {name: read_value(given, name) for name, given in {**defaults, **params}.items()}
    values = {name: evaluate(node) for name, node in exact.items()}
    for name, value in values.items():
        is_positive = not FAMILIES[key].takes_any_sign(name)
        if is_positive and value <= 0:
            raise MonocoreError(
                f"The {name} of the {key} distribution must be positive, not {value:g}."
            )
        if abs(value) > (200 if name == "mu" else 1e12) or (is_positive and value < 1e-12):
            raise MonocoreError(
                f"The {name} {value:g} is too extreme for floating point", "Change the units."
            )
    return Distribution(key, tuple(values.items()), exact=tuple(exact.values()))
