"""The programs that formulas come from: how to tell each, and what it means differently."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

Usage = tuple[str, int]  # a function's name, and the number of its arguments


@dataclass(frozen=True)
class Dialect:
    name: str
    marker: str  # a regular expression that other dialects are unlikely to match
    meanings: Mapping[Usage, str] = field(default_factory=dict)  # our name for what it computes
    reverses: tuple[Usage, ...] = ()  # their arguments come in the other order
    is_code: bool = True
    left_powers: bool = False  # a^b^c is (a^b)^c


CELL = r"(?<![\w.\\])\$?([A-Z]{1,2})(\$?)([1-9][0-9]{0,6})(?![\w.(])"
_SIGNED_ACOT = {("acot", 1): "signed acot"}
_NORMALISED_SINC = {("sinc", 1): "normalised sinc"}

SPREADSHEET = Dialect(
    "a spreadsheet",
    rf"(?s)^\s*=(?=.*(?:{CELL}|[A-Z]{{2}}\())|\w\$[0-9]+\b(?!.*\$$)|\bPI\(\)|\bBESSELJ\("
    rf"|[A-Z]\.(?:DIST|INV)\(|^(?=[^a-zTX]*$|[^a-z]*\b[A-Z]{{3}}\()(?!.*\b[TX]\b)(?=.*[A-Z]\().*{CELL}",
    {("log", 1): "log10", ("int", 1): "floor", ("tinv", 2): "two-tailed tinv"},
    (("atan2", 2), ("besselj", 2)),
    left_powers=True,
)
MATHEMATICA = Dialect(
    "Mathematica",
    r"(?<![\\\w])(?:[A-Z][a-z]\w*|[PC]DF)\[|\bD\[[^:]*,|[a-z]_[\],]|\\\[[A-Z][A-Za-z]+\]",
    _SIGNED_ACOT | {("atan", 2): "atan2", ("frac", 1): "signed frac", ("round", 2): "round to"},
    (("log", 2), ("atan2", 2)),
)
R = Dialect(
    "R",
    r"\bfunction\s*\(|\bifelse\(|\bpm(?:ax|in)\(|%/?%|\bbesselJ\(|(?:^|[;\n])\s*(?![tx]\b)[\w.]+\s*<-\s",
    reverses=(("besselj", 2),),
)
PYTHON = Dialect(
    "Python", r"\b(?:np|numpy|math|sympy|sp|scipy|stats|special)\.[a-zA-Z]|\bdef\s|\blambda\s[^:]+:"
)
JULIA = Dialect(
    "Julia",
    r"^[^\\]*(?:\w\s*->|[a-z]\.\(|\s\.[*/^]\s.*\d // \d|\d // \d.*\s\.[*/^]\s)|\bfunction\s+\w+\(",
    _SIGNED_ACOT | _NORMALISED_SINC,
    (("log", 2),),
)
MATLAB = Dialect(
    "MATLAB",
    r"@\s*\(|\.[*/^](?<![0-9]\.[*/^])|[0-9]\.\^|\.\*\(|~=",
    _SIGNED_ACOT | _NORMALISED_SINC | {("betainc", 3): "betainc from x"},
    (("gammainc", 2),),
    left_powers=True,
)
LATEX = Dialect("LaTeX", r"\\[a-zA-Z,;]", is_code=False)
PLAIN = Dialect("plain text", "", is_code=False)


def dialect_of(text: str) -> Dialect:
    candidates = (SPREADSHEET, MATHEMATICA, R, PYTHON, JULIA, MATLAB, LATEX, PLAIN)
    return next(dialect for dialect in candidates if re.search(dialect.marker, text))
