"""The ways in which programs begin a function, and the words that separate clauses.

Afterwards a STOP or an "if" stands between any two clauses, and a function as code writes it is a
HEADING token, which holds its arguments, followed by the clauses of its body.
"""

import re

from monocore.errors import MonocoreError
from monocore.formula.reading import dialects
from monocore.formula.reading.context import Context
from monocore.formula.reading.notation.rules import Rules
from monocore.formula.reading.tokens import (
    LETTER,
    LINE,
    THIN,
    VALUE_END,
    VALUE_START,
    WIDE,
    Token,
    Tokens,
    fits,
    mentions,
    shape,
)

_NAME = "[svdefx]"
_START = "(?<![^;,w])"
_ARGUMENTS = f"{LETTER}(?:=[^,]+)?(?:,{LETTER}(?:=[^,]+)?)*"
_BOUND = r"-?[nsde∞GBQ/^*√+\-]+"
# The variable on its own against constants.
_RANGE = rf"(?:{_BOUND}<)?[vA]<{_BOUND}|{_BOUND}<v|v∈.+"
_LOOKAHEAD = 60  # tokens; no range or heading is longer
_ALIGNED = re.compile(r"\\begin\{(?:align|split|eqnarray|gather|multline)|&\s*=")

_WORDS = Rules()
_CLAUSES = Rules(nested=False)


def separated(tokens: Tokens, context: Context, text: str) -> Tokens:
    tokens = _WORDS.applied(tokens, context)
    if _ALIGNED.search(text):
        tokens = _without_alignment(tokens)
    return _CLAUSES.applied(tokens, context)


def is_heading(tokens: Tokens) -> bool:
    """A name, with its arguments if it has any: y, f(x; a), F^{-1}(p), f'(x)."""
    parts = fits(rf"x*{_NAME}(?:_[nsvdeGB])?(?:(?:\^[nGB](?=G))?'*)(G?)", tokens)
    if not parts or fits("f", tokens):
        return False
    return not parts[1] or bool(fits(_ARGUMENTS, parts[1][0].inner))


def _stop(at: Token) -> Token:
    return at.beside("STOP", ";")


def _without_alignment(tokens: Tokens) -> Tokens:
    kept: Tokens = []
    for token, following in zip(tokens, [*tokens[1:], None], strict=True):
        if token.kind != "_ROW" and token.text not in ("&", "&&"):
            kept.append(token)
        elif following:
            following.space = max(
                following.space, token.space, LINE if token.kind == "_ROW" else WIDE
            )
    return kept


@_WORDS.matching(r"([iw&|%])(?=(G))")
def _function_word(_: Context, word: Tokens, group: Tokens) -> Tokens | None:
    """if, where, and, or and mod are functions if they have arguments."""
    is_function = word[0].text in ("if", "where", "and", "or", "mod") and "," in shape(
        group[0].inner
    )
    return [word[0].beside("FUNCTION", word[0].text)] if is_function else None


@_CLAUSES.matching(r"^[=;]+")
def _leading_equals(_: Context) -> Tokens:
    return []


@_CLAUSES.matching(rf"^({LETTER}G?)(<)")
def _doubled_equals(_: Context, name: Tokens, sign: Tokens) -> Tokens | None:
    """y == t^2."""
    names_function = is_heading(name) and not fits("v", name, ("t", "x"))
    return (
        [*name, sign[0].beside("EQUALS", "=")] if sign[0].text == "==" and names_function else None
    )


@_CLAUSES.matching(rf"{_START}{_NAME}:([GR])→[GR](?:[_^].)?")
def _mapping(_: Context, domain: Tokens) -> Tokens:
    """f: [0, 1] → ℝ."""
    return [domain[0].beside("_IF", "on"), *domain, _stop(domain[0])]


@_CLAUSES.matching(rf"(?:({_NAME})[=:])?k(?:{LETTER}=)?({_NAME})?(G):?(B(?![^;k]))?")
def _function(_: Context, name: Tokens, later_name: Tokens, given: Tokens, body: Tokens) -> Tokens:
    """f <- function(x) {…}, @(x), def f(x): and function y = f(x)."""
    is_block = bool(body) and not re.search("^[^?]*:", shape(body[0].inner))
    return [
        *_heading(name or later_name, given[0].inner, given[0]),
        *(body[0].inner if is_block else body),
    ]


@_CLAUSES.matching(rf"(?:({_NAME})=)?(s)({_ARGUMENTS}):")
def _lambda(_: Context, name: Tokens, word: Tokens, arguments: Tokens) -> Tokens | None:
    return _heading(name, arguments, word[0]) if word[0].text == "lambda" else None


@_CLAUSES.matching(rf"{_START}(?:({_NAME})[=:])?({LETTER}|G)→")
def _arrow(_: Context, name: Tokens, given: Tokens) -> Tokens:
    return _heading(name, given[0].inner or given, given[0])


def _heading(name: Tokens, arguments: Tokens, at: Token) -> Tokens:
    if not fits(_ARGUMENTS, arguments):
        raise MonocoreError(
            f"The arguments at column {at.column} must be plain names, as in function(x, a = 2)."
        )
    return [_stop(at), at.beside("HEADING", name[0].text if name else "", arguments), _stop(at)]


@_CLAUSES.matching(r"(?<=(n))(,)(?=(n)([^,;iw]*))")
def _decimal_comma(_: Context, before: Tokens, comma: Tokens, after: Tokens, rest: Tokens) -> None:
    """Or else f(t) = 0,5t would be two formulas."""
    touches = comma[0].text == "," and not comma[0].space and not after[0].space
    if touches and not re.search("[<∈]", shape(rest)):
        raise MonocoreError(f'Unexpected "," at column {comma[0].column}. Remove it.')


@_CLAUSES.matching(r"(?<=[,;wi])(?:s,)+(?=s[<∈])")
def _list_of_letters(_: Context) -> Tokens:
    """α, β > 0."""
    return []


@_CLAUSES.matching(rf"([,w¶]|&(?={LETTER}G?=|[^<=∈,;]+[iu]))")
def _separator(_: Context, sign: Tokens) -> Tokens:
    return [_stop(sign[0])]


@_CLAUSES.matching(r"(?:(?<![^;i])(v)[F=]|i?(F))([^;…]+)…([^;i]+)")
def _from_to(context: Context, name: Tokens, word: Tokens, low: Tokens, high: Tokens) -> Tokens:
    """from 0 to 1, and t = 0..1."""
    at = (name or word)[0]
    interval = at.beside("_OPEN", "[", [*low, at.beside("_COMMA", ","), *high])
    return [at.beside("_IF", "for"), *([*name, at.beside("IN")] if name else []), interval]


@_CLAUSES.matching(r"([^;]+)")
def _unmarked_breaks(context: Context, tokens: Tokens) -> Tokens:
    """Clauses that only space separates."""
    result: Tokens = []
    start = 0
    for position, token in enumerate(tokens):
        if token.space and _breaks(tokens[start:position], tokens[position:], context):
            result.append(_stop(token))
            start = position
        result.append(token)
    return result


def _breaks(before: Tokens, after: Tokens, context: Context) -> bool:
    if not fits(VALUE_END, before[-1:]):
        return False
    return (
        _starts_definition(before, after)
        or _starts_line(before, after, context)
        or _starts_range(before, after, context.variables)
    )


def _starts_definition(before: Tokens, after: Tokens) -> bool:
    """A field that holds one line puts a space where the pasted text had a line's end."""
    left, is_apart = shape(before), after[0].space >= WIDE
    if not (match := re.match(f"{_NAME}'*G?=", shape(after[:_LOOKAHEAD]))):
        return False
    name = after[: match.end() - 1]
    is_new = len(name) > 1 or bool(re.fullmatch(f"{_NAME}=-?n", left))
    return is_heading(name) and (is_apart or (is_new and "=" in left))


def _starts_line(before: Tokens, after: Tokens, context: Context) -> bool:
    if after[0].space != LINE or not fits(VALUE_START, after[:1]):
        return False
    name = before[0].text
    uses_it = "=" in shape(before) and name not in context.variables and mentions(after, [name])
    return uses_it or (context.dialect.is_code and context.dialect is not dialects.MATHEMATICA)


def _starts_range(before: Tokens, after: Tokens, variables: tuple[str, ...]) -> bool:
    space, clause = after[0].space, shape(after[:_LOOKAHEAD], variables).partition("i")[0]
    if space >= WIDE:
        inner = shape(after[0].inner, variables) if clause == "G" else clause
        is_label = clause == "G" and inner == "n"
        return is_label or bool(re.fullmatch(f"{_RANGE}|(?:{_BOUND}<)?s<{_BOUND}|s∈.+", inner))
    if not re.fullmatch(_RANGE, clause) or (space != THIN and clause[0] in "-+/*^GBA"):
        return False
    return mentions(before, variables) and not re.search("[<∈i]", shape(before))
