"""Probabilists' shorthand: indicators, positive parts, ∧ and ∨, and sets."""

import re

from monocore.errors import MonocoreError
from monocore.formula.reading.context import Context
from monocore.formula.reading.notation.rules import Rules
from monocore.formula.reading.tokens import (
    LETTER,
    VALUE_END,
    VALUE_START,
    Token,
    Tokens,
    bracketed,
    content,
    fits,
    flattened,
    shape,
)

RULES = Rules()
_SEPARATORS = ",:#¶iE?&|"


def has_condition(tokens: Tokens) -> bool:
    return any(token.kind in ("RELATION", "EQUALS", "IN") for token in flattened(tokens))


@RULES.matching(r"(R)([_^][+B])?")
def _real_line(_: Context, name: Tokens, script: Tokens) -> Tokens:
    """ℝ and ℝ₊ as intervals."""
    at, index = name[0], content(script[1:])
    if not re.search("[Rℝ]", at.text) or (index and not fits(r"\+|<n", index)):
        raise MonocoreError(
            f"The set at column {at.column} is not an interval. Use one, such as [0, 1]."
        )
    endless = at.beside("INFINITY", "∞")
    start = [at.beside("NUMBER", "0")] if index else [at.beside("_MINUS", "-"), endless]
    return [bracketed([*start, at.beside("_COMMA", ","), endless])]


@RULES.matching(r"([ns])(?=(_?)([GB]))")
def _indicator_sign(context: Context, name: Tokens, low: Tokens, group: Tokens) -> Tokens | None:
    """1, I and χ are indicators if a set or a condition follows."""
    text, inner = name[0].text, group[0].inner
    if low:
        is_set = has_condition(inner) or "," in shape(content(inner)) or "," in shape(inner)
        taken = text in ("1", "I", "chi") and is_set
    else:
        taken = text == "I" and bool(re.search("[<∈]", shape(inner))) and ":" not in shape(inner)
        taken = taken and context.takes_as_function("I", "I", "an indicator")
    return [name[0].beside("INDICATOR")] if taken else None


@RULES.matching(r"(1)(?:(_)([GB])(G)?|([GB]))?")
def _indicator(
    context: Context, sign: Tokens, _: Tokens, index: Tokens, argument: Tokens, group: Tokens
) -> Tokens:
    at, inner = sign[0], (index or group or sign)[0].inner
    if has_condition(inner):
        condition = inner[0].inner if fits("B", inner) else inner
        if builder := fits(f"{LETTER}:(.+)", condition):  # the set {x : x < 1}
            condition = builder[1]
        names_variable = bool(argument) and fits("v", argument[0].inner, context.variables)
        return [bracketed(condition), *([] if names_variable else argument)]
    interval = inner if fits("G", inner) else index
    if not fits("G", interval) or "," not in shape(interval[0].inner):
        raise MonocoreError(
            f"The indicator at column {at.column} needs a condition or an interval, as in "
            "1_{t < 1} or 1_[0, 1](t)."
        )
    if argument and not fits(LETTER, argument[0].inner):
        context.notices.append("The bracket after the indicator is its argument, not a factor.")
    point = argument or [at.beside("SYMBOL", context.variables[0])]
    return [bracketed([*point, at.beside("IN"), *interval])]


@RULES.matching(r"(∈)(?=(G))")
def _interval(_: Context, sign: Tokens, interval: Tokens) -> Tokens:
    """The sign of membership keeps which ends are closed."""
    closing = interval[0].closing
    return [sign[0].beside("IN", interval[0].text + (closing.text if closing else ")"))]


@RULES.matching(rf"(?<=({VALUE_END}))([_^])([+\-B])(?=(.?))")
def _part(
    context: Context, base: Tokens, script: Tokens, sign: Tokens, after: Tokens
) -> Tokens | None:
    """(t - 1)^+ and t_+, but not e^+t."""
    own = shape(content(sign))
    if own not in ("+", "-"):
        return None
    if script[0].kind == "_POWER" and sign[0].kind != "_BRACE" and after:
        starts_value = bool(re.fullmatch(VALUE_START, shape(after)))
        signed = shape(after) in "+-" and not after[0].space
        number_follows = shape(after) == "n" and not after[0].space
        if (own == "-" and (starts_value or signed)) or shape(base) in "ne" or number_follows:
            return None
        if starts_value and not after[0].space:
            context.notices.append("^+ is the positive part, and what follows it is a factor.")
    if own == "-":
        context.notices.append("The negative part of u is max(-u, 0), which is never negative.")
    return [script[0].beside("PART", own)]


@RULES.matching(f"(?<![^{_SEPARATORS}])([^{_SEPARATORS}∧]*∧[^{_SEPARATORS}]*)")
def _lattice(context: Context, tokens: Tokens) -> None:
    """∧ and ∨ join conditions, and of numbers they are the smaller and the larger."""
    places = [i for i, token in enumerate(tokens) if token.kind == "LATTICE"]
    for i in places:
        if has_condition(tokens[:i]) and has_condition(tokens[i:]):
            tokens[i].kind = "_AND" if tokens[i].text == "min" else "_OR"
    left: list[Token] = [token for token in tokens if token.kind == "LATTICE"]
    if left and re.search(f"{VALUE_END}[+-]", shape(tokens)):
        context.notices.append("∧ and ∨ are taken before + and -: t ∧ 1 - t is (t ∧ 1) - t.")
    if len({token.text for token in left}) > 1:
        context.notices.append("∧ and ∨ are taken from left to right.")
