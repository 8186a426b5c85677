"""The tests for a stretch at whose end no series exists, as none does for exp(1/x) at 0."""

from collections.abc import Collection
from contextlib import suppress

from flint import fmpq

from monocore.exact.proving.ranges import ranges_at
from monocore.exact.proving.rising import Method, factors_show_a_rise
from monocore.exact.proving.signs import NOT_BELOW_ZERO
from monocore.exact.proving.smoothness import NotSmoothError, smooth_form
from monocore.exact.proving.stretches import Subinterval
from monocore.exact.proving.tails import SignsOnTail
from monocore.formula.evaluation.balls import rational
from monocore.formula.expansion.factors import in_lowest_terms
from monocore.formula.tree import VARIABLE, Node, substitute


def rises_beside_an_end(stretch: Subinterval, outer_ends: Collection[Node]) -> Method | None:
    """How it is shown to be analytic and not to fall, but for an outer end that has no value."""
    for expansion in stretch.expansions:
        end = expansion.point
        is_open = end in outer_ends and not ranges_at(end).is_regular(stretch.whole)
        if not is_open or expansion.of(stretch.tree) is not None:
            continue
        if factors_show_a_rise(stretch, open_ends=[end]):
            return Method.FACTORS
        with suppress(NotSmoothError):
            if rational(end) is not None and _rises_as_a_tail(stretch, end, expansion.side):
                return Method.END_AS_A_TAIL
    return None


def _rises_as_a_tail(stretch: Subinterval, end: Node, side: int) -> bool:
    """With x = end ± 1/u, the stretch is a tail in u. At a first end, x falls as u rises."""
    tail = SignsOnTail(fmpq(1) / stretch.cell.width)
    in_u = -side * substitute(stretch.tree, {VARIABLE: end + side / VARIABLE})
    tidied = _with_plain_arguments(smooth_form(in_u, tail))
    return tail.proof_of_slope_signs(smooth_form(tidied, tail), NOT_BELOW_ZERO) is not None


def _with_plain_arguments(smooth: Node) -> Node:
    """The same function, with u for 1/(1/u). It is known to have values, so none is gained."""
    node = smooth.with_args(*map(_with_plain_arguments, smooth.args))
    return in_lowest_terms(node) if node.op == "/" and node.varies else node
