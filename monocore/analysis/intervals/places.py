"""A place on the line, which is known to more digits than its float has."""

from functools import lru_cache
from typing import NamedTuple

from flint import arb, ctx

from monocore.formula.evaluation.ball_program import ball_program
from monocore.formula.operations.inverses import secant_root
from monocore.formula.tree import Node

ROOT_ERROR = 2e-13  # relative, of a root in floats
_FARTHEST_MOVE = 1e-6  # relative; a root that is found further from its float is another one
_LOST_SHARES = (1 / 16, 1 / 3)  # of the working digits, to rounding in the equation


class Place(NamedTuple):
    """A point of the line, and what defines it.

    With neither a constant nor an equation, it is exactly its float.
    """

    x: float
    constant: Node | None = None
    equation: Node | None = None  # a tree that changes its sign there
    is_excluded: bool = False  # an open end of the stated range

    def ball(self) -> arb:
        """An enclosure at the working precision, or as close as the equation allows."""
        if self.constant:
            return ball_program(self.constant)([arb.nan()])[0]
        if self.equation is None:
            return arb(self.x)
        return _root(self.equation, self.x, ctx.prec)

    def cost(self, bits: int) -> float:
        """The work for its ball."""
        return 5 * ball_program(self.equation).cost(bits) if self.equation else 0.0


@lru_cache(maxsize=64)
def _root(equation: Node, x: float, bits: int) -> arb:
    program = ball_program(equation)
    root = secant_root(lambda t: program([t])[0], arb(x))
    if abs(root - x) < _FARTHEST_MOVE * abs(x):
        for lost in _LOST_SHARES:
            reach = abs(root) * arb(2) ** -round((1 - lost) * bits)
            below, above = (root - reach).mid(), (root + reach).mid()
            before, after = program([below, above])
            if before * after < 0:
                return below.union(above)
    is_exact = program([arb(x)])[0].is_zero()
    return arb(x, 0 if is_exact else ROOT_ERROR * abs(x))
