"""Signs with more than one meaning, and the rows of LaTeX's cases."""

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
    Tokens,
    bracketed,
    fits,
    shape,
    split_at,
)

RULES = Rules()
_OPERAND = f"(?:cL*)?{ATOM}"


@RULES.matching(r"(K)")
def _cases(_: Context, cases: Tokens) -> None:
    """Each row as "value & condition", without its punctuation and its "if"."""
    tidy: Tokens = []
    for row in filter(None, split_at(cases[0].inner, "_ROW")):
        parts = fits(r"#?([^#i]+?)[,;]?(?:#[#,:]*i?|i|,)([^#].*?)[,;]*", row)
        parts = parts or fits(r"#?([^#i]+?)[,;]?([uE])[,;]*", row)
        at = row[-1]
        tidy += [at.beside("_ROW", "\\\\")] if tidy else []
        tidy += [*parts[1], at.beside("_COLUMN", "&"), *parts[2]] if parts else row
    cases[0].inner = tidy


@RULES.matching(rf"(?<!{VALUE_END})(i)(G)([^E]+)E")
def _if_first(_: Context, word: Tokens, condition: Tokens, value: Tokens) -> Tokens:
    """R's if (condition) a else b."""
    return [*condition, word[0].beside("_QUESTION", "?"), *value, word[0].beside("_COLON", ":")]


@RULES.matching(rf"(?<!{VALUE_END})(!)")
def _negation(_: Context, sign: Tokens) -> Tokens | None:
    return [sign[0].beside("_NOT", "!")] if sign[0].text == "!" else None


@RULES.matching(r"(?<=(.))(%)(?=(.?))")
def _per_cent(context: Context, before: Tokens, sign: Tokens, after: Tokens) -> Tokens | None:
    at = sign[0]
    if "%" not in at.text:
        return None
    follows = bool(re.fullmatch(VALUE_START, shape(after)))
    follows |= shape(after) in ("+", "-") and at.space > after[0].space
    if not follows or context.dialect is dialects.SPREADSHEET:
        return [at.beside("_PERCENT", "%")]
    if shape(before) == "n" and at.text == r"\%" and shape(after) != "n":
        return [at.beside("_PERCENT", "%")]
    if shape(before) != "n" or at.space or (shape(after) == "n" and not after[0].space):
        return None
    meanings = ("per cent", "a remainder")[:: 1 if after[0].space else -1]
    context.notices.append(
        f"% could mean per cent or remainder. At column {at.column} it is {meanings[0]}, not "
        f"{meanings[1]}. To be clear, write 0.5t or mod(50, t)."
    )
    return [at.beside("_PERCENT", "%")] if after[0].space else None


@RULES.matching(rf"(?<!{VALUE_END})-([^-+%<,]+)(%)")
def _negated_remainder(context: Context, value: Tokens, sign: Tokens) -> None:
    if sign[0].text == r"\bmod" and value[0].space:  # SymPy prints this for both readings
        raise MonocoreError(
            f"The minus before \\bmod at column {sign[0].column} has two readings. Write "
            "-mod(t, 2) or mod(-t, 2)."
        )
    if "mod" in sign[0].text:
        context.notices.append("-t mod 2 is (-t) mod 2, not -(t mod 2).")


@RULES.matching(rf"(%)(n{LETTER})")
def _modulus(_: Context, sign: Tokens, modulus: Tokens) -> Tokens | None:
    """t mod 2π."""
    return [*sign, bracketed(modulus)] if modulus[1].text == "pi" else None


@RULES.matching(r"(?<=(.))(÷)(?=(.))")
def _double_slash(context: Context, before: Tokens, sign: Tokens, after: Tokens) -> Tokens | None:
    at = sign[0]
    if context.dialect is dialects.MATHEMATICA and shape(after) in "sfx":
        raise MonocoreError(
            f"// at column {at.column} applies a command. Remove it and the command."
        )
    if shape(before + after) != "nn":
        return None
    if context.dialect is dialects.JULIA:
        return [at.beside("TIGHT_DIVISION", "/")]
    context.notices.append("// divides and rounds down, as in Python: 1//2 is 0.")
    return None


@RULES.matching(rf"(?<!{VALUE_END})(-{_OPERAND})(?=\^)")
def _spreadsheet_minus(context: Context, negated: Tokens) -> Tokens | None:
    if context.dialect is not dialects.SPREADSHEET:
        return None
    context.notices.append("As in a spreadsheet, -A1^2 is (-A1)^2. Otherwise, write -(A1^2).")
    return [bracketed(negated)]


@RULES.matching(rf"({_OPERAND}(?:\^-?{_OPERAND}){{2,}})")
def _tower(context: Context, tower: Tokens) -> Tokens | None:
    if not context.dialect.left_powers:
        return None
    context.notices.append(f"As in {context.dialect.name}, a^b^c is (a^b)^c.")
    base, *exponents = split_at(tower, "_POWER")
    for exponent in exponents[:50]:
        base = [bracketed([*base, exponent[0].beside("_POWER", "^"), *exponent])]
    return None if exponents[50:] else base


@RULES.matching(r"(?<![\^Q])(?<!Q.)n(n)")
def _two_numbers(_: Context, second: Tokens) -> None:
    raise MonocoreError(
        f"Two numbers stand side by side at column {second[0].column}. Join them, or put * "
        "between them."
    )


@RULES.matching(r"(=)")
def _equals(_: Context, sign: Tokens) -> Tokens:
    """Those that define something are gone by now."""
    return [sign[0].beside("RELATION", "==")]
