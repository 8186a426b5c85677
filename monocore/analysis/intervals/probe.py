"""The sign and the value of a tree at any scale, as far as enclosures give them.

Floats enclose a value where no step overflows or cancels. Balls of more and more digits do the
rest. A sign that neither gives is not known.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from flint import arb

from monocore.core.arrays import EPSILON, Array, Floats, Index, Interval, Mask, runs
from monocore.core.budget import SECOND, Work
from monocore.errors import MonocoreError
from monocore.formula.evaluation.ball_program import BallProgram, ball_program
from monocore.formula.evaluation.balls import working_bits
from monocore.formula.evaluation.breakpoints import guards
from monocore.formula.evaluation.certain_steps import steps_always_taken
from monocore.formula.evaluation.float_enclosure import float_enclosure
from monocore.formula.evaluation.program import compiled
from monocore.formula.expansion.factors import in_lowest_terms, of_the_same_sign
from monocore.formula.expansion.tails import for_a_tail
from monocore.formula.operations import FUNCTIONS
from monocore.formula.operations.record import ALL_REALS, Monotone
from monocore.formula.tree import Node

PRECISIONS = (128, 512, 1536, 4096)  # in bits
_BATCH_WORK = SECOND / 50  # for the balls of one precision; beyond it, only some points are tried
_FEWEST_TRIED = 6
_POINT_WORK = 400  # of making a ball and reading its sign
_FACTORING_WORK = 1000  # for each node
_TAILS = (1e4, -1e4, 1e-4, -1e-4)  # a place in each
_SURE = 16  # a float counts if it is so many times its error


class Samples(NamedTuple):
    t: Array
    sign: Array  # NaN where it is not known; 0 where the value is 0, or is so to 1,200 digits
    size: Array  # the logarithm of the absolute value

    def at(self, rows: Index | Mask | slice) -> "Samples":
        return Samples(self.t[rows], self.sign[rows], self.size[rows])

    def merged(self, other: "Samples") -> "Samples":
        both = Samples(*(np.append(*pair) for pair in zip(self, other, strict=True)))
        return both.at(np.unique(both.t, return_index=True)[1])


class Probe:
    """Where the tree is not enclosed, another form of the same function may be.

    With `sign_only`, those forms leave out the factors that are always positive.
    """

    def __init__(self, tree: Node, work: Work, *, sign_only: bool = False) -> None:
        self._given, self._simplified = tree, of_the_same_sign if sign_only else in_lowest_terms
        self.tree, self.work = of_the_same_sign(tree) if sign_only else tree, work
        self._forms = list(dict.fromkeys([self.tree, tree]))
        self._untried = [None, *_TAILS]
        # A table has the digits of floats, whatever the precision.
        self.has_tables = any(node.table for node in tree.walk())

    def forms(self) -> Iterator[Node]:
        """The tree, and then the others, which are only made when they are asked for."""
        yield from self._forms
        while self._untried and not self.has_tables:
            place = self._untried.pop(0)
            self.work.spend(_FACTORING_WORK * self._given.size)
            with suppress(MonocoreError):  # it may grow too long
                tree = self._given if place is None else for_a_tail(self._given, place)
                if (form := self._simplified(tree)) not in self._forms:
                    self._forms.append(form)
                    yield form

    def floats(self, t: Array, blur: Floats = 0.0) -> tuple[Array, Array]:
        """The values and their errors, in floats alone."""
        enclosure = float_enclosure(self.tree)
        self.work.spend(enclosure.cost(len(t)))
        return enclosure(t, blur)

    def sample(self, t: Array) -> Samples:
        """The signs at these points, less those that were passed over to save work."""
        found, is_passed_over = self._signs(t, 0.0, _BATCH_WORK)
        return found.at(~is_passed_over)

    def signs(self, t: Array, negligible: Floats = 0.0) -> Samples:
        """The signs at all these points. A float with a `negligible` error counts as it is."""
        return self._signs(t, negligible, self.work.left / 8)[0]

    def outer_signs(self, t: Array) -> Array:
        """The signs of a tree with wide leaves, which no precision narrows. 0 where it has none."""
        values, errors = self.floats(t)
        signs = np.where(errors < np.abs(values), np.sign(values), 0.0)
        program, bits = ball_program(self.tree), PRECISIONS[1]
        rows = np.flatnonzero(np.isinf(errors))
        if len(rows) * program.cost(bits) < 4 * _BATCH_WORK:
            self.work.spend(len(rows) * program.cost(bits))
            with working_bits(bits):
                balls = program([arb(x) for x in t[rows].tolist()])
            signs[rows] = [int(ball > 0) - int(ball < 0) for ball in balls]
        return signs

    def _signs(self, t: Array, negligible: Floats, most_work: float) -> tuple[Samples, Mask]:
        values, errors = self.floats(t)
        is_open = ~((_SURE * errors <= np.abs(values)) | (errors < negligible)) | np.isinf(errors)
        found = Samples(t, np.where(is_open, np.nan, np.sign(values)), np.log(np.abs(values)))
        is_passed_over = np.zeros(len(t), dtype=bool)
        for bits in PRECISIONS[:2] if self.has_tables else PRECISIONS:
            if not is_open.any():
                break
            rows = self._affordable(is_open, ball_program(self.tree).cost(bits), most_work)
            is_passed_over |= is_open
            is_passed_over[rows] = False
            # More digits are the cheaper remedy at first.
            for form in self.forms() if bits > PRECISIONS[0] else [self.tree]:
                rows = self._read_balls(ball_program(form), bits, rows, found)
                if len(rows) == 0:
                    break
            is_open[:] = False
            is_open[rows] = True
        return found, is_passed_over

    def _read_balls(self, program: BallProgram, bits: int, rows: Index, found: Samples) -> Index:
        """Enter the signs that this precision gives, and return the rows that are still open."""
        cost = program.cost(bits) + _POINT_WORK
        if len(rows) == 0 or len(rows) > self.work.affords(2 * cost):
            return rows
        self.work.spend(len(rows) * cost)
        left = []
        with working_bits(bits):
            balls = program([arb(x) for x in found.t[rows].tolist()])
        with working_bits(32):
            for row, ball in zip(rows.tolist(), balls, strict=True):
                if ball.is_zero() or (bits == PRECISIONS[-1] and _is_a_tie(ball)):
                    found.sign[row], found.size[row] = 0, -np.inf
                elif ball.is_finite() and ball.rel_accuracy_bits() >= 4:
                    found.sign[row] = 1 if ball > 0 else -1
                    found.size[row] = float(abs(ball).log())
                else:
                    left.append(row)
        return np.array(left, dtype=np.intp)

    def _affordable(self, is_open: Mask, cost: float, most_work: float) -> Index:
        """Evenly chosen ones of the open rows. The ends of the outermost runs are among them."""
        rows = np.flatnonzero(is_open)
        most = max(int(most_work // (cost + _POINT_WORK)), _FEWEST_TRIED)
        if len(rows) <= most:
            return rows
        starts, stops = runs(is_open)
        outermost = [starts[0], stops[0] - 1, starts[-1], stops[-1] - 1]
        return np.union1d(rows[:: math.ceil(len(rows) / most)], outermost)

    def values(self, t: Array, accuracy: float) -> tuple[Array, Array]:
        """The values, and bounds on their errors. NaN where there is none, or none was found."""
        values, errors = self.floats(t)
        is_open = ~(errors <= accuracy * np.abs(values)) | np.isinf(errors)
        program = ball_program(self.tree)
        for bits in PRECISIONS[:3]:
            if not is_open.any():
                break
            cost = program.cost(bits) + _POINT_WORK
            rows = self._affordable(is_open, cost, 2 * _BATCH_WORK)[: self.work.affords(2 * cost)]
            self.work.spend(len(rows) * cost)
            is_open[:] = False
            with working_bits(bits):
                balls = program([arb(x) for x in t[rows].tolist()])
                for row, ball in zip(rows.tolist(), balls, strict=True):
                    if ball.is_finite():
                        values[row], errors[row] = as_floats(ball)
                        is_open[row] = errors[row] > accuracy * abs(values[row]) + 1e-100
        return np.where(errors < np.inf, values, np.nan), errors

    def has_values(self, t: Array) -> Mask:
        """Whether each point may have a value, however large. Only its lack is ever stated."""
        found = np.isfinite(self.floats(t)[1])
        if (rows := np.flatnonzero(~found)).size:
            found[rows] = np.isfinite(compiled(self.tree).with_range(t[rows], {})[0])
        if (rows := np.flatnonzero(~found)).size:
            found[rows] = [ball.is_finite() for ball in self._balls(self.tree, t[rows])]
        if (rows := np.flatnonzero(~found)).size:
            found[rows] = self._is_at_a_border(t[rows])
        return found

    def _is_at_a_border(self, t: Array) -> Mask:
        """Whether a step's argument is within rounding of its domain's border, and none beyond."""
        found = np.zeros(len(t), dtype=bool)
        for guard in guards(self.tree):
            if guard.level == "zero" and not found.all():
                found |= [_may_be_zero(ball) for ball in self._balls(guard.node, t)]
        for argument, (low, high) in _bounded_arguments(self.tree) if found.any() else ():
            found &= [not (ball < low or ball > high) for ball in self._balls(argument, t)]
        return found

    def _balls(self, tree: Node, t: Array) -> Sequence[arb]:
        program, bits = ball_program(tree), PRECISIONS[1]
        self.work.spend(len(t) * program.cost(bits))
        with working_bits(bits):
            return program([arb(x) for x in t.tolist()])


def _bounded_arguments(tree: Node) -> Iterator[tuple[Node, Interval]]:
    """Each argument that has to lie in an interval at every point."""
    for node in steps_always_taken(tree):
        shape = FUNCTIONS[node.op].shape if node.op in FUNCTIONS else None
        if isinstance(shape, Monotone) and shape.arguments != ALL_REALS and node.varies:
            yield node.args[-1], shape.arguments


def _may_be_zero(ball: arb) -> bool:
    return bool(ball.is_finite() and ball.contains(0) and not ball.is_zero())


def as_floats(ball: arb) -> tuple[float, float]:
    """The middle and the radius of a finite ball. One beyond floats has an infinite radius."""
    value = float(ball)
    return value, float(ball.rad()) + EPSILON * abs(value)


def _is_a_tie(ball: arb) -> bool:
    return bool(ball.contains(0) and ball.rad() < arb(2) ** -(PRECISIONS[-1] * 3 // 4))
