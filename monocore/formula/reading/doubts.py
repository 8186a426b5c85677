"""Spellings with two reasonable readings. The grammar takes one, and a notice says which."""

import re
from collections.abc import Callable

from monocore.formula.reading import dialects, names
from monocore.formula.reading.context import Context
from monocore.formula.reading.tokens import ATOM, LETTER, LINE, Token, Tokens, fits, shape

_VALUE = "[nsvdeGBAK]"
_OPERAND = rf"(?:√ ?|cL* ?)?{_VALUE}(?: ?\^ ?-?{_VALUE})?"
_NO_ARGUMENT = r"(?<![\^Q])(?<!Q.)(?<!Q .)(?<!Q. )"  # of a power or a fraction
# Each notice, and the shape that calls for it, with a blank wherever there was a space.
_DOUBTS = {
    "A divisor ends at its first factor: 1/2t is t/2, not 1/(2t).": (
        rf"/ ?(?:n ?[svdeG√]|n[fc]|(?!n|s [fc]){_OPERAND} ?[svdeG√fcA]|n\^{_VALUE}[svdeG√])"
    ),
    "A power ends at its first factor: e^2t is (e^2)·t, not e^(2t).": (
        r"\^ ?-?[nsvde][svd](?!\^)|[en] ?\^ ?-?[nsd] [vs]|e ?\^ ?-[nsd] ?\* ?[vs]"
    ),
    "A power ends at /: e^t/2 is (e^t)/2, not e^(t/2).": r"[en] ?\^ ?-?v(?:\^n)?/",
    "A bare argument ends at * or /: sin t/2 is sin(t)/2, not sin(t/2).": (
        r"fL*(?: ?[nsvde])+ ?[/*]"
    ),
    "A number after a function's name is a factor: sin2 t is sin(2t), not sin²t.": r"fn [svd]",
    "e-t is e minus t, and et is e times t. For a power, write e^(-t).": (
        rf"{_NO_ARGUMENT}e(?:-[nsvG]|[svG])"
    ),
    "t 2 is t times 2. For a power, write t^2.": rf"{_NO_ARGUMENT}v n(?! ?\^)",
    "A modulus ends at its first factor: t mod 2a is (t mod 2)·a.": rf"% ?{_VALUE} ?[svdeG]",
    "Each comma separates two values. For decimals, use a point.": r", .*n,n|n,n.*, ",
}
_LIKE_FUNCTIONS = r"[fghuH]|[HIKLPTUY]_\w+|gamma"  # whatever the bracket after them holds
_OTHER_NAMES = {"gamma": "For the gamma function, write Γ."}
_OTHER_NAMES |= dict.fromkeys(("u", "H", "theta", "Theta"), "For a step, write Heaviside.")


def note_doubts(tokens: Tokens, context: Context) -> None:
    spaced = "".join(_spaced(token, context) for token in tokens)
    context.notices += [notice for notice, doubt in _DOUBTS.items() if re.search(doubt, spaced)]
    for position, token in enumerate(tokens):
        before, after = tokens[:position], tokens[position + 1 :]
        on_new_line = token.space == LINE and context.dialect is not dialects.LATEX
        if on_new_line and fits("[nsvdeG][svdeGfc]", [*before[-1:], token]):
            context.notices.append("The lines are read as one product.")
        if token.kind in _BY_KIND and (
            notice := _BY_KIND[token.kind](token, before, after, context)
        ):
            context.notices.append(notice)
        if token.inner:
            note_doubts(token.inner, context)


def _spaced(token: Token, context: Context) -> str:
    was_not_typed = token.kind in ("_TIMES", "_COMMA") and token.typed not in (token.text, ";")
    return "~" if was_not_typed else " " * bool(token.space) + shape([token], context.variables)


def _symbol(token: Token, _: Tokens, after: Tokens, context: Context) -> str | None:
    text, name = token.text, names.display_name(token.text)
    if text in (*context.variables, *context.either_way, *context.values, "pi", "e"):
        return None
    if not fits("G.*", after) or not after[0].closing:
        return None
    is_shifted = text in (*_OTHER_NAMES, "delta")
    argument = "[vn]|nv|-v" + ("|v[+-]." if is_shifted else "")
    if not re.fullmatch(_LIKE_FUNCTIONS, text) and not fits(
        argument, after[0].inner, context.variables
    ):
        return None
    return (
        f"{name}(…) is the parameter {name} times the bracket. {_OTHER_NAMES.get(text, '')}".strip()
    )


def _number(token: Token, before: Tokens, after: Tokens, context: Context) -> str | None:
    if re.search(r"\^-?$", shape(before[-2:])):
        if token.text == "1" and fits("/.*", after):
            return "A power ends at /: t^1/2 is (t^1)/2. For a root, write t^(1/2)."
        in_tex = context.dialect is dialects.LATEX and re.fullmatch("[0-9]{2,}", token.text)
        return f"The power is {token.text}, though TeX raises one digit only." if in_tex else None
    fraction = after[0].inner if fits("B.*", after) else after[:3]  # Wikipedia puts it in braces
    digits = [digit for part in fraction[1:] for digit in part.inner or [part]]
    if not fits("Qnn", fraction[:1] + digits) or "Q" in shape(before[-2:]):
        return None
    whole, part = token.text, f"{digits[0].text}/{digits[1].text}"
    return (
        f"{whole} before {part} is a product, not a mixed number. For that, write {whole} + {part}."
    )


def _bracket(token: Token, before: Tokens, after: Tokens, _: Context) -> str | None:
    codes, previous = shape(token.inner), shape(before[-1:])
    is_argument = previous in ("c", "L", "∈", "D", ",")
    if token.text == "[" and not is_argument and not re.search("[G<∈,]", codes):
        return "[t] is read as (t). For the integer part, write floor(t)."
    if after or not token.space or not token.closing or not re.fullmatch(ATOM, previous):
        return None
    if re.fullmatch(r"[^,]*[<∈].*", codes) and token.text == "(":
        return "The last bracket is a factor of 1 or 0. To state a range, put a comma before it."
    return f"({token.inner[0].text}) at the end is a factor, not a label." if codes == "n" else None


def _brace(token: Token, before: Tokens, after: Tokens, context: Context) -> str | None:
    is_shown = token.text != "{"
    if not fits(".*cL*", before):
        is_part = is_shown and fits("n?v", token.inner, context.variables)
        return "{t} is read as (t). For the fractional part, write frac(t)." if is_part else None
    if is_shown or fits("G", token.inner) or before[-1].text == "sqrt":
        return None
    goes_on = fits(r"[\^v].*", after, context.variables) and not after[0].space
    return f"The argument of {before[-1].typed} is what its braces hold." if goes_on else None


def _radical(token: Token, _: Tokens, after: Tokens, __: Context) -> str | None:
    if token.text[0] != "\\" and fits(f"[ns]{LETTER}.*", after) and not after[1].space:
        return "A root ends at its first factor: √2t is (√2)·t, not √(2t)."
    return None


def _modulo(token: Token, before: Tokens, *_: object) -> str | None:
    if "mod" in token.text and re.search(f"{ATOM}[+-][^,:<]*$", shape(before)):
        return "mod is taken before + and -: t + 1 mod 2 is t + (1 mod 2)."
    return None


def _derivative(_: Token, __: Tokens, after: Tokens, ___: Context) -> str | None:
    if fits(rf"D.*|G(?:[+-].*)?|(?:cL*)?{ATOM}(?:\^{ATOM})?|fL*[nsvde]+", after):
        return None
    return "A derivative applies to the whole product after it, up to the next + or -."


_BY_KIND: dict[str, Callable[[Token, Tokens, Tokens, Context], str | None]] = {
    "SYMBOL": _symbol,
    "NUMBER": _number,
    "_OPEN": _bracket,
    "_BRACE": _brace,
    "RADICAL": _radical,
    "_MODULO": _modulo,
    "DERIVATIVE": _derivative,
}
