"""A part of the interval, with the function as it is inside."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from flint import fmpq

from monocore.core.arrays import GOLDEN
from monocore.exact.proving.branches import constant, settled
from monocore.exact.proving.deadline import Deadline
from monocore.exact.proving.expansions import Expansion
from monocore.exact.proving.intervals import Cell, fraction
from monocore.exact.proving.ranges import Ranges, cell_around
from monocore.exact.proving.series import TaylorSeries
from monocore.formula.tree import Node

_MANY_SIZES, _MOST_LEVELS = 100_000, 70


@dataclass(frozen=True)
class Subinterval:
    """A part of the interval, whose ends are exact constants. `cell` holds all of it."""

    ends: tuple[Node, Node]
    cell: Cell
    whole: Node  # the function, on this stretch at least

    @cached_property
    def ranges(self) -> Ranges:
        return Ranges(self.cell)

    @cached_property
    def tree(self) -> Node:
        return settled(self.whole, self.ranges)

    @cached_property
    def expansions(self) -> tuple[Expansion, Expansion]:
        start, stop = self.ends
        return Expansion(start, 1, self.cell), Expansion(stop, -1, self.cell)

    def series_of(self, node: Node) -> Iterator[tuple[TaylorSeries, int]]:
        """The series from each end that gives one, with the side on which the stretch lies."""
        for expansion in self.expansions:
            if (series := expansion.of(node)) is not None:
                yield series, expansion.side

    @classmethod
    def between(cls, start: Node, stop: Node, whole: Node) -> "Subinterval":
        return cls((start, stop), Cell(cell_around(start).low, cell_around(stop).high), whole)

    @cached_property
    def inside(self) -> Cell:
        """A cell that lies within it. It is empty if the ends could not be told apart."""
        first, last = map(cell_around, self.ends)
        return Cell(first.high, last.low)

    def point(self, count: int = 1) -> fmpq:
        """One of the points inside that are in no way special."""
        return self.inside.low + fraction(count * GOLDEN % 1) * self.inside.width

    def cut_at(self, cut: Node) -> list["Subinterval"]:
        (start, stop), tree = self.ends, self.tree
        return [Subinterval.between(start, cut, tree), Subinterval.between(cut, stop, tree)]

    def halves(self, hinted: Sequence[Node] = ()) -> list["Subinterval"]:
        """Cut at a hinted place, or else at the simplest number near the middle.

        Formulas switch and turn at such. There are no halves if it is too short to be cut.
        """
        low, high = self.inside
        if not low < high:
            return []
        within = [x for x in hinted if low < cell_around(x).low and cell_around(x).high < high]
        return self.cut_at(within[len(within) // 2] if within else constant(_middle(low, high)))


def all_parts_pass(
    stretch: Subinterval,
    passes: Callable[[Subinterval], bool | None],
    hinted: Sequence[Node],
    deadline: Deadline,
    most_levels: int = _MOST_LEVELS,
) -> bool:
    """Whether it can be cut into parts that all pass. None from the test asks for a cut."""
    waiting = [stretch]
    for _ in range(most_levels):
        halves = []
        for part in waiting:
            outcome = passes(part)
            own = [] if outcome is not None else part.halves(hinted)
            if not (outcome or own) or deadline.has_passed:
                return False
            halves += own
        if not halves:
            return True
        waiting = halves
    return False


def _middle(low: fmpq, high: fmpq) -> fmpq:
    """The middle of two numbers, or of their digits if they differ much in size."""
    if high <= 0:
        return -_middle(-high, -low)
    if low >= 0 and high > _MANY_SIZES * max(low, fmpq(1)):
        lengths = (len(str(end.ceil())) for end in (low, high))
        return fmpq(10) ** (sum(lengths) // 2 - 1)
    return simplest(low + (high - low) / 4, high - (high - low) / 4)


def simplest(low: fmpq, high: fmpq) -> fmpq:
    """The fraction with the least denominator from low to high."""
    if low <= 0 <= high:
        return fmpq(0)
    if low.ceil() <= high:
        return fmpq(low.ceil() if low > 0 else high.floor())
    whole = low.floor()
    return whole + 1 / simplest(1 / (high - whole), 1 / (low - whole))
