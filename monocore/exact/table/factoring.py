"""A derivative, factored as a textbook leaves it."""

import math
from collections.abc import Collection, Iterator, Sequence

import sympy as sp
from sympy.simplify.fu import TR8

from monocore.exact.sympy_writer import NoClosedFormError, SympyWriter, T, unless_sympy_gives_up
from monocore.formula.tree import COMPARISONS, Node, branches, extreme_as_cases

SlopeBranch = tuple[sp.Expr, sp.Expr]  # a value, and its condition
_LOGIC = {"and": sp.And, "or": sp.Or, "not": sp.Not}
_SQUARES = ((sp.sin, sp.cos, 1, -1), (sp.cosh, sp.sinh, 1, 1))  # f² = a + b g²
_HARD = 20  # a product that is this difficult may be worse than the sum that it came from
_MOST_OPERATIONS = 150  # of a slope to which identities are applied


class SlopeWriter(SympyWriter):
    """Writes a slope with all its branches. A root of a negative number stands for the real one."""

    def write(self, node: Node) -> sp.Expr:
        if node.is_condition:
            return sp.Piecewise((1, self._condition(node)), (0, True))
        if node.op in ("min", "max"):  # so that the slope's own cases settle them
            return self.write(extreme_as_cases(node))
        if node.op != "cases":
            return super().write(node)
        pairs, rest = branches(node)
        pieces = [(self.write(value), self._condition(condition)) for condition, value in pairs]
        return sp.Piecewise(*pieces, *([(self.write(rest), True)] if rest else []))

    def _condition(self, node: Node) -> sp.Expr:
        if node.op in _LOGIC:
            return _LOGIC[node.op](*map(self._condition, node.args))
        if node.op not in COMPARISONS:
            raise NoClosedFormError
        return sp.Rel(*map(self.write, node.args), node.op)

    def operate(self, op: str, *args: sp.Expr) -> sp.Expr:
        if op == "cbrt":
            return self.power(args[0], sp.Rational(1, 3))
        if op == "abs":
            return sp.Abs(args[0], evaluate=False)
        if op == "sign":  # this way it has no value at a corner
            return args[0] / self.operate("abs", *args)
        return super().operate(op, *args)

    def power(self, x: sp.Expr, y: sp.Expr) -> sp.Expr:
        is_an_odd_root = y.is_Rational and y.q % 2 == 1
        if is_an_odd_root and x.is_Pow and x.exp.is_Integer:  # SymPy would take ∛(x²) for |x|^(2/3)
            return x.base ** (x.exp * y)
        return x**y


def for_positive_variable(slope: sp.Expr) -> sp.Expr:
    """The slope with x for |x|, and x^(3/2) for √(x³)."""
    positive = sp.Dummy(positive=True)
    is_affected = slope.has(sp.Abs(T)) or any(p.base.is_Pow for p in slope.atoms(sp.Pow))
    return slope.xreplace({T: positive}).xreplace({positive: T}) if is_affected else slope


def factored_slope(slope: sp.Expr, breaks: Collection[float], *, decimals: bool) -> sp.Expr:
    """Branch by branch. The `breaks` are the places at which there is no derivative."""
    folded = sp.piecewise_fold(slope)
    if not isinstance(folded, sp.Piecewise):
        return best_form(folded, decimals)
    pieces = [
        (best_form(value, decimals), _without(breaks, condition))
        for value, condition in _by_intervals(sp.piecewise_exclusive(folded, skip_nan=True).args)
        if not value.has(sp.nan, sp.zoo)
    ]
    return sp.Piecewise(*(p for p in pieces if p[1] is not sp.false), evaluate=False)


def _by_intervals(pieces: Sequence[SlopeBranch]) -> Sequence[SlopeBranch]:
    """The pieces from left to right, with intervals for conditions, if those are algebraic."""
    relations = {relation for _, condition in pieces for relation in condition.atoms(sp.Rel)}
    sides = [(r.lhs - r.rhs).replace(sp.Abs, sp.Id) for r in relations]
    if not all(side.free_symbols <= {T} and side.is_polynomial(T) for side in sides):
        return pieces
    with unless_sympy_gives_up():
        sets = [(value, condition.as_set()) for value, condition in pieces]
        if not any(own.has(sp.RootOf, sp.ConditionSet) for _, own in sets):
            ordered = sorted((pair for pair in sets if pair[1]), key=lambda pair: pair[1].inf)
            return [(value, own.as_relational(T)) for value, own in ordered]
    return pieces


def _without(breaks: Collection[float], condition: sp.Expr) -> sp.Expr:
    """The condition without its borders at breaks.

    It keeps a border only if that is a number, and plainly none of the breaks.
    """

    def narrowed(relation: sp.Rel) -> sp.Expr:
        if isinstance(relation, sp.Eq):
            return sp.false
        own = relation if relation.lhs.has(T) else relation.reversed
        is_plain = own.lhs == T and own.rhs.is_number
        is_smooth = is_plain and not any(math.isclose(x, own.rhs) for x in breaks)
        return own if is_smooth else own.strict

    return condition.replace(lambda part: isinstance(part, sp.Rel), narrowed)


def best_form(slope: sp.Expr, decimals: bool) -> sp.Expr:
    forms = [
        _arranged(factors_of(variant), decimals) for variant in dict.fromkeys(_variants(slope))
    ]
    # 2x²/|x| is 2|x|, which has a value at 0.
    forms += [_arranged(factors_of(slope / size) * size, decimals) for size in slope.atoms(sp.Abs)]
    best = min(forms, key=_difficulty)
    by_terms = sp.Add(*map(factors_of, sp.Add.make_args(slope)))
    if _only_exponentials_came_out(best) and _difficulty(by_terms) < _difficulty(best):
        return by_terms
    is_far_harder = _difficulty(best) > max(2 * _difficulty(by_terms), _HARD)
    return by_terms if is_far_harder else _with_tangents(best)


def _only_exponentials_came_out(product: sp.Expr) -> bool:
    varying = [factor for factor in sp.Mul.make_args(product) if factor.has(T)]
    others = [factor for factor in varying if not isinstance(factor, sp.exp)]
    return len(others) == 1 < len(varying) and others[0].is_Add


def _with_tangents(product: sp.Expr) -> sp.Expr:
    """The product with tan u for sin u/cos u, and cot u for its inverse."""
    parts = list(sp.Mul.make_args(product))
    for u in {call.args[0] for call in product.atoms(sp.sin)}:
        for top, bottom, quotient in ((sp.sin, sp.cos, sp.tan), (sp.cos, sp.sin, sp.cot)):
            if top(u) in parts and 1 / bottom(u) in parts:
                others = [part for part in parts if part not in (top(u), 1 / bottom(u))]
                return sp.Mul(*others, quotient(u), evaluate=False)
    return product


def _variants(slope: sp.Expr) -> Iterator[sp.Expr]:
    """The same under the identities that may help it to factor."""
    yield slope
    if sp.count_ops(slope) > _MOST_OPERATIONS:
        return
    yield slope.replace(_is_a_root_of_a_fraction, _with_squares_outside)
    in_sines = slope.replace(sp.tan, lambda u: sp.sin(u) / sp.cos(u))
    in_sines = in_sines.replace(sp.cot, lambda u: sp.cos(u) / sp.sin(u))
    in_sines = in_sines.replace(sp.sec, lambda u: 1 / sp.cos(u))
    in_sines = in_sines.replace(sp.csc, lambda u: 1 / sp.sin(u))
    for start in dict.fromkeys([in_sines, sp.expand_trig(in_sines)]):
        yield start
        yield TR8(start)  # from products of sines and cosines to sums
        for first, second, constant, weight in _SQUARES:
            if start.has(first) and start.has(second):
                top, bottom = sp.fraction(sp.together(start))
                for u in {call.args[0] for call in start.atoms(first)}:
                    f, g = first(u), second(u)
                    yield top.expand().subs(f**2, constant + weight * g**2) / bottom
                    yield top.expand().subs(g**2, (f**2 - constant) / weight) / bottom


def _is_a_root_of_a_fraction(part: sp.Expr) -> bool:
    is_a_root = part.is_Pow and part.exp.is_Rational and part.exp.q == 2
    return bool(is_a_root and part.base.has(T) and part.base.is_rational_function(T))


def _with_squares_outside(root: sp.Pow) -> sp.Expr:
    """√(u²v/w²) as |u|√v/|w|."""
    outside, inside = sp.S.One, sp.S.One
    for side, part in zip((1, -1), sp.fraction(sp.cancel(root.base)), strict=True):
        weight, powers = sp.sqf_list(part)
        outside *= sp.Abs(sp.Mul(*(base ** (n // 2) for base, n in powers)).expand()) ** side
        inside *= sp.Mul(weight, *(base ** (n % 2) for base, n in powers)).expand() ** side
    return root if outside == 1 else outside ** (2 * root.exp) * inside**root.exp


def _difficulty(form: sp.Expr) -> int:
    """How hard the form is to read.

    Many short factors are easier to read signs from than one long one.
    """
    factors = [factor.as_base_exp()[0] for factor in sp.Mul.make_args(form)]
    sums = [factor for factor in factors if factor.is_Add and factor.has(T)]
    mixed = sum(
        len({call for call in total.atoms(sp.Function) if call.has(T)}) > 1 for total in sums
    )
    return int(sp.count_ops(form) + sum(len(total.args) ** 2 - 4 for total in sums) + 4 * mixed)


def factors_of(expression: sp.Expr) -> sp.Expr:
    """The expression as a product.

    What stands within a function or under a root is left as it is.
    """
    once = _factored_once(expression).replace(_is_an_even_power_of_abs, _without_abs)
    # |u|² has become a polynomial, and a sum's common divisor may have left a number in it.
    return _factored_once(once)


def _is_an_even_power_of_abs(part: sp.Expr) -> bool:
    return bool(part.is_Pow and isinstance(part.base, sp.Abs) and part.exp.is_even)


def _without_abs(power: sp.Pow) -> sp.Expr:
    return power.base.args[0] ** power.exp


def _factored_once(expression: sp.Expr) -> sp.Expr:
    masked, masks = _masked(expression)
    product = sp.S.One
    for part in sp.Mul.make_args(sp.together(masked)):
        base, exponent = part.as_base_exp()
        if base.is_Add and exponent.is_Integer:
            product *= _factored_sum(base, masks) ** exponent
        else:
            product *= part
    return sp.powsimp(product.xreplace(masks), combine="exp")


def _factored_sum(total: sp.Add, masks: dict[sp.Expr, sp.Expr]) -> sp.Expr:
    # A mask that came out from under its root is a polynomial like any other.
    under_roots = {p: sp.Dummy() for p in total.atoms(sp.Pow) if _is_root_of(p, masks)}
    polynomials = {mask: own for mask, own in masks.items() if own.is_Add}
    total = total.xreplace(under_roots).xreplace(polynomials)
    back = {letter: root for root, letter in under_roots.items()}
    top, bottom = sp.fraction(sp.together(total))
    return (_by_polynomials(top) / _by_polynomials(bottom)).xreplace(back)


def _is_root_of(power: sp.Pow, masks: dict[sp.Expr, sp.Expr]) -> bool:
    return power.base in masks and not power.exp.is_Integer


def _by_polynomials(total: sp.Expr) -> sp.Expr:
    if not total.expand().free_symbols:
        return total.expand()
    if any(power.base == T and not power.exp.is_Integer for power in total.atoms(sp.Pow)):
        return sp.factor_terms(total.expand())  # 1 − x^(4/3) is clearer than its three factors
    weight, factors = sp.Poly(total).factor_list()
    return sp.Mul(weight, *(factor.as_expr() ** power for factor, power in factors))


def _masked(expression: sp.Expr) -> tuple[sp.Expr, dict[sp.Expr, sp.Expr]]:
    """The expression with a letter for each part that must stay whole, and what they stand for."""
    letters: dict[sp.Expr, sp.Expr] = {}

    def mask(part: sp.Expr) -> sp.Expr:
        if part.is_Function and (part.args[-1].has(sp.Add) or not isinstance(part, sp.exp)):
            return letters.setdefault(part, sp.Dummy())
        if part.is_Pow and not part.exp.is_Rational:  # x^(k − 1) has a factor in common with x^k
            whole, rest = part.exp.as_coeff_Add()
            times = rest.as_coeff_Mul()[0].p
            letter = letters.setdefault(part.base ** (rest / times), sp.Dummy())
            return letter**times * mask(part.base**whole)
        if part.is_Pow and not part.exp.is_Integer and not part.base.is_Atom:
            return letters.setdefault(part.base, sp.Dummy()) ** part.exp
        return part.func(*map(mask, part.args)) if part.args else part

    return mask(expression), {letter: part for part, letter in letters.items()}


def _arranged(product: sp.Expr, decimals: bool) -> sp.Expr:
    """The product, arranged for reading.

    A minus goes into a difference, and a fraction into a lone sum.
    """
    weight = sp.S.One
    factors: list[sp.Expr] = []
    for factor in sp.Mul.make_args(product):
        # SymPy multiplies a number into a sum wherever it can.
        own, rest = factor.primitive() if factor.is_Add else factor.as_coeff_Mul()
        if rest.is_Add and all(term.could_extract_minus_sign() for term in rest.args):
            own, rest = -own, -rest
        weight *= own
        factors += [rest] if rest != 1 else []
    if len(factors) == 1 and factors[0].is_Add and (decimals or not weight.is_Integer):
        return sp.expand_mul(weight * factors[0], deep=False)
    differences = [factor for factor in factors if _is_a_difference(factor)]
    if weight < 0 and differences:
        turned = differences[-1]
        weight, factors = -weight, [-factor if factor == turned else factor for factor in factors]
    return sp.Mul(*([weight] if weight != 1 else []), *factors, evaluate=False)


def _is_a_difference(factor: sp.Expr) -> bool:
    negative = [term for term in sp.Add.make_args(factor) if term.could_extract_minus_sign()]
    return bool(factor.is_Add and factor.has(T) and len(factor.args) == 2 and negative)
