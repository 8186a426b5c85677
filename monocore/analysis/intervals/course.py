"""The one record of where a function rises and falls. Every verdict, word and picture reads it."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from operator import attrgetter

from monocore.analysis.intervals.records import (
    UNKNOWN,
    Doubt,
    Edge,
    Part,
    Point,
    PointKind,
    Stretch,
    Undecided,
    step_between,
)
from monocore.core.arrays import Interval

_EXTREMES: dict[object, PointKind] = {(1, -1): "maximum", (-1, 1): "minimum"}


@dataclass(frozen=True)
class Course:
    stretches: tuple[Stretch, ...]  # from left to right, each as long as it can be
    undecided: tuple[Undecided, ...] = ()
    edges: Mapping[float, Edge] = field(default_factory=dict)

    @classmethod
    def of(cls, parts: Sequence[Part], edges: Iterable[Edge]) -> "Course":
        """The course of short parts in order.

        Each that has a direction has an edge at both ends.
        """
        at = {edge.x: edge for edge in edges}
        undecided = [part for part in parts if isinstance(part, Undecided)]
        pieces = [
            replace(part, first=at[part.start].right or UNKNOWN, last=at[part.stop].left or UNKNOWN)
            for part in parts
            if isinstance(part, Stretch)
        ]
        stretches = tuple(_longest(pieces, at))
        unclear = [
            Undecided(left.stop, right.start, Doubt.ACROSS)
            for left, right in pairwise(stretches)
            if _step_across(left, right, at) is None
        ]
        return cls(stretches, tuple(sorted([*_merged(undecided), *unclear], key=_ends)), at)

    def refuted_at(self, x: float, direction: int) -> "Course":
        """The same course, less the claims on the stretch or gap in which x has this direction."""
        start = max((y for y in self.places if y <= x), default=-math.inf)
        stop = min((y for y in self.places if y > x), default=math.inf)
        kept = tuple(s for s in self.stretches if _ends(s) != (start, stop))
        refuted = Undecided(start, stop, Doubt.REFUTED, frozenset({direction}))
        return replace(
            self, stretches=kept, undecided=tuple(sorted([*self.undecided, refuted], key=_ends))
        )

    def verdict(self, direction: int = 1) -> bool | None:
        """Whether it never goes against this direction. None if that is not known."""
        if self.goes(-direction):
            return False
        return None if self.unknown else True

    @property
    def unknown(self) -> list[Undecided]:
        """The undecided parts of which nothing at all is claimed."""
        return [part for part in self.undecided if part.doubt is not Doubt.STAIRS]

    @property
    def has_a_flat(self) -> bool:
        stairs = [part for part in self.undecided if part.doubt is Doubt.STAIRS]
        return bool(self.intervals(0) or stairs)

    def goes(self, direction: int) -> bool:
        """Whether any two points show this direction, even across a pole or a gap."""
        if self.intervals(direction) or any(direction in part.seen for part in self.undecided):
            return True
        return self.goes_across(direction)

    def goes_across(self, direction: int) -> bool:
        """Whether it goes this way from one side of a pole or a gap to the other."""
        across = (_step_across(left, right, self.edges) for left, right in pairwise(self.stretches))
        return direction in across

    def intervals(self, direction: int) -> tuple[Interval, ...]:
        return tuple((s.start, s.stop) for s in self.stretches if s.direction == direction)

    @cached_property
    def points(self) -> tuple[Point, ...]:
        before = {s.stop: s.direction for s in self.stretches if s.start < s.stop}
        after = {s.start: s.direction for s in self.stretches if s.start < s.stop}
        borders = {x for part in self.undecided if part.start < part.stop for x in _ends(part)}
        found = []
        for x in sorted({*self.edges, *self.span}) if self.has_values else ():
            edge = self.edges.get(x) or Edge.unknown_end(x, is_start=x == self.span[0])
            if x in self.span or x in self.isolated:
                kind: PointKind | None = "end"
            elif x in borders and not (edge.is_pole or edge.step):
                kind = None  # all other kinds need a direction on both sides
            else:
                kind = edge.kind(before.get(x), after.get(x))
            if kind:
                heights = (edge.value, edge.left, edge.right)
                found.append(Point(x, kind, *(h.value if h else None for h in heights)))
        return tuple(found)

    def extreme_at(self, x: float) -> PointKind | None:
        """Whether the value at a jump is a strict local maximum or minimum."""
        edge = self.edges[x]
        if not (edge.value and edge.left and edge.right):
            return None
        before, after = (
            next((s.direction for s in self.stretches if s.start < s.stop and end(s) == x), None)
            for end in (attrgetter("stop"), attrgetter("start"))
        )
        up_to_it = step_between(edge.left, edge.value) or before
        on_from_it = step_between(edge.value, edge.right) or after
        is_known = edge.left.is_known and edge.right.is_known and edge.value.is_known
        return _EXTREMES.get((up_to_it, on_from_it)) if is_known else None

    @cached_property
    def isolated(self) -> list[float]:
        """The places that have a value, in an interval that has no other."""
        return sorted(x for x, edge in self.edges.items() if not (edge.left or edge.right))

    @cached_property
    def lone_values(self) -> list[float]:
        """The places whose values are out of order with the stretches beside them."""
        direction = {x: s.direction for s in self.stretches for x in _ends(s)}
        return sorted(
            x for x, edge in self.edges.items() if edge.has_a_lone_value(direction.get(x))
        )

    @property
    def parts(self) -> list[Part]:
        """The parts that have values and a length, in no order."""
        within = [part for part in self.undecided if part.doubt is not Doubt.ACROSS]
        every: list[Part] = [*self.stretches, *within]
        return [part for part in every if part.start < part.stop]

    @property
    def has_values(self) -> bool:
        return bool(self._intervals)

    def covers(self, low: float, high: float) -> bool:
        """Whether it has values on all of this interval; or of the whole line, on any part."""
        if not self.has_values:
            return False
        return (low, high) == (-math.inf, math.inf) or (self.span == (low, high) and not self.gaps)

    @cached_property
    def span(self) -> Interval:
        """The interval from its first value to its last."""
        return self._intervals[0][0], max(stop for _, stop in self._intervals)

    @cached_property
    def gaps(self) -> list[Interval]:
        """The intervals within its span on which it has no values."""
        return [(a[1], b[0]) for a, b in pairwise(self._intervals) if a[1] < b[0]]

    @cached_property
    def _intervals(self) -> list[Interval]:
        return sorted(map(_ends, self.parts))

    @cached_property
    def places(self) -> list[float]:
        """The finite ends of all stretches."""
        return sorted({x for s in self.stretches for x in _ends(s) if math.isfinite(x)})

    @cached_property
    def poles(self) -> list[float]:
        return sorted(x for x, edge in self.edges.items() if edge.is_pole)

    @property
    def branches(self) -> list[Interval]:
        """The intervals on which it has values, between its poles and its gaps."""
        found = [_ends(stretch) for stretch in self.stretches[:1]]
        for before, stretch in pairwise(self.stretches):
            start = found.pop()[0] if _meet(before, stretch, self.edges) else stretch.start
            found.append((start, stretch.stop))
        return found

    def most_telling(self, stretches: Iterable[Stretch], count: int) -> list[Stretch]:
        """So many stretches, in order: those nearest to 0, unless that is where the turns crowd."""
        crowds_at_zero = any(part.start <= 0 <= part.stop for part in self.undecided)
        crowds_far_out = any(math.isinf(part.stop - part.start) for part in self.undecided)

        def remoteness(stretch: Stretch) -> float:
            distance = max(stretch.start, -stretch.stop, 0.0)
            if not crowds_at_zero:
                return distance
            return abs(math.log(distance or 1e-300)) if crowds_far_out else -distance

        return sorted(sorted(stretches, key=remoteness)[:count], key=_ends)


def _ends(part: Part) -> Interval:
    return part.start, part.stop


def _merged(parts: list[Undecided]) -> list[Undecided]:
    """Neighbours with the same doubt become one."""
    merged: list[Undecided] = []
    for part in parts:
        if merged and (merged[-1].stop, merged[-1].doubt) == (part.start, part.doubt):
            merged[-1] = replace(merged[-1], stop=part.stop, seen=merged[-1].seen | part.seen)
        else:
            merged.append(part)
    return merged


def _step_across(left: Stretch, right: Stretch, edges: Mapping[float, Edge]) -> int | None:
    """What the function does between two neighbours. A jump is a stretch, and so counts as 0."""
    if left.stop < right.start:
        is_gap = (edge := edges.get(left.stop)) and edge.right is None
        if not is_gap and not (left.last.is_known and right.first.is_known):
            return 0  # the undecided part between them speaks for itself
    elif _meet(left, right, edges):
        return 0
    elif not edges[left.stop].is_pole:
        return None
    # Nothing lies above ∞, so one infinite limit decides, even if the other is not known.
    if math.isinf(left.last.value) and not right.first.is_known:
        return -int(math.copysign(1, left.last.value))
    if math.isinf(right.first.value) and not left.last.is_known:
        return int(math.copysign(1, right.first.value))
    return step_between(left.last, right.first)


def _meet(left: Stretch, right: Stretch, edges: Mapping[float, Edge]) -> bool:
    if left.stop != right.start:
        return False
    edge = edges[left.stop]
    return edge.step is not None and not edge.is_pole


def _longest(pieces: list[Stretch], edges: Mapping[float, Edge]) -> list[Stretch]:
    """The pieces and their jumps, joined wherever no pole, gap or turn parts them."""
    joined: list[Stretch] = []
    for piece in _with_jumps(pieces, edges):
        last = joined[-1] if joined else None
        if last and last.direction == piece.direction and _meet(last, piece, edges):
            # The limits are those from within, so a jump at an end does not count for them.
            first = last.first if last.start < last.stop else piece.first
            final = piece.last if piece.start < piece.stop else last.last
            joined[-1] = replace(last, stop=piece.stop, first=first, last=final)
        else:
            joined.append(piece)
    return joined


def _with_jumps(pieces: list[Stretch], edges: Mapping[float, Edge]) -> Iterator[Stretch]:
    yield from pieces[:1]
    for left, right in pairwise(pieces):
        if _meet(left, right, edges) and (step := edges[left.stop].step):
            yield Stretch(left.stop, right.start, step, left.last, right.first)
        yield right
