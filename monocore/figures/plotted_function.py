"""An analysed function, with the names under which figures show it."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np

from monocore.analysis.result import Analysis, shape_of
from monocore.applications.orders import Ordering
from monocore.applications.premiums import Premium
from monocore.core.arrays import Array
from monocore.core.formatting import format_place, format_value
from monocore.core.pieces import Pieces
from monocore.data.table import Curve
from monocore.errors import MonocoreError
from monocore.figures.labels import Label, literal, number_tex
from monocore.figures.model import Panel, Range, Series, padded
from monocore.figures.thinning import FINE, outline
from monocore.figures.ticks import suits_pi
from monocore.formula.latex import symbol_latex, to_latex
from monocore.formula.problem import Problem
from monocore.formula.reading.names import display_name


@dataclass(frozen=True, eq=False)
class Subject:
    result: Analysis
    problem: Problem | None = None
    name: str = "h"  # TeX
    x_label: Label = field(default_factory=lambda: Label("$t$"))
    y_label: Label = field(default_factory=Label)
    title: Label = field(default_factory=Label)
    columns: int = FINE
    origin: Any = None  # the curve, ordering or premium that it came from

    @property
    def formula(self) -> Problem:
        if self.problem is None:
            raise MonocoreError("This kind of figure needs the function as a formula.")
        return self.problem

    def showing(self, result: Analysis, columns: int) -> "Subject":
        return replace(self, result=result, columns=columns)

    @cached_property
    def y_range(self) -> Range:
        """All values, except that a pole is cut off where it would flatten the rest."""
        shape = shape_of(self.result)
        low, high = shape.rearranged.start[0], shape.rearranged.end[-1]
        if shape.unbounded:
            bottom, top = shape.rearranged.at(shape.rearranged.knots[-1] * np.array([0.03, 0.97]))
            if top > bottom:
                low, high = (
                    max(low, bottom - (top - bottom) / 2),
                    min(high, top + (top - bottom) / 2),
                )
        return padded(*sorted(shape.offset + shape.sign * value for value in (low, high)))

    @cached_property
    def outline(self) -> tuple[Array, Array]:
        shape = shape_of(self.result)
        x, fitted = self._thinned(shape.pieces, shape.edges)
        if self.columns < FINE or shape.exact is None:
            return x, fitted
        # A fitted line overshoots a summit. At a jump, the function gives one side only.
        exact = self.result.h(x)
        agree = np.abs(exact - fitted) < 1e-3 * (self.y_range[1] - self.y_range[0])
        return x, np.where(agree, exact, fitted)

    @cached_property
    def sorted_outline(self) -> tuple[Array, Array]:
        a, b = self.result.domain
        pieces = shape_of(self.result).rearranged
        edges = np.minimum(a + pieces.knots, b)
        edges[-1] = b
        return self._thinned(pieces, edges)

    def _thinned(self, pieces: Pieces, edges: Array) -> tuple[Array, Array]:
        shape = shape_of(self.result)
        x, y = outline(pieces, edges, self.y_range[1] - self.y_range[0], self.columns)
        return x, shape.offset + shape.sign * y

    def index(self, which: str) -> Label:
        value, error = getattr(self.result, which), getattr(self.result, f"{which}_error")
        return Label(rf"$\mathcal{{{which}}} = {number_tex(format_value(value, error))}$")

    def panel(self, *series: Series, **details: Any) -> Panel:
        """A panel over the domain; by default, with the function's own range of values."""
        scale: Literal["linear", "pi", "date"] = "pi" if suits_pi(self.result.domain) else "linear"
        if isinstance(self.origin, Curve):
            scale = "date" if self.origin.dated else "linear"
        usual = {"x_range": self.result.domain, "y_range": self.y_range, "x_scale": scale}
        return Panel(series, **{"x_label": self.x_label, **usual, **details})


def formula_subject(problem: Problem, result: Analysis, name: str = "h") -> Subject:
    variable = Label(f"${symbol_latex(problem.formula.variable)}$")
    return Subject(result, problem, name, variable, title=formula_title(problem, name))


def formula_title(problem: Problem, name: str = "h", *, leave_out: str | None = None) -> Label:
    """The formula, its interval and its parameters: what a reader needs to know which is meant."""
    variable = problem.formula.variable
    formula = to_latex(problem.formula.tree, variable, one_line=True)
    ends = ", ".join(to_latex(end, one_line=True) for end in problem.ends)
    values = {key: format_place(v, 0, 6) for key, v in problem.numbers.items() if key != leave_out}
    tex = [f"${name}({symbol_latex(variable)}) = {formula}$ on $[{ends}]$"]
    tex += [f"${symbol_latex(key)} = {number_tex(value)}$" for key, value in values.items()]
    moving = any(leave_out in end.parameters() for end in problem.ends)
    plain_ends = [
        display_name(end.text)
        if end.op == "parameter"
        else "…"
        if moving
        else format_place(value, 0, 6)
        for end, value in zip(problem.ends, problem.domain, strict=True)
    ]
    plain = [f"{problem.formula.text or name} on [{', '.join(plain_ends)}]"]
    plain += [f"{display_name(key)} = {value}" for key, value in values.items()]
    return Label(", ".join(tex), fallback=", ".join(plain))


def curve_subject(curve: Curve, result: Analysis) -> Subject:
    return Subject(
        result, x_label=literal(curve.x_name), y_label=literal(curve.y_name), origin=curve
    )


def ordering_subject(ordering: Ordering) -> Subject:
    letter = "f" if ordering.order == "likelihood" else "S"
    y_label = Label(f"$h = {letter}_Y / {letter}_X$")
    title = Label(f"$X$: {ordering.X}, $Y$: {ordering.Y}")
    return Subject(ordering.ratio, None, "h", Label("$x$"), y_label, title, origin=ordering)


def premium_subject(premium: Premium) -> Subject:
    title = Label(f"$X$: {premium.X}, premium {format_value(premium.premium, premium.error)}")
    return Subject(premium.weight, None, "w", Label("$x$"), title=title, origin=premium)
