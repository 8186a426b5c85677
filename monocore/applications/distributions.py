"""SciPy's distributions, with parameters named as textbooks name them."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from monocore.core.arrays import Array
from monocore.errors import MonocoreError
from monocore.formula.problem import Value, evaluate, read_value


@dataclass(frozen=True)
class Family:
    title: str
    defaults: Mapping[str, float]
    freeze: Callable[..., Any]  # from scipy.stats and the parameters, in order


FAMILIES = {
    "normal": Family("Normal", {"mean": 0, "sd": 1}, lambda s, mean, sd: s.norm(mean, sd)),
    "exponential": Family("Exponential", {"rate": 1}, lambda s, rate: s.expon(0, 1 / rate)),
    "gamma": Family("Gamma", {"shape": 2, "rate": 1}, lambda s, k, rate: s.gamma(k, 0, 1 / rate)),
    "weibull": Family("Weibull", {"shape": 2, "scale": 1}, lambda s, k, b: s.weibull_min(k, 0, b)),
    "lognormal": Family(
        "Lognormal", {"mu": 0, "sigma": 1}, lambda s, mu, sd: s.lognorm(sd, 0, math.exp(mu))
    ),
    "pareto": Family("Pareto", {"shape": 3, "minimum": 1}, lambda s, k, low: s.pareto(k, 0, low)),
    "beta": Family("Beta", {"alpha": 2, "beta": 3}, lambda s, a, b: s.beta(a, b)),
    "logistic": Family("Logistic", {"location": 0, "scale": 1}, lambda s, m, b: s.logistic(m, b)),
    "cauchy": Family("Cauchy", {"location": 0, "scale": 1}, lambda s, m, b: s.cauchy(m, b)),
}
ANY_SIGN = ("mean", "mu", "location")


@dataclass(frozen=True)
class Distribution:
    family: str
    params: tuple[tuple[str, float], ...]

    def __str__(self) -> str:
        listed = ", ".join(f"{name} {value:.6g}" for name, value in self.params)
        return f"{FAMILIES[self.family].title}({listed})"

    def formula(self, order: str) -> str:
        """Its density, or its survival function, as text in x. Its parameters' order is R's."""
        name = {"normal": "norm", "exponential": "exp", "lognormal": "lnorm", "logistic": "logis"}
        call = (
            f"{name.get(self.family, self.family)}(x, {', '.join(repr(v) for _, v in self.params)})"
        )
        return f"d{call}" if order == "likelihood" else f"(1 - p{call})"

    def with_value(self, name: str, value: Value) -> "Distribution":
        return distribution(self.family, **{**dict(self.params), name: value})

    @cached_property
    def scipy(self) -> Any:
        from scipy import stats  # slow to import

        return FAMILIES[self.family].freeze(stats, *(value for _, value in self.params))

    @cached_property
    def support(self) -> tuple[float, float]:
        low, high = self.scipy.support()
        return float(low), float(high)

    def central(self, tail: float) -> tuple[float, float]:
        """The interval that leaves this probability on each side."""
        with np.errstate(all="ignore"):
            low, high = float(self.scipy.ppf(tail)), float(self.scipy.isf(tail))
        if not (math.isfinite(high - low) and low < high):
            raise MonocoreError(f"{self} is too extreme for floating point. Use milder parameters.")
        return low, high

    def log_density(self, x: Array) -> Array:
        # For these two SciPy takes the logarithm of a density that has already underflowed.
        if self.family in ("weibull", "pareto"):
            (_, shape), (_, scale) = self.params
            z, front = x / scale, math.log(shape / scale)
            if self.family == "pareto":
                return np.where(z >= 1, front - (shape + 1) * np.log(z), -np.inf)
            return np.where(z > 0, front + (shape - 1) * np.log(z) - z**shape, -np.inf)
        return self.scipy.logpdf(x)

    def log_survival(self, x: Array) -> Array:
        if self.family == "pareto":
            (_, shape), (_, minimum) = self.params
            return -shape * np.log(np.maximum(x / minimum, 1))
        values = np.array(self.scipy.logsf(x))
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


def distribution(family: str, **params: Value) -> Distribution:
    """For example distribution("normal", mean=0, sd=2). Parameters left out keep their defaults."""
    key = str(family).lower()
    if key not in FAMILIES:
        raise MonocoreError(f'There is no family "{family}". Choose from: {", ".join(FAMILIES)}.')
    defaults = FAMILIES[key].defaults
    if unknown := set(params) - set(defaults):
        raise MonocoreError(
            f"The {key} family has no {min(unknown)}. It takes: {', '.join(defaults)}."
        )
    values = {name: evaluate(read_value(v, name)) for name, v in {**defaults, **params}.items()}
    for name, value in values.items():
        if value <= 0 and name not in ANY_SIGN:
            raise MonocoreError(
                f"The {name} of the {key} distribution must be positive, not {value:g}."
            )
        if abs(value) > (200 if name == "mu" else 1e12) or (name not in ANY_SIGN and value < 1e-12):
            raise MonocoreError(
                f"The {name} {value:g} is too extreme for floating point. Change the units."
            )
    return Distribution(key, tuple(values.items()))
