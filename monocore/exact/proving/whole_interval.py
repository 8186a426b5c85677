"""The decision on an interval whose ends may be infinite."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from flint import ctx, fmpq

from monocore.core.arrays import Interval
from monocore.exact.proving.branches import JUMPS, has
from monocore.exact.proving.deadline import Deadline
from monocore.exact.proving.decision import Decision, Obstacle, ProvedPiece, decide
from monocore.exact.proving.far_ends import FARTHEST, FarEnd, far_ends
from monocore.exact.proving.intervals import UNITY, Cell, as_float, fraction
from monocore.exact.proving.periods import exact_period
from monocore.exact.proving.ranges import cell_around, ranges_at
from monocore.exact.proving.stretches import Subinterval
from monocore.exact.proving.strictness import is_nowhere_flat_from
from monocore.exact.proving.tails import SignsOnTail, TailProof
from monocore.exact.proving.witness import MOST_BITS, Witness, witness, witness_within
from monocore.formula.evaluation.balls import working_bits
from monocore.formula.expansion.factors import in_lowest_terms
from monocore.formula.tree import ENDLESS, Node

_MOST_PRECISE_TRIES = 3


class Hints(NamedTuple):
    """What a search suggests. It steers the work, and nothing rests on it."""

    falls: Sequence[Interval] = ()
    cuts: Sequence[Node] = ()  # places at which the slope seems to be 0, or to have no value
    period: Node | None = None


class _ProvedTail(NamedTuple):
    end: FarEnd
    start: fmpq
    proof: TailProof

    @property
    def piece(self) -> ProvedPiece:
        return ProvedPiece(*self.end.tail(self.start), self.proof.method, self.proof.reasons)


def decide_on(tree: Node, ends: tuple[Node, Node], hints: Hints, deadline: Deadline) -> Decision:
    start, stop = ends
    low = -FARTHEST if start in ENDLESS else cell_around(start).high
    inner = Cell(low, FARTHEST if stop in ENDLESS else cell_around(stop).low)
    if pair := _hinted_witness(tree, hints.falls, inner):
        return Decision(False, pair)

    tails = []
    period = exact_period(tree, hints.period)
    for end in far_ends(ends):
        found = _tail(tree, end, inner, deadline.after(0.1 if period else 0.4))
        if isinstance(found, _ProvedTail):
            tails.append(found)
        elif found:
            return Decision(False, found)
        elif period:
            return _on_two_periods(tree, ends, period, hints, inner, deadline)
        else:
            return Decision(obstacle=Obstacle.TAIL, place=end.side * math.inf)
    return _with_tails(tree, ends, tails, hints, inner, deadline)


def _hinted_witness(tree: Node, falls: Sequence[Interval], inner: Cell) -> Witness | None:
    """More digits also make room for larger numbers, such as Γ(1000)."""
    for bits, tried in ((ctx.prec, falls), (MOST_BITS, falls[:_MOST_PRECISE_TRIES])):
        with working_bits(bits):
            for first, last in tried:
                if pair := witness(tree, fraction(first), fraction(last), inner):
                    return pair
    return None


def _tail(tree: Node, end: FarEnd, inner: Cell, deadline: Deadline) -> _ProvedTail | Witness | None:
    """The first that passes a test, or a witness that is met on the way out."""
    for start, next_start in pairwise([*end.starts(), FARTHEST]):
        if deadline.has_passed:
            break
        with working_bits(ctx.prec + 2 * start.height_bits()):
            if proof := SignsOnTail(start).rises(end.outward(tree)):
                return _ProvedTail(end, start, proof)
            # Near the start first, where floats can still follow a fast wave.
            for stop in (*(start + k * max(abs(start), UNITY) for k in range(1, 4)), next_start):
                first, last = [end.place(start), end.place(stop)][:: end.side]
                if pair := witness_within(tree, Subinterval.between(first, last, tree), inner):
                    return pair
    return None


def _with_tails(
    tree: Node,
    ends: tuple[Node, Node],
    tails: list[_ProvedTail],
    hints: Hints,
    inner: Cell,
    deadline: Deadline,
) -> Decision:
    """A tail holds its first point, so it joins the finite part if that holds its last one."""
    starts = {tail.end.side: tail.end.place(tail.start) for tail in tails}
    start, stop = starts.get(-1, ends[0]), starts.get(1, ends[1])
    middle = Subinterval.between(start, stop, tree)
    decision = Decision(True, strict=True)
    if middle.cell.width > 0:
        decision = decide(middle, hints.cuts, inner, deadline)
    if not decision.monotone:
        return decision
    for joint in starts.values() if has(tree, JUMPS) and decision.pieces else ():
        place = as_float(cell_around(joint).low)
        if place in decision.exceptions or not ranges_at(joint).is_regular(tree):
            return Decision(obstacle=Obstacle.NO_SIGN, place=place)
    before, after = ([tail.piece for tail in tails if tail.end.side == side] for side in (-1, 1))
    moves = all(is_nowhere_flat_from(tail.start, tail.end.outward(tree)) for tail in tails)
    return replace(
        decision, pieces=(*before, *decision.pieces, *after), strict=decision.strict and moves
    )


def _on_two_periods(
    tree: Node, ends: tuple[Node, Node], period: Node, hints: Hints, inner: Cell, deadline: Deadline
) -> Decision:
    """The decision on two periods, which hold the joint between one period and the next."""
    start, stop = ends
    twice = in_lowest_terms(2 * period)
    if start not in ENDLESS:
        both = Subinterval.between(start, start + twice, tree)
    elif stop not in ENDLESS:
        both = Subinterval.between(stop - twice, stop, tree)
    else:
        both = Subinterval.between(-period, period, tree)
    decision = decide(both, hints.cuts, inner, deadline)
    if decision.exceptions:  # they would repeat without end
        return Decision(obstacle=Obstacle.NO_SIGN, place=decision.exceptions[0])
    return replace(decision, period=period)
