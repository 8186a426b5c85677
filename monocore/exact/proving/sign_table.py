"""Prove the signs of a slope between given places, and so that there are no other turns."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq

from monocore.exact.proving.branches import JUMPS, constant, has
from monocore.exact.proving.deadline import Deadline
from monocore.exact.proving.far_ends import FarEnd, far_ends
from monocore.exact.proving.intervals import Cell, as_float, fraction
from monocore.exact.proving.joints import has_stray_value, meet_in_order
from monocore.exact.proving.ranges import Ranges, cell_around, ranges_at
from monocore.exact.proving.rising import Method
from monocore.exact.proving.signs import (
    ANY_SIGN,
    Reason,
    SignFinder,
    Signs,
    SignsOnStretch,
    signs_in,
)
from monocore.exact.proving.smoothness import NotSmoothError, NoValuesError, smooth_form
from monocore.exact.proving.stretches import Subinterval, all_parts_pass, simplest
from monocore.exact.proving.tails import SignsOnTail, TailProof
from monocore.exact.proving.zeros import NEAR_ZERO, is_zero
from monocore.formula.expansion.derivative import slope
from monocore.formula.tree import VARIABLE, Node, difference, substitute

_LOCATED = fmpq(1, 10**10)  # relative; a turn is proved to lie so near to its float
_APART = 1e-9  # nearer to a place, another sign shows only that the place is rounded
_NARROWINGS = 12  # of the cell around a turn


class ClaimedPlace(NamedTuple):
    x: float
    exact: Node  # the number that it seems to be. With a wrong one, the proof fails.
    is_a_turn: bool = False  # the slope seems to pass through 0 there
    step: int | None = None  # the sign of its jump there, if the table joins its two sides


class ClaimedTable(NamedTuple):
    tree: Node
    is_slope: bool  # the tree is the slope, and not the function
    places: Sequence[ClaimedPlace]
    signs: Sequence[int | None]  # between them; None where there are no values
    period: Node | None = None  # an exact one, which the places have to span


class ProvedPart(NamedTuple):
    """An interval on which the slope keeps this sign. Around a turn, the sign is that of h″."""

    start: Node
    stop: Node
    sign: int
    pieces: Sequence[tuple[Reason, ...]]  # the reasons for that sign, on each of its pieces
    turn: int | None = None  # the position among the places
    by_hospital: bool = False


@dataclass
class TableProof:
    proved: bool = False
    parts: list[ProvedPart] = field(default_factory=list)
    # Each place is exact, or else is a turn that is only located.
    places: list[Node | float] = field(default_factory=list)
    signs: Sequence[int | None] = ()
    joints: list[int] = field(default_factory=list)  # places with no cell, where it is continuous
    period: Node | None = None
    wrong_at: float | None = None  # the slope is proved to have another sign there
    true_sign: int = 0


class _NotProvedError(Exception):
    pass


def prove_table(table: ClaimedTable, deadline: Deadline) -> TableProof:
    prover = _TableProver(table, deadline)
    try:
        prover.prove()
    except (_NotProvedError, ArithmeticError):
        return prover.found
    prover.found.proved = True
    return prover.found


class _TableProver:
    def __init__(self, table: ClaimedTable, deadline: Deadline) -> None:
        self._table, self._tree, self._deadline = table, table.tree, deadline
        self.found = TableProof(period=table.period, signs=table.signs)

    def prove(self) -> None:
        table = self._table
        borders = [self._borders(position) for position in range(len(table.places))]
        for (before, after), sign in zip(pairwise(borders), table.signs, strict=True):
            self._prove_band(before[1], after[0], sign)
        turns_in_cells = {part.turn for part in self.found.parts}
        for position, place in enumerate(table.places):
            has_two_sides = table.period or 0 < position < len(table.signs)
            is_exact = position not in turns_in_cells
            if has_two_sides and is_exact and place.step is not None and self._joins(place):
                self.found.joints.append(position)
        if table.period:
            spare = difference(difference(borders[-1][1], borders[0][0]), table.period)
            _require(cell_around(spare).low >= 0 or is_zero(spare))

    def _borders(self, position: int) -> tuple[Node, Node]:
        """The ends of a cell that holds just one turn, or else the exact place twice."""
        places = self._table.places
        place = places[position]
        if place.is_a_turn:
            others = [abs(other.x - place.x) for other in places if other is not place]
            reach = fraction(min(*others, 1 + abs(place.x))) / 4
            for narrowing in range(_NARROWINGS):
                if cell := self._cell_of_one_turn(position, reach / 4**narrowing):
                    self.found.places.append(
                        place.exact if self._is_the_zero(place, cell) else place.x
                    )
                    return cell.ends
        self.found.places.append(place.exact)
        return place.exact, place.exact

    def _is_the_zero(self, place: ClaimedPlace, cell: Subinterval) -> bool:
        """Whether the exact number is the slope's only zero in the cell."""
        low, high = cell_around(place.exact)
        if not cell.cell.low < low <= high < cell.cell.high:
            return False
        rate = self._slope_on(SignsOnStretch(cell, open_ends=()))
        values = ranges_at(place.exact).of(rate)
        is_tiny = values.holds(0) and values.size < NEAR_ZERO
        return values.only_value == 0 or (
            is_tiny and is_zero(substitute(rate, {VARIABLE: place.exact}))
        )

    def _cell_of_one_turn(self, position: int, reach: fmpq) -> Subinterval | None:
        """A cell on which the slope is strictly monotone, and changes its sign at the turn."""
        signs, x = self._table.signs, fraction(self._table.places[position].x)
        after = signs[position] if position < len(signs) else -(signs[-1] or 0)
        near = _LOCATED * (abs(x) or reach)
        if not after or near >= reach / 2:
            return None
        ends = simplest(x - reach, x - reach / 2), simplest(x + reach / 2, x + reach)
        cell = Subinterval.between(constant(ends[0]), constant(ends[1]), self._tree)
        finder = SignsOnStretch(cell, open_ends=())
        try:
            rate = self._slope_on(finder)
            bend = smooth_form(_slope_of(rate), finder)
        except NotSmoothError:
            return None
        changes = [_signs_at(rate, x - near), _signs_at(rate, x + near)] == [{-after}, {after}]
        if not changes or finder.of(bend) != {after}:
            return None
        self.found.parts.append(ProvedPart(*cell.ends, after, [finder.reasons(bend)], position))
        return cell

    def _slope_on(self, finder: SignFinder) -> Node:
        smooth = smooth_form(self._tree, finder)
        return smooth if self._table.is_slope else smooth_form(_slope_of(smooth), finder)

    def _prove_band(self, start: Node, stop: Node, sign: int | None) -> None:
        """Prove the slope's sign strictly between the two places."""
        tails = {end.side: self._tail(end, sign) for end in far_ends((start, stop))}
        first, last = tails.get(-1, start), tails.get(1, stop)
        band = Subinterval.between(first, last, self._tree)
        if tails and band.cell.width == 0:
            return
        _require(band.inside.width > 0)
        pieces = []

        def passes(part: Subinterval) -> bool | None:
            finder = SignsOnStretch(part, open_ends=band.ends)
            try:
                rate = self._slope_on(finder)
                is_right = finder.of(rate) == {sign}
                if is_right:
                    pieces.append(finder.reasons(rate))
            except NotSmoothError as error:
                is_right = sign is None and isinstance(error, NoValuesError)
            return is_right or (False if self._is_refuted(part.point(), sign) else None)

        _require(all_parts_pass(band, passes, (), self._deadline))
        if sign is not None:
            self.found.parts.append(ProvedPart(first, last, sign, pieces))

    def _tail(self, end: FarEnd, sign: int | None) -> Node:
        """The place from which on it has this sign."""
        outward = end.outward(self._tree)
        for start in end.starts():
            if self._deadline.has_passed or self._is_refuted(end.side * (start + fmpq(3, 7)), sign):
                break
            tail = SignsOnTail(start)
            try:
                smooth = smooth_form(outward, tail)
                if sign is not None and (proof := self._proof_on(tail, smooth, end.side, sign)):
                    by_hospital = proof.method is Method.HOSPITAL
                    part = ProvedPart(
                        *end.tail(start), sign, [proof.reasons], by_hospital=by_hospital
                    )
                    self.found.parts.append(part)
                    return end.place(start)
            except NotSmoothError as error:
                if sign is None and isinstance(error, NoValuesError):
                    return end.place(start)
        raise _NotProvedError

    def _proof_on(self, tail: SignsOnTail, smooth: Node, side: int, sign: int) -> TailProof | None:
        """How the slope is shown to have this sign on the tail."""
        if not self._table.is_slope:
            return tail.proof_of_slope_signs(smooth, frozenset({sign}))
        if tail.of(smooth) != {side * sign}:  # the mirror has turned it upside down
            return None
        return TailProof(Method.FACTORS_ON_A_TAIL, tail.reasons(smooth))

    def _is_refuted(self, point: fmpq, sign: int | None) -> bool:
        """Whether the function has a slope there whose sign is not the claimed one."""
        rate = self._tree if self._table.is_slope else slope(self._tree)
        if rate is None or not Ranges(Cell(point, point)).is_regular(self._tree):
            return False
        x = as_float(point)
        if any(math.isclose(x, p.x, rel_tol=_APART, abs_tol=_APART**3) for p in self._table.places):
            return False
        found = _signs_at(rate, point)
        if found in ({1}, {-1}) and sign not in found:
            self.found.wrong_at, self.found.true_sign = x, min(found)
        return self.found.wrong_at is not None

    def _joins(self, place: ClaimedPlace) -> bool:
        """Whether its two sides are shown to meet as claimed. With branches, they have to be."""
        if self._table.is_slope:
            return False
        if not has(self._tree, JUMPS):  # it is continuous wherever it has a value
            return ranges_at(place.exact).is_regular(self._tree)
        point, cell = place.exact, cell_around(place.exact)
        reach = (1 + abs(cell.low)) * _LOCATED
        sides = (constant(cell.low - reach), point), (point, constant(cell.high + reach))
        finders = (
            SignsOnStretch(Subinterval.between(*ends, self._tree), [point]) for ends in sides
        )
        before, after = (smooth_form(self._tree, finder) for finder in finders)
        for direction in (place.step,) if place.step else (1, -1):
            left = Subinterval.between(*sides[0], direction * before)
            _require(meet_in_order(left, Subinterval.between(*sides[1], direction * after)))
        if place.step == 0 and cell.width == 0:
            _require(not has_stray_value(self._tree, before, after, point))
        return place.step == 0 and cell.width == 0


def _require(holds: bool) -> None:
    if not holds:
        raise _NotProvedError


def _slope_of(tree: Node) -> Node:
    if (rate := slope(tree)) is None:
        raise _NotProvedError
    return rate


def _signs_at(tree: Node, point: fmpq) -> Signs:
    ranges = Ranges(Cell(point, point))
    return signs_in(ranges.of(tree)) if ranges.is_regular(tree) else ANY_SIGN
