"""Prove that a tree never falls, or find two points between which it does."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

from flint import ctx, fmpq

from monocore.exact.proving.branches import JUMPS, has
from monocore.exact.proving.deadline import Deadline
from monocore.exact.proving.definedness import has_values
from monocore.exact.proving.intervals import Cell, as_float
from monocore.exact.proving.joints import has_stray_value, meet_in_order
from monocore.exact.proving.ranges import Ranges, cell_around, ranges_at
from monocore.exact.proving.rising import Method, rises, rises_by_factors
from monocore.exact.proving.signs import Reason, SignsOnStretch
from monocore.exact.proving.smoothness import NotSmoothError, smooth_form
from monocore.exact.proving.steep_ends import rises_beside_an_end
from monocore.exact.proving.stretches import Subinterval, all_parts_pass
from monocore.exact.proving.strictness import is_nowhere_flat
from monocore.exact.proving.witness import MOST_BITS, Witness, witness, witness_within
from monocore.formula.tree import Node

_MOST_LEVELS = 300
_STUCK_CELLS = 24  # so many unsettled steps may need more digits
_SLIVER = 1e-7  # of the interval; if no more is left open, time is not what is lacking


class Obstacle(Enum):
    TIME = auto()
    NO_SIGN = auto()  # neither a rise nor a fall could be shown at the place
    NO_VALUES = auto()  # the function could not be shown to be defined there
    TAIL = auto()  # no test showed a rise toward that infinite end


class ProvedPiece(NamedTuple):
    start: Node
    stop: Node
    method: Method
    reasons: tuple[Reason, ...] = ()  # of a tail


@dataclass(frozen=True)
class Decision:
    monotone: bool | None = None
    witness: Witness | None = None
    exceptions: tuple[float, ...] = ()  # lone points that may be out of order
    obstacle: Obstacle | None = None
    place: float = math.nan
    proved_share: float = 0.0  # of the interval, when time ran out
    pieces: tuple[ProvedPiece, ...] = ()
    strict: bool = False
    may_have_holes: bool = False  # lone points inside, at which it has no value
    period: Node | None = None  # if the pieces cover two of its periods, and not the interval


def decide(whole: Subinterval, hinted: Sequence[Node], inner: Cell, deadline: Deadline) -> Decision:
    """Whether the tree rises on the interval.

    It is cut first at the `hinted` places. A witness has to lie within `inner`.
    """
    waiting = [whole]
    proved: list[tuple[Subinterval, Method]] = []
    for _ in range(_MOST_LEVELS):
        failed: list[Subinterval] = []
        for position, stretch in enumerate(waiting):
            if deadline.has_passed:
                return _undecided(failed + waiting[position:], whole)
            method = rises(stretch.tree, stretch) or rises_by_factors(stretch)
            if not (method and has_values(stretch)):
                method = rises_beside_an_end(stretch, whole.ends)
            if method:
                proved.append((stretch, method))
            elif pair := witness_within(whole.whole, stretch, inner):
                return Decision(False, pair)
            else:
                failed.append(stretch)
        if not failed:
            proved.sort(key=lambda pair: pair[0].cell.low)
            return _concluded(whole.whole, proved, hinted, inner, deadline)
        if sum(has(stretch.tree, JUMPS) for stretch in failed) > _STUCK_CELLS:
            ctx.prec = min(4 * ctx.prec, MOST_BITS)
        waiting = [half for stretch in failed for half in stretch.halves(hinted)]
        is_hopeless = all(_lacks_values(stretch) for stretch in failed)
        if is_hopeless or len(waiting) < 2 * len(failed):  # or one is too near an end to be cut
            break
    return _undecided(failed, whole)


def _lacks_values(stretch: Subinterval) -> bool:
    """Whether it has none even at some points inside that are in no way special."""
    points = (stretch.point(count) for count in range(1, 6))
    return not any(Ranges(Cell(point, point)).is_regular(stretch.tree) for point in points)


def _undecided(left_open: list[Subinterval], whole: Subinterval) -> Decision:
    share = float(sum((stretch.cell.width for stretch in left_open), fmpq(0)) / whole.cell.width)
    widest = max(left_open, key=lambda stretch: stretch.cell.width)
    place = as_float((widest.cell.low + widest.cell.high) / 2)
    if _lacks_values(widest) or (share < _SLIVER and rises(widest.tree, widest)):
        return Decision(obstacle=Obstacle.NO_VALUES, place=place)
    if share < _SLIVER:
        return Decision(obstacle=Obstacle.NO_SIGN, place=place)
    return Decision(obstacle=Obstacle.TIME, proved_share=max(1 - share, 0))


def _concluded(
    tree: Node,
    proved: list[tuple[Subinterval, Method]],
    hinted: Sequence[Node],
    inner: Cell,
    deadline: Deadline,
) -> Decision:
    """Each one rises. It remains to show that none starts below the end of the one before."""
    stretches = [stretch for stretch, _ in proved]
    for left, right in pairwise(stretches):
        if not meet_in_order(left, right):
            return _at_a_drop(tree, left.cell, right.cell, inner)
    trees = [None, *(stretch.tree for stretch in stretches), None]
    cuts = [stretches[0].ends[0], *(stretch.ends[1] for stretch in stretches)]
    exceptions = [
        as_float(cell_around(cut).low)
        for cut, (before, after) in zip(cuts, pairwise(trees), strict=True)
        if has_stray_value(tree, before, after, cut)
    ]
    is_whole = all(_has_all_values(stretch, deadline) for stretch in stretches)
    return Decision(
        True,
        exceptions=tuple(exceptions),
        pieces=tuple(ProvedPiece(*stretch.ends, method) for stretch, method in proved),
        strict=all(is_nowhere_flat(stretch, hinted, deadline) for stretch in stretches),
        may_have_holes=not (is_whole and all(ranges_at(x).is_regular(tree) for x in cuts[1:-1])),
    )


def _has_all_values(stretch: Subinterval, deadline: Deadline) -> bool:
    """Whether the tree has a value everywhere between the ends."""

    def has_them(part: Subinterval) -> bool | None:
        if not part.ranges.is_regular(stretch.whole):
            try:
                smooth_form(stretch.whole, SignsOnStretch(part, open_ends=stretch.ends))
            except NotSmoothError:
                return None
        return True

    return all_parts_pass(stretch, has_them, (), deadline, most_levels=6)


def _at_a_drop(tree: Node, left: Cell, right: Cell, inner: Cell) -> Decision:
    place = right.low
    for halvings in range(0, 120, 4):
        reach = min(left.width, right.width) / 2**halvings
        if pair := witness(tree, place - reach, place + reach, inner):
            return Decision(False, pair)
    return Decision(obstacle=Obstacle.NO_SIGN, place=as_float(place))
