"""How a table was proved: its parts from left to right, and the tests that each has passed."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from monocore.core.formatting import count_of
from monocore.exact.phrases import joined_words, typeset_interval, words
from monocore.exact.proving.intervals import as_float
from monocore.exact.proving.ranges import cell_around
from monocore.exact.proving.sign_table import ProvedPart, TableProof
from monocore.exact.reasons import BY_HOSPITAL, because, by_tests, is_a_tail
from monocore.exact.table.labels import Typeset, typeset_tree
from monocore.formula.problem import Problem
from monocore.formula.tree import ENDLESS, Node

_MOST_LINES = 9  # with more parts, they are only counted
_RELATIONS = {1: "> 0", -1: "< 0", 0: "= 0"}
_PERIOD = "A shift by ${p}$ only adds a constant to ${h}$, so one such period settles it."
_ONE_PIECE = "On ${where}$, ${h}′ {sign}$, {why}."
_PIECES = "On ${where}$, cut into {count}, ${h}′ {sign}${how}."
_TURN = "On ${where}$, ${h}″ {sign}$, {why}. So ${h}′$ has just one zero there, at ${place}$."
_HOSPITAL = "On ${where}$, " + BY_HOSPITAL + "."
_ALL_TURNS = "Around each of {count}, ${h}′$ has just one zero, since ${h}″$ keeps one sign{how}."
_ALL_BANDS = "Between the points, on {count}, ${h}′$ has the stated sign{how}."
_JOINTS = "At {joints}, ${h}$ is continuous."
_GAPS = "Where ${h}$ has no values, an argument is shown to lie outside its domain."


@dataclass(frozen=True)
class TableArgument:
    problem: Problem
    proof: TableProof
    name: str
    places: Sequence[Typeset]  # empty if they are too many to be named

    def lines(self) -> Iterator[Typeset]:
        proof = self.proof
        if proof.period:
            yield self._say(_PERIOD, p=typeset_tree(proof.period))
        parts = sorted(proof.parts, key=lambda part: _position(part.start))
        if not self.places or len(parts) > _MOST_LINES:
            yield from self._in_brief([part for part in parts if not is_a_tail(part)])
            parts = list(filter(is_a_tail, parts))
        yield from map(self._on_part, parts)
        yield self._say("On each such interval, ${h}$ is analytic.")
        if joints := [words("${a}$", a=self.places[i]) for i in proof.joints if self.places]:
            yield self._say(_JOINTS, joints=joined_words(joints))
        if None in proof.signs:
            yield self._say(_GAPS)

    def _say(self, template: str, **parts: Typeset | str) -> Typeset:
        given = {"h": self.name, **parts}
        typeset = {key: Typeset(x, x) if isinstance(x, str) else x for key, x in given.items()}
        return words(template, **typeset)

    def _on_part(self, part: ProvedPart) -> Typeset:
        # At a point of the table, only the slope on this side of it has the sign.
        points = {_position(place) for place in self.proof.places}
        is_closed = is_a_tail(part) or part.turn is not None
        first, last = (is_closed and _position(x) not in points for x in (part.start, part.stop))
        where, sign = typeset_interval(part.start, part.stop, (first, last)), _RELATIONS[part.sign]
        if len(part.pieces) > 1:
            count, how = count_of(len(part.pieces), "piece"), self._counted([part])
            return self._say(_PIECES, where=where, sign=sign, count=count, how=how)
        why = because(part.pieces[0], self.problem.formula.variable, part.start)
        if part.turn is not None:
            return self._say(_TURN, where=where, sign=sign, why=why, place=self.places[part.turn])
        template = _HOSPITAL if part.by_hospital else _ONE_PIECE
        return self._say(template, where=where, sign=sign, why=why)

    def _in_brief(self, parts: Sequence[ProvedPart]) -> Iterator[Typeset]:
        if turns := [part for part in parts if part.turn is not None]:
            count = count_of(len(turns), "turn")
            yield self._say(_ALL_TURNS, count=count, how=self._counted(turns))
        if bands := [part for part in parts if part.turn is None]:
            count = count_of(sum(len(part.pieces) for part in bands), "piece")
            yield self._say(_ALL_BANDS, count=count, how=self._counted(bands))

    def _counted(self, parts: Sequence[ProvedPart]) -> Typeset:
        """How many of their pieces passed which tests, as the end of a sentence."""
        variable = self.problem.formula.variable
        counts = Counter(by_tests(reasons, variable) for part in parts for reasons in part.pieces)
        if len(counts) == 1:
            return words(", {by}", by=next(iter(counts)))
        clauses = [words(f"on {count:,} {{by}}", by=by) for by, count in counts.most_common()]
        return words(": {each}", each=joined_words(clauses, "; "))


def _position(place: Node | float) -> float:
    if not isinstance(place, Node):
        return place
    return ENDLESS[place] if place in ENDLESS else as_float(cell_around(place).low)
