"""The result of an analysis: both indices, their errors, and the four curves."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from monocore.core import kernel
from monocore.core.arrays import Array, Mask
from monocore.core.formatting import format_date, format_place, format_stretch, format_value
from monocore.core.pieces import Pieces
from monocore.errors import MonocoreError

Stretch = tuple[float, float]


@dataclass(frozen=True, eq=False)
class Shape:
    """A function as `offset + sign * pieces`. The sign is -1 when falling counts as in order."""

    edges: Array
    pieces: Pieces
    in_place: Mask  # the pieces that rearranging does not move
    find_falls: Callable[[], list[Stretch]]
    offset: float = 0.0
    sign: float = 1.0
    exact: Callable[[Array], Array] | None = None  # the function that the pieces were fitted to
    unbounded: bool = False
    known_rearrangement: Pieces | None = None

    @cached_property
    def rearranged(self) -> Pieces:
        if self.in_place.all():
            return self.pieces
        with np.errstate(all="ignore"):
            return self.known_rearrangement or kernel.rearrange(self.pieces)

    def values(self, t: Array) -> Array:
        fitted = self.pieces.at(t - self.edges[0])
        if self.exact is None:
            return fitted
        exact = self.exact(t.ravel()).reshape(t.shape)
        return np.where(np.isnan(exact), fitted, exact)

    def sorted_values(self, t: Array) -> Array:
        position = t - self.edges[0]
        fitted = self.rearranged.at(position)
        if self.exact is None:
            return fitted
        # Where nothing moves, the function itself is better than its fit, except on a jump.
        piece, fraction = self.pieces.locate(position)
        exact = self.values(t)
        rise = np.abs(self.pieces.end - self.pieces.start)[piece]
        agree = (np.abs(exact - fitted) <= rise) | ((fraction > 1e-3) & (fraction < 0.999))
        return np.where(self.in_place[piece] & agree, exact, fitted)


@dataclass(frozen=True, eq=False, repr=False)
class Analysis:
    """How far a function is from being non-decreasing on `domain`.

    `I_error` and `L_error` bound the absolute errors, given that no feature slipped between the
    samples. `converged` is False if the work limit or rounding kept them above the usual
    tolerance; `notices` then says so, and also tells how ambiguous input was read.
    """

    I: float
    L: float
    I_error: float
    L_error: float
    domain: Stretch
    converged: bool
    notices: tuple[str, ...]
    _shape: Shape
    _variable: str = "t"
    _dated: bool = False  # positions are days since 1970

    @property
    def decreasing(self) -> bool:
        """Whether the indices measure the distance from non-increasing instead."""
        return self._shape.sign < 0

    def h(self, t: ArrayLike) -> Any:
        return self._curve(t, self._shape.values, integrated=False)

    def rearrangement(self, t: ArrayLike) -> Any:
        return self._curve(t, self._shape.sorted_values, integrated=False)

    def H(self, t: ArrayLike) -> Any:
        """The integral of h from the start of the domain."""
        pieces = self._shape.pieces
        return self._curve(t, lambda t: pieces.integral(self._position(t)), integrated=True)

    def C(self, t: ArrayLike) -> Any:
        """The integral of the rearrangement: the convex rearrangement of H."""
        pieces = self._shape.rearranged
        return self._curve(t, lambda t: pieces.integral(self._position(t)), integrated=True)

    @cached_property
    def share(self) -> float:
        """L(h) / (L(h) + L(-h)): 0 if h rises, 1 if it falls, NaN if it is constant."""
        pieces = self._shape.pieces
        with np.errstate(all="ignore"):
            level = pieces.areas[-1] / pieces.knots[-1]
            opposite = self.L + 2 * pieces.moment(pieces.knots[-1] / 2, level)
        if self.L == 0:
            return 0.0 if self.L_error < opposite and np.ptp(pieces.mean) > 0 else math.nan
        return self.L / (self.L + max(opposite, 0.0))

    @cached_property
    def falls(self) -> tuple[Stretch, ...]:
        """Where h goes the wrong way, as (start, stop). A jump has start == stop."""
        with np.errstate(all="ignore"):
            return tuple(self._shape.find_falls()) if self.I > 0 else ()

    @property
    def verdict(self) -> str:
        if self.I == 0:
            verdict = "Non-increasing" if self.decreasing else "Non-decreasing"
            return verdict if self.converged else f"{verdict}, as far as rounding lets one see"
        verb = "Rises" if self.decreasing else "Falls"
        if len(self.falls) > 3:
            longest = max(stop - start for start, stop in self.falls)
            example = next(fall for fall in self.falls if fall[1] - fall[0] >= 0.999 * longest)
            count = f"{len(self.falls):,}" if self.converged and len(self.falls) < 1000 else "many"
            return f"{verb} in {count} places, such as {self._describe(example)}"
        places = [self._describe(fall) for fall in self.falls]
        if len(places) > 1:
            places[-2:] = [" and ".join(places[-2:])]
        return f"{verb} {', '.join(places) or 'somewhere'}"

    def _describe(self, fall: Stretch) -> str:
        start, stop = fall
        if self._dated:
            first, last = format_date(start), format_date(stop)
            return f"on [{first}, {last}]" if start < stop else f"at {first}"
        if start < stop:
            return f"on {format_stretch(start, stop)}"
        scale = min(self.domain[1] - self.domain[0], abs(start) or math.inf)
        return f"at {self._variable} = {format_place(start, scale)}"

    def __repr__(self) -> str:
        a, b = (format_place(end, self.domain[1] - self.domain[0], 6) for end in self.domain)
        lines = [
            f"I = {format_value(self.I, self.I_error)}  (error at most {self.I_error:.1e})",
            f"L = {format_value(self.L, self.L_error)}  (error at most {self.L_error:.1e})",
            f"Interval [{a}, {b}]. {self.verdict}.",
        ]
        return "\n".join(lines if self.converged else [*lines, self.notices[-1]])

    def _position(self, t: Array) -> Array:
        # Pieces too narrow to move a position still belong to the integral up to the far end.
        return np.where(t >= self.domain[1], np.inf, t - self.domain[0])

    def _curve(self, t: ArrayLike, curve: Callable[[Array], Array], *, integrated: bool) -> Any:
        a, b = self.domain
        t = np.asarray(t, dtype=float)
        slack = 1e-12 * max(abs(a), abs(b))
        if ((t < a - slack) | (t > b + slack)).any():
            raise MonocoreError(f"t must lie in the analysed interval {format_stretch(a, b)}.")
        t = np.clip(t, a, b)
        if t.size == 0:
            return t
        with np.errstate(all="ignore"):
            values = self._shape.sign * curve(np.asarray(t))
        return (values + self._shape.offset * (t - a if integrated else 1))[()]


def shape_of(result: Analysis) -> Shape:
    """The pieces behind a result, for this package's own use."""
    return result._shape
