"""Stretches of rows of every length, and how steeply the data fall in each."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from monocore.core.arrays import Array, Index, Mask, expand

_GROWTH, _STEPS = 1.3, 6  # each length is so much more than the last, and moves in so many steps


@dataclass(frozen=True, eq=False)
class Windows:
    first: Index
    stop: Index
    weights: Any  # sparse, a row for each window: minus the distance of each x from their mean
    squares: Any  # of the weights, in single precision, which is enough to simulate with

    @classmethod
    def over(cls, x: Array, shortest: int) -> "Windows":
        """Rows with one x are never parted."""
        from scipy.sparse import csr_array

        count = len(x)
        lengths = np.geomspace(
            shortest, count, 1 + round(np.log(count / shortest) / np.log(_GROWTH))
        )
        ends = []
        for length in lengths.round().astype(np.intp):
            number = 1 + int(np.ceil((count - length) / max(1, length / _STEPS)))
            starts = np.linspace(0, count - length, number).round().astype(np.intp)
            ends.append(
                [x.searchsorted(x[starts]), x.searchsorted(x[starts + length - 1], "right")]
            )
        first, stop = np.divmod(np.unique(np.hstack(ends).T @ [count + 1, 1]), count + 1)
        first, stop = (end[x[first] < x[stop - 1]] for end in (first, stop))
        window, offset = expand(stop - first)
        rows = first[window] + offset
        places = (x[rows] - x[first[window]]) / (x[stop - 1] - x[first])[window]
        weights = (np.bincount(window, places) / (stop - first))[window] - places
        layout = rows, np.append(0, (stop - first).cumsum())
        shape = len(first), count
        plain, squared = (
            csr_array((w, *layout), shape) for w in (weights, (weights**2).astype("f4"))
        )
        return cls(first, stop, plain, squared)

    @cached_property
    def _single(self) -> Any:
        return self.weights.astype("f4")

    def scores(self, y: Array, variances: Array) -> Array:
        """Minus each least-squares slope, in standard errors. y has a column for each sample."""
        return ((self.weights if y.dtype == float else self._single) @ y) / np.sqrt(
            self.squares @ variances
        )

    def stretches(self, x: Array, chosen: Mask) -> tuple[tuple[float, float], ...]:
        """Where the chosen ones lie, leaving out each that holds a shorter one of them."""
        first, stop = self.first[chosen], self.stop[chosen]
        holds = (first[:, None] <= first) & (stop <= stop[:, None])
        least = holds.sum(axis=1) == 1
        found: list[tuple[float, float]] = []
        for start, end in zip(x[first[least]].tolist(), x[stop[least] - 1].tolist(), strict=True):
            start = found.pop()[0] if found and start <= found[-1][1] else start
            found.append((start, end))
        return tuple(found)
