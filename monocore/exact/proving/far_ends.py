"""An interval with infinite ends, as tails and a finite part between them."""

from collections.abc import Iterator
from typing import NamedTuple

from flint import fmpq

from monocore.exact.proving.branches import constant
from monocore.exact.proving.ranges import cell_around
from monocore.formula.tree import ENDLESS, INFINITY, VARIABLE, Node, substitute

# Where a tail may start. Once one has, most tests pass from there on.
_POWERS_OF_TEN = (2, 3, 4, 6, 9, 12, 18, 25, 50, 100, 150, 200, 250, 300, 307, 400, 600)
_STARTS = [fmpq(n) for n in (0, 1, 2, 4, 8, 16, 32, *(10**k for k in _POWERS_OF_TEN))]
FARTHEST = 10 * _STARTS[-1]


class FarEnd(NamedTuple):
    """The end at ∞ (`side` 1) or at −∞ (-1), which is looked at in a mirror."""

    side: int
    other_end: Node

    def outward(self, tree: Node) -> Node:
        """A tree that rises toward ∞ just where this one rises."""
        return tree if self.side > 0 else -substitute(tree, {VARIABLE: -VARIABLE})

    def starts(self) -> Iterator[fmpq]:
        """Distances from 0, within the interval. The other end is one, if it is rational."""
        if self.other_end in ENDLESS:
            yield from _STARTS
            return
        low, high = cell_around(self.side * self.other_end)
        yield from [low] if low == high else []
        yield from (start for start in _STARTS if start > high)

    def place(self, start: fmpq) -> Node:
        return constant(self.side * start)

    def tail(self, start: fmpq) -> tuple[Node, Node]:
        return (self.place(start), INFINITY) if self.side > 0 else (-INFINITY, self.place(start))


def far_ends(ends: tuple[Node, Node]) -> list[FarEnd]:
    start, stop = ends
    return [FarEnd(-1, stop)] * (start in ENDLESS) + [FarEnd(1, start)] * (stop in ENDLESS)
