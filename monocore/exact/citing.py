"""A proved statement as LaTeX for a paper, with the call that repeats it and a citation."""

import re
from collections.abc import Sequence
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version

from monocore.core.naming import LOWERED
from monocore.errors import MonocoreError
from monocore.exact.phrases import free_name
from monocore.exact.table.labels import Typeset
from monocore.formula.problem import Problem
from monocore.formula.reading.parser import parse
from monocore.formula.text import to_text

_SIGNS = str.maketrans({"−": "-", "π": "pi", "∞": "inf", "·": "*", "≤": "<=", "≥": ">="})
_POWER = re.compile("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_ONE_DIGIT_IN_BRACKETS = re.compile(r"\^\((\d)\)(?![\d.])")  # of an exponent that needs none
_ROOT_OF_A_NUMBER = re.compile(r"√(\d+)")


def _version() -> str:
    try:
        return version("monocore")
    except PackageNotFoundError:
        return "unknown"


def rerun(problem: Problem, function: str, *options: str) -> str:
    """The line of Python that makes the proof again."""
    formula = problem.formula
    name = free_name(problem)
    text = formula.text or f"{name}({formula.variable}) = {to_text(formula.tree, formula.variable)}"
    # An end may be ∞, which is no formula, so its signs are spelled without that check.
    ends = tuple(_spelled(to_text(end).translate(_SIGNS)) for end in problem.ends)
    arguments = [repr(_spelled(text)), repr(ends)]
    if problem.params:
        values = {name: _spelled(to_text(value)) for name, value in problem.params.items()}
        arguments.append(repr(values))
    return f"monocore.{function}({', '.join([*arguments, *options])})"


def _spelled(text: str) -> str:
    """The text in ASCII, as a comment in LaTeX has to be, if it then still reads the same."""
    plain = _POWER.sub(lambda power: f"^({power[0].translate(LOWERED)})", text.translate(_SIGNS))
    plain = _ONE_DIGIT_IN_BRACKETS.sub(r"^\1", plain)
    plain = _ROOT_OF_A_NUMBER.sub(r"√(\1)", plain).replace("√", "sqrt")
    with suppress(MonocoreError):
        if parse(plain).tree == parse(text).tree:
            return plain
    return text


def as_a_theorem(statement: Typeset, argument: Sequence[Typeset], call: str) -> str:
    """The theorem as LaTeX. It needs amsthm, and the entry for BibTeX that ends it."""
    entry = (
        "@misc{monocore, author = {{The monocore authors}}, title = {monocore}, "
        f"note = {{Software, version {_version()}}}}}"
    )
    lines = [
        r"% \usepackage{amsmath, amsthm} \newtheorem{proposition}{Proposition}",
        r"\begin{proposition}",
        statement.latex,
        r"\end{proposition}",
        r"\begin{proof}",
        *(line.latex for line in argument),
        r"The bounds were computed in interval arithmetic by monocore~\cite{monocore}.",
        r"\end{proof}",
        f"% To repeat it: {call.encode('ascii', 'backslashreplace').decode()}",
        f"% {entry}",
    ]
    return "\n".join(lines)
