"""The derivative that stands above a table. It is checked against our own slope."""

import math
from collections.abc import Mapping
from itertools import pairwise

import sympy as sp
from flint import arb

from monocore.analysis.intervals.course import Course
from monocore.analysis.intervals.records import Edge
from monocore.core.arrays import GOLDEN
from monocore.exact.sympy_writer import T
from monocore.exact.table.factoring import SlopeWriter, factored_slope, for_positive_variable
from monocore.exact.table.textbook import TextbookWriter
from monocore.formula.evaluation.ball_program import ball_program
from monocore.formula.evaluation.balls import working_bits
from monocore.formula.problem import Problem
from monocore.formula.reading.names import display_name
from monocore.formula.tree import Node

_CHECKS = 4  # in each band


def textbook_derivative(
    problem: Problem, course: Course, slope: Node, *, decimals: bool
) -> tuple[sp.Expr, Node] | None:
    """The slope as a textbook leaves it, for SymPy and as a tree. None if the check fails."""
    letters = {name: sp.Dummy(display_name(name), real=True) for name in problem.params}
    written = SlopeWriter(letters).write(slope)
    first = problem.extent[0] if letters else course.span[0]  # a span may move with a letter
    if first >= 0 and not problem.ends[0].parameters():
        written = for_positive_variable(written)
    breaks = [edge.x for edge in course.edges.values() if _has_no_slope(edge)]
    expression = factored_slope(written, breaks, decimals=decimals)
    if isinstance(expression, sp.Piecewise) and not course.undecided:
        values = {letters[name]: value for name, value in problem.numbers.items()}
        expression = _within_the_domain(expression, values, problem, course)
    tree = TextbookWriter({s: name for name, s in letters.items()}, decimals).tree(expression)
    return (expression, tree) if _agree(tree, slope, problem, course) else None


def _has_no_slope(edge: Edge) -> bool:
    is_continuous = all(side and side.is_reached for side in (edge.left, edge.right))
    return edge.step != 0 or edge.slope == "sharp" or not is_continuous


def _within_the_domain(
    slope: sp.Piecewise, values: Mapping[sp.Symbol, float], problem: Problem, course: Course
) -> sp.Expr:
    """The slope without the branches that apply only where the function has no values."""
    edges = sorted({-math.inf, *course.edges, math.inf})
    points = [x for ends in pairwise(edges) for x in _inside(*ends)]
    (low, high), parts = problem.extent, course.parts
    bare = {x for x in points if low < x < high and not any(p.start < x < p.stop for p in parts)}
    kept = []
    for value, condition in slope.args:
        taken = {x for x in points if condition.subs({**values, T: x}) is not sp.false}
        if not (taken and taken <= bare):
            kept.append((value, condition))
    is_everywhere = len(kept) == 1 and not isinstance(kept[0][1], sp.Ne)
    return kept[0][0] if is_everywhere else sp.Piecewise(*kept, evaluate=False)


def _agree(tree: Node, own: Node, problem: Problem, course: Course) -> bool:
    """Whether the two agree wherever ours has a value, at some points of every stretch."""
    points = [arb(x) for part in course.parts[:50] for x in _inside(part.start, part.stop)]
    with working_bits(256):
        theirs, ours = (ball_program(problem.filled(t))(points) for t in (tree, own))
    pairs = [(x, y) for x, y in zip(theirs, ours, strict=True) if y.is_finite()]
    return bool(pairs) and all(x.is_finite() and x.overlaps(y) for x, y in pairs)


def _inside(start: float, stop: float) -> list[float]:
    """Some points between the two, which are in no way special."""
    low = start if math.isfinite(start) else min(stop, 0) * 2 - 3
    high = stop if math.isfinite(stop) else max(start, 0) * 2 + 3
    return [low + (high - low) * (k * GOLDEN % 1) for k in range(1, _CHECKS + 1)]
