"""Whether a tree that never falls is nowhere constant."""

from collections.abc import Sequence

from flint import fmpq

from monocore.exact.proving.deadline import Deadline
from monocore.exact.proving.intervals import Cell
from monocore.exact.proving.ranges import Ranges
from monocore.exact.proving.signs import SignFinder, SignsOnStretch
from monocore.exact.proving.smoothness import NotSmoothError, smooth_form
from monocore.exact.proving.stretches import Subinterval, all_parts_pass
from monocore.exact.proving.tails import SignsOnTail
from monocore.formula.expansion.derivative import slope
from monocore.formula.tree import Node

_MOST_LEVELS = 16
_POINTS = 3  # at which the slope is tried


def is_nowhere_flat(stretch: Subinterval, hinted: Sequence[Node], deadline: Deadline) -> bool:
    def moves(part: Subinterval) -> bool | None:
        points = [part.point(k + 1) for k in range(_POINTS)]
        return _moves(part.whole, SignsOnStretch(part, open_ends=part.ends), points)

    return all_parts_pass(stretch, moves, hinted, deadline, _MOST_LEVELS)


def is_nowhere_flat_from(start: fmpq, tree: Node) -> bool:
    return bool(_moves(tree, SignsOnTail(start), [start + fmpq(k + 1, 7) for k in range(_POINTS)]))


def _moves(tree: Node, signs: SignFinder, points: list[fmpq]) -> bool | None:
    """Whether it is shown to be nowhere constant. None if a smaller region may show more.

    An analytic function that is constant on some interval is so on the whole region.
    """
    rate = slope(tree)
    if rate and all(map(signs.ranges.is_regular, (tree, rate))) and signs.ranges.of(rate).low > 0:
        return True
    try:
        rate = slope(smooth_form(tree, signs))
    except NotSmoothError:
        return None
    if rate is None:
        return False
    at_points = (Ranges(Cell(point, point)) for point in points)
    if any(ranges.is_regular(rate) and not ranges.of(rate).holds(0) for ranges in at_points):
        return True
    return 0 not in signs.of(rate)  # far out, it may be too small for a range
