"""A SymPy expression as the tree that a textbook would print: (x − 1)/(2√x), and 1 − √2."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import reduce

import sympy as sp

from monocore.exact.sympy_writer import NoClosedFormError, T
from monocore.formula.reading.from_sympy import from_sympy
from monocore.formula.tree import VARIABLE, E, Node, apply, joined, number, parameter, substitute

_MOST_DIGITS = 10


@dataclass(frozen=True)
class TextbookWriter:
    letters: Mapping[sp.Symbol, str]  # the parameters' names
    decimals: bool = False  # 0.3 for 3/10, as the formula was typed

    def tree(self, expression: sp.Expr) -> Node:
        if expression == T:
            return VARIABLE
        if expression.is_Symbol:
            return parameter(self.letters[expression])
        if expression.is_Add:
            return self._sum(expression)
        if expression.is_Rational or expression.is_Mul or _is_power(expression):
            return self._product(expression)
        if isinstance(expression, sp.Piecewise):
            parts = [part for value, condition in expression.args for part in (condition, value)]
            return apply("cases", *(self.tree(part) for part in parts if part is not sp.true))
        if isinstance(expression, sp.Rel):
            return apply(expression.rel_op, self.tree(expression.lhs), self.tree(expression.rhs))
        if isinstance(expression, sp.And | sp.Or):
            return self._logic(expression)
        return self._call(expression)

    def _call(self, expression: sp.Expr) -> Node:
        if not (expression.is_Function or expression.is_NumberSymbol):
            raise NoClosedFormError
        slots = sp.symbols(f"u_:{len(expression.args)}")
        bare = expression.func(*slots) if slots else expression
        filled = zip(slots, expression.args, strict=True)
        values = {parameter(slot.name): self.tree(arg) for slot, arg in filled}
        return substitute(from_sympy(bare, constant=True).tree, values)

    def _logic(self, condition: sp.And | sp.Or) -> Node:
        parts = sorted(map(self.tree, condition.args), key=lambda part: part.op.startswith("<"))
        if isinstance(condition, sp.Or):
            return reduce(lambda left, right: apply("or", left, right), reversed(parts))
        if [part.op[0] for part in parts] == [">", "<"] and parts[0].args[0] == parts[1].args[0]:
            turned = parts[0].op.replace(">", "<")  # so that it reads 0 < x < 1
            parts[0] = apply(turned, *reversed(parts[0].args))
        return reduce(lambda left, right: apply("and", left, right), parts)

    def _sum(self, total: sp.Add) -> Node:
        """The sum by falling powers, but a short one begins with a positive term."""
        terms = total.as_ordered_terms()
        is_polynomial = total.has(T) and total.is_polynomial(T)
        is_short = len(terms) == 2 or (
            total.has(T) and not (is_polynomial and sp.degree(total, T) > 1)
        )
        if is_polynomial:
            terms.sort(key=lambda term: -sp.degree(term, T))
        elif total.is_number:
            terms.sort(key=lambda term: not term.is_Rational)
        if (is_short or total.is_number) and terms[0].could_extract_minus_sign():
            terms.sort(key=lambda term: term.could_extract_minus_sign())
        return apply("+", *map(self.tree, terms))

    def _product(self, product: sp.Expr) -> Node:
        weight, rest = product.as_coeff_Mul()
        above: list[Node] = []
        below: list[Node] = []
        if self.decimals and (digits := _decimal(abs(weight))):
            above.append(number(digits))
        else:
            above += [number(abs(weight.p))] * (abs(weight.p) != 1)
            below += [number(weight.q)] * (weight.q != 1)
        for factor in sorted(sp.Mul.make_args(rest), key=_rank) if rest != 1 else ():
            base, exponent = factor.as_base_exp()
            # e^(−x) stays as it is, and so does a lone e^(−2), but 4e^(−2) is 4/e².
            stays = exponent.has(T) or (base == sp.E and not exponent.is_Rational)
            if exponent.could_extract_minus_sign() and not stays:
                below.append(self._power(base, -exponent))
            else:
                above.append(self._power(base, exponent))
        top, bottom = (joined("*", _under_one_root(factors)) for factors in (above, below))
        size = apply("/", top, bottom) if below else top
        return apply("neg", size) if weight < 0 else size

    def _power(self, base: sp.Expr, exponent: sp.Expr) -> Node:
        own = E if base == sp.E else self.tree(base)
        if exponent == 1:
            return own
        if exponent == sp.S.Half:
            return apply("sqrt", own)
        if exponent == sp.Rational(1, 3) and not base.has(T):
            return apply("cbrt", own)
        if base.is_Integer and exponent.is_Rational and exponent.q == 3:
            return apply("cbrt", self.tree(base**exponent.p))
        return apply("^", own, self.tree(exponent))


def _under_one_root(factors: list[Node]) -> list[Node]:
    """The factors with their roots joined, since SymPy takes √(3a) and ∛20 apart."""
    cubes = [f for f in factors if f.op == "cbrt" and f.args[0].whole is not None]
    if len(cubes) == 2:
        both = apply("cbrt", cubes[0].args[0] * cubes[1].args[0])
        factors = [both if f == cubes[0] else f for f in factors if f != cubes[1]]
    roots = [factor for factor in factors if factor.op == "sqrt" and not factor.varies]
    if len(roots) != 2 or roots[0].args[0].whole is None:
        return factors
    whole, other = (root.args[0] for root in roots)
    inside = -(whole * -other) if other.op == "neg" else apply("*", whole, other)
    return [apply("sqrt", inside) if f == roots[1] else f for f in factors if f != roots[0]]


def _is_power(expression: sp.Expr) -> bool:
    return bool(expression.is_Pow or isinstance(expression, sp.exp))


def _decimal(fraction: sp.Rational) -> str | None:
    """Its digits, if they end soon. None for a short whole number, too."""
    digits = (Decimal(fraction.p) / Decimal(fraction.q)).normalize()
    is_short = len(digits.as_tuple().digits) <= _MOST_DIGITS and Fraction(digits) == fraction
    is_whole = fraction.q == 1 and fraction.p < 10**_MOST_DIGITS
    return f"{digits:g}".replace("e+", "e") if is_short and not is_whole else None


def _rank(factor: sp.Expr) -> tuple[int, float, str]:
    """Where it stands in a product: 2√3 π a x² (x + 1)(x − 3) √(x + 2) e^x ln x."""
    base, exponent = factor.as_base_exp()
    if base == sp.E:
        return 6, 0, ""
    if exponent.has(T):
        return 6, 1, str(base)
    if base.is_Atom:
        order = [base.is_Rational, base.is_number, base != T, True]
        return order.index(True), 0, str(base)
    if not base.is_Add:
        return 7, isinstance(base, sp.cos), str(base)
    if not exponent.is_Integer:
        return 5, 0, str(base)
    is_linear = base.free_symbols == {T} and base.is_polynomial(T) and sp.degree(base, T) == 1
    root = float(-base.subs(T, 0) / base.diff(T)) if is_linear else float("inf")
    return 4, root, str(base)
