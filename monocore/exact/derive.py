"""Exact indices, level by level.

Both indices add up over the levels x of h. Let A be the set where h > x. Rearranging moves it to
the right end, past the point G(x). The level gives I twice the length of A left of G(x), and L
the distance by which the points of A move, in total. So only h's own pieces need inverting.
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import sympy as sp

from monocore.exact.monotone_pieces import NoClosedFormError, Stretch, T, Witness

X = sp.Symbol("x", real=True)


@dataclass(frozen=True)
class _Piece:
    stretch: Stretch
    first: Any  # the limits of h at its two ends
    last: Any


@dataclass(frozen=True)
class _Band:
    """Levels between two of the values at which pieces end."""

    low: Any
    high: Any
    above: list[tuple[Any, Any]]  # the intervals where h > X
    border: Any  # G(X), as a position


class Derivation:
    def __init__(self, stretches: list[Stretch], witness: Witness) -> None:
        self.witness = witness
        self.start, self.stop = stretches[0].start, stretches[-1].stop
        self.pieces = [
            _Piece(s, _limit(s.expression, s.start, "+"), _limit(s.expression, s.stop, "-"))
            for s in stretches
        ]
        self.levels = witness.ordered([x for p in self.pieces for x in (p.first, p.last)])
        self.bands = [self._band(low, high) for low, high in pairwise(self.levels)]

    def second_index(self) -> Any:
        total = sp.S.Zero
        for band in self.bands:
            moved = self.stop**2 - band.border**2 - sum(v**2 - u**2 for u, v in band.above)
            total += _integral(moved / 2, band.low, band.high)
        return self._tidy(total)

    def first_index(self) -> Any:
        total = sp.S.Zero
        for band in self.bands:
            ends = {end for interval in band.above for end in interval}
            gaps = [sp.expand(end - band.border) for end in ends]
            crossings = [x for gap in gaps for x in self.witness.roots(gap, X, band.low, band.high)]
            for low, high in pairwise(self.witness.ordered([band.low, *crossings, band.high])):
                level = _between(low, high)
                left = sum(
                    self._earlier(v, band.border, level) - self._earlier(u, band.border, level)
                    for u, v in band.above
                )
                total += 2 * _integral(left, low, high)
        return self._tidy(total)

    def rearrangement(self) -> Any:
        """I_h as a Piecewise expression in T."""
        parts, position = [], self.start
        for band in self.bands:
            begin, end = (
                _limit(band.border, band.low, "+", X),
                _limit(band.border, band.high, "-", X),
            )
            if self.witness.compare(begin, position) > 0:
                parts.append((band.low, begin))
            if self.witness.compare(end, begin) > 0:
                level = _between(band.low, band.high)
                value = self._inverse(band.border, X, T, band.border.subs(X, level), level)
                parts.append((self._tidy(value), end))
            position = end
        if self.witness.compare(self.stop, position) > 0:
            parts.append((self.levels[-1], self.stop))
        branches = [(value, sp.Le(T, self._tidy(end), evaluate=False)) for value, end in parts[:-1]]
        return sp.Piecewise(*branches, (parts[-1][0], True))

    def _tidy(self, expression: Any) -> Any:
        if not expression.free_symbols - {T}:
            simple = sp.simplify(expression)
            return min(simple, sp.expand(simple), key=sp.count_ops)
        # Factors are written so that they are positive here: 1 - 2α rather than 2α - 1.
        tidy = []
        for factor in sp.Mul.make_args(sp.factor(expression)):
            base, power = factor.as_base_exp()
            if base.is_Add and self.witness.number(base.subs(T, self.stop)) < 0:
                base = -base
                tidy.append((-1) ** power)
            tidy.append(sp.collect(base, T) ** power)
        return sp.Mul(*tidy)

    def _earlier(self, x: Any, y: Any, level: Any) -> Any:
        return x if self.witness.sign(sp.expand(x - y).subs(X, level)) <= 0 else y

    def _band(self, low: Any, high: Any) -> _Band:
        level, above = _between(low, high), []
        for piece in self.pieces:
            stretch = piece.stretch
            starts_above = self.witness.compare(piece.first, high) >= 0
            ends_above = self.witness.compare(piece.last, high) >= 0
            if starts_above and ends_above:
                above.append((stretch.start, stretch.stop))
            elif starts_above or ends_above:
                crossing = self._crossing(stretch, level)
                above.append(
                    (stretch.start, crossing) if starts_above else (crossing, stretch.stop)
                )
        return _Band(low, high, above, sp.expand(self.stop - sum(v - u for u, v in above)))

    def _crossing(self, stretch: Stretch, level: Any) -> Any:
        """Where the piece takes the value X, on the branch that is right at this level."""
        candidates = sp.solve(stretch.expression - X, T)
        period = (
            sp.periodicity(stretch.expression, T)
            if stretch.expression.has(sp.sin, sp.cos, sp.tan)
            else None
        )
        for candidate in candidates:
            place = self.witness.number(candidate.subs(X, level))
            if not place.is_real:
                continue
            shift = (
                sp.ceiling(self.witness.number((stretch.start - place) / period)) * period
                if period
                else 0
            )
            if (
                self.witness.number(stretch.start)
                < sp.N(place + shift)
                < self.witness.number(stretch.stop)
            ):
                return candidate + shift
        raise NoClosedFormError

    def _inverse(self, expression: Any, unknown: Any, value: Any, at: Any, expected: Any) -> Any:
        for candidate in sp.solve(expression - value, unknown):
            if abs(self.witness.number(candidate.subs(value, at) - expected)) < 1e-25:
                return candidate
        raise NoClosedFormError


def valid_range(witness: Witness, symbol: Any) -> tuple[Any, Any]:
    """The open interval around the parameter's value on which no comparison changes."""
    value, low, high = witness.values[symbol], -sp.oo, sp.oo
    for expression in witness.decided:
        for part in sp.fraction(expression):
            if not part.is_polynomial(symbol):
                raise NoClosedFormError
            for root in sp.roots(part, symbol, strict=True) if part.has(symbol) else ():
                if witness.number(root).is_real:
                    low, high = (max(low, root), high) if root < value else (low, min(high, root))
    return low, high


def _between(low: Any, high: Any) -> Any:
    if low.is_infinite or high.is_infinite:
        return (
            sp.S.Zero
            if low.is_infinite and high.is_infinite
            else high - 1
            if low.is_infinite
            else low + 1
        )
    return (low + high) / 2


def _limit(expression: Any, point: Any, side: str, variable: Any = T) -> Any:
    value = expression.subs(variable, point)
    if value.has(sp.nan, sp.zoo, sp.oo, -sp.oo):
        return sp.limit(expression, variable, point, side)
    return sp.cancel(value) if value.free_symbols else value


def _integral(expression: Any, low: Any, high: Any) -> Any:
    expression = sp.expand(expression)
    if expression.is_polynomial(X) and low.is_finite is not False and high.is_finite is not False:
        primitive = sp.Poly(expression, X).integrate().as_expr()
        return primitive.subs(X, high) - primitive.subs(X, low)
    primitive = sp.integrate(expression, X)
    if primitive.has(sp.Integral):
        raise NoClosedFormError
    return _limit(primitive, high, "-", X) - _limit(primitive, low, "+", X)
