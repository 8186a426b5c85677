"""From a course to the columns and bands of its table."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from monocore.analysis.intervals.course import Course
from monocore.analysis.intervals.records import Doubt, Edge, Height, Undecided
from monocore.analysis.intervals.result import MonotoneIntervals
from monocore.core.arrays import Interval
from monocore.core.naming import is_decimal, number_text
from monocore.exact.table.labels import Typeset, typeset_name
from monocore.exact.table.layout import TableBand, TableColumn
from monocore.exact.table.records import Forms, Quantity

_FEWEST_BANDS, _MOST_BANDS = 6, 12  # of a table that cannot show all
_ON_EACH_SIDE = 4  # places, of a crowd
_GOING_ON = {Doubt.ENDLESS, Doubt.STAIRS}
_MARKS: dict[str | None, Literal["0", "‖", ""]] = {"stationary": "0", "sharp": "‖", None: ""}


def places_of(course: Course) -> list[float]:
    """Every point, and every other place at which the sign of the slope may change."""
    borders = {x for part in course.parts for x in (part.start, part.stop)}
    return sorted(borders | {point.x for point in course.points})


def repeating_places(found: MonotoneIntervals) -> list[float]:
    """All, or else those of one period, with any that lie between it and a finite end."""
    places = places_of(found.course)
    if not (cycle := found.cycle):
        return places
    low, high = found.domain
    start, stop = (
        low if math.isfinite(low) else cycle.start,
        high if math.isfinite(high) else cycle.stop,
    )
    return [x for x in places if start <= x <= stop]


def shown_places(found: MonotoneIntervals, window: Interval | None = None) -> list[float]:
    """The places that get a column: of many, the fewest that cover the window, or what fits."""
    places = repeating_places(found)
    goes_on = not found.cycle and any(part.doubt in _GOING_ON for part in found.course.undecided)
    if len(places) <= (_FEWEST_BANDS if goes_on else _MOST_BANDS) + 2:
        return places
    low, high = window or found.window
    if crowd := _crowd_within(found.course, low, high):
        return _around(crowd, places)
    count = min(max(sum(low < x < high for x in places) + 1, _FEWEST_BANDS), _MOST_BANDS)
    count = min(count, len(places) - 1)

    def shortfall(run: list[float]) -> tuple[float, float]:
        """How little of the window it covers, and then how far from 0 it lies."""
        covered = (min(run[-1], high) - max(run[0], low)) / (high - low)
        return -round(covered, 1), abs(run[count // 2])

    return min((places[i : i + count + 1] for i in range(len(places) - count)), key=shortfall)


def _crowd_within(course: Course, low: float, high: float) -> Interval | None:
    """The one interval in which points crowd, if there is no other and it lies within these two."""
    parts = course.undecided
    if not parts or any(left.stop != right.start for left, right in pairwise(parts)):
        return None
    start, stop = parts[0].start, parts[-1].stop
    return (start, stop) if low < start and stop < high else None


def _around(crowd: Interval, places: list[float]) -> list[float]:
    """The outermost places on both sides, and the one toward which the others crowd."""
    start, stop = crowd
    before = [x for x in places if x <= start][:_ON_EACH_SIDE]
    after = [x for x in places if stop <= x][-_ON_EACH_SIDE:]
    return [*before, *(x for x in places if start < x < stop), *after]


def band_between(course: Course, start: float, stop: float) -> TableBand:
    within = [part for part in course.parts if part.start < stop and start < part.stop]
    if not within:
        return TableBand(start, stop, None, is_gap=True)
    doubts = {part.doubt for part in within if isinstance(part, Undecided)}
    if doubts & _GOING_ON:
        return TableBand(start, stop, None, is_abridged=True)
    directions = {part.direction for part in within}
    is_covered = not any(start < high and low < stop for low, high in course.gaps)
    return TableBand(start, stop, directions.pop() if len(directions) == 1 and is_covered else None)


def bands_of(course: Course, places: list[float]) -> list[TableBand]:
    return [band_between(course, start, stop) for start, stop in pairwise(places)]


@dataclass(frozen=True)
class ColumnWriter:
    """Labels the columns.

    With no `forms` yet, a number has the name that fits its digits, as in the sentences.
    """

    found: MonotoneIntervals
    forms: Forms | None

    def columns(self, places: list[float]) -> list[TableColumn]:
        """The columns at these places.

        At the two outer ones, the side that is not shown is left out.
        """
        columns = [self._column(x) for x in places]
        columns[0] = columns[0]._replace(left=None)
        columns[-1] = columns[-1]._replace(right=None)
        return columns

    def place(self, x: float) -> Typeset:
        return self._typeset(x, "x", self.found.wording.place(x), x)

    def height(self, x: float, quantity: Quantity) -> Typeset | None:
        height: Height | None = getattr(self._edge(x), quantity)
        name = self.found.wording.value(height)
        return self._typeset(x, quantity, name, height.value) if height and name else None

    def _edge(self, x: float) -> Edge:
        course = self.found.course
        return course.edges.get(x) or Edge.unknown_end(x, is_start=x == course.span[0])

    def _column(self, x: float) -> TableColumn:
        edge = self._edge(x)
        kind = next((point.kind for point in self.found.points if point.x == x), None)
        if math.isinf(x):
            limit = self.height(x, "left" if x > 0 else "right")
            return TableColumn(x, self.place(x), kind, "", has_bar=False, value=limit)
        is_broken = kind in ("pole", "hole", "jump") or (kind == "end" and edge.value is None)
        if is_broken or edge.jumps_at_an_end:
            left, right = self.height(x, "left"), self.height(x, "right")
            return TableColumn(x, self.place(x), kind, "‖", has_bar=True, left=left, right=right)
        if kind is None and x not in self.found.course.places:
            return TableColumn(x, typeset_name(number_text(x, 3)), None, "", has_bar=False)
        value = self.height(x, "value")
        return TableColumn(x, self.place(x), kind, _MARKS[edge.slope], False, value)

    def _typeset(self, x: float, quantity: Quantity, name: str, number: float) -> Typeset:
        if self.forms and x in self.forms.rounded:
            return typeset_name(number_text(number, rounded=True))
        form = self.forms.of_points.get((x, quantity)) if self.forms else None
        typeset = form.typeset if form else typeset_name(name)
        is_derived = form is not None and form.closed.digits is None
        if not is_decimal(typeset.text):
            typeset = typeset._replace(decimal=number_text(number, 4))
        # Six digits are plainly rounded. A name, or fewer digits, would pass for exact.
        is_rounded = name == number_text(number, rounded=True) or math.isinf(number)
        return typeset if is_derived or is_rounded or not self.forms else typeset.as_a_match()
