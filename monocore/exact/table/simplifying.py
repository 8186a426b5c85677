"""The shortest way to write an exact place or value."""

from collections.abc import Iterator

import sympy as sp


def shortest(form: sp.Expr) -> sp.Expr:
    """The same, simplified. It has no root in a divisor if that is no longer."""
    if form.is_Atom:
        return form
    expanded = sp.expand(sp.radsimp(form))
    if expanded.is_Atom:
        return expanded
    forms = [expanded, form, sp.together(expanded), sp.simplify(expanded)]
    if form.has(sp.sinh, sp.cosh, sp.tanh):
        forms.append(sp.expand(sp.radsimp(form.rewrite(sp.exp))))
    if form.free_symbols:
        forms += [*_linear_in_its_root(form), *_with_one_power(form)]
    return min((form for form in forms if not form.has(sp.I)), key=_length)


def _linear_in_its_root(form: sp.Expr) -> Iterator[sp.Expr]:
    """The form as p + q√r, if it is a fraction with that one root in it."""
    roots = {p for p in form.atoms(sp.Pow) if p.exp.is_Rational and p.exp.q == 2}
    if len({root.base for root in roots}) != 1:
        return
    letter, square = sp.Dummy(), min(roots, key=str).base
    fraction = form.xreplace({root: letter**root.exp.p for root in roots})
    if not (fraction.is_rational_function() and square.is_rational_function()):
        return
    top, bottom = sp.fraction(sp.together(fraction))
    conjugate = bottom.subs(letter, -letter)
    top, bottom = (sp.expand(part * conjugate).subs(letter**2, square) for part in (top, bottom))
    top, bottom = (sp.rem(part, letter**2 - square, letter) for part in (top, bottom))
    plain, weight = (sp.factor(top.coeff(letter, n) / bottom) for n in (0, 1))
    yield plain + weight * sp.sqrt(square)


def _with_one_power(form: sp.Expr) -> Iterator[sp.Expr]:
    """A sum of two exponentials as a multiple of each, with u^c for exp(c ln u)."""
    weight, total = form.as_independent(sp.exp, as_Add=False)
    if total.is_Add and len(total.args) == 2 and all(term.has(sp.exp) for term in total.args):
        for first, second in (total.args, total.args[::-1]):
            own, power = first.as_independent(sp.exp, as_Add=False)
            multiple = sp.factor(weight * own * (1 + sp.simplify(second / first)))
            yield multiple * power.replace(sp.exp, _as_a_power)


def _as_a_power(exponent: sp.Expr) -> sp.Expr:
    for logarithm in exponent.atoms(sp.log):
        if not (rest := exponent / logarithm).has(sp.log):
            base = logarithm.args[0]
            return (1 / base) ** -rest if rest.could_extract_minus_sign() else base**rest
    return sp.exp(exponent)


def _length(form: sp.Expr) -> int:
    return len(str(form).replace(" ", "").replace("sqrt", "")) + 2 * str(form).count("/")
