"""Tokens, nested by their brackets, and their shape: a string for patterns to match."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

BLANK, THIN, WIDE, LINE = 1, 2, 3, 4  # what precedes a token: " ", "\,", "\quad", a line's end
CLOSERS = {
    "_OPEN": "_CLOSE",
    "_BRACE": "_UNBRACE",
    "_ABS": "_UNABS",
    "_FLOOR": "_UNFLOOR",
    "_CEIL": "_UNCEIL",
    "_CASES": "_UNCASES",
    "_LOWER": "_UNSCRIPT",
    "_UPPER": "_UNSCRIPT",
}


@dataclass
class Token:
    kind: str  # a terminal of grammar.lark, or a kind that is rewritten before the grammar sees it
    text: str  # its standard spelling; for a FAULT, the refusal
    column: int = 0
    typed: str = ""
    space: int = 0
    inner: list["Token"] = field(default_factory=list)  # of a bracket
    closing: "Token | None" = None

    @property
    def end(self) -> int:
        return self.closing.end if self.closing else self.column + len(self.typed)

    def beside(self, kind: str, text: str = "", inner: list["Token"] | None = None) -> "Token":
        """A new token at this one's place."""
        return Token(kind, text, self.column, self.typed, self.space, inner or [])


Tokens = list[Token]

# One character for each kind. A bracket with all that it holds is one token. Letters are "s",
# but the variable is "v", and "d" and "e" stand for themselves.
# fmt: off
_CODES = {
    "NUMBER": "n", "SYMBOL": "s", "TRUTH": "u", "INFINITY": "∞", "FAULT": "x", "SET": "R",
    "_OPEN": "G", "_BRACE": "B", "_ABS": "A", "_FLOOR": "A", "_CEIL": "A", "_CASES": "K",
    "FUNCTION": "f", "CALL": "c", "NTH_ROOT": "c", "METHOD": "m", "INDICATOR": "1",
    "_LOWER": "L", "_UPPER": "L", "ORDER": "L", "FRACTION": "Q", "OVER": "o", "RADICAL": "√",
    "_PLUS": "+", "_MINUS": "-", "_TIMES": "*", "_DIVIDE": "/", "_FLOORDIV": "÷", "_MODULO": "%",
    "_POWER": "^", "SUBSCRIPT": "_", "_FACTORIAL": "!", "_DEGREE": "!", "_PERCENT": "!",
    "PART": "!", "PRIME": "'", "LATTICE": "∧", "SUM": "Σ", "INTEGRAL": "∫", "BINDER": "b",
    "DERIVATIVE": "D", "RELATION": "<", "EQUALS": "=", "IN": "∈", "_AND": "&", "_OR": "|",
    "_IF": "i", "_ELSE": "E", "_QUESTION": "?", "_COLON": ":", "_COMMA": ",", "STOP": ";",
    "WHERE": "w", "FROM": "F", "TO": "…", "ARROW": "→", "DEF": "k", "HEADING": "H",
    "UNDEFINED": "∞", "_ROW": "¶", "_COLUMN": "#",
}
# fmt: on
LETTER = "[svde]"
ATOM = "(?:[nsvde∞GBAK]|Q[nsvdeB]{2})"
VALUE_END = "[nsvdeu∞GBAK!']"
VALUE_START = "[nsvdeu∞GBAKfc1Q√Σ∫bDx]"


def shape(tokens: Tokens, variables: Collection[str] = ()) -> str:
    return "".join(_code(token, variables) for token in tokens)


def _code(token: Token, variables: Collection[str]) -> str:
    if token.kind == "SYMBOL":
        return "v" if token.text in variables else token.text if token.text in ("d", "e") else "s"
    return _CODES.get(token.kind, "~")


def fits(pattern: str, tokens: Tokens, variables: Collection[str] = ()) -> list[Tokens] | None:
    """If their whole shape matches: all of them, and then those of each of the pattern's groups."""
    match = re.fullmatch(pattern, shape(tokens, variables))
    return [tokens, *captured(match, tokens)] if match else None


def captured(match: re.Match[str], tokens: Tokens) -> list[Tokens]:
    return [tokens[start:stop] for start, stop in match.regs[1:]]


def split_at(tokens: Tokens, kind: str) -> list[Tokens]:
    parts: list[Tokens] = [[]]
    for token in tokens:
        if token.kind == kind:
            parts.append([])
        else:
            parts[-1].append(token)
    return parts


def bracketed(tokens: Tokens) -> Token:
    return tokens[0].beside("_OPEN", "(", tokens)


def content(tokens: Tokens) -> Tokens:
    """Without the bracket that holds them all, if there is one."""
    return tokens[0].inner if fits("[GB]", tokens) else tokens


def flattened(tokens: Tokens) -> Iterator[Token]:
    for token in tokens:
        yield token
        if token.kind in CLOSERS:
            yield from flattened(token.inner)
            yield token.closing or token.beside(CLOSERS[token.kind], ")")


def mentions(tokens: Tokens, names: Collection[str]) -> bool:
    return any(t.text in names for t in flattened(tokens) if t.kind in ("SYMBOL", "FUNCTION"))
