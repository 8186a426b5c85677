"""From Lark's parse tree to ours."""

import math
import re
from functools import reduce
from typing import Any

import lark

from monocore.errors import MonocoreError
from monocore.formula.reading import calls, names
from monocore.formula.reading.context import Context
from monocore.formula.tree import PI, VARIABLE, E, Node, apply, chain, difference, number


@lark.v_args(inline=True)
class Builder(lark.visitors.Transformer_NonRecursive):  # type: ignore[type-arg]
    """One method for each rule of the grammar."""

    def __init__(self, context: Context) -> None:
        super().__init__()
        self.context, self.notices = context, context.notices

    def build(self, parsed: Any) -> Node:
        try:
            tree: Node = self.transform(parsed)
        except lark.exceptions.VisitError as error:
            raise error.orig_exc from None
        return tree

    def number(self, text: str) -> Node:
        mantissa, _, exponent = text.lower().partition("e")
        if len(exponent) > 5 or math.isinf(float(text)):
            raise MonocoreError(f"The number {text[:20]} is too large. Stay within 1e±307.")
        if float(text) == 0 and mantissa.strip("0."):
            raise MonocoreError(f"The number {text[:20]} is too small. Stay within 1e±307.")
        return number(str(text).lower() if float(text) else "0")

    def symbol(self, name: str) -> Node:
        known = {"pi": PI, "e": E, self.context.variable: VARIABLE}
        return known.get(str(name)) or Node("parameter", text=str(name))

    def truth(self, word: str) -> Node:
        return calls.FALSE if word == "false" else calls.TRUE

    def call(self, token: lark.Token, args: list[Node]) -> Node:
        typed, _, base = token.partition("_")
        name, exponent = names.FUNCTION_NAMES[typed.lower()], self._exponent(token)
        if exponent == number(-1) and name in names.INVERTIBLE:
            self.notices.append(f"{name}^-1 is the inverse function, not 1/{name}.")
            name, exponent = "a" + name, None
        if base:
            args = [
                *args,
                self.number(base) if re.fullmatch(r"[0-9.]+", base) else self._base(base, token),
            ]
        elif (name, len(args)) in calls.CHOICES:
            self.notices.append(calls.CHOICES[name, len(args)])
        node = calls.call(name, args, token.column or 0)
        return apply("^", node, exponent) if exponent else node

    def _exponent(self, function: lark.Token) -> Node | None:
        if function.column not in self.context.exponents:
            return None
        negative, token = self.context.exponents[function.column]
        node: Node = (self.number if token.kind == "NUMBER" else self.symbol)(token.text)
        return apply("neg", node) if negative else node

    def _base(self, text: str, function: lark.Token) -> Node:
        if not (name := names.symbol_name(text)):
            raise MonocoreError(
                f"Write the base at column {function.column} in braces, as in log_{{10}}(t)."
            )
        node: Node = self.symbol(name)
        return node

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
