"""What the proof of a table has shown."""

from itertools import count, pairwise

from monocore.core.naming import number_text
from monocore.exact.phrases import (
    free_name,
    joined_words,
    subject_of,
    typeset_interval,
    typeset_place,
    words,
)
from monocore.exact.proving.sign_table import TableProof
from monocore.exact.table.argument import TableArgument
from monocore.exact.table.labels import Typeset, typeset_name, typeset_tree
from monocore.formula.problem import Problem
from monocore.formula.tree import ENDLESS, parameter

_BEHAVIOURS = {1: "strictly increasing", -1: "strictly decreasing", 0: "constant"}
_MOST_LISTED = 14  # places
_LOCATED_DIGITS = 9  # of a turn that has no exact form


def table_theorem(problem: Problem, proof: TableProof, name: str) -> list[Typeset]:
    """The statement, and then the lines of its argument."""
    name = free_name(problem, name)
    places, definitions = _places(problem, proof)
    ends = (end if end in ENDLESS else problem.filled(end) for end in problem.ends)
    parts = {
        "subject": subject_of(problem, name),
        "whole": typeset_interval(next(ends), next(ends), (False, False)),
    }
    if len(places) > _MOST_LISTED:
        size = f"with {len(places)} points."
        line = "{subject} has the signs of its whole table on ${whole}$, " + size
        return [words(line, **parts), *TableArgument(problem, proof, name, []).lines()]
    line = "{subject} is {each}" + ", where {definitions}" * bool(definitions) + "."
    [sign, *others] = set(proof.signs)
    if proof.period and sign and not others and len(proof.joints) == len(places):
        line = f"{{subject}} is {_BEHAVIOURS[sign]} on ${{whole}}$."
    elif proof.period:
        line += " On ${whole}$, this repeats with the period ${period}$."
        parts["period"] = typeset_tree(proof.period)
    each = _clauses(places, proof)
    statement = words(line, each=each, definitions=joined_words(definitions), **parts)
    return [statement, *TableArgument(problem, proof, name, places).lines()]


def _places(problem: Problem, proof: TableProof) -> tuple[list[Typeset], list[Typeset]]:
    """A turn that is only located gets a letter. With them come the equations for those."""
    places: list[Typeset] = []
    definitions: list[Typeset] = []
    letter, taken = (
        problem.formula.variable.partition("_")[0],
        {problem.formula.variable, *problem.params},
    )
    free = (name for n in count(1) if (name := f"{letter}_{n}") not in taken)
    for place in proof.places:
        if not isinstance(place, float):
            places.append(typeset_place(place))
            continue
        places.append(typeset_tree(parameter(next(free))))
        digits = typeset_name(number_text(place, _LOCATED_DIGITS, rounded=True)).as_a_match()
        definitions.append(words("${a} {digits}$", a=places[-1], digits=digits))
    return places, definitions


def _clauses(places: list[Typeset], proof: TableProof) -> Typeset:
    signs = proof.signs
    passed = {i for i in proof.joints if 0 < i < len(signs) and signs[i - 1] == signs[i]}
    ends = [i for i in range(len(places)) if i not in passed]
    clauses = []
    for sign, behaviour in _BEHAVIOURS.items():
        own = [(places[i], places[k]) for i, k in pairwise(ends) if signs[i] == sign]
        intervals = joined_words([words("$({a}, {b})$", a=a, b=b) for a, b in own])
        clauses += [words(f"{behaviour} on {{each}}", each=intervals)] if own else []
    return joined_words(clauses, ", and ")
