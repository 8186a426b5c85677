"""What the prover is asked, with the hints that a search and an analysis give."""

import math
from contextlib import suppress

from monocore.analysis.functions import analyze_problem
from monocore.analysis.intervals.result import MonotoneIntervals
from monocore.analysis.intervals.search import intervals_of
from monocore.core.arrays import Interval
from monocore.core.naming import name_of, place_text
from monocore.core.poles import NotIntegrableError
from monocore.errors import MonocoreError
from monocore.exact.proving.search import Claim
from monocore.exact.proving.whole_interval import Hints
from monocore.formula.evaluation.sampler import UndecidedFunctionError
from monocore.formula.problem import Problem
from monocore.formula.reading.parser import parse
from monocore.formula.tree import ENDLESS, Node

_MOST_FALLS, _MOST_CUTS = 5, 40
_CUT_AT = ("stationary", "sharp", "hole")


def claim_of(problem: Problem, decreasing: bool) -> Claim:
    """What is to be proved. It refuses a function that is not real on all of the interval."""
    found, guesses = None, None
    if math.isfinite(problem.extent[1] - problem.extent[0]):
        with suppress(MonocoreError):
            found = intervals_of(problem)
        try:
            guesses, falls = _from_the_analysis(problem, decreasing)
        except MonocoreError:
            if not (found and _has_a_pole_at_an_end(found)):  # there it may outgrow floats
                raise
    else:
        found = intervals_of(problem)
        _check_values(found)
    if guesses is None:
        falls = list(found.course.intervals(1 if decreasing else -1)) if found else []
        falls = [_finite(fall) for fall in falls]
    hints = Hints(_pairs(falls, problem.extent))
    if found:
        hints = hints._replace(cuts=_cuts(found), period=named(found.period))
    tree = problem.filled(problem.exact)
    start, stop = (end if end in ENDLESS else problem.filled(end) for end in problem.ends)
    ties = list(dict.fromkeys(problem.constants.ties))
    return Claim(-tree if decreasing else tree, (start, stop), ties, guesses, hints)


def named(x: float | None) -> Node | None:
    """The exact number that its simple name stands for."""
    name = name_of(x) if x is not None and math.isfinite(x) else None
    return parse(name, constant=True).tree if name else None


def _from_the_analysis(
    problem: Problem, decreasing: bool
) -> tuple[tuple[float, float] | None, list[Interval]]:
    """Guesses at both indices, and the falls. There are no indices with some poles."""
    try:
        result = analyze_problem(problem, decreasing=decreasing)
    except UndecidedFunctionError:
        return (1.0, 1.0), []
    except NotIntegrableError:
        return None, []
    return (result.I, result.L), list(result.falls)


def _has_a_pole_at_an_end(found: MonotoneIntervals) -> bool:
    course = found.course
    return course.covers(*found.domain) and any(end in course.poles for end in found.domain)


def _check_values(found: MonotoneIntervals) -> None:
    (low, high), (first, last) = found.domain, found.course.span
    gaps = [(a, b) for a, b in [(low, first), *found.course.gaps, (last, high)] if a < b]
    if gaps:
        start, stop = map(place_text, min(gaps, key=lambda gap: min(map(abs, gap))))
        raise MonocoreError(
            f"The function is not real on ({start}, {stop})",
            "Choose an interval without that part.",
        )


def _finite(fall: Interval) -> Interval:
    start, stop = fall
    first = start if math.isfinite(start) else 2 * min(stop, 0) - 2
    return first, stop if math.isfinite(stop) else 2 * max(start, 0) + 2


def _pairs(falls: list[Interval], extent: Interval) -> list[Interval]:
    """Pairs to try: each fall a little narrowed, and a little widened, as a jump needs.

    A long one also gives its first and last unit, since its values may soon be too large.
    """
    length = extent[1] - extent[0] if math.isfinite(extent[1] - extent[0]) else 1.0
    falls = sorted(falls, key=lambda fall: fall[0] - fall[1])[:_MOST_FALLS]
    narrowed = [(s + (t - s) / 20, t - (t - s) / 20) for s, t in falls if s < t]
    widened = [(s - length / n, t + length / n) for n in (1e2, 1e4, 1e7, 1e11) for s, t in falls]
    units = [pair for s, t in falls if t - s > 1 for pair in ((s, s + 1), (t - 1, t))]
    return narrowed + widened + units


def _cuts(found: MonotoneIntervals) -> list[Node]:
    """Where only a series at the exact place can show the sign."""
    places = sorted((p.x for p in found.points if p.kind in _CUT_AT), key=abs)
    return [node for x in sorted(places[:_MOST_CUTS]) if (node := named(x))]
