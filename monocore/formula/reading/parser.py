"""Tokens to a tree, by the grammar in grammar.lark. No text is ever evaluated as code."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

import lark

from monocore.errors import MonocoreError
from monocore.formula.reading.builder import Builder
from monocore.formula.reading.context import Context, take_variable
from monocore.formula.reading.tokens import Token, tokenize
from monocore.formula.tree import Node

MOST_CHARACTERS = 2000
MOST_PARAMETERS = 12


@dataclass(frozen=True)
class Formula:
    tree: Node
    variable: str = "t"
    notices: tuple[str, ...] = ()  # each choice that was made in reading it
    text: str = ""


@lru_cache(maxsize=512)
def parse(text: str, *, constant: bool = False) -> Formula:
    """Read a function. With `constant`, read a value, in which no letter is the variable."""
    if len(text) > MOST_CHARACTERS:
        raise MonocoreError(
            f"The formula is longer than {MOST_CHARACTERS:,} characters. Shorten it."
        )
    tokens = tokenize(text)
    notices: list[str] = []
    variable = "" if constant else take_variable(tokens, notices)
    if not tokens:
        example = "a number, such as 2pi" if constant else "a function of t, such as sin(3t)"
        raise MonocoreError(f"The {'field' if constant else 'formula'} is empty. Type {example}.")
    if _looks_like_integer_part(tokens):
        notices.append("[t] is read as (t). For the integer part, write floor(t).")
    context = Context(variable, notices)
    try:
        tree = Builder(context).build(_parse_tokens(context.settle(tokens)))
        if any(node.op == "tuple" for node in tree.walk()):
            raise MonocoreError("A comma separates arguments, but stands in plain brackets here.")
    except MonocoreError as error:
        raise _with_comma_hint(error, text) from None
    if len(tree.parameters()) > MOST_PARAMETERS:
        raise MonocoreError(
            f"The formula has over {MOST_PARAMETERS} parameters. Replace some with numbers."
        )
    return Formula(tree, variable or "t", tuple(dict.fromkeys(notices)), text)


def _looks_like_integer_part(tokens: list[Token]) -> bool:
    """Textbooks write [x] for floor(x). Square brackets that group hold round ones, as a rule."""
    for position, token in enumerate(tokens):
        if token.text == "[" and not (position and tokens[position - 1].kind == "FUNCTION"):
            later = (other.text for other in tokens[position:])
            if next((text for text in later if text in ("(", ")", "]")), "") == "]":
                return True
    return False


@cache
def _grammar() -> lark.Lark:
    text = files(__package__).joinpath("grammar.lark").read_text(encoding="utf-8")
    return lark.Lark(text, parser="lalr", lexer="basic")


def _parse_tokens(tokens: list[Token]) -> Any:
    parser = _grammar().parse_interactive("")
    for token in tokens:
        try:
            parser.feed_token(lark.Token(token.kind, token.text, column=token.column))
        except lark.UnexpectedToken:
            raise MonocoreError(
                f'Unexpected "{token.text}" at column {token.column}. '
                "Check for a missing or extra sign, value or bracket there."
            ) from None
    try:
        return parser.feed_eof()
    except lark.UnexpectedToken:
        last = tokens[-1]
        raise MonocoreError(
            f'The formula ends too soon, after "{last.text.split()[0]}" at column {last.column}. '
            "Add what should follow."
        ) from None


def _with_comma_hint(error: MonocoreError, text: str) -> MonocoreError:
    comma = re.search(r"(?<=\d),(?=\d)", text)
    if not comma:
        return error
    mended = re.sub(r"(?<=\d),(?=\d)", ".", text, count=1)
    suggestion = mended if len(mended) <= 40 else "0.5"
    return MonocoreError(
        f"The comma at column {comma.start() + 1} looks like a decimal comma. "
        f"Use a point, as in {suggestion}" + ("" if '","' in str(error) else f" ({error})")
    )
