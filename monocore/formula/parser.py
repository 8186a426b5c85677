"""Tokens to a tree, by the grammar in grammar.lark. No text is ever evaluated as code."""

import math
import re
from dataclasses import dataclass
from functools import cache, lru_cache, reduce
from importlib.resources import files
from typing import Any

import lark

from monocore.errors import MonocoreError
from monocore.formula import calls, names
from monocore.formula.tokens import ENDS_VALUE, Token, tokenize
from monocore.formula.tree import PI, VARIABLE, E, Node, apply, chain, difference, number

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
        raise MonocoreError(f"The formula is longer than {MOST_CHARACTERS:,} characters. Shorten it.")
    tokens = tokenize(text)
    notices: list[str] = []
    variable = "" if constant else _take_variable(tokens, notices)
    if not tokens:
        example = "a number, such as 2pi" if constant else "a function of t, such as sin(3t)"
        raise MonocoreError(f"The {'field' if constant else 'formula'} is empty. Type {example}.")
    builder = _Builder(variable, notices)
    try:
        tree = builder.build(_parse_tokens(builder.prepare(tokens)))
        if any(node.op == "tuple" for node in tree.walk()):
            raise MonocoreError("A comma separates arguments, but stands in plain brackets here.")
    except MonocoreError as error:
        raise _with_comma_hint(error, text) from None
    if len(tree.parameters()) > MOST_PARAMETERS:
        raise MonocoreError(
            f"The formula has over {MOST_PARAMETERS} parameters. Replace some with numbers."
        )
    return Formula(tree, variable or "t", tuple(dict.fromkeys(notices)), text)


def _take_variable(tokens: list[Token], notices: list[str]) -> str:
    """Remove a heading such as "y =", "f(x) =" or "lambda t:", and decide on the variable."""
    outline = " ".join(token.text if token.kind == "RELATION" else token.kind for token in tokens)
    heading = re.match(r"SYMBOL (_OPEN SYMBOL (_COMMA SYMBOL )*_CLOSE )?==", outline)
    if outline.startswith("SYMBOL SYMBOL _COLON") and tokens[0].text == "lambda":
        declared = tokens[1].text
        del tokens[:3]
        return declared
    if heading:
        declared = tokens[2].text if heading[1] else ""
        del tokens[: len(heading[0].split())]
        if declared:
            return declared
    present = [name for name in "txTX" if any(t.kind == "SYMBOL" and t.text == name for t in tokens)]
    if present[:2] == ["t", "x"]:
        notices.append("Both t and x appear: t is the variable and x is a parameter.")
    return present[0] if present else "t"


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


@lark.v_args(inline=True)
class _Builder(lark.visitors.Transformer_NonRecursive):  # type: ignore[type-arg]
    """One method for each rule of the grammar."""

    def __init__(self, variable: str, notices: list[str]) -> None:
        super().__init__()
        self.variable, self.notices = variable, notices
        self.exponents: dict[int | None, Node] = {}  # of sin^2, by the function's column

    def build(self, parsed: Any) -> Node:
        try:
            tree: Node = self.transform(parsed)
        except lark.exceptions.VisitError as error:
            raise error.orig_exc from None
        return tree

    def prepare(self, tokens: list[Token]) -> list[Token]:
        """Settle the tokens whose meaning depends on their neighbours."""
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

    def _take_exponent(self, rest: list[Token]) -> Node:
        column = rest.pop().column
        bracketed = rest[-1].kind in ("_OPEN", "_BRACE") and bool(rest.pop())
        negative = rest[-1].kind == "_MINUS" and bool(rest.pop())
        value = rest.pop() if rest[-1].kind in ("NUMBER", "SYMBOL") else None
        if value is None or (bracketed and rest.pop().kind not in ("_CLOSE", "_UNBRACE")):
            raise MonocoreError(f"Put the power at column {column} after the argument: sin(t)^2.")
        node: Node = self.number(value.text) if value.kind == "NUMBER" else self.symbol(value.text)
        return apply("neg", node) if negative else node

    def _settle_symbol(self, token: Token, rest: list[Token]) -> None:
        if token.text == "E" and rest[-1].kind == "_POWER":
            token.text = "e"
            self.notices.append("E is Euler's number here.")
        elif token.text in ("f", "g", "h", "u", "H") and rest[-1].kind == "_OPEN":
            self.notices.append(f"{token.text}(…) is the parameter {token.text} times the bracket.")

    def _note_short_reach(self, tokens: list[Token]) -> None:
        outline = " ".join(token.kind for token in tokens)
        if re.search(r"_DIVIDE (NUMBER|SYMBOL) (SYMBOL|_OPEN)", outline):
            self.notices.append("A divisor ends at its first factor: 1/2t is t/2, not 1/(2t).")
        if re.search(r"_POWER (_MINUS )?NUMBER SYMBOL", outline):
            self.notices.append("A power ends at its first factor: e^2t is (e^2)·t, not e^(2t).")
        if re.search(r"FUNCTION ((NUMBER|SYMBOL) )+(_DIVIDE|_TIMES)", outline):
            self.notices.append("A bare argument ends at * or /: sin t/2 is sin(t)/2, not sin(t/2).")
        if re.search(r"FUNCTION ((NUMBER|SYMBOL) )+_OPEN", outline):
            self.notices.append("A bare argument takes in a bracket: sin t(1-t) is sin(t(1-t)).")

    def number(self, text: str) -> Node:
        mantissa, _, exponent = text.lower().partition("e")
        if len(exponent) > 5 or math.isinf(float(text)):
            raise MonocoreError(f"The number {text[:20]} is too large. Stay within 1e±307.")
        if float(text) == 0 and mantissa.strip("0."):
            raise MonocoreError(f"The number {text[:20]} is too small. Stay within 1e±307.")
        return number(str(text).lower() if float(text) else "0")

    def symbol(self, name: str) -> Node:
        known = {"pi": PI, "e": E, self.variable: VARIABLE}
        return known.get(str(name)) or Node("parameter", text=str(name))

    def truth(self, word: str) -> Node:
        return calls.FALSE if word == "false" else calls.TRUE

    def call(self, token: lark.Token, args: list[Node]) -> Node:
        typed, _, base = token.partition("_")
        name, exponent = names.FUNCTION_NAMES[typed.lower()], self.exponents.get(token.column)
        if exponent == number(-1) and name in names.INVERTIBLE:
            self.notices.append(f"{name}^-1 is the inverse function, not 1/{name}.")
            name, exponent = "a" + name, None
        if base:
            args = [*args, parse(base, constant=True).tree]
        elif (name, len(args)) in calls.CHOICES:
            self.notices.append(calls.CHOICES[name, len(args)])
        node = calls.call(name, args, token.column or 0)
        return apply("^", node, exponent) if exponent else node

    def bare_call(self, token: lark.Token, argument: Node) -> Node:
        node: Node = self.call(token, [argument])
        return node

    def nth_root(self, token: lark.Token, degree: Node, radicand: Node) -> Node:
        return calls.call("root", [radicand, degree], token.column or 0)

    def radical(self, sign: str, radicand: Node) -> Node:
        if sign == "∜":
            return calls.call("root", [radicand, number(4)], 0)
        return apply("sqrt" if sign == "√" else "cbrt", radicand)

    def comparison(self, *parts: Any) -> Node:
        links = zip(parts[1::2], parts[::2], parts[2::2], strict=False)
        return reduce(self.both, (apply(str(op), left, right) for op, left, right in links))

    def braces(self, *listed: tuple[Node, ...]) -> Node:
        if len(listed) == 1 and len(listed[0]) == 1 and not listed[0][0].is_condition:
            return listed[0][0]
        parts: list[Node] = []
        for branch in listed:
            if len(parts) % 2:
                raise MonocoreError("Only the last branch may lack a condition: {t < 1: t, 2}.")
            restriction = len(branch) == 1 and branch[0].is_condition
            parts += [branch[0], number(1)] if restriction else branch
        return calls.cases(parts)

    def cases(self, *rows: tuple[Node, Node]) -> Node:
        return calls.cases([part for row in rows for part in row])

    def row(self, value: Node, condition: Node = calls.TRUE) -> tuple[Node, Node]:
        return condition, value

    def branch(self, *parts: Node) -> tuple[Node, ...]:
        return parts

    def arguments(self, *args: Node) -> list[Node]:
        return list(args)

    def bracket(self, args: list[Node]) -> Node:
        return args[0] if len(args) == 1 else apply("tuple", *args)

    def conditional(self, value: Node, condition: Node, otherwise: Node) -> Node:
        rest = otherwise.args if otherwise.op == "cases" else [otherwise]
        return calls.cases([condition, value, *rest])

    def run(self, *factors: Node) -> Node:
        return reduce(self.multiply, factors)

    def add(self, left: Node, right: Node) -> Node:
        return chain("+", left, right)

    def multiply(self, left: Node, right: Node) -> Node:
        return chain("*", left, right)

    def floor_divide(self, left: Node, right: Node) -> Node:
        return apply("floor", apply("/", left, right))

    def factorial(self, x: Node) -> Node:
        return calls.call("factorial", [x], 0)

    def degrees(self, x: Node) -> Node:
        return apply("/", apply("*", x, PI), number(180))

    def both(self, left: Node, right: Node) -> Node:
        return apply("and", left, right)

    def subtract(self, left: Node, right: Node) -> Node:
        return difference(left, right)

    def __default__(self, rule: Any, children: list[Node], meta: Any) -> Node:
        return apply(_PLAIN_RULES[rule], *children)


_PLAIN_RULES = {
    "either": "or",
    "negation": "not",
    "divide": "/",
    "fraction": "/",
    "modulo": "mod",
    "negate": "neg",
    "power": "^",
    "absolute": "abs",
    "floor": "floor",
    "ceil": "ceil",
}


def _has_two_arguments(rest: list[Token]) -> bool:
    """Whether "(a, b)" comes next. `rest` is in reverse order."""
    depth = 0
    for token in reversed(rest):
        depth += (token.kind == "_OPEN") - (token.kind == "_CLOSE")
        if depth == 0 or (depth == 1 and token.kind == "_COMMA"):
            return depth == 1
    return False
