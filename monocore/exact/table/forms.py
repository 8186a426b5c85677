"""The symbolic work for a table, in a process that can be killed. Each form is checked."""

import math
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial

import sympy as sp
from flint import arb

from monocore.analysis.intervals.records import Height
from monocore.analysis.intervals.search import intervals_of
from monocore.core.arrays import GOLDEN
from monocore.core.naming import name_of
from monocore.exact.claim import named
from monocore.exact.closed_forms import ClosedForm
from monocore.exact.sympy_writer import T, unless_sympy_gives_up
from monocore.exact.table.derivative import textbook_derivative
from monocore.exact.table.labels import typeset_name, typeset_tree
from monocore.exact.table.records import Form, Forms, Quantity, Repeat
from monocore.exact.table.result import VariationTable
from monocore.exact.table.simplifying import shortest
from monocore.exact.table.solving import PointSolver
from monocore.exact.table.textbook import TextbookWriter
from monocore.formula.evaluation.ball_program import ball_program
from monocore.formula.evaluation.balls import working_bits
from monocore.formula.expansion.derivative import slope
from monocore.formula.expansion.expand import expand
from monocore.formula.expansion.flat_branches import with_flat_branches_apart
from monocore.formula.expansion.integrals import integrals_in
from monocore.formula.reading.names import display_name
from monocore.formula.reading.parser import parse
from monocore.formula.tree import ENDLESS, VARIABLE, Node, number, substitute

_LONGEST_NUMBER, _LONGEST_DERIVATIVE = 28, 240  # characters
_LONGEST_FROM_DECIMALS = 14  # whoever types decimals is better served by them
_LONG_WHOLE = re.compile(r"(?<![\d.])\d{10}")
_MATCHED_DIGITS = 12
_NUDGE = 1e-3  # relative, of a parameter
_FINE_BITS = 1024
_BESIDE = 1e-7  # of the way to the next place


def findings(table: VariationTable) -> Iterator[Forms]:
    """Ever better forms: what only matches, then the derivative, and then the points.

    Those are in letters only if all can be, since a mixture would pass for a general formula.
    """
    in_numbers = _TableSearch(table, with_letters=False)
    first_steps = in_numbers.match, in_numbers.find_derivative
    for step in (*first_steps, *in_numbers.steps(), in_numbers.find_repeat):
        with unless_sympy_gives_up():
            step()
        yield in_numbers.forms
    problem = table.intervals.problem
    if not (problem and problem.params):
        return
    in_letters = _TableSearch(table, with_letters=True)
    for step in in_letters.steps():
        with unless_sympy_gives_up():
            step()
    with unless_sympy_gives_up():
        if in_letters.is_complete(beside=in_numbers.forms) and in_letters.holds_nearby():
            found = {**in_numbers.forms.of_points, **in_letters.forms.of_points}
            yield replace(in_numbers.forms, of_points=found, repeat=in_letters.repeat())


class _TableSearch:
    def __init__(self, table: VariationTable, *, with_letters: bool) -> None:
        assert table.intervals.problem
        self.forms = Forms()
        self._table, self._course = table, table.intervals.course
        self._problem = problem = table.intervals.problem
        self._function = None if problem.given_slope else problem.exact
        self._slope = problem.given_slope or slope(with_flat_branches_apart(problem.exact))
        numbers = (node.text for node in problem.formula.tree.walk() if node.op == "number")
        self._decimals = not all(text.isdigit() for text in numbers)
        self._places: dict[float, sp.Expr] = {-math.inf: -sp.oo, math.inf: sp.oo}

        # A point's form may rest on the signs of the parameters. The derivative does not.
        values = {name: PointSolver({}, {}).written(x) for name, x in problem.params.items()}
        self._letters = {name: _letter(name, problem.numbers[name]) for name in values}
        at = {self._letters[name]: value for name, value in values.items()}
        self._solver = PointSolver(self._letters, at) if with_letters else PointSolver(values, {})

    def steps(self) -> list[Callable[[], None]]:
        """The steps of the search. The limits are last, since they can be slow."""
        places = self._table.places
        return [partial(step, x) for step in (self.solve, self.find_limits) for x in places]

    def is_complete(self, beside: Forms) -> bool:
        """Whether it has every place and value, and all else that those forms have derived."""
        places = [x for x in self._table.places if math.isfinite(x)]
        needed = {key for key, form in beside.of_points.items() if form.tree}
        needed |= {(x, "x") for x in places}
        needed |= {(x, "value") for x in places if self._function and self._has_a_value(x)}
        return needed <= self.forms.of_points.keys()

    def holds_nearby(self) -> bool:
        """Whether each form is still a point of its kind when the parameters move a little.

        Where two points meet, the form of either fits, and would pass for that of both.
        """
        kinds = {p.x: p.kind for p in self._table.intervals.points if p.x in self._table.places}
        for side in (1, -1):
            moved = self._problem
            for count, (name, value) in enumerate(self._problem.numbers.items(), start=1):
                step = side * _NUDGE * (count * GOLDEN % 1) * (abs(value) or 1)
                moved = moved.with_value(name, number(float(value + step)))
            values = {self._letters[name]: float(x) for name, x in moved.numbers.items()}
            nearby = intervals_of(moved)
            points = nearby.points
            can_be_counted = nearby.complete and not nearby.cycle
            if can_be_counted and len(points) != len(self._table.intervals.points):
                return False
            for x in filter(math.isfinite, kinds):
                place = float(self._places[x].subs(values))
                same = (p for p in points if math.isclose(p.x, place, abs_tol=1e-12))
                if kinds[x] not in {point.kind for point in same}:
                    return False
        return True

    def find_repeat(self) -> None:
        self.forms = replace(self.forms, repeat=self.repeat())

    def repeat(self) -> Repeat | None:
        """The period, if it has a letter in it, or is a fraction as the places are."""
        cycle, counter = self._table.intervals.cycle, self._table.intervals.wording.counter
        if cycle is None or not {cycle.start, cycle.stop} <= self._places.keys():
            return None
        period = shortest(self._places[cycle.stop] - self._places[cycle.start])
        whole = sp.Dummy(counter)
        writer = TextbookWriter({whole: counter} | {s: name for name, s in self._letters.items()})
        step = -period if period.could_extract_minus_sign() else period  # k may be negative anyway
        once, often = (typeset_tree(writer.tree(form)) for form in (period, whole * step))
        is_a_fraction = period.is_Rational and not period.is_Integer and not self._decimals
        return Repeat(once, often.text) if period.free_symbols or is_a_fraction else None

    def _has_a_value(self, x: float) -> bool:
        return x in self._course.edges and self._course.edges[x].value is not None

    def match(self) -> None:
        """The names that fit the digits."""
        wording = self._table.intervals.wording
        for point in self._table.intervals.points:
            edge = self._course.edges.get(point.x)
            if edge is None or edge.name or math.isinf(point.x):
                continue
            if (guess := named(point.x)) and self._misses_the_turn(point.x, guess):
                self.forms = replace(self.forms, rounded=self.forms.rounded | {point.x})
                continue
            value = name_of(edge.value.value) if edge.value and edge.value.is_known else None
            is_close = value and value == wording.value(edge.value)
            self._keep_match(point.x, "x", name_of(point.x))
            self._keep_match(point.x, "value", value if is_close else None)

    def _misses_the_turn(self, x: float, place: Node) -> bool:
        """Whether the slope is 0 within rounding of x, but not at this exact place."""
        edge = self._course.edges[x]
        if not (self._slope and edge.slope == "stationary" and edge.left and edge.right):
            return False
        there = self._problem.filled(substitute(self._slope, {VARIABLE: place}))
        if integrals_in(there):
            return False
        with working_bits(_FINE_BITS):
            [value] = ball_program(there)([arb.nan()])
        return bool(abs(value) > 0)

    def _keep_match(self, x: float, quantity: Quantity, name: str | None) -> None:
        if name:
            text = str(self._solver.written(parse(name, constant=True).tree))
            typeset = typeset_name(name)
            self._keep(
                x,
                quantity,
                Form(ClosedForm(quantity, text, typeset.latex, _MATCHED_DIGITS), typeset),
            )

    def _keep(self, x: float, quantity: Quantity, form: Form) -> None:
        self.forms = replace(self.forms, of_points={**self.forms.of_points, (x, quantity): form})

    def find_derivative(self) -> None:
        assert self._slope
        found = textbook_derivative(
            self._problem, self._course, self._slope, decimals=self._decimals
        )
        form = found and self._form(f"h′({self._table.intervals.variable})", *found)
        if form and len(form.typeset.text) <= _LONGEST_DERIVATIVE:
            self.forms = replace(self.forms, derivative=form)

    def solve(self, x: float) -> None:
        """The place, and the value there."""
        edge = self._course.edges.get(x)
        if edge is None or edge.name or math.isinf(x):
            return
        place = self._keep_first(x, "x", self._candidates(x), Height(x))
        if place is None:
            return
        self._places[x] = place
        self.forms = replace(self.forms, rounded=self.forms.rounded - {x})
        if self._function and edge.value:
            self._keep_first(x, "value", [self._solver.value(self._function, place)], edge.value)

    def _candidates(self, x: float) -> Iterator[sp.Expr]:
        for end, value in zip(self._problem.ends, self._problem.extent, strict=True):
            if value == x and end not in ENDLESS:
                yield self._solver.written(expand(end, self._problem.constants))
        guess = named(x)
        trees = [tree for tree in (self._slope, self._function) if tree]
        sides = [beside for side in (1, -1) if (beside := self._beside(x, side)) is not None]
        for beside in sides or [x]:
            yield from self._solver.places(x, beside, trees, guess)

    def _beside(self, x: float, side: int) -> float | None:
        """A place with the branches that apply on this side of x. None if it has no values."""
        edge = self._course.edges[x]
        if not (edge.right if side > 0 else edge.left):
            return None
        beyond = [y for y in self._course.edges if (y - x) * side > 0]
        neighbour = min(beyond, key=lambda y: y * side)
        if math.isinf(x):
            last = neighbour if math.isfinite(neighbour) else 0
            return last - side * (GOLDEN + abs(last))
        return x + side * _BESIDE * min(abs(neighbour - x), 1 + abs(x))

    def find_limits(self, x: float) -> None:
        edge = self._course.edges.get(x)
        if not (self._function and edge and x in self._places):
            return
        sides: tuple[tuple[Quantity, Height | None, int], ...]
        sides = ("left", edge.left, -1), ("right", edge.right, 1)
        for quantity, height, side in sides:
            beside = self._beside(x, side)
            if height is None or beside is None or not math.isfinite(height.value):
                continue
            if height.is_reached and (own := self.forms.of_points.get((x, "value"))):
                self._keep(x, quantity, own)
            else:
                limits = self._solver.limits(self._function, self._places[x], beside, side)
                self._keep_first(x, quantity, limits, height)

    def _keep_first(
        self, x: float, quantity: Quantity, candidates: Iterable[sp.Expr], height: Height
    ) -> sp.Expr | None:
        """The first that is short and agrees with the number."""
        names = {letter: name for name, letter in self._letters.items()}
        for form in map(shortest, candidates if height.is_known else ()):
            if form.has(sp.LambertW, sp.AccumBounds) or not self._solver.fits(form, height):
                continue
            found = self._form(quantity, form, TextbookWriter(names, self._decimals).tree(form))
            if quantity == "x" and found.tree and self._misses_the_turn(x, found.tree):
                continue
            text = found.typeset.text
            longest = _LONGEST_FROM_DECIMALS if self._decimals else _LONGEST_NUMBER
            if len(text) <= longest and not _LONG_WHOLE.search(text):
                self._keep(x, quantity, found)
                return form
        return None

    def _form(self, name: str, expression: sp.Expr, tree: Node) -> Form:
        variable = self._problem.formula.variable
        typeset = typeset_tree(tree, variable)
        text = _Printer(display_name(variable)).doprint(expression)
        return Form(ClosedForm(name, text, typeset.latex), typeset, tree)


class _Printer(sp.StrPrinter):  # type: ignore[misc]
    """Turns SymPy's expressions into closed forms.

    Putting in the variable's own letter would multiply the factors out again.
    """

    def __init__(self, variable: str) -> None:
        super().__init__()
        self._variable = variable

    def _print_Symbol(self, symbol: sp.Symbol) -> str:
        return self._variable if symbol == T else str(symbol.name)

    _print_Dummy = _print_Symbol


def _letter(name: str, value: float) -> sp.Symbol:
    """A symbol with this value's sign. It is apart from our variable, even if it is called t."""
    signs = {"positive": True} if value > 0 else {"negative": True} if value < 0 else {}
    return sp.Dummy(display_name(name), real=True, **signs)
