"""`prove`, and what it returns."""

import math
import sys
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction

from monocore.analysis.functions import warn_of_unused_params
from monocore.analysis.intervals.search import intervals_of
from monocore.analysis.verdict import direction
from monocore.core.arrays import Interval
from monocore.errors import About, Notice
from monocore.exact.citing import as_a_theorem, rerun
from monocore.exact.claim import claim_of
from monocore.exact.findings import findings_of, turn_for, why_stopped
from monocore.exact.phrases import free_name, typeset_number
from monocore.exact.proving.decision import Decision
from monocore.exact.proving.ranges import ranges_at
from monocore.exact.proving.search import BITS, Bounds, Claim, Unsupported
from monocore.exact.proving.witness import Witness
from monocore.exact.reservations import remarks_on, why_undecided
from monocore.exact.theorem import Theorem
from monocore.formula.claims import stated_range
from monocore.formula.evaluation.balls import rational, working_bits
from monocore.formula.given_numbers import as_meant, exact_meaning, is_computed
from monocore.formula.problem import (
    Domain,
    FunctionLike,
    Params,
    Problem,
    Value,
    given_params,
    read_problem,
)
from monocore.formula.tree import ENDLESS, Node

PROOF_SECONDS = 5.0
_SPARE = 0.15  # of the time, for the last finding to arrive in


@dataclass(frozen=True, repr=False)
class Proof:
    """The result of `prove`.

    Attributes
    ----------
    monotone : bool or None
        True or False if that is proved, and None if neither is.
    strict : bool
        Whether it is proved strictly monotone.
    statement, argument : str
        What is proved, with the formula and the interval; and how, in a few lines.
    latex : str
        Both as a proposition with its proof, and a citation. Empty if nothing is proved.
    I, L : (low, high)
        Bounds that are certain to hold each index. `high` may be infinite. With an infinite end,
        or a pole at an end, there are no indices, unless they are 0.
    witness : (s, t) or None
        If it is not monotone, points s < t that are out of order, both as they print and as
        floats. Where no floats show the fall, they are Fractions.
    reason : str
        Why it is not decided, if it is not.
    interval : str
        The one that all this is about, as the `verdict` names it.

    Examples
    --------
    >>> monocore.prove("sin t", (0, "pi"), seconds=60).witness
    (2.0, 3.0)
    """

    monotone: bool | None
    I: Interval
    L: Interval
    witness: Witness | None = None
    reason: str = ""
    decreasing: bool = False
    notices: tuple[Notice, ...] = ()
    interval: str = "[0, 1]"
    theorem: Theorem | None = None
    has_indices: bool = True

    @property
    def strict(self) -> bool:
        return bool(self.theorem and self.theorem.decision.strict and not self._has_exceptions)

    @property
    def _has_exceptions(self) -> bool:
        return bool(self.theorem and self.theorem.decision.exceptions)

    @property
    def statement(self) -> str:
        return self.theorem.statement("h").text if self.theorem else self.verdict

    @property
    def argument(self) -> str:
        return "\n".join(line.text for line in self.theorem.argument("h")) if self.theorem else ""

    @property
    def latex(self) -> str:
        return self.latex_on("h")

    def latex_on(self, name: str) -> str:
        if self.theorem is None or self.monotone is None:
            return ""
        options = ["decreasing=True"] if self.decreasing else []
        call = rerun(self.theorem.problem, "prove", *options)
        return as_a_theorem(self.theorem.statement(name), self.theorem.argument(name), call)

    @property
    def verdict(self) -> str:
        return self.verdict_on("h")

    def verdict_on(self, name: str) -> str:
        """The verdict in words, with this name for the function."""
        claim = f"{direction(self.decreasing).order} on {self.interval}"
        name = free_name(self.theorem.problem, name) if self.theorem else name
        if self.witness:
            s, t = map(_digits, self.witness)
            return f"Proved not {claim}: {name}({s}) {'<' if self.decreasing else '>'} {name}({t})."
        return (
            f"Proved {claim}{', apart from lone values' * self._has_exceptions}."
            if self.monotone
            else f"Not decided on {self.interval}: {self.reason}"
        )

    def on_indices(self, letters: Mapping[str, str]) -> list[str]:
        """The sentences on the indices, with these names for I and L."""
        if not (self.has_indices or self.monotone):
            return [f"There are no indices on {self.interval}."]
        return [f"{letter} {enclosure_text(getattr(self, key))}" for key, letter in letters.items()]

    def __repr__(self) -> str:
        statement = [self.statement] if self.monotone else []
        indices = self.on_indices({"I": "I", "L": "L"})
        return "\n".join([self.verdict, *statement, *indices, *self.notices])


def _digits(x: float | Fraction) -> str:
    is_beyond_floats = isinstance(x, Fraction) and abs(x) > sys.float_info.max
    return typeset_number(x).text if is_beyond_floats else str(x).removesuffix(".0")


def enclosure_text(enclosure: Interval) -> str:
    """An enclosure as text, rounded outward to two digits beyond those that its ends share."""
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
    f: FunctionLike,
    domain: Domain | None = None,
    params: Params = None,
    *,
    decreasing: bool = False,
    seconds: float = PROOF_SECONDS,
) -> Proof:
    """Prove that a formula is non-decreasing or that it is not, and enclose both indices.

    Parameters
    ----------
    f : str or SymPy expression
    domain, params, decreasing : optional
        As in `analyze`, but an end may be infinite, or a pole. Numbers count exactly as they are
        written or printed: 0.1 is a tenth. The float that is nearest to a simple fraction, as
        ``1/3`` is, counts as that fraction.
    seconds : float, optional
        When the search is stopped.

    Returns
    -------
    Proof

    Notes
    -----
    The interval is cut until interval arithmetic shows a rise on each cell, or a fall between two
    points. Toward an infinite end, the sign of the slope is settled on the whole tail at once. No
    step rests on a sample.

    Examples
    --------
    >>> monocore.prove("x - atan x", (0, "inf"), seconds=60)
    Proved non-decreasing on [0, ∞).
    h(x) = x − arctan x is strictly increasing on [0, ∞).
    I = 0 exactly
    L = 0 exactly
    """
    problem = read_problem(f, domain, params, endless=True)
    if domain is None and not any(stated_range(problem.formula)):
        problem = read_problem(f, domain, params)
    warn_of_unused_params(problem)
    found = find_proof(problem, decreasing, seconds)
    given = [*(() if domain is None else domain), *given_params(params).values()]
    return replace(found, notices=(*found.notices, *_meanings_of_floats(given)))


def find_proof(problem: Problem, decreasing: bool, seconds: float = PROOF_SECONDS) -> Proof:
    claim = claim_of(problem, decreasing)
    with turn_for(seconds):
        usable = (1 - _SPARE) * seconds
        arguments = claim, usable, time.time() + usable
        findings, stop = findings_of("monocore.exact.proving.search", arguments, seconds)

    decision = next((found for found in findings if isinstance(found, Decision)), Decision())
    bounds = [found for found in findings if isinstance(found, Bounds)]
    first, second = _closest([b.I for b in bounds]), _closest([b.L for b in bounds])
    if decision.monotone:
        first = second = 0.0, 0.0
    reason = next((found.reason for found in findings if isinstance(found, Unsupported)), "")
    if reason and problem.formula.gives_slope:
        reason = "the text gives the derivative, and a proof needs the function. Type that."
    elif decision.obstacle:
        reason = why_undecided(decision, problem, is_positive=first[0] > 0)
    elif stop and decision.monotone is None:
        reason = f"the search {why_stopped(stop, seconds)}."
    notices = *_notices_of(problem), *remarks_on(decision, bounds, problem)
    theorem = Theorem(problem, decision, decreasing, claim.ends, _holds_ends(claim))
    return Proof(
        monotone=decision.monotone,
        I=first,
        L=second,
        witness=decision.witness,
        reason=reason,
        decreasing=decreasing,
        notices=notices,
        interval=theorem.interval.text,
        theorem=theorem,
        has_indices=claim.guesses is not None,
    )


def _notices_of(problem: Problem) -> tuple[Notice, ...]:
    is_finite = math.isfinite(problem.extent[1] - problem.extent[0])
    return problem.notices if is_finite else intervals_of(problem).notices


def _holds_ends(claim: Claim) -> tuple[bool, bool]:
    """Whether the function is shown to have a value at each."""

    def has_a_value(end: Node) -> bool:
        with suppress(ArithmeticError, KeyError), working_bits(BITS):
            return end not in ENDLESS and ranges_at(end).is_regular(claim.tree)
        return True  # it has a part that ranges do not know, such as an integral

    return has_a_value(claim.ends[0]), has_a_value(claim.ends[1])


def _meanings_of_floats(given: list[Value | Node]) -> list[Notice]:
    """Notices of how floats were taken.

    A proof is about exact numbers, and a computed float may not be the one that was meant.
    """
    notices = []
    for value in dict.fromkeys(x for x in given if isinstance(x, float) and is_computed(x)):
        words = f"The float {float(value)!r} is read as {_meaning_of(value)}."
        notices.append(Notice(About.READING, words))
    return notices


def _meaning_of(value: float) -> str:
    if isinstance(name := as_meant(value), str):
        return name
    node = exact_meaning(value)
    return str(rational(node)) if node.op == "/" else "exactly that decimal"


def _closest(enclosures: list[Interval]) -> Interval:
    low = max((low for low, _ in enclosures), default=0.0)
    return low, min((high for _, high in enclosures), default=math.inf)
