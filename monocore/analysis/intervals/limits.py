"""One-sided limits, from enclosures of the values at four points ever nearer to a place."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from flint import arb

from monocore.analysis.intervals.grid import is_central
from monocore.analysis.intervals.places import Place
from monocore.analysis.intervals.probe import Probe
from monocore.formula.evaluation.ball_program import ball_program
from monocore.formula.evaluation.balls import working_bits
from monocore.formula.evaluation.breakpoints import guards
from monocore.formula.expansion.derivative import slope
from monocore.formula.expansion.near_one import NEAR_ONE
from monocore.formula.tree import Node


class Approach(NamedTuple):
    """Points at 2^-power of a place's own size from it, or at 2^power toward infinity."""

    powers: Sequence[float]
    bits: int
    # Steps that grow by this factor count as unbounded, even if the values are not yet huge.
    growth: float = math.inf


# So far beyond floats, even x^-0.001 has come to rest.
FAR = Approach((2**12, 2**28, 2**44, 2**60), 192, growth=1 - 1e-7)  # as those of ln ln x do
NEAR = Approach((40, 80, 160, 320), 1024, growth=1.2)
_PRECISE = NEAR._replace(bits=4096)
_FOR_TOWERS = Approach((7, 8, 9, 10), 2048), Approach((2, 3, 4, 5), 1024)  # as e^e^x
_TOWARD_ZERO_OR_INFINITY = FAR, NEAR, _PRECISE, *_FOR_TOWERS
_TOWARD_OTHER_PLACES = NEAR, FAR, _PRECISE
_SHRINKING = 0.01
_HUGE, _TINY = 1e30, 1e-15
_HIGHEST_ORDER = 4  # of a zero
_LONGEST_DERIVED = 500  # nodes


class Beside:
    """One side of a place, or the way to an infinite one. `room` is the nearest other edge."""

    def __init__(self, place: Place, room: float) -> None:
        self._place, self._side = place, 1 if room > place.x else -1
        if math.isinf(place.x):
            self._scale = max(abs(room), 1.0) if math.isfinite(room) else 1.0
        else:
            self._scale = abs(place.x) or min(abs(room), 1.0)
        self._is_central = is_central(place.x)

    def limit(self, probe: Probe, direction: int | None = None) -> arb | None:
        """The limit, which may be infinite. None if it is not known, or defies the `direction`."""
        approaches = _TOWARD_ZERO_OR_INFINITY if self._is_central else _TOWARD_OTHER_PLACES
        way = None if direction is None else -self._side * direction
        unsettled: arb | None = None
        for approach in approaches:
            if unsettled is not None and approach is not FAR:
                break
            forms = (self.values(form, approach, probe) for form in probe.forms())
            values = next((own for own in forms if all(_is_close(y, probe) for y in own)), None)
            if values is None:
                continue
            with working_bits(approach.bits):
                found = _trend(values, way, approach.growth)
            if approach is FAR or (found is not None and _is_settled(found, values[-1])):
                return found
            unsettled = found if approach.growth < math.inf else None
        return unsettled

    def has_a_finite_area(self, probe: Probe) -> bool | None:
        """Whether the area under the tree is finite up to the place. None if that is not known."""
        values = self.values(probe.tree, NEAR, probe)
        with working_bits(NEAR.bits):
            first, *_, last = (abs(y) / 2**n for y, n in zip(values, NEAR.powers, strict=True))
            if last <= _SHRINKING * first:
                return True
            return False if last > 0.999 * first else None

    def values(self, tree: Node, approach: Approach, probe: Probe) -> Sequence[arb]:
        """The tree's balls at those points. They are not finite if the work does not allow them."""
        program = ball_program(tree)
        cost = len(approach.powers) * program.cost(approach.bits) + self._place.cost(approach.bits)
        if not probe.work.affords(2 * cost):
            return [arb.nan()] * len(approach.powers)
        probe.work.spend(cost)
        scale = self._side * self._scale
        with working_bits(approach.bits):
            if math.isinf(self._place.x):
                return program([-scale * arb(2) ** power for power in approach.powers])
            offsets = [scale * arb(2) ** -power for power in approach.powers]
            centre = self._place.ball()
            is_lost = max(approach.powers) > approach.bits // 2 and not self._is_central
            given = _vanishing_terms(tree, centre, offsets) if is_lost else {}
            return program([centre + offset for offset in offsets], given)


def _vanishing_terms(tree: Node, centre: arb, offsets: Sequence[arb]) -> dict[Node, list[arb]]:
    """The values of each term such as 1 − x at 1 + offset, a sum that has lost the offset.

    So near to its zero, a term is the first of its Taylor series, to all working digits.
    """
    if any(node.op in NEAR_ONE for node in tree.walk()):
        return {}  # a form for a tail has series, which have neither guards nor slopes
    found = {}
    for node in (guard.node for guard in guards(tree) if guard.level == "zero"):
        if zero := _order_of_zero(node, centre):
            order, derivative = zero
            found[node] = [derivative * u**order / math.factorial(order) for u in offsets]
    return found


def _order_of_zero(node: Node, centre: arb) -> tuple[int, arb] | None:
    """The order of its zero at the centre, and the derivative of that order there.

    None if it has no zero there, or the order is not found.
    """
    for order in range(_HIGHEST_ORDER + 1):
        [value] = ball_program(node)([centre], ties=True)
        if not value.is_zero():
            return (order, value) if order > 0 and abs(value) > 0 else None
        rate = slope(node) if node.size <= _LONGEST_DERIVED else None
        if rate is None:
            return None
        node = rate
    return None


def _is_close(value: arb, probe: Probe) -> bool:
    nearly_zero = 1e-14 if probe.has_tables else 1e-100
    return value.is_finite() and (value.rel_accuracy_bits() >= 30 or abs(value) < nearly_zero)


def _trend(values: Sequence[arb], way: int | None, growth: float) -> arb | None:
    """Where four values are heading. They must go this `way`, if one is given."""
    first, second, last = (after - before for before, after in pairwise(values))
    if way and any(way * step < 0 for step in (first, second, last)):
        return None
    if last.contains(0):
        return values[-1] + arb(0, last.abs_upper())
    ratio = last / second
    least_ratio = 1 if abs(values[-1]) > _HUGE else growth
    was_slowing = second / first < 0.5
    if ratio > least_ratio and not was_slowing:
        return arb.pos_inf() if last > 0 else arb.neg_inf()
    if abs(ratio) < _SHRINKING:
        rest = last * ratio / (1 - ratio)  # if the steps went on shrinking at this rate
        return values[-1] + arb(rest.mid(), (2 * rest).abs_upper())
    return None


def _is_settled(limit: arb, last_value: arb) -> bool:
    """Whether points that are nearer still could not change it."""
    if not limit.is_finite():
        return bool(abs(last_value) > _HUGE)
    return bool(limit.rad() < _TINY * abs(limit) or abs(limit) < _TINY**2)
