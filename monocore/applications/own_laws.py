"""A distribution that is given by a formula for its density, distribution or survival function."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from monocore.analysis.intervals.of_problem import searched_tree
from monocore.applications.log_values import values_of
from monocore.applications.masses import Logarithms, Masses
from monocore.applications.own_checks import KINDS, checked_masses
from monocore.applications.textbook_laws import Distribution
from monocore.core.arrays import EPSILON, Array, Interval
from monocore.core.formatting import listing
from monocore.core.naming import number_text, place_text
from monocore.errors import About, MonocoreError, Notice
from monocore.formula.claims import Claims
from monocore.formula.expansion.derivative import slope
from monocore.formula.expansion.factors import in_lowest_terms
from monocore.formula.expansion.integrals import integrals_in
from monocore.formula.problem import Problem, Value, read_value
from monocore.formula.reading.names import display_name, parameter_name
from monocore.formula.text import to_text
from monocore.formula.tree import (
    ONE,
    VARIABLE,
    ZERO,
    Node,
    apply,
    number,
    parameter,
    substitute,
)

_ENOUGH_DIGITS = 1e-13  # a relative error that integrating would not better


@dataclass(frozen=True)
class OwnDistribution(Distribution):
    """A formula that has been found to describe a distribution."""

    kind: str  # a key of KINDS
    problem: Problem  # the formula, on the support as it was given
    density: Node = field(compare=False, repr=False)  # not normalised, with no letters
    masses: Masses = field(compare=False, repr=False)

    def _written(self, letters: Mapping[str, str]) -> str:
        formula = self.problem.formula
        low, high = map(self._end_text, self.support)
        function = f"{KINDS[self.kind].letter}({display_name(formula.variable)})"
        sign = "=" if self.area == 1 else "∝"
        values = [
            f"{display_name(name)} = {letters.get(name) or number_text(x)}"
            for name, x in self.params
            if letters.get(name) != display_name(name)
        ]
        text = to_text(formula.tree, formula.variable)
        return ", ".join([f"{function} {sign} {text} on ({low}, {high})", *values])

    def _end_text(self, x: float) -> str:
        end = dict(zip(self.problem.extent, self.problem.ends, strict=True)).get(x)
        return to_text(end) if end and end.parameters() else place_text(x, 1)

    @property
    def exact_params(self) -> dict[str, Node]:
        return dict(self.problem.params)

    def with_value(self, name: str, value: Value) -> "OwnDistribution":
        node = read_value(value, display_name(name))
        return own_distribution(self.kind, self.problem.with_value(parameter_name(name), node))

    @property
    def scipy(self) -> Any:
        raise MonocoreError("A distribution from a formula has no twin in SciPy.")

    @cached_property
    def support(self) -> Interval:
        return float(self.masses.edges[0]), float(self.masses.edges[-1])

    @property
    def marks(self) -> tuple[float, ...]:
        return tuple(mark.x for mark in self.masses.marks[1:-1])

    @cached_property
    def area(self) -> float:
        """The area under the density as it was typed."""
        total = self.masses.total
        area, error = math.exp(total.value), max(1e-12, float(total.relative_error))
        if self.kind != "density" or abs(area - 1) <= error:
            return 1.0
        return float(fraction) if (fraction := _fraction_near(area)) else area

    @property
    def is_exact(self) -> bool:
        """Whether its formula holds no area that was rounded."""
        return _fraction_near(self.area) is not None

    @property
    def _divisor(self) -> Node:
        if fraction := _fraction_near(self.area):
            return number(str(fraction.numerator)) / number(str(fraction.denominator))
        return number(f"{self.area:.15g}")

    def notices(self, letter: str) -> tuple[Notice, ...]:
        words = f"The density of {letter} was divided by its area, {number_text(self.area, 6)}."
        scaling = () if self.area == 1 else (Notice(About.SCOPE, words),)
        problem = self.problem
        claims = Claims(problem.formula, problem.params, problem.numbers, self.central(0.01))
        # A constant density is a uniform law, and needs no notice that it is constant.
        on_reading = problem.formula.notices if problem.formula.tree.varies else ()
        return *on_reading, *claims.notices(problem.extent), *scaling, *self._on_heading

    @property
    def _on_heading(self) -> tuple[Notice, ...]:
        """A notice if the text begins with the letter of another kind, as S(x) = does."""
        heading = re.match(r"\s*(\w)\(\w\)\s*=", self.problem.formula.text)
        named = [
            kind for kind in ("cdf", "survival") if heading and heading[1] == KINDS[kind].letter
        ]
        if not named or named == [self.kind]:
            return ()
        taken, other = KINDS[self.kind], KINDS[named[0]]
        words = f"The formula was taken as a {taken.title}, though {other.letter} is usually a"
        return (Notice(About.SCOPE, f"{words} {other.title}."),)

    @np.errstate(all="ignore")
    def quantile(self, share: float, side: int) -> float:
        return self.masses.quantile(share, side)

    def formula(self, order: str) -> str:
        return f"({to_text(self.tree(order, (-math.inf, math.inf)), 'x')})"

    def tree(self, order: str, interval: Interval) -> Node:
        low, high = self.ends
        inside = self.density / self._divisor
        if order == "hazard":
            integrand = substitute(inside, {VARIABLE: parameter("u")})
            inside = self._survival or Node("integral", (integrand, VARIABLE, high), "u")
        outside = []
        # Only where they are needed, since branches hide common factors from a search.
        if interval[0] < self.support[0]:
            outside += [apply("<", VARIABLE, low), ONE if order == "hazard" else ZERO]
        if interval[1] > self.support[1]:
            outside += [apply(">", VARIABLE, high), ZERO]
        return apply("cases", *outside, inside) if outside else inside

    def short_tree(self, order: str, interval: Interval) -> Node:
        return self.tree(order, interval)

    @cached_property
    def ends(self) -> tuple[Node, Node]:
        """The ends of its support, exactly where they were given."""
        given = dict(zip(self.problem.extent, self.problem.ends, strict=True))
        low, high = (self.problem.filled(given.get(x) or number(repr(x))) for x in self.support)
        return low, high

    @cached_property
    def _survival(self) -> Node | None:
        given = searched_tree(self.problem)
        return {"survival": given, "cdf": 1 - given}.get(self.kind)

    @np.errstate(all="ignore")
    def logarithm(self, order: str, x: Array) -> tuple[Array, Array]:
        low, high = self.support
        shape, x = np.shape(x), np.ravel(x)
        value = np.where((order == "hazard") & (x <= low), 0.0, -np.inf)
        error = np.zeros(len(x))
        if order == "hazard":
            inside = (low < x) & (x < high)
            found = self._area_above(x[inside])
        else:
            inside = (low <= x) & (x <= high)
            found = values_of(self.density, x[inside]).size
        value[inside] = found.value - math.log(self.area)
        error[inside] = found.relative_error + 8 * EPSILON * np.abs(found.value)
        if self.kind == "density":
            error[inside] += self.masses.total.relative_error
        return value.reshape(shape), np.nan_to_num(error, posinf=0).reshape(shape)

    def _area_above(self, x: Array) -> Logarithms:
        if self._survival is None:
            return self.masses.above(x)
        found = values_of(self._survival, x).size
        enough = _ENOUGH_DIGITS * (1 + np.abs(np.nan_to_num(found.value, neginf=0)))
        if (lost := ~(found.relative_error <= enough)).any():
            found.value[lost], found.error[lost] = self.masses.above(x[lost])
        return found


@lru_cache(maxsize=64)
def own_distribution(kind: str, problem: Problem) -> OwnDistribution:
    """The distribution of which the problem's formula is the function of this kind."""
    if integrals_in(problem.expanded):
        raise MonocoreError(
            f"The {KINDS[kind].title} cannot hold an integral",
            "Give the density instead. It need not have the area 1.",
        )
    density = _density_of(kind, searched_tree(problem))
    params = tuple((name, float(value)) for name, value in problem.numbers.items())
    try:
        with np.errstate(all="ignore"):
            masses = checked_masses(kind, problem, density)
    except MonocoreError as refusal:
        values = listing([f"{display_name(name)} = {number_text(x)}" for name, x in params])
        raise refusal.inside(f"With {values}") if params else refusal from None
    return OwnDistribution(f"{kind} {problem.formula.text}", params, kind, problem, density, masses)


def _fraction_near(area: float) -> Fraction | None:
    """The simple fraction that it is but for rounding, if there is one."""
    fraction = Fraction(area).limit_denominator(1000)
    is_near = 0 < fraction < 1000 and math.isclose(fraction, area, rel_tol=1e-13)
    return fraction if is_near else None


def _density_of(kind: str, given: Node) -> Node:
    if kind == "density":
        return given
    if rate := slope(given if kind == "cdf" else -given):
        return in_lowest_terms(rate)  # in which its terms no longer cancel
    raise MonocoreError(f"The {KINDS[kind].title} cannot be differentiated", "Give the density.")
