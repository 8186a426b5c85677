"""Exact places, values and limits for the points that the search has found."""

from collections.abc import Iterator, Mapping
from functools import lru_cache

import sympy as sp

from monocore.analysis.intervals.records import Height
from monocore.exact.monotone_pieces import Comparisons, PieceWriter
from monocore.exact.sympy_writer import T, unless_sympy_gives_up
from monocore.exact.table.factoring import best_form, factors_of
from monocore.exact.table.simplifying import shortest
from monocore.formula.operations import OPERATIONS
from monocore.formula.tree import Node

_SAME = 1e-11  # relative, between a form and the float that it is for
_NEARLY_ZERO = 1e-7  # relative to its terms, of an equation at such a float
_ZERO = 1e-30


class _AtAPlace(PieceWriter):
    """Writes a tree with the branches that apply at one place."""

    def sign(self, expression: sp.Expr) -> sp.Expr:
        value = self.comparisons.number(self._at_middle(expression))
        return sp.Integer(0 if abs(value) < _ZERO**2 else sp.sign(value))


class PointSolver:
    """Finds the points' exact forms, which are in the `letters`, and hold at their `values`."""

    def __init__(self, letters: Mapping[str, sp.Expr], values: Mapping[sp.Expr, sp.Expr]) -> None:
        self._letters, self._values = letters, values
        self._comparisons = Comparisons(values)

    def written(self, tree: Node, at: sp.Expr = sp.S.Zero) -> sp.Expr:
        return _AtAPlace(self._letters, self._comparisons, at, at).write(tree)

    def fits(self, form: sp.Expr, height: Height) -> bool:
        number = complex(self._comparisons.number(form))
        return abs(number - height.value) <= 2 * height.error + _SAME * abs(height.value)

    def places(
        self, x: float, beside: float, trees: list[Node], guess: Node | None
    ) -> Iterator[sp.Expr]:
        """Roots at x of an equation that makes it special. The first tree is the slope.

        `beside` is a place near x, with the same branches as one of its sides.
        """
        equations = [
            e for e in self._equations(trees, sp.Rational(beside), x) if self._is_small(e, x)
        ]
        # One without letters may have its root here only at the present values.
        by_size = sorted(dict.fromkeys(equations), key=sp.count_ops)
        for equation in sorted(by_size, key=lambda e: e.free_symbols == {T}):
            with unless_sympy_gives_up():
                if guess and equation.free_symbols == {T}:
                    root = self.written(guess)
                    if shortest(equation.subs(T, root)) == 0:
                        yield root
                yield from self._roots(equation, x)

    def _equations(self, trees: list[Node], beside: sp.Expr, x: float) -> Iterator[sp.Expr]:
        """The factors of the slope, and of each part whose zeros are breakpoints."""
        nodes = dict.fromkeys(node for tree in trees for node in tree.walk() if node.varies)
        operations = ((node, OPERATIONS.get(node.op)) for node in nodes)
        guards = [guard for node, own in operations if own for guard in own.breaks(*node.args)]
        for level, tree in [("zero", trees[0]), *guards]:
            with unless_sympy_gives_up():
                expression = self.written(tree, beside)
                if level == "whole":
                    expression -= round(self._comparisons.number(expression.subs(T, x)))
                yield from _factors(expression)

    def _is_small(self, equation: sp.Expr, x: float) -> bool:
        step = _NEARLY_ZERO * (abs(x) or 1)
        with unless_sympy_gives_up():  # it may have no value there
            here, near = (complex(equation.subs(self._values).subs(T, at)) for at in (x, x + step))
            return abs(here) <= abs(near - here)
        return False

    def _roots(self, equation: sp.Expr, x: float) -> Iterator[sp.Expr]:
        period = _period(equation)
        for root in _solutions(equation):
            number = self._comparisons.number
            if period and number(root).is_real:
                root += period * round((x - number(root)) / number(period))
            is_the_one = self.fits(root, Height(x)) and not root.has(sp.I)
            if is_the_one and abs(complex(number(equation.subs(T, root)))) < _ZERO:
                yield root

    def value(self, tree: Node, place: sp.Expr) -> sp.Expr:
        return self._at(self.written(tree, place), place)

    def _at(self, expression: sp.Expr, place: sp.Expr) -> sp.Expr:
        value = expression.subs(T, place)
        of_zero = {p: p.subs(self._values) for p in value.atoms(sp.Pow) if p.base == 0}
        return value.xreplace(of_zero)  # SymPy leaves 0^(k − 1) as it is

    def limits(self, tree: Node, place: sp.Expr, beside: float, side: int) -> Iterator[sp.Expr]:
        """Guesses at that from the left (-1) or the right (1), where `beside` lies."""
        smooth = self.written(tree, sp.Rational(beside))
        if place.is_finite is not False and (value := self._at(smooth, place)).is_finite:
            yield value
        yield sp.limit(smooth, T, place, "+" if side > 0 else "-")


@lru_cache(maxsize=256)
def _factors(expression: sp.Expr) -> list[sp.Expr]:
    if not expression.has(T):
        return []
    products = best_form(expression, decimals=False), factors_of(expression)
    bases = [
        factor.as_base_exp()[0] for product in products for factor in sp.Mul.make_args(product)
    ]
    return [base for base in dict.fromkeys(bases) if base.has(T)]


@lru_cache(maxsize=256)
def _solutions(equation: sp.Expr) -> list[sp.Expr]:
    """The solutions, without the long formulas for cubics and quartics."""
    calls = [call for call in equation.atoms(sp.Function) if call.has(T)]
    if calls and equation.xreplace({call: sp.Dummy() for call in calls}).has(T):
        return []  # such as x = tan x, over which SymPy broods for seconds
    equation = _in_tangents(equation)
    free = sp.Dummy()  # SymPy is slow to decide which roots are real
    options = {"check": False, "simplify": False, "cubics": False, "quartics": False}
    with unless_sympy_gives_up():
        roots = sp.solve(equation.subs(T, free), free, **options)
        return [root for root in roots if not root.has(sp.RootOf)]
    return []


def _in_tangents(equation: sp.Expr) -> sp.Expr:
    """a sin u + b cos u as a tan u + b, whose roots are far shorter. Any other stays as it is."""
    for sine in equation.atoms(sp.sin):
        cosine, tangent = sp.cos(sine.args[0]), sp.tan(sine.args[0])
        quotient = sp.expand(equation.subs(sine, tangent * cosine) / cosine)
        if equation.has(cosine) and quotient.is_Add and not quotient.subs(tangent, 1).has(T):
            return quotient
    return equation


@lru_cache(maxsize=256)
def _period(equation: sp.Expr) -> sp.Expr | None:
    """One of its periods, if it has the variable only within waves."""
    waves = [f for f in equation.atoms(sp.sin, sp.cos, sp.tan, sp.cot) if f.has(T)]
    rates = {sp.Abs(wave.args[0].diff(T)) for wave in waves}
    if not rates or any(rate.has(T) for rate in rates):
        return None
    # Half of it, since a root that is moved by this is checked anyway.
    return sp.pi / sp.gcd_list(list(rates))
