"""The tests by which a tree is shown not to fall from some number on, out to infinity."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import reduce
from typing import NamedTuple

from flint import arb, fmpq

from monocore.exact.proving import intervals
from monocore.exact.proving.branches import JUMPS, as_quotient, has
from monocore.exact.proving.expansions import Expansion
from monocore.exact.proving.exponentials import in_exponentials, with_growth_out_of_logarithms
from monocore.exact.proving.intervals import BOTTOM, NOUGHT, TOP, Cell, Range, around, exactly
from monocore.exact.proving.ranges import Ranges
from monocore.exact.proving.rising import Method, is_built_to_rise
from monocore.exact.proving.series import PLAIN, TaylorSeries
from monocore.exact.proving.signs import (
    ANY_SIGN,
    NEGATIVE,
    NOT_ABOVE_ZERO,
    NOT_BELOW_ZERO,
    POSITIVE,
    Powers,
    Reason,
    SignFinder,
    Signs,
    SignTest,
    Tests,
    product_of_signs,
    signs_in,
)
from monocore.exact.proving.smoothness import NotSmoothError, smooth_form
from monocore.formula.evaluation.balls import ball_function, rational
from monocore.formula.expansion.derivative import relative_slope, slope
from monocore.formula.expansion.factors import Factor, factors, in_lowest_terms
from monocore.formula.operations import FUNCTIONS
from monocore.formula.operations.record import ALL_REALS, Monotone, Staircase, Wave
from monocore.formula.tree import ONE, PI, VARIABLE, ZERO, Node, apply, joined, substitute

_MOST_DEPTH = 3  # of comparisons of growth, one within another
_MOST_QUESTIONS = 500  # on one tail; comparisons of growth can breed thousands
_MOST_SCALES = 2  # the largest terms of a sum, with which the others are compared


class TailProof(NamedTuple):
    method: Method
    reasons: tuple[Reason, ...] = ()


class _TailRanges(Ranges):
    def of_the_variable(self) -> Range:
        return Range(self.cell.low, TOP)


class SignsOnTail(SignFinder):
    """All numbers from `start` on."""

    def __init__(self, start: fmpq) -> None:
        super().__init__(_TailRanges(Cell(start, start)))
        self._start, self._depth = start, 0
        self._at_infinity = Expansion(ZERO, 1, Cell(NOUGHT, 1 / start)) if start > 0 else None

    def rises(self, tree: Node) -> TailProof | None:
        """How it is shown to have values, and not to fall."""
        if (
            has(tree, JUMPS)
            and _is_defined_everywhere(tree)
            and is_built_to_rise(tree, self.ranges)
        ):
            return TailProof(Method.COMPOSITION)
        try:
            smooth = smooth_form(tree, self)
            if signs_in(self.ranges.of(self._slope(smooth))) <= NOT_BELOW_ZERO:
                return TailProof(Method.RANGE)
            return self.proof_of_slope_signs(smooth, NOT_BELOW_ZERO)
        except NotSmoothError:
            return None

    def proof_of_slope_signs(self, smooth: Node, wanted: Signs) -> TailProof | None:
        """How the slope is shown to have only these signs."""
        signs, reasons = self._slope_signs(smooth)
        if signs <= wanted:
            return TailProof(Method.FACTORS_ON_A_TAIL, reasons)
        signs, reasons = self._signs_by_hospital(smooth)
        return TailProof(Method.HOSPITAL, reasons) if signs <= wanted else None

    def _slope_signs(self, smooth: Node) -> tuple[Signs, tuple[Reason, ...]]:
        signs: Signs = ANY_SIGN
        reasons: tuple[Reason, ...] = ()
        for rate in map(self._slope, self._forms(smooth)):
            if (found := self.of(rate)) < signs:
                signs, reasons = found, self.reasons(rate)
            if len(signs) == 1:
                break
        return signs, reasons

    def _forms(self, smooth: Node) -> Iterator[Node]:
        yield smooth
        yield in_exponentials(smooth)
        if self._start <= 0:
            return
        apart = with_growth_out_of_logarithms(smooth, lambda tree: self._at_start({tree: 1}))
        if apart != smooth:
            with suppress(NotSmoothError):
                yield smooth_form(apart, self)

    def _with_small_angles(self, node: Node) -> Node:
        """The tree with π/2 − atan(1/u) for atan u, so that a π/2 beside it cancels exactly."""
        node = node.with_args(*map(self._with_small_angles, node.args))
        if node.op != "atan" or self.ranges.of(node.args[0]).bounded:
            return node
        signs = self.of(node.args[0])
        if signs not in (POSITIVE, NEGATIVE):
            return node
        [sign] = signs
        return sign * PI / 2 - apply("atan", 1 / node.args[0])

    def _signs_by_hospital(self, smooth: Node) -> tuple[Signs, tuple[Reason, ...]]:
        """The slope's signs by l'Hôpital's rule.

        If f and g tend to 0, then the slope of f/g has the sign that the slope of f′/g′ has.
        """
        for top, bottom, side in _as_quotients(smooth):
            if bottom.varies and self._tends_to_zero(top) and self._tends_to_zero(bottom):
                ratio = smooth_form(apply("/", self._slope(top), self._slope(bottom)), self)
                signs, reasons = self._slope_signs(smooth_form(in_lowest_terms(ratio), self))
                if signs in (POSITIVE, NEGATIVE):
                    return product_of_signs([signs, frozenset({side})]), reasons
        return ANY_SIGN, ()

    def _slope(self, smooth: Node) -> Node:
        if (rate := slope(smooth)) is None:
            raise NotSmoothError
        return smooth_form(rate, self)

    def series_of(self, tree: Node) -> Iterator[TaylorSeries]:
        """The tree's series in 1/x."""
        if self._at_infinity and tree.varies:
            series = self._at_infinity.of(substitute(tree, {VARIABLE: apply("/", ONE, VARIABLE)}))
            yield from [series] if series else []

    def _tends_to_zero(self, tree: Node) -> bool:
        op, args = tree.op, tree.args
        if any(not s.terms or s.leading.order > PLAIN for s in self.series_of(tree)):
            return True
        if op in ("+", "neg") and all(map(self._tends_to_zero, args)):
            return True
        if op == "*" and all(self.ranges.of(arg).bounded for arg in args):
            return any(map(self._tends_to_zero, args))
        if _vanishes(tree):
            return self.of(args[-1]) == POSITIVE and self._tends_to_zero(ONE / args[-1])
        # It does if it is still not growing in size when it is multiplied by a root of x.
        is_signed = self._start > 0 and self.of(tree) in (POSITIVE, NEGATIVE)
        return is_signed and self._growth({tree: 16, VARIABLE: 1}) <= NOT_ABOVE_ZERO

    def _plain_tests(self) -> Tests:
        own: Tests = {
            SignTest.SERIES_FAR_OUT: self._by_series,
            SignTest.SMALL_ANGLES: self._by_small_angles,
        }
        return super()._plain_tests() | own

    def _by_small_angles(self, tree: Node) -> Signs:
        rewritten = self._with_small_angles(tree) if tree.op == "+" else tree
        return ANY_SIGN if rewritten == tree else self.of(rewritten)

    def _tests_of_a_sum(self, factor: Factor) -> Tests:
        is_one_part = any(factor.tree in powers for powers, _ in factor.terms)
        if self._depth >= _MOST_DEPTH or len(self._known) > _MOST_QUESTIONS or is_one_part:
            return {}
        return {
            SignTest.LARGEST_TERM: lambda _: self._deeper(self._by_largest_term, factor),
            SignTest.SLOPE: lambda _: self._deeper(self._by_slope, factor),
        }

    def _deeper(self, test: Callable[[Factor], Signs], factor: Factor) -> Signs:
        self._depth += 1
        signs = test(factor)
        self._depth -= 1
        return signs

    def _by_slope(self, factor: Factor) -> Signs:
        """The signs by its slope: it keeps its first sign if it moves away from 0."""
        tree = factor.tree
        first = signs_in(around(self._at_start({tree: 1})))
        with suppress(NotSmoothError):
            if first in (POSITIVE, NEGATIVE) and self.of(self._slope(tree)) <= first | {0}:
                return first
        return ANY_SIGN

    def _by_largest_term(self, factor: Factor) -> Signs:
        """Divided by that, each of the others is bounded."""
        terms = _with_roots_multiplied_out(factor)
        if not terms:
            return frozenset({0})
        parts = {part for powers, _ in terms for part in powers}
        scaling = {part for part in parts if self._is_a_scale(part)}
        scales = [{p: n for p, n in powers.items() if p in scaling} for powers, _ in terms]
        scales.sort(key=lambda scale: abs(self._at_start(scale)).mid(), reverse=True)
        signs = ANY_SIGN
        for scale in scales[:_MOST_SCALES]:
            ratios = (self._range_over(scale, *term, scaling) for term in terms)
            total = signs_in(reduce(intervals.plus, ratios))
            signs &= product_of_signs([total, self.of_product(scale)])
        return signs

    def _is_a_scale(self, part: Node) -> bool:
        """Whether it keeps one sign, and its range is unbounded or reaches 0."""
        values = self.ranges.of(part)
        is_steady = values.bounded and not values.holds(0)
        return not is_steady and self.of(part) in (POSITIVE, NEGATIVE)

    def _range_over(self, scale: Powers, powers: Powers, weight: fmpq, scaling: set[Node]) -> Range:
        """The range of a term over the scale. What grows or fades is bounded by its first value."""
        others = _product({part: n for part, n in powers.items() if part not in scaling})
        ratio = {p: n for p in scaling if (n := powers.get(p, 0) - scale.get(p, 0))}
        first, growth = around(self._at_start(ratio)), self._growth(ratio)
        is_positive = self.of_product(ratio) == POSITIVE
        if -1 in growth:
            first = first.joined(exactly(0))
        if 1 in growth:
            first = Range(first.low, TOP) if is_positive else Range(BOTTOM, first.high)
        return reduce(intervals.times, [exactly(weight), self.ranges.of(others), first])

    def _growth(self, powers: Powers) -> Signs:
        """The signs of the slope of its logarithm. Each of the parts keeps one sign."""
        rates = [(relative_slope(part), n) for part, n in powers.items()]
        try:
            terms = [n * smooth_form(rate, self) for rate, n in rates if rate]
        except NotSmoothError:
            return ANY_SIGN
        return self.of(joined("+", terms)) if len(terms) == len(rates) else ANY_SIGN

    def _at_start(self, powers: Powers) -> arb:
        """A term's first value. A ball has room for e^(−x²) far out, where a range has not."""
        return ball_function(_product(powers), {})(arb(self._start))


def _as_quotients(tree: Node) -> Iterator[tuple[Node, Node, int]]:
    """f, g and ±1, for which it is (f/g)^±1. If f is a special function alone, f′ is rid of it."""
    yield *as_quotient(tree), 1
    for factor in factors(tree):
        if _vanishes(factor.tree) and abs(factor.power) == 1:
            rest = {f.tree: -factor.power * f.power for f in factors(tree) if f is not factor}
            yield factor.tree, _product(rest), factor.power


def _vanishes(node: Node) -> bool:
    """Whether it is a function that tends to 0 as its argument grows."""
    shape = FUNCTIONS[node.op].shape if node.op in FUNCTIONS else None
    return isinstance(shape, Monotone) and shape.vanishes


def _product(powers: Powers) -> Node:
    return joined("*", [part**n for part, n in powers.items()])


def _with_roots_multiplied_out(factor: Factor) -> list[tuple[Powers, fmpq]]:
    """Its terms, with 2 for √2 · √2, which factoring takes for letters."""
    weights: dict[frozenset[tuple[Node, int]], fmpq] = {}
    for powers, weight in factor.terms:
        left = dict(powers)
        for part, n in powers.items():
            if part.op == "sqrt" and (square := rational(part.args[0])) is not None:
                weight, left[part] = weight * square ** (n // 2), n % 2
        key = frozenset((part, n) for part, n in left.items() if n)
        weights[key] = weights.get(key, NOUGHT) + weight
    return [(dict(key), weight) for key, weight in weights.items() if weight]


def _is_defined_everywhere(tree: Node) -> bool:
    """Whether its form shows that, though it may have steps."""

    def accepts_all(node: Node) -> bool:
        shape = FUNCTIONS[node.op].shape if node.op in FUNCTIONS else None
        if isinstance(shape, Monotone):
            return shape.arguments == ALL_REALS and len(node.args) == 1
        if node.op in ("/", "^"):
            return (node.args[1].whole or 0) > 0
        plain = not node.args or node.is_condition or node.op in ("+", "*", "neg", "min", "max")
        return plain or isinstance(shape, Staircase | Wave)

    return all(map(accepts_all, tree.walk()))
