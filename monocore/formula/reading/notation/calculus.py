"""Σ, ∏, ∫ and d/dx. Each becomes one token, which applies to the product that follows it."""

import re

from monocore.errors import MonocoreError
from monocore.formula.reading import dialects
from monocore.formula.reading.context import Context
from monocore.formula.reading.notation.rules import Rules
from monocore.formula.reading.tokens import (
    ATOM,
    LETTER,
    VALUE_END,
    VALUE_START,
    Token,
    Tokens,
    bracketed,
    content,
    fits,
    shape,
)

RULES = Rules()
MOST_ORDER = 8  # each derivative multiplies a formula's size
_POWER = rf"(?:\^({ATOM}))?"
_DENOMINATOR = rf"d({LETTER}){_POWER}"


def derivative_order(order: Tokens) -> int:
    digits = content(order)
    if not order:
        return 1
    if not fits("n", digits) or digits[0].text not in map(str, range(MOST_ORDER + 1)):
        raise MonocoreError(
            f"The order of the derivative at column {order[0].column} must be a whole number up "
            f"to {MOST_ORDER}. Write it as one."
        )
    return int(digits[0].text)


def _derivative(order: Tokens, operand: Tokens, denominator: Tokens) -> Tokens | None:
    if not (parts := fits(_DENOMINATOR, denominator)):
        return None
    _, (letter,), lower_order = parts
    if derivative_order(order) != derivative_order(lower_order):
        raise MonocoreError(
            f"The derivative at column {letter.column} has two orders. Write it as d^2/dt^2."
        )
    signs = [letter.beside("DERIVATIVE", letter.text)] * derivative_order(order)
    return [letter.beside("_OPEN", "(", [*signs, bracketed(operand)])] if operand else signs


@RULES.matching(r"([^o]+)(o)([^o]+)")
def _over(_: Context, top: Tokens, sign: Tokens, bottom: Tokens) -> Tokens:
    """TeX's {a \\over b}."""
    parts = (part[0].beside("_BRACE", "{", part) for part in (top, bottom))
    return [sign[0].beside("FRACTION", sign[0].text), *parts]


@RULES.matching(r"Q([dB])(B)")
def _fraction_of_differentials(_: Context, top: Tokens, bottom: Tokens) -> Tokens | None:
    numerator = fits(f"d{_POWER}(.*)", _without_braces_on_d(content(top)))
    denominator = _without_braces_on_d(bottom[0].inner)
    return _derivative(numerator[1], numerator[2], denominator) if numerator else None


@RULES.matching(rf"d{_POWER}([fsvde]?G|f?{LETTER})?/(d{LETTER}(?:\^{ATOM})?|G)")
def _quotient_of_differentials(
    _: Context, order: Tokens, operand: Tokens, denominator: Tokens
) -> Tokens | None:
    return _derivative(order, operand, content(denominator))


@RULES.matching(r"([GB])")
def _bracketed_operator(_: Context, group: Tokens) -> Tokens | None:
    """(d/dt) t^2."""
    return group[0].inner if fits("D+", group[0].inner) else None


@RULES.matching(r"(D+G)(?=[*/D])")
def _derivative_of_a_bracket(context: Context, derivative: Tokens) -> Tokens:
    context.notices.append("The derivative applies to the bracket after it, and no further.")
    return [bracketed(derivative)]


@RULES.matching(r"(D+)(?=\*)\*")
def _derivative_times(_: Context, signs: Tokens) -> Tokens:
    return signs


@RULES.matching(rf"([Σ∫])(?:_([+-]?{ATOM}))?(?:\^([+-]?{ATOM}))?(?:_([+-]?{ATOM}))?(?=(.?))")
def _limits(
    context: Context, sign: Tokens, low: Tokens, high: Tokens, low_last: Tokens, after: Tokens
) -> Tokens:
    at, low = sign[0], low or low_last
    if fits("n", high) and after and not after[0].space and fits(LETTER, after):
        context.notices.append(f"The upper limit is {high[0].text}. Put a longer one in braces.")
    if fits("n", high) and len(high[0].text) > 1 and context.dialect is dialects.LATEX:
        context.notices.append(f"The upper limit is {high[0].text}, not its first digit.")
    if at.kind == "INTEGRAL":
        if not low or not high:
            raise MonocoreError(
                f"The integral at column {at.column} has no limits, so its constant is unknown. "
                "Give both, as in ∫_0^t cos(s) ds."
            )
        return [at, bracketed(low), bracketed(high)]
    if high and (parts := fits(f"({LETTER})=(.+)", content(low))):
        _, index, low = parts
    elif not high and (parts := fits(f"([^<]+)(<)({LETTER})(<)([^<]+)", content(low))):
        _, low, first, index, second, high = parts
        high = high if first[0].text == second[0].text == "<=" else []
    else:
        high = []
    if not high:
        raise MonocoreError(
            f"The {at.text} at column {at.column} needs an index and two limits, as in "
            f"\\{at.text[:4]}_{{k=1}}^{{n}}."
        )
    return [at.beside("BINDER", f"{at.text} {index[0].text}"), bracketed(low), bracketed(high)]


@RULES.matching(r"(∫.*)")
def _integrals(context: Context, tokens: Tokens) -> Tokens:
    """From the last to the first, each takes the nearest differential."""
    tokens = _without_braces_on_d(tokens)
    for start in reversed([i for i, token in enumerate(tokens) if token.kind == "INTEGRAL"]):
        (sign, low, high), rest = tokens[start : start + 3], tokens[start + 3 :]
        letter, end = _take_differential(rest, sign)
        context.variables += (letter,)
        integral = [sign.beside("BINDER", f"integral {letter}"), low, high]
        if end is None:
            tokens[start:] = [*integral, *rest]
        else:
            tokens[start:] = [bracketed([*integral, bracketed(rest[:end])]), *rest[end:]]
    return tokens


def _take_differential(tokens: Tokens, sign: Token) -> tuple[str, int | None]:
    """Remove "ds". Returns its letter, and where the integrand ends if the differential tells."""
    found = list(re.finditer(rf"\*?(d){LETTER}(?!\^)", shape(tokens)))
    close = [match for match in found if not tokens[match.end() - 1].space]
    if found:
        start, stop = (close[0] if close else found[-1]).span()
        letter = tokens[stop - 1].text
        closes = bool(re.fullmatch(VALUE_END, shape(tokens[:start][-1:])))
        is_factor = closes or fits(f"{VALUE_START}.*", tokens[stop:])
        tokens[start:stop] = [] if is_factor else [sign.beside("NUMBER", "1")]
        return letter, start if closes and shape(tokens[start : start + 1]) != "/" else None
    for group in (token for token in tokens if token.kind in ("_BRACE", "_OPEN")):
        numerators = group.inner[1:2] if fits("QBB", group.inner) else []  # in Wikipedia's braces
        for inner in (part.inner for part in (group, *numerators)):
            inner[:] = _without_braces_on_d(inner)
            if fits(f"[^+-]*d{LETTER}", inner):
                return _take_differential(inner, sign)[0], None
    raise MonocoreError(
        f"The integral at column {sign.column} has no differential. End it with one, as in "
        "∫_0^t cos(s) ds."
    )


def _without_braces_on_d(tokens: Tokens) -> Tokens:
    """As in {\\rm d}x."""
    opened = (t.inner if t.kind == "_BRACE" and fits("d", t.inner) else [t] for t in tokens)
    return [token for part in opened for token in part]


@RULES.matching(rf"(?<=.)(i)({LETTER})∈(fG|[^:]+:[^:]+)$")
def _generator(_: Context, word: Tokens, index: Tokens, counts: Tokens) -> Tokens:
    """Python's and Julia's "for k in …", as further arguments."""
    comma = word[0].beside("_COMMA", ",")
    return [comma, *index, comma, *(comma if t.kind == "_COLON" else t for t in counts)]


@RULES.matching(rf"(?<=,)({LETTER})(=)([^,…]+)…")
def _dotted_limits(_: Context, index: Tokens, sign: Tokens, low: Tokens) -> Tokens:
    """Maple's k = 1..n."""
    comma = sign[0].beside("_COMMA", ",")
    return [*index, comma, *low, comma]
