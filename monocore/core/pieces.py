"""A piecewise-linear function that may jump."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from monocore.core.arrays import Array, Index, Mask, running_total


@dataclass(frozen=True, eq=False)
class Pieces:
    """Lines laid side by side from position 0, each from its `start` value to its `end` value.

    Widths are stored rather than positions: next to a pole a piece can be narrower than the
    spacing of floats at the place to which rearranging moves it.
    """

    width: Array
    start: Array
    end: Array

    def __getitem__(self, chosen: Mask | slice) -> "Pieces":
        return Pieces(self.width[chosen], self.start[chosen], self.end[chosen])

    def __neg__(self) -> "Pieces":
        return Pieces(self.width, -self.start, -self.end)

    def turned(self) -> "Pieces":
        """The graph turned by half a circle, which has the same indices."""
        return Pieces(self.width[::-1], -self.end[::-1], -self.start[::-1])

    @cached_property
    def knots(self) -> Array:
        return running_total(self.width)

    @cached_property
    def mean(self) -> Array:
        return self.start / 2 + self.end / 2

    @cached_property
    def areas(self) -> Array:
        """The integral up to each knot."""
        return running_total(self.width * self.mean)

    def moment(self, position: float, level: float) -> float:
        """The integral of (s - position) * (value - level)."""
        arm = self.knots[:-1] - position + self.width / 2
        tilt = self.width * (self.end - self.start) / 12
        return float((self.width * (arm * (self.mean - level) + tilt)).sum())

    def at(self, position: Array) -> Array:
        """Values, continuous from the left."""
        piece, fraction = self.locate(position)
        return self.start[piece] + fraction * (self.end[piece] - self.start[piece])

    def integral(self, position: Array) -> Array:
        piece, fraction = self.locate(position)
        mean = self.start[piece] + fraction / 2 * (self.end[piece] - self.start[piece])
        partial = self.areas[piece] + fraction * self.width[piece] * mean
        return np.where(position >= self.knots[-1], self.areas[-1], partial)

    def locate(self, position: Array) -> tuple[Index, Array]:
        """The piece under each position, and how far along it the position lies."""
        piece = self.knots[1:-1].searchsorted(position)
        return piece, np.clip((position - self.knots[piece]) / self.width[piece], 0, 1)
