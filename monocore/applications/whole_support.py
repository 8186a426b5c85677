"""Whether a ratio or a weight is non-decreasing on all values that a loss can take."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from monocore.analysis.intervals.course import Course
from monocore.analysis.intervals.search import intervals_of
from monocore.applications.hazard_rates import hazard_order
from monocore.applications.textbook_laws import Distribution
from monocore.core.arrays import Interval
from monocore.core.naming import number_text
from monocore.errors import MonocoreError
from monocore.formula.expansion.integrals import integrals_in
from monocore.formula.problem import Problem, read_ends
from monocore.formula.reading.parser import Formula
from monocore.formula.text import to_text
from monocore.formula.tree import Node, apply


@dataclass(frozen=True)
class WholeSupport:
    holds: bool | None  # None if the search could not tell
    support: Interval
    fall: Interval | None = None  # one of them, if it has been located
    reason: str = ""  # why it fails, if that is a matter of the supports

    @property
    def where(self) -> str:
        """Where it falls, as in "below x = −4.762"."""
        if self.fall is None:
            return "somewhere"
        (start, stop), (low, high) = self.fall, self.support
        first, last = (number_text(x, 4) for x in self.fall)
        if start == stop:
            return f"at x = {first}"
        if (start, stop) == (low, high):
            return "everywhere"
        if start == low <= 0:
            return f"below x = {last}"
        return f"above x = {first}" if stop == high else f"between x = {first} and {last}"

    def view(self, shown: Interval) -> Interval | None:
        """An interval that shows the fall, unless this one does."""
        if self.fall is None or (self.fall[0] < shown[1] and shown[0] < self.fall[1]):
            return None
        start, stop = self.fall
        edge = start if start >= shown[1] else stop
        reach = max(shown[1] - shown[0], abs(edge)) / 2
        low, high = self.support
        # The edge of a support may be a pole.
        ends = (
            max(edge - reach, low + (edge - low) / 20 if math.isfinite(low) else low),
            min(edge + reach, high - (high - edge) / 20 if math.isfinite(high) else high),
        )
        if not ends[0] < ends[1]:
            return None
        places = 2 - math.floor(math.log10(ends[1] - ends[0]))
        return round(ends[0], places), round(ends[1], places)


def of_function(problem: Problem) -> WholeSupport:
    """What is found on the problem's interval, whose ends may be infinite."""
    return _judged(_course_of(problem), problem.extent)


def _course_of(problem: Problem) -> Course | None:
    try:
        return intervals_of(problem).course
    except MonocoreError:
        return None


def _judged(course: Course | None, support: Interval) -> WholeSupport:
    if course is None:
        return WholeSupport(None, support)
    holds = course.verdict()
    if holds is False:
        return WholeSupport(False, support, _nearest_fall(course))
    return WholeSupport(None if course.gaps else holds, support)


def _nearest_fall(course: Course) -> Interval | None:
    falls = course.most_telling((s for s in course.stretches if s.direction < 0), 1)
    return (falls[0].start, falls[0].stop) if falls else None


def of_order(X: Distribution, Y: Distribution, order: str) -> WholeSupport:
    """Whether X ≤ Y. Where only Y has mass the ratio counts as ∞, and where only X has, as 0."""
    shared = max(X.support[0], Y.support[0]), min(X.support[1], Y.support[1])
    if Y.support[0] < X.support[0]:
        return WholeSupport(False, shared, reason="Y can be smaller than X ever is")
    if Y.support[1] < X.support[1]:
        return WholeSupport(False, shared, reason="X can be larger than Y ever is")
    if shared[0] >= shared[1]:
        return WholeSupport(True, shared)
    # Below the shared support there is a ratio too, and it does not fall there.
    whole = X.support[0], shared[1]
    course = _course_of(ratio_problem(X, Y, "likelihood", shared))
    densities = _judged(course, whole)
    # The likelihood-ratio order implies the other, and densities can be followed further out.
    if order != "hazard" or densities.holds:
        return densities
    problem = ratio_problem(X, Y, "hazard", shared)
    has_a_formula = not integrals_in(problem.formula.tree)
    survivals = _judged(_course_of(problem) if has_a_formula else None, whole)
    if survivals.holds is None and course:
        holds, fall = hazard_order(X, Y, course)
        survivals = WholeSupport(holds, whole, fall)
    # A ratio of densities that falls to the end of both takes that of the survivals along.
    falls_to_the_end = densities.fall and densities.fall[1] == X.support[1] == Y.support[1]
    if falls_to_the_end and not survivals.fall:
        return densities
    return survivals


def ratio_problem(X: Distribution, Y: Distribution, order: str, interval: Interval) -> Problem:
    tree = apply("/", Y.tree(order, interval), X.tree(order, interval))
    in_short = apply("/", Y.short_tree(order, interval), X.short_tree(order, interval))
    formula = Formula(tree, "x", text=to_text(tree, "x"), in_short=in_short)
    return Problem(formula, exact_ends(interval, [X, Y]), {})


def exact_ends(interval: Interval, laws: Sequence[Distribution]) -> tuple[Node, Node]:
    """Its ends as trees. One that is the end of a support, such as π, is that and not its float."""
    exact = {x: end for law in laws for x, end in zip(law.support, law.ends, strict=True)}
    return read_ends([exact.get(x, x) for x in interval], endless=True)
