"""The signs that a smooth tree can have on a whole region: a stretch here, or else a tail."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from enum import Enum, auto
from functools import reduce
from typing import NamedTuple

from flint import arb

from monocore.exact.proving.deadline import FACTORING, spend
from monocore.exact.proving.intervals import Cell, Range, around, as_ball
from monocore.exact.proving.ranges import Ranges
from monocore.exact.proving.series import TaylorSeries
from monocore.exact.proving.stretches import Subinterval
from monocore.exact.proving.taylor import NoExpansionError, Taylor
from monocore.formula.evaluation.balls import exact_sign, rational
from monocore.formula.expansion.factors import Factor, factors
from monocore.formula.operations import FUNCTIONS
from monocore.formula.operations.record import Monotone
from monocore.formula.tree import Node

Powers = Mapping[Node, int]  # a product of parts
Signs = frozenset[int]  # those that have not been ruled out
ANY_SIGN, POSITIVE, NEGATIVE = frozenset({-1, 0, 1}), frozenset({1}), frozenset({-1})
NOT_BELOW_ZERO, NOT_ABOVE_ZERO = frozenset({0, 1}), frozenset({-1, 0})
_ORDER = 6  # of a Taylor polynomial's remainder


class SignTest(Enum):
    RANGE = auto()
    FORM = auto()
    TAYLOR = auto()
    SERIES = auto()
    SERIES_FAR_OUT = auto()
    SMALL_ANGLES = auto()
    FACTORS = auto()
    LARGEST_TERM = auto()
    SLOPE = auto()


Tests = dict[SignTest, Callable[[Node], Signs]]


class Reason(NamedTuple):
    """The tests that gave a tree its sign. They only go into the words."""

    tree: Node
    tests: tuple[SignTest, ...]
    is_a_factor: bool = False


class SignFinder:
    """Finds the signs of trees from `smooth_form`, and of slopes. Each test rules some out."""

    def __init__(self, ranges: Ranges) -> None:
        self.ranges = ranges
        self._known: dict[Node, Signs] = {}
        self._passed: dict[Node, tuple[SignTest, ...]] = {}
        self._passed_as_a_factor: dict[Node, tuple[SignTest, ...]] = {}

    def of(self, tree: Node) -> Signs:
        if tree not in self._known:
            self._known[tree] = ANY_SIGN  # a question that leads back to itself gets no answer
            tests = {**self._plain_tests(), SignTest.FACTORS: self.by_factors}
            self._known[tree], self._passed[tree] = _narrowed(tree, tests)
        return self._known[tree]

    def reasons(self, tree: Node) -> tuple[Reason, ...]:
        """Why a tree that was asked about has its signs."""
        tests = self._passed.get(tree, ()) if tree.varies else ()
        if SignTest.FACTORS in tests:
            varying = [factor.tree for factor in factors(tree) if factor.tree.varies]
            passed = self._passed_as_a_factor
            # A factor that passed none has an even power.
            return tuple(Reason(own, passed[own] or (SignTest.FORM,), True) for own in varying)
        if SignTest.FORM in tests and tree.op in ("neg", "*", "/"):
            found = (reason for arg in tree.args for reason in self.reasons(arg))
            return tuple(reason._replace(is_a_factor=True) for reason in found)
        return (Reason(tree, tests),) if tests else ()

    def of_product(self, powers: Powers) -> Signs:
        return product_of_signs(_power_of_signs(self.of(part), n) for part, n in powers.items())

    def series_of(self, tree: Node) -> Iterator[TaylorSeries]:
        """The tree's series from each end that the region does not hold."""
        raise NotImplementedError

    def _tests_of_a_sum(self, factor: Factor) -> Tests:
        """Those for a factor that nothing else has settled."""
        return {}

    def _plain_tests(self) -> Tests:
        return {SignTest.RANGE: self._by_range, SignTest.FORM: self._by_form}

    def _by_range(self, tree: Node) -> Signs:
        return signs_in(self.ranges.of(tree))

    def _by_form(self, tree: Node) -> Signs:
        """The signs that its form allows.

        A range is closed, so it cannot show that exp(−x) stays above 0.
        """
        op, args = tree.op, tree.args
        if op == "neg":
            return product_of_signs([NEGATIVE, self.of(args[0])])
        if op == "*":
            return product_of_signs(map(self.of, args))
        if op == "/":
            return product_of_signs([self.of(args[0]), self.of(args[1]) - {0}])
        if op == "+":
            return _sum_of_signs([self._by_range(arg) & self._by_form(arg) for arg in args])
        if op == "^":
            whole = whole_number(args[1])
            return POSITIVE if whole is None else _power_of_signs(self.of(args[0]), whole)
        if op == "gamma" and self.of(args[0]) == POSITIVE:
            return POSITIVE
        shape = FUNCTIONS[op].shape if op in FUNCTIONS else None
        # A strictly monotone function takes the bound of its values only at a border.
        return POSITIVE if isinstance(shape, Monotone) and shape.values[0] == 0 else ANY_SIGN

    def _by_series(self, tree: Node) -> Signs:
        sizes = (around(series.relative_size) for series in self.series_of(tree))
        return ANY_SIGN.intersection(*map(signs_in, sizes))

    def by_factors(self, tree: Node) -> Signs:
        spend(FACTORING)
        return product_of_signs(_power_of_signs(self._of_factor(f), f.power) for f in factors(tree))

    def _of_factor(self, factor: Factor) -> Signs:
        tests = {**self._plain_tests(), **self._tests_of_a_sum(factor)}
        signs, self._passed_as_a_factor[factor.tree] = _narrowed(factor.tree, tests)
        return signs


class SignsOnStretch(SignFinder):
    """Finds signs on a stretch, without those of its ends that are `open_ends`."""

    def __init__(self, stretch: Subinterval, open_ends: Iterable[Node]) -> None:
        super().__init__(stretch.ranges)
        self._stretch, self._open_ends = stretch, set(open_ends)

    def series_of(self, tree: Node) -> Iterator[TaylorSeries]:
        for end, expansion in zip(self._stretch.ends, self._stretch.expansions, strict=True):
            if end in self._open_ends and (series := expansion.of(tree)) is not None:
                yield series

    def _plain_tests(self) -> Tests:
        own: Tests = {SignTest.TAYLOR: self._by_taylor, SignTest.SERIES: self._by_series}
        return super()._plain_tests() | own

    def _by_taylor(self, tree: Node) -> Signs:
        """The signs of its Taylor polynomial about the middle, with Lagrange's remainder."""
        cell = self._stretch.cell
        middle = (cell.low + cell.high) / 2
        at_middle, offsets = Taylor(Ranges(Cell(middle, middle))), as_ball(cell.as_range) - middle
        with suppress(NoExpansionError):
            values = arb(Taylor(self.ranges).of(tree, _ORDER))
            for k in reversed(range(_ORDER)):
                values = values * offsets + at_middle.of(tree, k)
            return signs_in(around(values))
        return ANY_SIGN


def whole_number(node: Node) -> int | None:
    exact = rational(node)
    return int(exact.p) if exact is not None and exact.q == 1 else None


def signs_in(values: Range) -> Signs:
    return frozenset(range(int(exact_sign(values.low)), int(exact_sign(values.high)) + 1))


def product_of_signs(each: Iterable[Signs]) -> Signs:
    return reduce(lambda x, y: frozenset(a * b for a in x for b in y), each, POSITIVE)


def _power_of_signs(signs: Signs, exponent: int) -> Signs:
    allowed = signs - {0} if exponent < 0 else signs
    return frozenset(sign ** abs(exponent) for sign in allowed)


def _sum_of_signs(each: list[Signs]) -> Signs:
    for sign in (1, -1):
        if all(-sign not in signs for signs in each):
            return frozenset({sign} if {sign} in each else {0, sign})
    return ANY_SIGN


def _narrowed(tree: Node, tests: Tests) -> tuple[Signs, tuple[SignTest, ...]]:
    """The signs that all the tests leave, and the tests that were needed for that."""
    signs = ANY_SIGN
    needed: tuple[SignTest, ...] = ()
    for name, test in tests.items():
        found = test(tree)
        if not signs <= found:
            needed = (name,) if found <= signs else (*needed, name)
        signs &= found
        if len(signs) <= 1:
            break
    return signs or ANY_SIGN, needed  # none is left only if the tree has no values
