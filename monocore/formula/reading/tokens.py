"""Text to tokens. The many ways of writing one thing end here."""

import re
import unicodedata
from dataclasses import dataclass

from monocore.errors import MonocoreError
from monocore.formula.reading import names


@dataclass
class Token:
    kind: str  # a terminal of grammar.lark
    text: str
    column: int


_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿᵗˣᵃᵇᵏᵖ"
_LOOKALIKES = str.maketrans("−–—‐‑‒∗×·⋅∙•÷∕⁄ˆ∣│⩽⩾≦≧∆ϵϕϑ", "------******///^||≤≥≤≥Δεφθ")
_SIGNS = {
    "_POWER": "^ ** .^",
    "_TIMES": r"* .* \cdot \times \ast",
    "_DIVIDE": r"/ ./ \div",
    "_FLOORDIV": "//",
    "_MODULO": r"% \% \bmod",
    "_PLUS": "+",
    "_MINUS": "-",
    "_FACTORIAL": "!",
    "_DEGREE": "°",
    "_COMMA": ", ;",
    "_COLON": ":",
    "_AND": r"& && ∧ \land \wedge",
    "_OR": r"∨ \lor \vee",
    "_NOT": r"~ ¬ \neg",
    "_OPEN": "( [",
    "_CLOSE": ") ]",
    "_BRACE": r"{ \{ \lbrace",
    "_UNBRACE": r"} \} \rbrace",
    "BAR": r"| \vert",
    "_ABS": r"\left| \lvert",
    "_UNABS": r"\right| \rvert",
    "_FLOOR": r"⌊ \lfloor",
    "_UNFLOOR": r"⌋ \rfloor",
    "_CEIL": r"⌈ \lceil",
    "_UNCEIL": r"⌉ \rceil",
    "_FRACTION": r"\frac \dfrac \tfrac",
    "_CASES": r"\begin{cases}",
    "_UNCASES": r"\end{cases}",
    "_ROW": "\\\\",
    "RADICAL": "√ ∛ ∜",
}
_RELATIONS = {
    "<": r"< \lt",
    "<=": r"<= =< ≤ \le \leq \leqslant",
    ">": r"> \gt",
    ">=": r">= ≥ \ge \geq \geqslant",
    "==": "== = :=",
    "!=": r"!= <> ≠ \ne \neq",
}
_SPELLINGS = {sign: (kind, sign) for kind, signs in _SIGNS.items() for sign in signs.split()} | {
    sign: ("RELATION", relation) for relation, signs in _RELATIONS.items() for sign in signs.split()
}
_SIGN = "|".join(
    re.escape(sign) + ("(?![a-zA-Z])" if sign[-1].isalpha() else "")
    for sign in sorted(_SPELLINGS, key=len, reverse=True)
)
_LETTER = rf"[^\W\d_{_SUPERSCRIPTS}₀-₉¼-¾⅐-⅞]"
_PATTERN = re.compile(
    rf"""(?P<number>(?:[0-9]+(?:\.(?![*/^])[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)
    |(?P<sign>{_SIGN})
    |(?P<skip>\s+|[$\u200b-\u200f\u2060-\u2063\ufeff]|\\[,;:! ()\[\]]
        |\\(?:left|right|[bB]igg?[lr]?|q?quad|displaystyle)(?![a-zA-Z])\.?
        |(?:np|numpy|math|Math|sympy|sp|scipy|special)\.(?=[a-zA-Z]))
    |(?P<raised>[{_SUPERSCRIPTS}]+)
    |(?P<vulgar>[¼-¾⅐-⅞])
    |(?P<word>\\[a-zA-Z]+|∞|{_LETTER}+)""",
    re.VERBOSE,
)
_WRAPPED = re.compile(r"\\(?:operatorname|mathrm|mathit|text|textrm|mbox)\s*\{([^{}]*)\}")
_SUBSCRIPT = re.compile(r"_\{\s*\\?([^\W_]+(?:\.\d+)?)\s*\}|_\\?([0-9]+|[^\W\d_]+)|([₀-₉]+)")
_NUMBERED = re.compile(r"(log10|log2|log1p|expm1|exp2|a(?:rc)?tan2)(?=\s*[(\[{\\]|\s+\w)", re.I)
_PAIRS = {
    "_OPEN": "_CLOSE",
    "_BRACE": "_UNBRACE",
    "_ABS": "_UNABS",
    "_FLOOR": "_UNFLOOR",
    "_CEIL": "_UNCEIL",
    "_CASES": "_UNCASES",
}
ENDS_VALUE = {"NUMBER", "SYMBOL", "TRUTH", "_FACTORIAL", "_DEGREE", *_PAIRS.values()}
MOST_BRACKETS = 50


def tokenize(text: str) -> list[Token]:
    """Tokens with paired brackets. Each keeps the column at which it was typed."""
    text = "".join(map(_plain_character, text)).translate(_LOOKALIKES)
    text = _WRAPPED.sub(lambda match: f"{match[1]} ".rjust(len(match[0])), text)
    tokens: list[Token] = []
    position = 0
    while position < len(text):
        match = _NUMBERED.match(text, position) or _PATTERN.match(text, position)
        column = position + 1
        if not match:
            character = text[position] if text[position].isprintable() else "?"
            raise MonocoreError(
                f'Unexpected character "{character}" at column {column}. Remove it.'
            )
        position = match.end()
        if match.lastgroup is None:
            tokens.append(Token("FUNCTION", match[0], column))
        elif match.lastgroup == "word":
            position = _read_word(text, match, tokens)
        elif match.lastgroup == "number":
            _read_number(match[0], column, tokens)
        elif match.lastgroup == "sign":
            kind, spelling = _SPELLINGS[match[0]]
            tokens.append(Token(kind, spelling, column))
        elif match.lastgroup in ("raised", "vulgar"):
            plain = unicodedata.normalize("NFKC", match[0])
            if match.lastgroup == "vulgar" and tokens and tokens[-1].kind == "NUMBER":
                plain = f"{tokens.pop().text}+{plain}"  # a mixed number such as 1½
            plain = f"^({plain})" if match.lastgroup == "raised" else f"({plain})"
            tokens += [Token(token.kind, token.text, column) for token in tokenize(plain)]
    _pair_brackets(tokens)
    return tokens


def _plain_character(character: str) -> str:
    """Full-width and mathematical-italic characters as plain ones, leaving columns in place."""
    if unicodedata.decomposition(character).startswith(("<wide>", "<font>")) or character in "µΩ":
        return unicodedata.normalize("NFKC", character)[0]
    return character


def _read_number(text: str, column: int, tokens: list[Token]) -> None:
    recent = [token.kind for token in tokens[-2:]]
    # As in TeX, \frac12 takes one digit for each argument.
    if recent[-1:] == ["_FRACTION"] and len(text) > 1 and text.isdigit():
        tokens += [Token("NUMBER", text[0], column), Token("NUMBER", text[1:], column + 1)]
    elif recent[-1:] == ["NUMBER"] and recent[0] not in ("_FRACTION", "_POWER"):
        raise MonocoreError(
            f"Two numbers stand side by side at column {column}. Join them, or put * between them."
        )
    else:
        tokens.append(Token("NUMBER", text, column))


def _read_word(text: str, match: re.Match[str], tokens: list[Token]) -> int:
    """Append the tokens of a run of letters, and return the position after its subscript."""
    column, position = match.start() + 1, match.end()
    word = match[0].lstrip("\\").replace("∞", "inf")
    parts = names.split_word(word, column, text[position:])
    if match[0].startswith("\\") and len(parts) > 1:
        raise names.unknown_name(match[0], column, called=True)
    for part in parts:
        tokens.append(_name_token(part, column))
        column += len(part)
    last = tokens[-1]
    subscript = _SUBSCRIPT.match(text, position)
    digits = re.compile(r"[0-9]+(?![0-9.])").match(text, position)
    if subscript and (last.kind == "SYMBOL" or last.text.lower() == "log"):
        last.text += "_" + unicodedata.normalize("NFKC", subscript[subscript.lastindex or 0])
        if last.kind == "SYMBOL":
            last.text = names.parameter_name(last.text)
            if not re.fullmatch(r"[a-zA-Z]+_[a-zA-Z0-9]{1,12}", last.text):
                raise MonocoreError(
                    f"Use up to 12 letters or digits as the subscript at column {position + 1}."
                )
        return subscript.end()
    if digits and last.kind == "SYMBOL" and last.text != "pi":
        if last.text in "txe":
            letter, count = last.text, digits[0][:12]
            raise MonocoreError(
                f'"{letter}{count}" at column {last.column} is unclear. '
                f"Write {letter}^{count}, {count}{letter} or {letter}_{count}."
            )
        last.text += "_" + digits[0]
        return digits.end()
    return position


def _name_token(name: str, column: int) -> Token:
    lower = name.lower()
    if symbol := names.symbol_name(name):
        return Token("SYMBOL", symbol, column)
    if lower in ("true", "false", "otherwise"):
        return Token("TRUTH", lower, column)
    if lower in names.KEYWORDS:
        return Token("_IF" if lower == "for" else f"_{lower.upper()}", name, column)
    return Token("FUNCTION", name, column)


def _joins_conditions(tokens: list[Token], bar: int) -> bool:
    """Whether this is NumPy's "or", as in (t < 1) | (t > 2)."""
    if bar == 0 or tokens[bar - 1].kind != "_CLOSE":
        return False
    depth = 0
    for token in tokens[bar + 1 :]:
        depth += (token.kind == "_OPEN") - (token.kind == "_CLOSE")
        if depth == 0 or token.kind == "RELATION":
            return depth > 0
    return False


def _pair_brackets(tokens: list[Token]) -> None:
    """Decide which bars open and which close, and refuse brackets that do not pair."""
    opened: list[Token] = []
    for position, token in enumerate(tokens):
        inside = opened[-1].kind if opened else None
        if token.kind == "BAR" and inside != "_ABS" and _joins_conditions(tokens, position):
            token.kind = "_OR"
        elif token.kind == "BAR":
            closes = inside == "_ABS" and tokens[position - 1].kind in ENDS_VALUE
            token.kind = "_UNABS" if closes else "_ABS"
        elif token.text == "&" and inside == "_CASES":
            token.kind = "_COLUMN"
        if token.kind in _PAIRS:
            opened.append(token)
            if len(opened) > MOST_BRACKETS:
                raise MonocoreError(f"Brackets are nested over {MOST_BRACKETS} deep. Use fewer.")
        elif token.kind in _PAIRS.values():
            if not opened:
                raise MonocoreError(
                    f"The bracket at column {token.column} was never opened. Remove it or open it."
                )
            if _PAIRS[opened[-1].kind] != token.kind:
                break
            opened.pop()
    if opened:
        what = "bar" if opened[-1].kind == "_ABS" else "bracket"
        raise MonocoreError(
            f"The {what} opened at column {opened[-1].column} is not closed. Add its closing "
            f"{what}."
        )
