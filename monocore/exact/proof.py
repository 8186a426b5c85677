"""`prove`, and what it returns."""

import math
import time
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from typing import Any

from monocore.analysis.functions import Domain, Params, analyze_problem, warn_of_unused_params
from monocore.analysis.result import Analysis
from monocore.core.formatting import format_place
from monocore.exact.process import findings_of
from monocore.formula.evaluation.sampler import UndecidedFunctionError
from monocore.formula.expansion.expand import expand
from monocore.formula.problem import Problem, read_problem
from monocore.formula.reading.names import display_name
from monocore.formula.tree import Node, parameter, substitute

PROOF_SECONDS = 5.0
Enclosure = tuple[float, float]
_MOST_HINTS = 5
_SPARE = 0.15  # of the time, for the last finding to arrive in


@dataclass(frozen=True, repr=False)
class Proof:
    """`monotone` is True or False if that is proved, and None if not; `reason` then says why.

    The `witness` is a pair s < t that is out of order, both as it prints and as floats. Where no
    floats show the fall, it is a pair of Fractions. I and L lie within their (low, high).
    """

    monotone: bool | None
    I: Enclosure
    L: Enclosure
    witness: tuple[Any, Any] | None = None
    reason: str = ""
    decreasing: bool = False
    notices: tuple[str, ...] = ()

    @property
    def verdict(self) -> str:
        order = "non-increasing" if self.decreasing else "non-decreasing"
        if self.witness:
            s, t = (repr(x).removesuffix(".0") if isinstance(x, float) else x for x in self.witness)
            return f"Proved not {order}: h({s}) {'<' if self.decreasing else '>'} h({t})."
        return f"Proved {order}." if self.monotone else f"Not decided: {self.reason}"

    def __repr__(self) -> str:
        bounds = [f"{name} {enclosure_text(getattr(self, name))}" for name in "IL"]
        return "\n".join([self.verdict, *bounds, *self.notices])


def enclosure_text(enclosure: Enclosure) -> str:
    """Rounded outward, to two digits beyond those that its ends share."""
    low, high = enclosure
    if high == 0:
        return "= 0 exactly"
    shared = math.floor(-math.log10(max((high - low) / high, 1e-12))) if high < math.inf else 4
    bottom, top = (
        f"{Context(shared + 3, rounding).plus(Decimal(end)):g}"
        for end, rounding in ((low, ROUND_FLOOR), (high, ROUND_CEILING))
    )
    return f"≥ {bottom}" if high == math.inf else f"∈ [{bottom}, {top}]"


def prove(
    f: Any,
    domain: Domain = (0, 1),
    params: Params = None,
    *,
    decreasing: bool = False,
    seconds: float = PROOF_SECONDS,
) -> Proof:
    """Prove that a formula is non-decreasing or that it is not, and enclose both indices.

    Numbers count exactly as they are written: 0.1 is a tenth. No step rests on a sample.
    """
    problem = read_problem(f, domain, params)
    warn_of_unused_params(problem)
    return find_proof(problem, decreasing, seconds)


def find_proof(problem: Problem, decreasing: bool, seconds: float = PROOF_SECONDS) -> Proof:
    try:
        result = analyze_problem(problem, decreasing=decreasing)  # it refuses what has no indices
        guesses, hints = (result.I, result.L), _hints(result)
    except UndecidedFunctionError:
        guesses, hints = (1.0, 1.0), []
    tree, ends = _exact(problem.expanded, problem), tuple(_exact(e, problem) for e in problem.ends)
    until = time.time() + (1 - _SPARE) * seconds if isinstance(seconds, int | float) else 0
    arguments = -tree if decreasing else tree, ends, guesses, hints, until
    findings, interruption = findings_of("monocore.exact.proving.search", arguments, seconds)
    found = {name: value for finding in findings for name, value in finding.items()}
    first, second = (_closest(name, findings, bool(found.get("monotone"))) for name in "IL")
    witness = found.get("witness") and tuple(
        Fraction(x) if isinstance(x, str) else x for x in found["witness"]
    )
    monotone, notices = found.get("monotone"), (*problem.notices, *_remarks(found, problem))
    reason = "" if monotone is not None else _reason(found, interruption, problem, first[0] > 0)
    return Proof(monotone, first, second, witness, reason, decreasing, notices)


def _exact(node: Node, problem: Problem) -> Node:
    values = {parameter(name): expand(value, {}) for name, value in problem.params.items()}
    return substitute(expand(node, problem.numbers), values)


def _hints(result: Analysis) -> list[tuple[float, float]]:
    """Pairs to try: each fall a little narrowed, and a little widened, as a jump needs."""
    a, b = result.domain
    falls = sorted(result.falls, key=lambda fall: fall[0] - fall[1])[:_MOST_HINTS]
    hints = [(s + (t - s) / 20, t - (t - s) / 20) for s, t in falls if s < t]
    return hints + [
        (s - (b - a) / n, t + (b - a) / n) for n in (1e2, 1e4, 1e7, 1e11) for s, t in falls
    ]


def _closest(name: str, findings: list[dict[str, Any]], is_monotone: bool) -> Enclosure:
    found = [(0.0, 0.0 if is_monotone else math.inf), *(f[name] for f in findings if name in f)]
    return max(low for low, _ in found), min(high for _, high in found)


def _at(place: float, problem: Problem) -> str:
    a, b = problem.domain
    return f"{display_name(problem.formula.variable)} = {format_place(place, b - a, 6)}"


def _remarks(found: dict[str, Any], problem: Problem) -> list[str]:
    remarks = []
    if places := found.get("exceptions"):
        where = _at(places[0], problem) + " and other lone points" * (len(places) > 1)
        remarks.append(f"The proof leaves out the value at {where}, which changes neither index.")
    if found.get("pole") is not None:
        where = _at(found["pole"], problem)
        remarks.append(
            f"No bound on the values was found near {where}, so the indices have no upper one."
        )
    return remarks


def _reason(found: dict[str, Any], interruption: str, problem: Problem, is_positive: bool) -> str:
    if "lacking" in found:
        return f"ball arithmetic has no {found['lacking']}. Write the function without it."
    if "place" not in found:
        return f"the search {interruption}."
    lead = (
        "ℐ is above 0, but no pair was found that shows it"
        if is_positive
        else ("neither a rise nor a fall could be shown")
    )
    return f"{lead} near {_at(found['place'], problem)}."
