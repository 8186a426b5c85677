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
    ends = tuple(_spelled(to_text(end).translate(_SIGNS)) for end in problem.ends)
    arguments = [repr(_spelled(text)), repr(ends)]
    if problem.params:
        values = {name: _spelled(to_text(value)) for name, value in problem.params.items()}
        arguments.append(repr(values))
    return f"monocore.{function}({', '.join([*arguments, *options])})"


def _spelled(text: str) -> str:
    """The text in ASCII, as a comment in LaTeX has to be, if it then still reads the same."""
    plain = _POWER.sub(lambda power: f"^({power[0].translate(LOWERED)})", text.translate(_SIGNS))
    plain = re.sub(r"\^\((\d)\)(?![\d.])", r"^\1", re.sub(r"√(\d+)", r"√(\1)", plain))
    plain = plain.replace("√", "sqrt")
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
