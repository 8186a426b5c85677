"""`monotone_for`."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from enum import Enum, auto
from functools import cache, partial

import numpy as np

from monocore.analysis.intervals.course import Course
from monocore.analysis.intervals.of_problem import SEARCH_WORK, course_of_problem
from monocore.analysis.intervals.result import MonotoneIntervals
from monocore.analysis.intervals.search import monotone_intervals
from monocore.analysis.thresholds.empty_branches import refuse_an_empty_branch
from monocore.analysis.thresholds.least_slope import LeastSlope
from monocore.analysis.thresholds.moving_powers import MovingPowers
from monocore.analysis.thresholds.patterns import (
    Patterns,
    Reading,
    Readings,
    Runner,
    reading_at,
    reading_of,
    run_here,
    search_patterns,
)
from monocore.analysis.thresholds.result import MonotoneFor, interval_text
from monocore.analysis.thresholds.slope_algebra import SlopeAlgebra
from monocore.analysis.thresholds.stretches import ParameterRange, StretchSearch
from monocore.analysis.thresholds.trials import Status, Trials
from monocore.core.arrays import Interval
from monocore.core.budget import TooIntricateError, Work
from monocore.core.naming import number_text, place_text
from monocore.errors import About, MonocoreError, Notice
from monocore.formula.claims import stated_range
from monocore.formula.expansion.expand import count_parameters
from monocore.formula.problem import (
    Domain,
    FunctionLike,
    Params,
    Problem,
    Value,
    evaluate,
    given_params,
    is_python_function,
    named_params,
    read_formula,
    read_problem,
    read_value,
)
from monocore.formula.reading.names import display_name, parameter_name
from monocore.formula.reading.parser import Formula
from monocore.formula.tree import ENDLESS, VARIABLE

_MOST_WORK = 8 * SEARCH_WORK  # for all trials
_MOST_WORK_FOR_PATTERNS = 20 * SEARCH_WORK
_MOST_COUNTS = 300
_AS_GOOD_AS_INFINITE = 1e60  # times the size of the range


class _Unsaid(Enum):
    """The default domain, which differs from None."""

    DOMAIN = auto()


def monotone_for(
    f: FunctionLike,
    parameter: str,
    over: tuple[Value, Value],
    domain: Domain | _Unsaid | None = _Unsaid.DOMAIN,
    params: Params = None,
    *,
    decreasing: bool = False,
    strict: bool = False,
) -> MonotoneFor:
    """Find the values of a parameter for which a function is non-decreasing.

    Parameters
    ----------
    f : str, SymPy expression or callable
        As in `analyze`. A callable needs a finite interval.
    parameter : str
        The one that moves.
    over : pair of numbers or text
        The finite range in which its values are searched.
    domain : pair of numbers or text, optional
        Its ends may be infinite. If it is left out, it is the range that the text states, or else
        [0, 1]. None is that range too, or else the whole line, on which f counts wherever it is
        defined.
    params : mapping, optional
        The values of the other parameters.
    decreasing : bool, optional
        Ask for non-increasing instead.
    strict : bool, optional
        Leave out the values for which it is constant on some interval.

    Returns
    -------
    MonotoneFor

    Notes
    -----
    The slope's factors and the roots of its least value propose thresholds. `monotone_intervals`
    checks each from both sides, and halving finds any that were not proposed. This is a search,
    and no proof.

    Examples
    --------
    >>> found = monocore.monotone_for("x^3 + a x^2 + x", "a", (-5, 5), ("-inf", "inf"))
    >>> print(found)
    Non-decreasing on (−∞, ∞) for −√3 ≤ a ≤ √3.
    This rests on a search of a from −5 to 5, and is no proof.
    """
    ends = read_range(over)
    if is_python_function(f):
        own = (0, 1) if domain is _Unsaid.DOMAIN else domain
        return _of_callable(f, parameter, ends, own, params, decreasing, strict)
    name = parameter_name(str(parameter))
    values = {**named_params(params), name: ends[1]}
    if domain is _Unsaid.DOMAIN:
        is_stated = any(stated_range(read_formula(f, frozenset(values))))
        domain = None if is_stated else (0, 1)
    problem = read_problem(f, domain, values, endless=True)
    if name not in problem.params:
        known = ", ".join(map(display_name, problem.params))
        remedy = f"Choose one of: {known}." if known else "Put it in, as in t + a sin(9t)."
        raise MonocoreError(f"The formula has no parameter {display_name(name)}", remedy)
    return thresholds_of(problem, name, ends, decreasing, strict=strict)


def read_range(over: tuple[Value, Value]) -> Interval:
    try:
        first, last = [] if isinstance(over, str) else list(over)
    except (TypeError, ValueError):
        raise MonocoreError("over must be a pair of ends, such as (0, 1).") from None
    low, high = (evaluate(read_value(end, "the range")) for end in (first, last))
    if not 1e-9 * max(abs(low), abs(high), 1e-90) < high - low < 1e100:
        raise MonocoreError("The range must run from a smaller value to a larger one.")
    return low, high


def _course_at(
    problem: Problem, name: str, powers: MovingPowers, work: Work, until: int | None, value: Value
) -> tuple[Course, Interval]:
    if work.left < SEARCH_WORK / 2:  # a starved trial would only be undecided
        raise TooIntricateError
    own = powers.with_real_bases(problem.with_value(name, read_value(value, name)))
    course = course_of_problem(own, work, until)
    refuse_an_empty_branch(own, course)
    return course, own.extent


def thresholds_of(
    problem: Problem, name: str, over: Interval, decreasing: bool, *, strict: bool = False
) -> MonotoneFor:
    powers, against = MovingPowers(problem, name, over), 1 if decreasing else -1
    course_at = cache(partial(_course_at, problem, name, powers, Work(_MOST_WORK), against))

    def searched(trials: Trials) -> MonotoneFor:
        search = StretchSearch(trials, *over)
        with np.errstate(all="ignore"):
            stretches = _stretches(search, trials, problem, name, over, powers)
        _refuse_if_all_were(stretches, trials)
        notices = *problem.formula.notices, *powers.notices, *_on_near_misses(search, name)
        where, lone = interval_text(problem, name, trials), trials.has_lone_values
        found = tuple(stretches), name, over, decreasing, notices, where, lone, strict
        return MonotoneFor(*found, trials.has_flats, partial(patterns_of, problem, name, over))

    trials = Trials(course_at, decreasing, strict=strict)
    found = searched(trials)
    # A pair of ends may be meant as open, but "x ≥ 2" is not, unless it never has a value there.
    stated = stated_range(problem.formula)
    sides = [side for side in (0, 1) if stated[side] == problem.ends[side]]
    if closed := [side for side in sides if trials.open_for[side] and trials.is_reached[side]]:
        return searched(Trials(course_at, decreasing, closed, strict))
    return replace(found, notices=(*found.notices, *_on_open_ends(problem, found, trials)))


def thresholds_if_found(
    problem: Problem, name: str, over: Interval, decreasing: bool, strict: bool = False
) -> MonotoneFor | MonocoreError:
    """The thresholds, or the refusal in a form that can be kept and sent."""
    try:
        return thresholds_of(problem, name, over, decreasing, strict=strict)
    except MonocoreError as refusal:
        return refusal.detached()


def patterns_of(problem: Problem, name: str, over: Interval, run: Runner = run_here) -> Patterns:
    """The patterns over a range. The thresholds for both directions point to narrow stretches."""
    powers = run(MovingPowers, problem, name, over)
    readings = Readings(partial(run, reading_at, problem, (powers,)), _MOST_WORK_FOR_PATTERNS)
    if name in count_parameters(problem.formula.tree):
        _check_counts(name, over)
        return search_patterns(readings, name, over, None)
    edges = list(powers.candidates(*over))
    for decreasing in (False, True):
        found = run(thresholds_if_found, problem, name, over, decreasing)
        edges += [end.value for end in found.thresholds] if isinstance(found, MonotoneFor) else []
    edges += run(_edges_by_algebra, problem, name, over)
    found = search_patterns(readings, name, over, edges)
    return found.opened(*run(_pattern_goes_on, problem, name, over))


def _pattern_goes_on(problem: Problem, name: str, over: Interval) -> tuple[bool, bool]:
    """Whether the pattern is known to stay the same below the range, and above it."""
    with suppress(MonocoreError):
        if algebra := SlopeAlgebra.of(problem, name):
            low, high = over
            goes_on = algebra.keeps_its_pattern_beyond
            return goes_on(low, -1), goes_on(high, 1)
    return False, False


def _edges_by_algebra(problem: Problem, name: str, over: Interval) -> list[float]:
    with suppress(MonocoreError):
        if algebra := SlopeAlgebra.of(problem, name):
            return list(algebra.candidates(*over))
    return []


def _stretches(
    search: StretchSearch,
    trials: Trials,
    problem: Problem,
    name: str,
    over: Interval,
    powers: MovingPowers,
) -> list[ParameterRange]:
    if name in count_parameters(problem.formula.tree):
        _check_counts(name, over)
        return search.of_whole_numbers()
    # A distribution may refuse one end of the range.
    at_the_ends = (problem.with_value(name, read_value(end, name)) for end in over[::-1])
    usable = next(filter(_can_be_written_out, at_the_ends), None)
    least = usable and LeastSlope.of(usable, {name}, decreasing=trials.decreasing)
    algebra = usable and SlopeAlgebra.of(usable, name)
    stretches = search.of_real_numbers(
        (lambda values: least({name: values})) if least else None,
        [*(algebra.candidates(*over) if algebra else ()), *powers.candidates(*over)],
    )
    return _opened_outward(stretches, algebra, trials) if algebra else stretches


def _of_callable(
    f: FunctionLike,
    name: str,
    over: Interval,
    domain: Domain | None,
    params: Params,
    decreasing: bool,
    strict: bool,
) -> MonotoneFor:
    def intervals_at(value: Value) -> MonotoneIntervals:
        return monotone_intervals(f, domain, {**given_params(params), name: value})

    def course_at(value: Value) -> tuple[Course, Interval]:
        found = intervals_at(value)
        return found.course, found.domain

    def read(values: tuple[Value, ...]) -> Reading:
        return reading_of(partial(intervals_at, *values))

    def find_patterns() -> Patterns:
        return search_patterns(Readings(read, math.inf), name, over, ())

    trials = Trials(course_at, decreasing, strict=strict)
    search = StretchSearch(trials, *over)
    with np.errstate(all="ignore"):
        stretches = search.of_real_numbers(None, ())
    _refuse_if_all_were(stretches, trials)
    values = {**given_params(params), name: over[1]}
    ends = read_problem(Formula(VARIABLE, variable=""), domain, values)
    notices, where = _on_near_misses(search, name), interval_text(ends, name, trials)
    found = tuple(stretches), name, over, decreasing, notices, where, trials.has_lone_values, strict
    return MonotoneFor(*found, trials.has_flats, find_patterns)


def _can_be_written_out(problem: Problem) -> bool:
    try:
        return bool(problem.expanded)
    except MonocoreError:
        return False


def _check_counts(name: str, over: Interval) -> None:
    if not 0 <= math.floor(over[1]) - math.ceil(over[0]) < _MOST_COUNTS:
        raise MonocoreError(
            f"{display_name(name)} counts terms",
            f"Give it a range that holds from 1 to {_MOST_COUNTS} whole numbers.",
        )


def _opened_outward(
    stretches: Sequence[ParameterRange], algebra: SlopeAlgebra, trials: Trials
) -> list[ParameterRange]:
    """The same, with no bound at an end of the range beyond which it is known to be monotone."""
    size = max(abs(stretches[0].low.value), abs(stretches[-1].high.value), 1)

    def goes_on(stretch: ParameterRange, edge: float, side: int) -> bool:
        if stretch.status is not Status.MONOTONE or stretch.low.value == stretch.high.value:
            return False
        far = side * size * _AS_GOOD_AS_INFINITE
        return algebra.is_linear_beyond(edge, side) and trials(far).status is Status.MONOTONE

    first, *middle = stretches
    if not middle:
        return [first]
    last = middle.pop()
    low = replace(first.low, is_bound=not goes_on(first, first.low.value, -1))
    high = replace(last.high, is_bound=not goes_on(last, last.high.value, 1))
    return [replace(first, low=low), *middle, replace(last, high=high)]


def _refuse_if_all_were(stretches: Sequence[ParameterRange], trials: Trials) -> None:
    if trials.refusal and all(stretch.status is Status.REFUSED for stretch in stretches):
        raise trials.refusal


def _on_open_ends(problem: Problem, found: MonotoneFor, trials: Trials) -> Iterator[Notice]:
    """A notice for a threshold at which it has no value at an end, though it has one beside it."""
    name = found.parameter
    for threshold in (end for end in found.thresholds if end.is_included and end.name):
        for side, values in enumerate(trials.open_for):
            is_finite = problem.ends[side] not in ENDLESS
            is_fixed = name not in problem.ends[side].parameters()
            if is_finite and is_fixed and values == {threshold.name}:
                end = (
                    f"{display_name(problem.formula.variable)} = {place_text(problem.extent[side])}"
                )
                words = f"For {display_name(name)} = {threshold.name} it has no value at {end}."
                yield Notice(About.SCOPE, f"{words} If that end counts, leave this value out.")


def _on_near_misses(search: StretchSearch, name: str) -> tuple[Notice, ...]:
    words = "Near {} = {} it comes within rounding of being monotone, and may be so there."
    values = (number_text(x, 7, rounded=True) for x in search.near_misses)
    return tuple(Notice(About.ACCURACY, words.format(display_name(name), x)) for x in values)
