"""One parameter moved over a range: the stops of its slider, and an analysis at each."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from monocore.api import analyze_problem
from monocore.digits import format_place, multiple_of_pi
from monocore.errors import MonocoreError
from monocore.fit import PLOTTING
from monocore.formula.landmarks import Landmarks
from monocore.formula.problem import Problem, Value, evaluate, read_value, search
from monocore.formula.tree import Node
from monocore.result import Analysis

Outcome = Analysis | MonocoreError
_MOST_STEPS = 120
_TOO_ROUGH = "The function is too intricate there for a quick analysis. Set that value to see it."


@dataclass(frozen=True)
class Stop:
    text: str  # exact, and readable both by people and by the parser
    node: Node
    value: float

    @classmethod
    def at(cls, text: str) -> "Stop":
        node = read_value(text, "the slider")
        return cls(text, node, evaluate(node))


@lru_cache(maxsize=128)
def stops_between(low: Value, high: Value) -> tuple[Stop, ...]:
    """About a hundred round values; multiples of π if both ends are such."""
    a, b = (evaluate(read_value(end, "the range")) for end in (low, high))
    if not 1e-9 * max(abs(a), abs(b), 1e-90) < b - a < 1e100:
        raise MonocoreError("The range must run from a smaller value to a larger one.")
    if all(end == 0 or multiple_of_pi(end, 48) for end in (a, b)) and b - a < 60 * math.pi:
        parts = max(
            n for n in (2, 4, 12, 24, 48, 96, 192) if (b - a) / math.pi * n <= _MOST_STEPS + 1e-6
        )
        multiples = _inner_multiples(a, b, math.pi / parts)
        inner = [_pi_text(Fraction(count, parts)) for count in multiples]
    else:
        power = math.floor(math.log10((b - a) / _MOST_STEPS))
        steps = (Decimal(size).scaleb(power) for size in (1, 2, 5, 10))
        step = next(step for step in steps if (b - a) / float(step) <= _MOST_STEPS + 1e-6)
        inner = [f"{float(count * step):.13g}" for count in _inner_multiples(a, b, float(step))]
    ends = [multiple_of_pi(end, 48) or f"{end:.15g}" for end in (a, b)]
    return tuple(map(Stop.at, [ends[0], *inner, ends[1]]))


def default_range(value: float) -> tuple[str, str]:
    """A range that holds the value, for a parameter that was given none."""
    if multiple_of_pi(value):
        reach = f"{2 * math.ceil(abs(value) / (2 * math.pi) - 1e-9)}π"
        return ("0", reach) if value > 0 else (f"-{reach}", "0")
    if 0 < value < 1:
        return "0", "1" if value >= 0.05 else format_place(
            10.0 ** math.ceil(math.log10(2 * value)), 0
        )
    if abs(value) <= 5:
        return "-5", "5"
    reach = f"{2 * abs(value):.1g}"
    return ("0", f"{float(reach):g}") if value > 0 else (f"{-float(reach):g}", "0")


def sweep(
    problem: Problem, name: str, stops: Sequence[Stop], *, decreasing: bool = False
) -> Iterator[Outcome]:
    """For each stop, an analysis good enough to plot, or the refusal."""
    variants = [problem.with_value(name, stop.node) for stop in stops]
    shared = _shared_search([variant for variant in variants if _has_domain(variant)])
    for variant in variants:
        try:
            landmarks = shared.get(variant) or search([variant], PLOTTING, effort=0.03)[0]
            result = analyze_problem(variant, PLOTTING, decreasing=decreasing, landmarks=landmarks)
        except MonocoreError as refusal:
            yield MonocoreError(str(refusal))  # without the traceback, which holds large arrays
        else:
            rough = result.I > 0 and (
                result.I_error > result.I / 4 or result.L_error > result.L / 4
            )
            yield MonocoreError(_TOO_ROUGH) if rough else result


def _shared_search(variants: list[Problem]) -> dict[Problem, Landmarks]:
    """One search for all stops costs little more than one for a single stop."""
    try:
        found = search(variants, PLOTTING) if variants else []
    except MonocoreError:
        return {}
    return {v: marks for v, marks in zip(variants, found, strict=True) if not marks.unsearched}


def _has_domain(problem: Problem) -> bool:
    try:
        return bool(problem.domain)
    except MonocoreError:
        return False


def _inner_multiples(a: float, b: float, step: float) -> range:
    return range(math.floor(a / step + 1e-3) + 1, math.ceil(b / step - 1e-3))


def _pi_text(ratio: Fraction) -> str:
    return multiple_of_pi(ratio * math.pi, ratio.denominator) or f"{ratio * math.pi:.15g}"
