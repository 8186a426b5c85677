"""Tokens whose meaning depends on their neighbours, and notices of the choices made."""

import re
from dataclasses import dataclass, field

from monocore.errors import MonocoreError
from monocore.formula.reading import names
from monocore.formula.reading.tokens import ENDS_VALUE, Token


def take_variable(tokens: list[Token], notices: list[str]) -> str:
    """Remove a heading such as "y =", "f(x) =" or "lambda t:", and decide on the variable."""
    kinds = " ".join(token.text if token.kind == "RELATION" else token.kind for token in tokens)
    heading = re.match(r"SYMBOL (_OPEN SYMBOL (_COMMA SYMBOL )*_CLOSE )?==", kinds)
    if kinds.startswith("SYMBOL SYMBOL _COLON") and tokens[0].text == "lambda":
        declared = tokens[1].text
        del tokens[:3]
        return declared
    if heading:
        declared = tokens[2].text if heading[1] else ""
        del tokens[: len(heading[0].split())]
        if declared:
            return declared
    present = [
        name for name in "txTX" if any(t.kind == "SYMBOL" and t.text == name for t in tokens)
    ]
    if present[:2] == ["t", "x"]:
        notices.append("Both t and x appear: t is the variable and x is a parameter.")
    return present[0] if present else "t"


@dataclass
class Context:
    variable: str
    notices: list[str]
    # The 2 of sin^2, and whether it is negative, by the function's column.
    exponents: dict[int | None, tuple[bool, Token]] = field(default_factory=dict)

    def settle(self, tokens: list[Token]) -> list[Token]:
        prepared: list[Token] = []
        rest = [Token("END", "", 0), *reversed(tokens)]
        while len(rest) > 1:
            token = rest.pop()
            after_value = bool(prepared) and prepared[-1].kind in ENDS_VALUE | {"_COLUMN"}
            if token.text.lower() == "gamma" and rest[-1].kind == "_OPEN":
                token.kind = "FUNCTION"
            if token.kind == "FUNCTION":
                self._settle_function(token, rest, after_value)
            elif token.kind == "SYMBOL":
                self._settle_symbol(token, rest)
            prepared.append(token)
        self._note_short_reach(prepared)
        return prepared

    def _settle_function(self, token: Token, rest: list[Token], after_value: bool) -> None:
        name = token.text.lower()
        if after_value and (name == "if" or (name == "mod" and not _has_two_arguments(rest))):
            token.kind = "_IF" if name == "if" else "_MODULO"
            return
        if token.text[0] == "A" and token.text[1:] in names.INVERTIBLE:
            self.notices.append(
                f"{token.text} is arc{token.text[1:]}. For a product, write A {token.text[1:]}."
            )
        if rest[-1].kind == "_POWER":
            self.exponents[token.column] = self._take_exponent(rest)
        if name == "sqrt" and rest[-1].text == "[" and rest[-4:-3] and rest[-4].kind == "_BRACE":
            token.kind = "NTH_ROOT"
        elif rest[-1].kind in ("_OPEN", "_BRACE"):
            token.kind = "CALL"

    def _take_exponent(self, rest: list[Token]) -> tuple[bool, Token]:
        column = rest.pop().column
        bracketed = rest[-1].kind in ("_OPEN", "_BRACE") and bool(rest.pop())
        negative = rest[-1].kind == "_MINUS" and bool(rest.pop())
        value = rest.pop() if rest[-1].kind in ("NUMBER", "SYMBOL") else None
        if value is None or (bracketed and rest.pop().kind not in ("_CLOSE", "_UNBRACE")):
            raise MonocoreError(f"Put the power at column {column} after the argument: sin(t)^2.")
        return negative, value

    def _settle_symbol(self, token: Token, rest: list[Token]) -> None:
        if token.text == "E" and rest[-1].kind == "_POWER":
            token.text = "e"
            self.notices.append("E is Euler's number here.")
        elif token.text in ("f", "g", "h", "u", "H") and rest[-1].kind == "_OPEN":
            self.notices.append(f"{token.text}(…) is the parameter {token.text} times the bracket.")

    def _note_short_reach(self, tokens: list[Token]) -> None:
        kinds = " ".join(token.kind for token in tokens)
        if re.search(r"_DIVIDE (NUMBER|SYMBOL) (SYMBOL|_OPEN)", kinds):
            self.notices.append("A divisor ends at its first factor: 1/2t is t/2, not 1/(2t).")
        if re.search(r"_POWER (_MINUS )?NUMBER SYMBOL", kinds):
            self.notices.append("A power ends at its first factor: e^2t is (e^2)·t, not e^(2t).")
        if re.search(r"FUNCTION ((NUMBER|SYMBOL) )+(_DIVIDE|_TIMES)", kinds):
            self.notices.append(
                "A bare argument ends at * or /: sin t/2 is sin(t)/2, not sin(t/2)."
            )
        if re.search(r"FUNCTION ((NUMBER|SYMBOL) )+_OPEN", kinds):
            self.notices.append("A bare argument takes in a bracket: sin t(1-t) is sin(t(1-t)).")


def _has_two_arguments(rest: list[Token]) -> bool:
    """Whether "(a, b)" comes next. `rest` is in reverse order."""
    depth = 0
    for token in reversed(rest):
        depth += (token.kind == "_OPEN") - (token.kind == "_CLOSE")
        if depth == 0 or (depth == 1 and token.kind == "_COMMA"):
            return depth == 1
    return False
