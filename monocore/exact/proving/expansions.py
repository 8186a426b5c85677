"""A tree as a series in the distance from one end of a stretch.

If this succeeds, the tree has a value everywhere on the stretch, except perhaps at that end.
"""

import operator
from contextlib import suppress
from functools import reduce

from flint import arb, fmpq

from monocore.exact.proving.asymptotics import Asymptote, toward_infinity, toward_zero
from monocore.exact.proving.branches import SWITCHES
from monocore.exact.proving.intervals import NOUGHT, UNITY, Cell, around, exactly
from monocore.exact.proving.ranges import Ranges, ranges_at
from monocore.exact.proving.series import LOGARITHMIC, PLAIN, Summand, TaylorSeries
from monocore.exact.proving.taylor import Coefficient, NoExpansionError, Taylor, is_nought
from monocore.exact.proving.zeros import NEAR_ZERO, is_zero
from monocore.formula.evaluation.balls import rational
from monocore.formula.expansion.derivative import logarithm_of, slope
from monocore.formula.operations import FUNCTIONS
from monocore.formula.operations.record import Quotient
from monocore.formula.tree import ONE, VARIABLE, Node, apply, number, substitute

_ORDER = 8  # of a Taylor polynomial's remainder
_MOST_CHECKED = 4  # derivatives that SymPy is asked about; higher ones are long
_ROOTS = {1 / 2: ONE / 2, 1 / 3: ONE / 3}


class Expansion:
    """Series from `point` to the right (`side` 1) or to the left (-1), across `cell`."""

    def __init__(self, point: Node, side: int, cell: Cell) -> None:
        self.point, self.side, self._width = point, side, cell.width
        self._at_point, self._on_cell = Taylor(ranges_at(point)), Taylor(Ranges(cell))
        self._known: dict[Node, TaylorSeries | None] = {}
        # Without roots or logarithms of u, the terms on the other side are the same, with -u for u.
        self.is_two_sided = True

    def of(self, node: Node) -> TaylorSeries | None:
        if node not in self._known:
            self._known[node] = None
            for method in (self._by_taylor, self._by_parts, self._by_its_slope):
                with suppress(NoExpansionError):
                    self._known[node] = method(node)
                    break
        return self._known[node]

    def _needed(self, node: Node) -> TaylorSeries:
        if (series := self.of(node)) is None:
            raise NoExpansionError
        return series

    def _by_taylor(self, node: Node) -> TaylorSeries:
        last, beyond = (self._on_cell.of(node, k) * self.side**k for k in (_ORDER, _ORDER + 1))
        terms = [Summand(self._coefficient(node, k) * self.side**k, fmpq(k)) for k in range(_ORDER)]
        remainder = Summand(last, fmpq(_ORDER), drift=beyond * arb(0).union(arb(self._width)))
        return TaylorSeries([*terms, remainder], self._width)

    def _coefficient(self, node: Node, order: int) -> Coefficient:
        """A Taylor coefficient.

        One of the first few may be exactly 0 though no ball can show it, as sin π is.
        """
        found = self._at_point.of(node, order)
        is_tiny = isinstance(found, arb) and found.contains(0) and abs(found) < NEAR_ZERO
        if not is_tiny or is_nought(found) or order > _MOST_CHECKED:
            return found
        derivative: Node | None = node
        for _ in range(order):
            derivative = derivative and slope(derivative)
        vanishes = derivative and is_zero(substitute(derivative, {VARIABLE: self.point}))
        return NOUGHT if vanishes else found

    def _by_parts(self, node: Node) -> TaylorSeries:
        op, args = node.op, node.args
        if not node.varies or op in SWITCHES or op == "variable":
            raise NoExpansionError
        if op in ("+", "*"):
            return reduce(operator.add if op == "+" else operator.mul, map(self._needed, args))
        if op == "neg":
            return self._needed(args[0]).times(Summand(-UNITY))
        if op == "/":
            return self._needed(args[0]) * self._power(self._needed(args[1]), number(-1))
        if op == "^" and args[1].varies:
            return self._needed(apply("exp", logarithm_of(node)))
        if op == "^":
            return self._power(self._needed(args[0]), args[1])
        if op == "atanh":
            return self._needed((apply("ln", 1 + args[0]) - apply("ln", 1 - args[0])) / 2)
        return self._function(node)

    def _function(self, node: Node) -> TaylorSeries:
        function, (*orders, x) = FUNCTIONS[node.op], node.args
        if isinstance(shape := function.shape, Quotient):
            top = apply(shape.top, x) if shape.top else ONE
            return self._needed(apply("/", top, apply(shape.bottom, x)))
        if any(order.varies for order in orders):
            raise NoExpansionError
        inner, outer = self._needed(x), node.with_args(*orders, VARIABLE)
        if inner.terms and inner.leading.order != PLAIN and inner.relative_size > 0:
            limit = toward_infinity if inner.leading.order < PLAIN else toward_zero
            if asymptote := limit(node):
                return self._with_error(asymptote)
        if function.power:
            return self._power(inner, _ROOTS[function.power])
        if node.op == "ln" and inner.leading.power and not inner.leading.logs:
            self.is_two_sided = False  # ln u^p is -p L
            rest = _composed(outer, inner.times(Summand(UNITY, -inner.leading.power)))
            return rest.plus(Summand(-inner.leading.power, logs=UNITY))
        if node.op == "exp" and inner.terms and inner.leading.order == LOGARITHMIC:
            multiple = inner.leading.factor  # exp(c L) is u^-c
            if isinstance(multiple, fmpq) and inner.leading.is_constant:
                rest = _composed(outer, inner.without(inner.leading))
                return rest.times(Summand(UNITY, -multiple))
        return _composed(outer, inner)

    def _with_error(self, asymptote: Asymptote) -> TaylorSeries:
        """The asymptote as a series. Nothing is known of the error's drift."""
        self.is_two_sided = False
        error = self._needed(asymptote.error).times(Summand(arb(0, 1), drift=arb.nan()))
        return self._needed(asymptote.tree) + error

    def _power(self, base: TaylorSeries, exponent: Node) -> TaylorSeries:
        """The power of its leading u^p · L^q, times that of the rest."""
        _, power, logs, _ = base.leading
        rest = _composed(apply("^", VARIABLE, exponent), base.times(Summand(UNITY, -power, -logs)))
        if base.leading.order == PLAIN:
            return rest
        if (exact := rational(exponent)) is None:
            raise NoExpansionError
        self.is_two_sided &= exact.q == 1
        return rest.times(Summand(UNITY, power * exact, logs * exact))

    def _by_its_slope(self, node: Node) -> TaylorSeries:
        """The series of a function that is continuous at the point and steep, as asin is at 1."""
        rate = slope(node) if node.op in FUNCTIONS and node.varies else None
        if rate is None or any(_is_alike(part, node) for part in rate.walk()):
            raise NoExpansionError
        start = self._coefficient(node, 0)
        self._needed(node.args[-1])  # a slope can have values where the argument has none
        self.is_two_sided = False
        change = self._needed(rate).times(Summand(fmpq(self.side))).integral
        return change.plus(Summand(start))


def _is_alike(first: Node, second: Node) -> bool:
    """Whether they are one function of one argument, whatever their orders.

    The slope of a Bessel function is made of two others, so following slopes would never end.
    """
    return first.op == second.op and first.args[-1] == second.args[-1]


def _composed(outer: Node, inner: TaylorSeries) -> TaylorSeries:
    """A tree in the variable, of a bounded series: its Taylor polynomial with a remainder."""
    values = inner.values
    centre: Coefficient = NOUGHT
    offset = inner
    if inner.terms and inner.leading.order == PLAIN and inner.leading.is_constant:
        centre, offset = inner.leading.factor, inner.without(inner.leading)
    elif inner.terms and inner.leading.order == PLAIN:
        centre = values.mid()
        offset = inner.plus(Summand(-centre))
    at_centre, between = _taylor_on(centre), _taylor_on(values.union(arb(centre)))
    drift = between.of(outer, _ORDER + 1) * offset.drift.values
    series = TaylorSeries([Summand(between.of(outer, _ORDER), drift=drift)], inner.width)
    for k in reversed(range(_ORDER)):
        series = (series * offset).plus(Summand(at_centre.of(outer, k)))
    return series


def _taylor_on(values: Coefficient) -> Taylor:
    cell = (exactly(values) if isinstance(values, fmpq) else around(values)).bounded
    if cell is None:
        raise NoExpansionError
    return Taylor(Ranges(cell))
