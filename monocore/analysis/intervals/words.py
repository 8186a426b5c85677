"""A function's course, as a textbook would put it."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

from monocore.analysis.intervals.course import Course
from monocore.analysis.intervals.grid import FARTHEST
from monocore.analysis.intervals.period import Cycle
from monocore.analysis.intervals.records import UNKNOWN, Doubt, Height, Point, Stretch
from monocore.core.arrays import Interval
from monocore.core.formatting import capitalised, count_of, format_interval, listing
from monocore.core.naming import EXACT, is_decimal, multiple_text, name_of, number_text, place_text

VERBS = {1: "rises", -1: "falls", 0: "is constant"}
_ORDERS = {1: "non-decreasing", -1: "non-increasing"}
_MOST_LISTED = 5  # of each kind
_ENDLESS = "This goes on without end."
_DOUBTS = {
    Doubt.BEYOND_FLOATS: "It turns again in {}, near or beyond the reach of floats.",
    Doubt.CROWDED: "In {} it has too many waves or steps to follow.",
    Doubt.NOT_ENCLOSED: "Whether it rises or falls in {} could not be told.",
    Doubt.REFUTED: "A proof shows that the search has missed a turn in {}.",
    Doubt.ACROSS: "Whether it goes up or down across {} could not be told.",
    Doubt.STAIRS: "It goes on in that way in {}.",
    Doubt.ENDLESS: "In {} it turns without end.",
}


@dataclass(frozen=True)
class Wording:
    course: Course
    domain: Interval
    variable: str
    error: float = EXACT  # of a place, relative
    cycle: Cycle | None = None
    counter: str = "k"  # the letter for any integer
    digits: int = 6  # of a number that has no name
    # Derived forms of places and values, under the keys (x, "x") and (x, "value").
    exact: Mapping[Any, str] = field(default_factory=dict)
    multiple: str = ""  # of the period, in the parameters' letters
    cuts_at_holes: bool = False  # as a table does

    def stretches(self, most: int = _MOST_LISTED) -> list[str]:
        """The answer: a sentence for each direction, and then what has to be known with it."""
        stretches, cycle = self.course.stretches, self._repeating
        if cycle:
            stretches = tuple(s for s in stretches if cycle.start <= s.start < cycle.stop)
        if self.cuts_at_holes:
            holes = [point.x for point in self.course.points if point.kind == "hole"]
            stretches = tuple(part for s in stretches for part in _cut_at(s, holes))
        clauses = [self.clause(direction, stretches, most, cycle) for direction in VERBS]
        sentences = [capitalised(clause.removeprefix("is ")) + "." for clause in clauses if clause]
        for direction, order in _ORDERS.items():
            if self._fails_only_as_a_whole(direction):
                sentences.append(f"Yet it is not {order} as a whole.")
        return [*sentences, *self._on_holes(), *self._on_lone_values(), *self._on_undecided()]

    @property
    def _repeating(self) -> Cycle | None:
        """The cycle, if the stretches repeat with it. Of x + sin x, only the points do."""
        return self.cycle if self.cycle and self.cycle.start in self.course.places else None

    def _repeated(self, x: float, cycle: Cycle | None) -> str:
        """A place with all those that lie whole periods from it, as in π/2 + 2kπ."""
        if cycle is None:
            return self.place(x)
        steps = self.multiple or multiple_text(self.counter, cycle.period)
        return f"{self.place(x)} + {steps}" if x else steps

    def _fails_only_as_a_whole(self, direction: int) -> bool:
        """Whether it goes this way on each branch, and the other way across a pole or a gap."""
        course = self.course
        is_one_way = bool(course.intervals(direction)) and not course.intervals(-direction)
        is_known = not course.undecided or self._repeating is not None
        return is_one_way and is_known and course.goes_across(-direction)

    def clause(
        self, direction: int, stretches: Sequence[Stretch], most: int, cycle: Cycle | None = None
    ) -> str:
        """A clause such as "falls on [0, 1], and by a jump at x = 2".

        Empty with no such stretch.
        """
        own = [stretch for stretch in stretches if stretch.direction == direction]
        if len(own) == most + 1 and not self.course.undecided:
            most += 1  # it is as short as "and in 1 more place"
        shown = self.course.most_telling(own, most)
        intervals = [self.interval(s, cycle) for s in shown if s.start < s.stop]
        jumps = [self._repeated(s.start, cycle) for s in shown if s.start == s.stop]
        parts = [f"on {listing(intervals)}"] if intervals else []
        if jumps:
            parts.append(f"by a jump at {self.variable} = {listing(jumps)}")
        words = f"{VERBS[direction]} {', and '.join(parts)}" if parts else ""
        if len(own) <= most:
            goes_on = any(direction in part.seen for part in self.course.undecided)
            return f"{words}, among others" if words and goes_on and not cycle else words
        more = count_of(len(own) - most, "more place")
        return f"{words}, among others" if self.course.undecided else f"{words}, and in {more}"

    def beyond(self, interval: Interval, against: int) -> str:
        """Where else it goes in this direction. Empty if it has no values outside the interval."""
        outside = [part for s in self.course.stretches for part in _outside(s, *interval)]
        if clause := self.clause(against, outside, most=3):
            return f"Beyond that, it {clause}."
        if self._fails_only_as_a_whole(-against):
            return f"It is {_ORDERS[-against]} on each branch, but not as a whole."
        if self.course.goes_across(against) and not self.course.intervals(against):
            return f"As a whole, it {VERBS[against]} across a pole or a gap."
        start, stop = interval
        undecided = [p for p in self.course.undecided if p.start < start or stop < p.stop]
        if any(against in part.seen for part in undecided):
            return f"Beyond that, it {VERBS[against]} somewhere."
        if any(part in self.course.unknown for part in undecided):
            return "Beyond that, not all of it could be followed."
        return f"Beyond that, no {'fall' if against < 0 else 'rise'} was found." if outside else ""

    def interval(self, stretch: Stretch, cycle: Cycle | None = None) -> str:
        opening = "[" if stretch.first.is_reached else "("
        closing = "]" if stretch.last.is_reached else ")"
        start, stop = (self._repeated(x, cycle) for x in (stretch.start, stretch.stop))
        return f"{opening}{start}, {stop}{closing}"

    def place(self, x: float) -> str:
        """Its name, or enough digits to tell it from its neighbours."""
        if (x, "x") in self.exact:
            return self.exact[x, "x"]
        if (edge := self.course.edges.get(x)) and edge.name:
            return edge.name
        position = bisect_left(self.course.places, x)
        near = self.course.places[max(position - 1, 0) : position + 2]
        gap = min((abs(other - x) for other in near if other != x), default=math.inf)
        return place_text(x, gap, self.error, self.digits)

    def value(self, height: Height | None) -> str | None:
        """Its name, or the digits that are known. None if these are too few."""
        if height is None:
            return None
        if abs(height.value) <= height.error < 1e-5:
            return "0"
        if not height.error < 1e-3 * abs(height.value):
            return None
        error = height.error / abs(height.value)
        digits = min(self.digits, math.floor(-math.log10(error))) if error else self.digits
        name = name_of(height.value, max(2 * error, EXACT)) if error < 1e-9 else None
        return name or number_text(height.value, digits, rounded=True)

    def turns(self) -> list[Point]:
        return [point for point in self.course.points if point.kind in ("maximum", "minimum")]

    def _extremes(self) -> list[Point]:
        """The turns, and the jumps whose value is above or below all that are near."""
        at_jumps = (
            (p, self.course.extreme_at(p.x)) for p in self.course.points if p.kind == "jump"
        )
        return sorted([*self.turns(), *(p._replace(kind=kind) for p, kind in at_jumps if kind)])

    def details(self) -> list[str]:
        is_short = len(self.course.stretches) <= 2 * _MOST_LISTED
        limits = self._on_limits() if is_short else ""
        sentences = [self._on_domain(), *self.on_turns(), limits, self.on_search()]
        return [sentence for sentence in sentences if sentence]

    def on_turns(self) -> list[str]:
        """A sentence for each, if they are few."""
        if cycle := self._repeating:
            turns = [turn for turn in self._extremes() if cycle.start <= turn.x < cycle.stop]
            return [self._on_turn(turn, cycle) for turn in turns if len(turns) <= 2 * _MOST_LISTED]
        is_short = len(self.course.stretches) <= 2 * _MOST_LISTED
        return [self._on_turn(turn) for turn in self._extremes() if is_short]

    def _some_places(self, places: Sequence[float]) -> str:
        """The places nearest to 0 in words, as in "x = 0 and 1"."""
        shown = sorted(sorted(places, key=abs)[:_MOST_LISTED])
        others = ["other points"] if len(places) > len(shown) else []
        return f"{self.variable} = {listing([*map(self.place, shown), *others])}"

    def _within_stretches(self, places: Sequence[float]) -> list[float]:
        """The places that no bracket shows, since they are no end of a stretch."""
        ends = set(self.course.places)
        return [x for x in places if x not in ends and math.isfinite(x)]

    def _on_holes(self) -> list[str]:
        """The places without a value that part nothing, as 1 is for (x² − 1)/(x − 1)."""
        without = [p.x for p in self.course.points if p.value is None and p.kind != "end"]
        holes = self._within_stretches(without)
        if (cycle := self._repeating) and holes:
            own = [self._repeated(x, cycle) for x in without if cycle.start <= x < cycle.stop]
            return [f"It has no value at {self.variable} = {listing(own)}."]
        return [f"It has no value at {self._some_places(holes)}."] if holes else []

    def _on_lone_values(self) -> list[str]:
        lone = self.course.lone_values
        sentences = [f"Its lone value at {self._some_places(lone)} is left out."] if lone else []
        for end in self.course.span:
            edge = self.course.edges.get(end)
            if (
                edge
                and edge.jumps_at_an_end
                and end not in lone
                and (text := self.value(edge.value))
            ):
                sentences.append(f"At {self.variable} = {self.place(end)} its value is {text}.")
        return sentences

    def _on_undecided(self) -> list[str]:
        if self._repeating:
            is_whole_line = self.domain == (-math.inf, math.inf)
            within = "" if is_whole_line else f", and each is cut to {self._domain_text()}"
            return [f"Here {self.counter} is any integer{within}.", _ENDLESS]
        undecided = self.course.undecided
        shows_the_pattern = len(self.course.stretches) >= _MOST_LISTED
        if shows_the_pattern and any(part.doubt is Doubt.ENDLESS for part in undecided):
            undecided = tuple(part for part in undecided if part.doubt is not Doubt.CROWDED)
        sentences = []
        for doubt, words in _DOUBTS.items():
            parts = [part for part in undecided if part.doubt is doubt]
            if not parts:
                continue
            goes_on = doubt is Doubt.STAIRS and math.isinf(parts[-1].stop - parts[0].start)
            if shows_the_pattern and (goes_on or doubt is Doubt.ENDLESS):
                sentences.append(_ENDLESS)
            elif all(part.start == part.stop for part in parts):
                sentences.append(words.format(self._some_places([p.start for p in parts])))
            else:
                named = [self._between(part.start, part.stop) for part in parts[:3]]
                sentences.append(words.format(listing(named + ["elsewhere"] * (len(parts) > 3))))
        return list(dict.fromkeys(sentences))

    def _domain_text(self) -> str:
        text, edges = format_interval(*self.domain), self.course.edges
        start, stop = self.domain
        if start in edges and edges[start].value is None:
            text = text.replace("[", "(")
        if stop in edges and edges[stop].value is None:
            text = text.replace("]", ")")
        return text

    def _between(self, start: float, stop: float) -> str:
        places = self.course.places
        ends = (
            self.place(x) if x in places or x in self.domain else number_text(x, 3)
            for x in (start, stop)
        )
        return "({}, {})".format(*ends)

    def _on_domain(self) -> str:
        (low, high), (first, last) = self.domain, self.course.span
        gaps = [(low, first), *self.course.gaps, (last, high)]
        cut = [[a, *(x for x in self.course.isolated if a < x < b), b] for a, b in gaps if a < b]
        texts = [self._gap(a, b) for own in cut for a, b in pairwise(own)]
        if not texts or any(part.doubt is Doubt.ENDLESS for part in self.course.undecided):
            return ""
        more = ["elsewhere"] * (len(texts) > _MOST_LISTED)
        return f"It is not defined on {listing(texts[:_MOST_LISTED] + more)}."

    def _gap(self, start: float, stop: float) -> str:
        """An interval without values, which holds each end that is known to have none."""
        bare = {x for x, edge in self.course.edges.items() if not edge.value and math.isfinite(x)}
        opening, closing = "[" if start in bare else "(", "]" if stop in bare else ")"
        return f"{opening}{self.place(start)}, {self.place(stop)}{closing}"

    def _on_turn(self, turn: Point, cycle: Cycle | None = None) -> str:
        value = self.exact.get((turn.x, "value")) or self.value(self.course.edges[turn.x].value)
        place = f"at {self.variable} = {self._repeated(turn.x, cycle)}"
        words = f"Local {turn.kind}", None if cycle and cycle.drifts else value, place
        sentence = " ".join(filter(None, words))
        forms = (self.exact.get((turn.x, quantity), "0") for quantity in ("x", "value"))
        if cycle or not value or turn.value is None or all(map(is_decimal, forms)):
            return f"{sentence}."
        digits = [number_text(x, 4) for x in (turn.x, turn.value)]
        is_rounded = digits != [number_text(x, 12) for x in (turn.x, turn.value)]
        return f"{sentence}, {'about' if is_rounded else 'that is'} ({', '.join(digits)})."

    def _on_limits(self) -> str:
        clauses = []
        for stretch in self.course.stretches:
            ends = (stretch.start, stretch.first, "above"), (stretch.stop, stretch.last, "below")
            is_moving = stretch.start < stretch.stop and stretch.direction
            for place, limit, side in ends if is_moving else ():
                if not limit.is_reached and (value := self.value(limit)):
                    approach = f" from {side}" if math.isfinite(place) else ""
                    clauses.append(f"{value} as {self.variable} → {self.place(place)}{approach}")
        return f"It tends to {listing(clauses)}." if clauses else ""

    def on_search(self) -> str:
        low, high = (
            self.place(end) if math.isfinite(end) else number_text(math.copysign(FARTHEST, end), 1)
            for end in self.domain
        )
        return f"This rests on a search from {low} to {high}, and is no proof."


def _cut_at(stretch: Stretch, holes: Sequence[float]) -> Iterator[Stretch]:
    for hole in (x for x in holes if stretch.start < x < stretch.stop):
        yield replace(stretch, stop=hole, last=UNKNOWN)
        stretch = replace(stretch, start=hole, first=UNKNOWN)
    yield stretch


def _outside(stretch: Stretch, a: float, b: float) -> Iterator[Stretch]:
    """Its parts outside the interval from a to b."""
    if stretch.stop <= a or b <= stretch.start:
        yield stretch
        return
    slack, cut = 1e-11 * (b - a), UNKNOWN._replace(is_reached=True)
    if stretch.start < a - slack:
        yield replace(stretch, stop=a, last=cut)
    if b + slack < stretch.stop:
        yield replace(stretch, start=b, first=cut)
