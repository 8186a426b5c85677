"""A proof, in a process of its own. Each finding adds to those before it, or improves on them."""

import math
import time
from collections.abc import Iterator, Sequence

from flint import ctx

from monocore.exact.process import Finding, report
from monocore.exact.proving.enclosure import enclosures
from monocore.exact.proving.intervals import TOP, End, exactly
from monocore.exact.proving.verdict import decide
from monocore.formula.evaluation.balls import NoBallVersionError, ball_function
from monocore.formula.tree import Node

_BITS = 160
_VERDICT_SHARE = 0.6  # of the time


def findings(
    tree: Node,
    ends: tuple[Node, Node],
    guesses: tuple[float, float],
    hints: Sequence[tuple[float, float]],
    until: float,
) -> Iterator[Finding]:
    """`until` is by the wall clock, which both processes share."""
    ctx.prec, start = _BITS, time.monotonic()
    seconds = until - time.time()
    try:
        ball_function(tree, {})
    except NoBallVersionError as error:
        yield {"lacking": str(error)}
        return
    verdict = decide(tree, ends, hints, start + _VERDICT_SHARE * seconds)
    witness = verdict.witness and [x if isinstance(x, float) else str(x) for x in verdict.witness]
    yield vars(verdict) | {"witness": witness}
    if not verdict.monotone:
        for first, second, pole in enclosures(tree, ends, guesses, start + seconds):
            yield {"I": _outward(*first), "L": _outward(*second), "pole": pole}


def _outward(low: End, high: End) -> tuple[float, float]:
    bottom, top = (
        float(min(low, 10**308)),
        math.inf if high is TOP or high > 10**308 else float(high),
    )
    while exactly(bottom).low > low:
        bottom = math.nextafter(bottom, -math.inf)
    while top < math.inf and exactly(top).low < high:
        top = math.nextafter(top, math.inf)
    return bottom, top


if __name__ == "__main__":
    report(findings)
