"""Turns that floats cannot reach: far out, very near 0, or very near a place with a steep slope.

ln(x)/x^0.001 turns at e^1000, and x + 0.1(1 − x)^0.95 at 1 − 3.6×10⁻²¹.
"""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from monocore.analysis.intervals.grid import FARTHEST, GAP, NEAREST, is_central
from monocore.analysis.intervals.limits import FAR, NEAR, Approach, Beside
from monocore.analysis.intervals.places import ROOT_ERROR, Place
from monocore.analysis.intervals.probe import Probe
from monocore.analysis.intervals.records import UNKNOWN, Doubt, Edge, Part, Stretch, Undecided
from monocore.core.naming import number_text, place_text

_MOST_STEEP = 40  # places that are looked at, of those nearest to 0
_HALVINGS = 24
_JUST_BEYOND = Approach((400, 600, 800, 1000), 512)  # further out, no ball holds exp(x/10^100)
_LAST_NAMED_POWER = 1000  # of 2; a smaller distance is no float


class HiddenTurns:
    def __init__(self, sign: Probe, slope: Probe, cuts: Mapping[float, Place]) -> None:
        self._sign, self._cuts = sign, cuts
        self.edges: dict[float, Edge] = {}  # at which parts were split
        x = np.array(sorted((x for x in cuts if not is_central(x)), key=abs))
        is_steep = np.isinf(slope.floats(x, ROOT_ERROR * np.abs(x))[1])
        self._steep = set(x[is_steep][:_MOST_STEEP].tolist())

    def split(self, part: Part) -> list[Part]:
        """The part, and whatever goes the other way at its ends."""
        if not isinstance(part, Stretch) or part.direction == 0 or not self._sign.tree.varies:
            return [part]
        before = self._at_an_end(part.start, part.stop, -part.direction)
        after = self._at_an_end(part.stop, part.start, -part.direction)
        start, stop = before.stop if before else part.start, after.start if after else part.stop
        return [own for own in (before, replace(part, start=start, stop=stop), after) if own]

    def _at_an_end(self, end: float, other_end: float, against: int) -> Part | None:
        if not (is_central(end) or end in self._steep):
            return None
        beside = Beside(self._cuts[end], other_end)
        approaches = [FAR, _JUST_BEYOND] if is_central(end) else [FAR, NEAR]
        found = (self._signs(beside, approach) for approach in approaches)
        signs = next(filter(None, found), {})
        power = next((power for power, sign in signs.items() if sign == against), None)
        if power is None:
            return None
        if not is_central(end):
            turn = self._turn(beside, end, other_end, power, against)
            return Stretch(min(turn, end), max(turn, end), against)
        if end == 0:
            border = math.copysign(min(NEAREST, abs(other_end) / 2), other_end)
        else:
            border = math.copysign(max(FARTHEST, abs(other_end) * 1.1), end)
        self.edges[border] = Edge(border, UNKNOWN, UNKNOWN, UNKNOWN)
        start, stop = sorted((border, end))
        return Undecided(start, stop, Doubt.BEYOND_FLOATS, frozenset({against}))

    def _signs(self, beside: Beside, approach: Approach) -> dict[float, int]:
        """The slope's sign at each power of the approach at which it is enclosed."""
        for form in self._sign.forms():
            balls = zip(approach.powers, beside.values(form, approach, self._sign), strict=True)
            if signs := {power: 1 if ball > 0 else -1 for power, ball in balls if abs(ball) > 0}:
                return signs
        return {}

    def _turn(
        self, beside: Beside, end: float, other_end: float, inner: float, against: int
    ) -> float:
        """The float that stands for the turn. It lies 2^-power of `end` from there."""
        outer = -math.log2(2 * GAP)
        for _ in range(_HALVINGS):
            middle = math.sqrt(inner * outer)
            is_inside = self._signs(beside, NEAR._replace(powers=[middle])).get(middle) == against
            inner, outer = (middle, outer) if is_inside else (inner, middle)
        distance = abs(end) * 2.0 ** -min(inner, _LAST_NAMED_POWER)
        turn = end + math.copysign(max(distance, math.ulp(end)), other_end - end)
        amount = number_text(distance, 2) if inner < _LAST_NAMED_POWER else "ε"
        name = f"{place_text(end)} {'+' if turn > end else '−'} {amount}"
        height = UNKNOWN._replace(is_reached=True)
        self.edges[turn] = Edge(turn, height, height, height, name=name)
        return turn
