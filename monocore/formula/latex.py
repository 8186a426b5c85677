"""A tree as LaTeX, in the order in which it was typed."""

import re
from dataclasses import dataclass

from monocore.formula.functions import FUNCTIONS
from monocore.formula.reading.names import GREEK
from monocore.formula.tree import COMPARISONS, Node, branches

_RELATIONS = dict(zip(COMPARISONS, ("<", r"\leq", ">", r"\geq", "=", r"\neq"), strict=True))
_FENCES = {"abs": ("|", "|"), "floor": (r"\lfloor ", r"\rfloor "), "ceil": (r"\lceil ", r"\rceil ")}


def to_latex(tree: Node, variable: str = "t", *, one_line: bool = False) -> str:
    """With `one_line`, branches go in braces on one line, which Matplotlib can typeset too."""
    return _Printer(variable, one_line).value(tree)


def symbol_latex(name: str) -> str:
    # A SymPy symbol may have any name, and none of it may act as TeX.
    letter, _, subscript = re.sub(r"[^a-zA-Z0-9_]", "", name).partition("_")
    letter, subscript = (
        rf"\{p}" if p in GREEK else p.replace("_", "") for p in (letter, subscript)
    )
    return f"{letter}_{{{subscript}}}" if subscript else letter


@dataclass(frozen=True)
class _Printer:
    variable: str
    one_line: bool

    def value(self, node: Node) -> str:
        """A condition used as a number is written in Iverson's brackets."""
        text = self._print(node)
        return rf"\left[{text}\right]" if node.is_condition else text

    def _bracketed(self, node: Node, needed: bool = True) -> str:
        return rf"\left({self.value(node)}\right)" if needed else self.value(node)

    def _print(self, node: Node) -> str:
        op, args = node.op, node.args
        if not args:
            return self._leaf(node)
        if node.is_condition:
            return self._condition(node)
        if op == "+":
            terms = [self._bracketed(arg, arg.op == "+") for arg in args]
            return " + ".join(terms).replace("+ -", "- ")
        if op == "neg":
            return "-" + self._bracketed(args[0], args[0].op in ("+", "neg"))
        if op == "*":
            return self._product(args)
        if op == "/":
            return rf"\frac{{{self.value(args[0])}}}{{{self.value(args[1])}}}"
        if op == "^":
            plain = (not args[0].args and "e" not in args[0].text[1:]) or args[0].op in _FENCES
            plain = plain or args[0].op in ("parameter", "variable")
            return f"{self._bracketed(args[0], not plain)}^{{{self._exponent(args[1])}}}"
        if op == "cases":
            return self._cases(node)
        return self._call(op, args)

    def _leaf(self, node: Node) -> str:
        if node.op != "number":
            return symbol_latex(self.variable if node.varies else node.text)
        mantissa, _, exponent = node.text.partition("e")
        mantissa = ("0" + mantissa if mantissa[0] == "." else mantissa).removesuffix(".0")
        if not exponent:
            return mantissa.rstrip(".")
        return ("" if mantissa == "1" else rf"{mantissa} \cdot ") + f"10^{{{int(exponent)}}}"

    def _exponent(self, node: Node) -> str:
        if node.op == "/" and not any(arg.args for arg in node.args):
            return "/".join(map(self.value, node.args))
        return self.value(node)

    def _product(self, factors: tuple[Node, ...]) -> str:
        text = self._bracketed(factors[0], factors[0].op == "+")
        for factor in factors[1:]:
            part = self._bracketed(factor, factor.op in ("+", "neg"))
            is_call = factor.op in FUNCTIONS or factor.op in ("log", "mod", "min", "max")
            gap = r"\," if is_call else " "
            text += (r" \cdot " if part[0].isdigit() or part.startswith(r"\frac") else gap) + part
        return text

    def _call(self, op: str, args: tuple[Node, ...]) -> str:
        inside = ", ".join(map(self.value, args[:1] if op == "log" else args))
        if op in _FENCES:
            return rf"\left{_FENCES[op][0]}{inside}\right{_FENCES[op][1]}"
        if op in ("sqrt", "cbrt"):
            return f"{FUNCTIONS[op].latex}{{{inside}}}"
        if op == "log":
            name = rf"\log_{{{self.value(args[1])}}}"
        else:
            name = FUNCTIONS[op].latex if op in FUNCTIONS else rf"\operatorname{{{op}}}"
        tall = "\\frac" in inside or "^" in inside or "\\begin" in inside
        return rf"{name}\left({inside}\right)" if tall else f"{name}({inside})"

    def _condition(self, node: Node) -> str:
        if node.op in _RELATIONS:
            return f" {_RELATIONS[node.op]} ".join(map(self.value, node.args))
        left, right = node.args[0], node.args[-1]
        chained = left.op in _RELATIONS and right.op in _RELATIONS and left.args[1] == right.args[0]
        if node.op == "and" and chained:
            return f"{self._print(left)} {_RELATIONS[right.op]} {self.value(right.args[1])}"
        parts = [
            rf"\left({self._print(arg)}\right)" if arg.op in ("and", "or") else self._print(arg)
            for arg in node.args
        ]
        word = rf"\ \mathrm{{{node.op}}}\ "
        return word + parts[0] if node.op == "not" else word.join(parts)

    def _cases(self, node: Node) -> str:
        pairs, rest = branches(node)
        rows = [(self._print(condition), self.value(value)) for condition, value in pairs]
        last = [self.value(rest)] if rest else []
        if self.one_line:
            parts = [rf"{value}\ \mathrm{{if}}\ {condition}" for condition, value in rows]
            parts += [rf"\mathrm{{else}}\ {value}" for value in last]
            return r"\left\{" + r",\ ".join(parts) + r"\right\}"
        lines = [f"{value} & {condition}" for condition, value in rows]
        lines += [rf"{value} & \text{{otherwise}}" for value in last]
        return r"\begin{cases} " + r" \\ ".join(lines) + r" \end{cases}"
