"""What a proof has shown, and how, in plain text and in LaTeX."""

from collections import Counter
from dataclasses import dataclass
from itertools import groupby

from monocore.analysis.intervals.of_problem import with_exp
from monocore.analysis.verdict import direction
from monocore.core.formatting import count_of
from monocore.core.naming import place_text
from monocore.exact.phrases import (
    free_name,
    joined_words,
    subject_of,
    typeset_interval,
    typeset_number,
    typeset_place,
    variable_of,
    words,
)
from monocore.exact.proving.branches import JUMPS, SWITCHES, has
from monocore.exact.proving.decision import Decision, ProvedPiece
from monocore.exact.proving.rising import Method
from monocore.exact.reasons import BY_HOSPITAL, because, is_a_tail
from monocore.exact.table.labels import Typeset, typeset_name, typeset_tree
from monocore.formula.distributions.formulas import KINDS
from monocore.formula.evaluation.balls import rational
from monocore.formula.expansion.derivative import slope
from monocore.formula.expansion.factors import factors
from monocore.formula.problem import Problem
from monocore.formula.tree import ONE, Node, joined, number

_MOST_LINES, _MOST_CUTS = 6, 6  # about pieces, and named in one of them
_LONGEST_SLOPE = 60  # characters
# In these, {h} is the function's name, and ≥ turns into ≤ for a decreasing one.
_METHODS = {
    Method.COMPOSITION: "${h}$ is built from monotone parts whose directions agree",
    Method.ONE_STEP: "${h}$ has one step, which goes the right way, as do the branches beside it",
    Method.RANGE: "interval arithmetic gives ${h}′ ≥ 0$",
    Method.RELATIVE_RANGE: "interval arithmetic on ${h}$ and ${h}′/{h}$ gives ${h}′ ≥ 0$",
    Method.TAYLOR: "a Taylor polynomial with a bounded remainder gives ${h}′ ≥ 0$",
    Method.SERIES: "the first term of a series at one end outweighs the rest, and gives ${h}′ ≥ 0$",
    Method.FACTORS: "${h}′ ≥ 0$, since each of its factors keeps one sign",
    Method.FACTORS_ON_A_TAIL: "${h}′ ≥ 0$, {why}",
    Method.HOSPITAL: BY_HOSPITAL.replace("{sign}", "≥ 0"),
    Method.END_AS_A_TAIL: "one over the distance from the open end is taken for the variable. On "
    "that tail, the signs of the factors give ${h}′ ≥ 0$",
}
_AT_KINKS = "At a kink, ${h}′$ stands for the slopes on both sides."
_STRICTLY = (
    "It is constant on no interval, since each piece splits into parts inside which ${h}′$ is "
    "nowhere $0$, or ${h}$ is analytic and ${h}′$ is not $0$ at some point."
)


@dataclass(frozen=True)
class Theorem:
    """A decision about a problem. Each method takes the function's name."""

    problem: Problem
    decision: Decision
    decreasing: bool
    ends: tuple[Node, Node]
    holds_ends: tuple[bool, bool]  # whether the function has a value at each

    @property
    def interval(self) -> Typeset:
        return self._between(*self.ends)

    def _between(self, start: Node, stop: Node) -> Typeset:
        is_open = {end for end, holds in zip(self.ends, self.holds_ends, strict=True) if not holds}
        return typeset_interval(start, stop, (start not in is_open, stop not in is_open))

    def statement(self, name: str) -> Typeset:
        name = free_name(self.problem, name)
        decision, order = self.decision, direction(self.decreasing).order
        parts = {"subject": subject_of(self.problem, name), "interval": self.interval}
        if decision.witness:
            return words(f"{{subject}} is not {order} on ${{interval}}$.", **parts)
        if not decision.monotone:
            return words(
                f"Whether {{subject}} is {order} on ${{interval}}$ is not decided.", **parts
            )
        if decision.strict:
            order = direction(self.decreasing).strictly
        scope = ", wherever it is defined" if decision.may_have_holes else ""
        if decision.exceptions:
            scope += ", apart from its value at {lone}"
            parts["lone"] = self._lone_points
        return words(f"{{subject}} is {order} on ${{interval}}${scope}.", **parts)

    @property
    def _lone_points(self) -> Typeset:
        places = [typeset_name(place_text(x)) for x in self.decision.exceptions]
        others = [words("other lone points")] * (len(places) > _MOST_CUTS)
        return joined_words([words("${x}$", x=x) for x in places[:_MOST_CUTS]] + others)

    def argument(self, name: str) -> list[Typeset]:
        decision, name = self.decision, free_name(self.problem, name)
        if decision.witness:
            s, t = map(typeset_number, decision.witness)
            relation = "<" if self.decreasing else ">"
            return [
                words(
                    f"Interval arithmetic gives ${name}({{s}}) {relation} {name}({{t}})$.", s=s, t=t
                )
            ]
        if not decision.monotone:
            return []
        lines = [*self._on_slope(name), *self._on_period(name), *self._on_pieces(name)]
        has_kinks = has(self.problem.filled(self.problem.exact), SWITCHES - JUMPS)
        if has_kinks and any(piece.method is Method.RANGE for piece in decision.pieces):
            lines.append(words(_AT_KINKS, h=Typeset(name, name)))
        if len(decision.pieces) > 1:
            lines.append(words("Where two pieces meet, the limits from both sides are in order."))
        if decision.exceptions:
            lines.append(words("All this leaves out the value at {lone}.", lone=self._lone_points))
        if decision.strict:
            lines.append(words(_STRICTLY, h=Typeset(name, name)))
        return lines

    def _on_slope(self, name: str) -> list[Typeset]:
        """A line with the derivative, if that is short, so that a reader can follow."""
        tree = self.problem.filled(self.problem.exact)
        rate = None if has(tree, SWITCHES) else slope(with_exp(tree))
        stated = self.problem.formula.in_short or self.problem.formula.tree
        is_written_out = any(node.op in KINDS for node in stated.walk())
        if (
            rate is None
            or is_written_out
            or {piece.method for piece in self.decision.pieces} == {Method.COMPOSITION}
        ):
            return []
        typeset = typeset_tree(_as_a_fraction(rate), self.problem.formula.variable)
        line = words(f"Here ${name}′({{x}}) = {{f}}$.", x=variable_of(self.problem), f=typeset)
        return [line] if len(typeset.text) <= _LONGEST_SLOPE else []

    def _on_period(self, name: str) -> list[Typeset]:
        if not (period := self.decision.period):
            return []
        line = (
            f"A shift by ${{p}}$ only adds a constant to ${name}$, so two such periods settle it."
        )
        return [words(line, p=typeset_tree(period))]

    def _on_pieces(self, name: str) -> list[Typeset]:
        """A line for each run of pieces that passed one test, or else for each test."""
        pieces = self.decision.pieces
        alike = groupby(pieces, key=lambda piece: piece if is_a_tail(piece) else piece.method)
        runs = [list(run) for _, run in alike]
        if len(runs) <= _MOST_LINES:
            return [self._on_run(run, name) for run in runs]
        finite = [piece for piece in pieces if not is_a_tail(piece)]
        ends = self._between(finite[0].start, finite[-1].stop)
        lines = [words(f"The interval ${{ends}}$ is cut into {len(finite):,} pieces.", ends=ends)]
        for how, count in Counter(self._how(piece, name) for piece in finite).most_common():
            lines.append(words(f"On {count:,} of them, {{how}}.", how=how))
        return lines + [self._on_run([piece], name) for piece in pieces if is_a_tail(piece)]

    def _on_run(self, run: list[ProvedPiece], name: str) -> Typeset:
        where = "On ${ends}$"
        if 1 < len(run) <= _MOST_CUTS + 1:
            where += ", cut at {cuts}"
        elif len(run) > 1:
            where += f", cut into {count_of(len(run), 'piece')}"
        cuts = joined_words([words("${x}$", x=typeset_place(piece.start)) for piece in run[1:]])
        ends = self._between(run[0].start, run[-1].stop)
        return words(where + ", {how}.", ends=ends, cuts=cuts, how=self._how(run[0], name))

    def _how(self, piece: ProvedPiece, name: str) -> Typeset:
        template = _METHODS[piece.method]
        if self.decreasing:
            template = template.replace("≥", "≤")
        why = because(piece.reasons, self.problem.formula.variable, piece.start)
        return words(template, h=Typeset(name, name), why=why)


def _as_a_fraction(tree: Node) -> Node:
    """The tree with its factors above and below the bar."""
    weight, *others = factors(tree)
    exact = rational(weight.tree)
    if exact is None or not exact:
        return weight.tree if not others else tree
    above = [number(abs(int(exact.p))), *(f.tree**f.power for f in others if f.power > 0)]
    below = [number(int(exact.q)), *(f.tree ** (-f.power) for f in others if f.power < 0)]
    top, bottom = (joined("*", [part for part in parts if part != ONE]) for parts in (above, below))
    return top / bottom if exact > 0 else -(top / bottom)
