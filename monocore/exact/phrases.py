"""Sentences with mathematics in them, in plain text and in LaTeX at once."""

import re
from collections.abc import Sequence
from fractions import Fraction

from monocore.core.formatting import listing
from monocore.core.naming import place_text
from monocore.exact.table.labels import Typeset, typeset_name, typeset_tree
from monocore.formula.evaluation.balls import rational
from monocore.formula.latex import symbol_latex
from monocore.formula.problem import Problem
from monocore.formula.reading.names import display_name
from monocore.formula.tree import ENDLESS, Node, apply, number, parameter

_SYMBOLS = str.maketrans({"′": "'", "″": "''", "≥": r"\ge", "≤": r"\le", "ô": r"\^o"})


def words(template: str, **parts: Typeset) -> Typeset:
    """A sentence of ours. Mathematics stands between dollar signs, and so does each part in it."""
    return Typeset(
        template.replace("$", "").format(**{key: part.text for key, part in parts.items()}),
        template.translate(_SYMBOLS).format(**{key: part.latex for key, part in parts.items()}),
    )


def joined_words(parts: Sequence[Typeset], between: str | None = None) -> Typeset:
    """The parts as "a, b and c", or with this text between them."""
    columns = [part.text for part in parts], [part.latex for part in parts]
    text, latex = (
        listing(column) if between is None else between.join(column) for column in columns
    )
    return Typeset(text, latex)


def typeset_place(place: Node) -> Typeset:
    if place in ENDLESS:
        return typeset_name(place_text(ENDLESS[place]))
    exact = rational(place)
    size = place.args[0] if place.op == "neg" else place
    if exact is None or (size.op == "number" and not size.text.isdigit()):
        return typeset_tree(place)  # a decimal keeps all its digits
    return typeset_number(Fraction(int(exact.p), int(exact.q)))


def typeset_number(x: float | Fraction) -> Typeset:
    """The number with all its digits."""
    if isinstance(x, Fraction) and x.denominator > 1:
        size = apply("/", abs(x.numerator), x.denominator)
        return typeset_tree(size if x > 0 else -size)
    digits = str(x).removesuffix(".0").replace("e+", "e")
    if zeros := re.fullmatch(r"(-?\d*?[1-9])(0{6,})", digits):
        digits = f"{zeros[1]}e{len(zeros[2])}"
    return typeset_tree(number(digits))


def typeset_interval(start: Node, stop: Node, is_closed: tuple[bool, bool]) -> Typeset:
    holds_start, holds_stop = is_closed
    opening = "[" if holds_start and start not in ENDLESS else "("
    closing = "]" if holds_stop and stop not in ENDLESS else ")"
    return words(opening + "{a}, {b}" + closing, a=typeset_place(start), b=typeset_place(stop))


def subject_of(problem: Problem, name: str) -> Typeset:
    """A theorem's subject, as in "h(x) = x + a sin x, with a = 1,"."""
    formula = problem.formula
    typeset = typeset_tree(formula.in_short or formula.tree, formula.variable)
    parts = {"x": variable_of(problem), "f": typeset}
    given = [words(f"${name}′({{x}}) = {{f}}$", **parts)] if formula.gives_slope else []
    given += [values_of(problem)] if problem.params else []
    heading = f"${name}$" if formula.gives_slope else f"${name}({{x}}) = {{f}}$"
    return words(heading + ", with {given}," * bool(given), given=joined_words(given), **parts)


def values_of(problem: Problem) -> Typeset:
    """The parameters' values, as in "a = 1 and b = π"."""
    equations = [
        words("${a} = {value}$", a=typeset_tree(parameter(letter)), value=typeset_tree(value))
        for letter, value in problem.params.items()
    ]
    return joined_words(equations)


def free_name(problem: Problem, wished: str = "h") -> str:
    """A name for the function that is not its variable, nor a parameter."""
    taken = {problem.formula.variable, *problem.params}
    return next((name for name in (wished, *"fgFGHuvw") if name not in taken), wished)


def variable_of(problem: Problem) -> Typeset:
    return Typeset(display_name(problem.formula.variable), symbol_latex(problem.formula.variable))
