"""The course of a problem, whose formula may have integrals, or may give only a slope."""

import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from monocore.analysis.intervals.course import Course
from monocore.analysis.intervals.from_an_anchor import stretches_from_an_anchor
from monocore.analysis.intervals.of_formula import Subject, course_of
from monocore.analysis.intervals.of_integrals import continued, tabulated
from monocore.analysis.intervals.places import Place
from monocore.core.budget import SECOND, Work
from monocore.formula.claims import condition_parts
from monocore.formula.expansion.derivative import rough_slope
from monocore.formula.expansion.flat_branches import with_flat_branches_apart
from monocore.formula.expansion.integrals import integrals_in
from monocore.formula.problem import Problem, whole_range
from monocore.formula.tree import ENDLESS, VARIABLE, E, Node, apply

SEARCH_WORK = 2 * SECOND


def course_of_problem(problem: Problem, work: Work, until: int | None = None) -> Course:
    """The course on the problem's domain.

    With `until`, the search may stop short once it has seen this direction.
    """
    problem.check_constants()
    tree = searched_tree(problem)
    start, stop = _ends(problem)
    if not integrals_in(tree):
        return course_of(_subject(problem, tree), start, stop, work, until)
    with np.errstate(all="ignore"):
        return _with_tables(problem, tree, start, stop, work)


def _ends(problem: Problem) -> Iterator[Place]:
    # The two sides of each condition such as x ≠ 0, in either order.
    unequal = [set(map(problem.filled, condition.args)) for condition in _excluded_points(problem)]
    for x, end in zip(problem.extent, problem.ends, strict=True):
        if math.isinf(x):
            yield Place(x)
        else:
            exact = problem.filled(end)
            yield Place(x, exact, is_excluded={VARIABLE, exact} in unequal)


def _with_tables(problem: Problem, tree: Node, start: Place, stop: Place, work: Work) -> Course:
    subject = _subject(problem, tree)
    if not integrals_in(subject.slope):  # it has no values beyond those of its slope
        signs = course_of(Subject(None, subject.slope), start, stop, work)
        low, high = signs.span if signs.has_values else problem.extent
        start, stop = _moved(start, low), _moved(stop, high)
    table, (low, high) = tabulated(tree, (start.x, stop.x))
    first, last = _moved(start, low), _moved(stop, high)
    known = stretches_from_an_anchor(subject.slope, start, stop, work)
    course = course_of(_subject(problem, table)._replace(known=known), first, last, work)
    for border, end in ((low, start.x), (high, stop.x)):
        if border != end:
            course = continued(course, Subject(tree, subject.slope, known), border, end, work)
    return course


def _moved(place: Place, x: float) -> Place:
    return place if place.x == x else Place(x)


def searched_tree(problem: Problem) -> Node:
    """The function, or the slope that is given in its place, with values for its parameters."""
    return with_exp(problem.filled(problem.given_slope or problem.exact))


@lru_cache(maxsize=1024)
def with_exp(node: Node) -> Node:
    """The tree with exp(u) for e^u, whose slope has the very same node as a factor."""
    if not node.args:
        return node
    args = [with_exp(arg) for arg in node.args]
    return apply("exp", args[1]) if node.op == "^" and args[0] == E else node.with_args(*args)


def _subject(problem: Problem, tree: Node) -> Subject:
    if problem.given_slope:
        return Subject(None, tree)
    function = tree
    for condition in _excluded_points(problem):
        function = apply("cases", problem.filled(condition), function)
    return Subject(function, rough_slope(with_flat_branches_apart(tree)))


def _excluded_points(problem: Problem) -> list[Node]:
    """The stated conditions that take single points away: x ≠ 0, or x > 0 at an end that is 0."""
    parts = condition_parts(problem.formula)
    usable = [p for p in parts if p.varies and set(p.parameters()) <= set(problem.params)]
    # A strict bound counts only if the interval is the stated one.
    signs = ("!=", "<", ">") if problem.ends == whole_range(problem.formula) else ("!=",)
    finite = [part for part in usable if ENDLESS.keys().isdisjoint(part.args)]
    return [apply("!=", *part.args) for part in finite if part.op in signs]
