"""Which names are functions here, with what scripts, and how far their arguments reach."""

import re

from monocore.errors import MonocoreError
from monocore.formula.reading import dialects, distribution_calls, names
from monocore.formula.reading.context import Context
from monocore.formula.reading.notation.calculus import derivative_order
from monocore.formula.reading.notation.rules import Rules
from monocore.formula.reading.tokens import (
    ATOM,
    LETTER,
    THIN,
    Token,
    Tokens,
    bracketed,
    content,
    fits,
    mentions,
    shape,
    split_at,
)
from monocore.formula.tree import BINDERS

RULES = Rules()
# Letters that name a function of one argument unless they have a value.
_LETTERS = {
    "Phi": ("ndtr", "the normal distribution function"),
    "phi": ("dnorm", "the normal density"),
    "psi": ("digamma", "the digamma function"),
    "W": ("lambertw", "Lambert's W function"),
    "W_0": ("lambertw", "Lambert's W function"),
    "J": ("besselj", "a Bessel function"),
}
# With two arguments, no product can be meant.
_LETTERS_OF_TWO = {"B": "beta", "beta": "beta", "C": "binomial", "D": "diff", "psi": "polygamma"}
_TAKE_LISTS = ("piecewise", "clip", "min", "max")
_SCRIPTS = rf"(?:_(-?{ATOM}))?(?:\^(-?{ATOM}))?(?:_({ATOM}))?('*)"
_FACTOR = rf"√*{ATOM}!*(?:\^-?{ATOM})*"


@RULES.matching(rf"([f{LETTER[1:]})(G)(m)(G)")
def _method(_: Context, family: Tokens, given: Tokens, method: Tokens, point: Tokens) -> Tokens:
    """norm(0, 1).pdf(x) as norm.pdf(x, 0, 1)."""
    name = f"{family[0].typed}.{method[0].text}".lower()
    if name not in distribution_calls.SIGNATURES:
        raise names.unknown_name(name, family[0].column, called=True)
    if "," in shape(point[0].inner):
        raise MonocoreError(
            f"{method[0].text} at column {method[0].column} takes one argument. For the "
            "probability of an interval, subtract two of them."
        )
    return _distribution_call(family[0], name, point[0].inner, given[0].inner)


@RULES.matching(r"(f)(G)")
def _function_of_a_distribution(_: Context, method: Tokens, arguments: Tokens) -> Tokens | None:
    """Mathematica's PDF[NormalDistribution[0, 1], x]."""
    if parts := fits("(f)(G),([^,]+)", arguments[0].inner):
        (family,), (given,), point = parts[1:]
        name = f"{family.text}.{method[0].text}".lower()
        if (
            name in distribution_calls.SIGNATURES
            and family.text.lower() in distribution_calls.OBJECTS
        ):
            return _distribution_call(method[0], name, point, given.inner)
    return None


def _distribution_call(at: Token, name: str, point: Tokens, given: Tokens) -> Tokens:
    rest = [at.beside("_COMMA", ","), *given] if given else []
    return [at.beside("FUNCTION", name), at.beside("_OPEN", "(", [*point, *rest])]


@RULES.matching(rf"({LETTER})(?={_SCRIPTS}([GB]))")
def _letter(
    context: Context,
    name: Tokens,
    low: Tokens,
    high: Tokens,
    low_last: Tokens,
    _: Tokens,
    group: Tokens,
) -> Tokens | None:
    at, text, low = name[0], name[0].text, low or low_last
    arguments = content(group[0].inner) if group[0].kind == "_BRACE" else group[0].inner
    if not group[0].closing or (group[0].kind == "_BRACE" and not fits("G", group[0].inner)):
        return None
    if text in context.functions:
        return [at.beside("FUNCTION", text)]
    if text == "Gamma" or (text == "gamma" and at.typed.lower() == "gamma"):
        is_square = bool(high) and (text in context.given or text == "gamma")
        return None if is_square else [at.beside("FUNCTION", "gamma")]
    if "," in shape(arguments):
        return [at.beside("FUNCTION", _LETTERS_OF_TWO[text])] if text in _LETTERS_OF_TWO else None
    letter, order = text.partition("_")[::2]
    key = "J" if letter == "J" and (order or low) else text
    if key not in _LETTERS or (text == "J" and not low):
        return None
    if not low and not context.takes_as_function(text, names.display_name(text), _LETTERS[key][1]):
        return None
    function = [at.beside("FUNCTION", _LETTERS[key][0])]
    if key == "J" and order:
        function += [
            at.beside("SUBSCRIPT"),
            at.beside("NUMBER" if order.isdigit() else "SYMBOL", order),
        ]
    return function


@RULES.matching(r"([sv])(?=(.?))")
def _constant(context: Context, name: Tokens, after: Tokens) -> Tokens | None:
    at = name[0]
    if at.text in context.given or at.text in context.values:
        return None
    in_mathematica = context.dialect is dialects.MATHEMATICA
    if at.text == "E" and (shape(after) == "^" or in_mathematica or at.typed != "E"):
        context.notices += [] if in_mathematica else ["E is Euler's number here."]
        return [at.beside("SYMBOL", "e")]
    if at.text == "I" and in_mathematica:
        raise MonocoreError(f"I at column {at.column} is imaginary. Write the real part instead.")
    return None


@RULES.matching(r"(s)(G)")
def _empty_call(_: Context, name: Tokens, group: Tokens) -> Tokens | None:
    """A spreadsheet's PI()."""
    return name if name[0].text == "pi" and not group[0].inner else None


@RULES.matching(r"(f)(G)(G)")
def _sine_integral(_: Context, name: Tokens, argument: Tokens, index: Tokens) -> Tokens | None:
    """SciPy's sici(x)[0]."""
    is_first = name[0].text == "sici" and [token.text for token in index[0].inner] == ["0"]
    return [name[0].beside("FUNCTION", "si"), *argument] if is_first else None


@RULES.matching(rf"(f)(G)(?=({ATOM}))")
def _nth_root(_: Context, name: Tokens, degree: Tokens, radicand: Tokens) -> Tokens | None:
    is_command = name[0].typed == r"\sqrt" or (name[0].text == "sqrt" and fits("B", radicand))
    return (
        [name[0].beside("NTH_ROOT", "root"), *degree]
        if is_command and degree[0].text == "["
        else None
    )


@RULES.matching(rf"(f){_SCRIPTS}(?=(.?))")
def _function(
    context: Context, name: Tokens, low: Tokens, high: Tokens, low_last: Tokens, primes: Tokens,
    after: Tokens,
) -> Tokens:  # fmt: skip
    at, order = name[0], len(primes)
    if at.text[0] == "A" and at.text[1:] in names.INVERTIBLE:
        context.notices.append(
            f"{at.text} is arc{at.text[1:]}. For a product, write A {at.text[1:]}."
        )
    if shape(after) == "^":
        raise MonocoreError(
            f"Put the power at column {after[0].column} after the argument: sin(t)^2."
        )
    if at.typed == r"\sqrt" and fits("[nsvdeQ]", after) and not high:
        return [at.beside("RADICAL", at.typed)]  # a command takes one token
    if fits("B", high) and fits("G", high[0].inner) and high[0].inner[0].text == "(":
        order, high = derivative_order(high[0].inner), []
    is_call = shape(after) in ("G", "B")
    if is_call:
        _prepare_arguments(at, after[0])
    return [
        at.beside("CALL" if is_call else "FUNCTION", at.text),
        *([at.beside("_LOWER", "_", low or low_last)] if low or low_last else []),
        *([at.beside("_UPPER", "^", high)] if high else []),
        *([at.beside("ORDER", str(order))] if order else []),
    ]


def _prepare_arguments(function: Token, group: Token) -> None:
    """Mark named arguments, and read Mathematica's lists as brackets."""
    name = names.FUNCTION_NAMES.get(function.text.lower())
    if group.kind == "_BRACE" and fits("G", group.inner) and "," in shape(group.inner[0].inner):
        group.inner = group.inner[0].inner  # SymPy's \max{\left(a, b\right)}
    if name in BINDERS or (name in _TAKE_LISTS and group.text == "["):
        _as_lists(group.inner)
    if name in distribution_calls.SIGNATURES or name in ("log", "select", "round", "besselj"):
        for argument in split_at(group.inner, "_COMMA"):
            if fits(f"[f{LETTER[1:]}=.+", argument):
                argument[0].kind, argument[0].text = "NAME", argument[0].typed
                argument[1].kind = "_ASSIGN"


def _as_lists(tokens: Tokens) -> None:
    for part in split_at(tokens, "_COMMA"):
        if fits("B", part) and fits("[^:]*,[^:]*|B", part[0].inner):
            part[0].kind, part[0].closing = "_OPEN", None
            _as_lists(part[0].inner)


@RULES.matching(rf"(G|cL*G|{LETTER})('+)")
def _prime(context: Context, operand: Tokens, primes: Tokens) -> Tokens:
    at = primes[0]
    if fits(LETTER, operand) and operand[0].text not in context.values | context.functions:
        name = operand[0].typed
        raise MonocoreError(
            f"{name}' at column {operand[0].column} is the derivative of a function that is not "
            "defined. Define it first, as in g(t) = t^3; g'(t)."
        )
    order = derivative_order([at.beside("NUMBER", str(len(primes)))])
    signs = [at.beside("DERIVATIVE", context.variables[0])] * order
    return [bracketed([*signs, bracketed(operand)])]


@RULES.matching(rf"(fL*-?)((?:{_FACTOR})+)")
def _bare_argument(context: Context, function: Tokens, run: Tokens) -> Tokens:
    """It runs on to the next function or sign, but LaTeX's spacing ends it after the variable."""
    starts = [match.start() for match in re.finditer(_FACTOR, shape(run))][1:]
    name = function[0].text
    for start in starts:
        is_complete, factor = mentions(run[:start], context.variables), run[start]
        is_rewritten = factor.kind == "_OPEN" and not factor.closing  # an integral, say
        if (factor.space >= THIN and is_complete) or is_rewritten:
            return [*function, *run[:start], factor.beside("_TIMES", "*"), *run[start:]]
        if factor.kind == "_OPEN" and not factor.space:
            notice = "A bare argument takes in a bracket: sin t(1-t) is sin(t(1-t))."
        elif (
            is_complete or factor.space >= THIN or (factor.space and name in ("ln", "log", "sqrt"))
        ):
            notice = (
                f"The argument of {name} ends only at the next sign or function, so it takes in "
                f"the factor at column {factor.column}. To end it sooner, write {name}(…)."
            )
        else:
            continue
        context.notices.append(notice)
    return [*function, *run]
