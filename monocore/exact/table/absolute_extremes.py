"""The greatest and the least value on a bounded domain, as a textbook reads them off its table."""

import math
from collections.abc import Iterator

from monocore.analysis.intervals.course import Course
from monocore.analysis.intervals.records import Height, step_between
from monocore.analysis.intervals.words import Wording
from monocore.core.formatting import listing

_KINDS = {1: "maximum", -1: "minimum"}
_MOST_PLACES = 4


def absolute_extremes(wording: Wording) -> list[str]:
    """A sentence for each that is taken. There is none if any value or limit is not known."""
    course = wording.course
    is_bounded = math.isfinite(course.span[1] - course.span[0])
    moves = course.intervals(1) or course.intervals(-1)
    if course.undecided or not (is_bounded and moves):
        return []
    heights = [h for e in course.edges.values() for h in (e.value, e.left, e.right) if h]
    if not all(height.is_known for height in heights):
        return []
    return [line for side in _KINDS for line in _on_extreme(wording, heights, side)]


def _on_extreme(wording: Wording, heights: list[Height], side: int) -> Iterator[str]:
    course = wording.course
    bound = max(heights, key=lambda height: side * height.value)
    places = _places_with(course, bound) if math.isfinite(bound.value) else []
    if not places:
        return  # it only tends to the bound
    flats = [s for s in course.stretches if not s.direction and step_between(s.first, bound) == 0]
    lone = [x for x in places if not any(s.start <= x <= s.stop for s in flats)]
    value = wording.exact.get((places[0], "value")) or wording.value(course.edges[places[0]].value)
    where = [f"at {wording.variable} = {listing([*map(wording.place, lone)])}"] if lone else []
    where += [f"on {listing([*map(wording.interval, flats)])}"] if flats else []
    if value and len(lone) + len(flats) <= _MOST_PLACES:
        yield f"Absolute {_KINDS[side]} {value} {', and '.join(where)}."


def _places_with(course: Course, height: Height) -> list[float]:
    edges = (edge for _, edge in sorted(course.edges.items()))
    return [edge.x for edge in edges if edge.value and step_between(edge.value, height) == 0]
