"""A table of variations as it is drawn, for any medium: three rows, for x, h′ and h.

    x      −∞        1 − √2          1           1 + √2         ∞      a column at each place,
    h′          +      0      −      ‖      −      0       +           and a band between two
    h      −∞   ↗   2 − 2√2   ↘   −∞ ‖ ∞    ↘   2 + 2√2    ↗    ∞

In the row of h, a `level` runs from 0 at the bottom to 1 at the top.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple

from monocore.analysis.intervals.records import PointKind
from monocore.analysis.intervals.words import VERBS
from monocore.exact.table.labels import Typeset

_SIGNS = {1: "+", -1: "−", 0: "0", None: "?"}
_KINDS = {
    "maximum": "a local maximum",
    "minimum": "a local minimum",
    "stationary": "a stationary point",
    "sharp": "a point with no derivative",
    "jump": "a jump",
    "pole": "a pole",
    "hole": "a hole",
}


class TableColumn(NamedTuple):
    """A place. In the row of h it has one `value`, or a double bar with a limit on each side.

    A number is None where there is none, or it is not known.
    """

    x: float
    place: Typeset
    kind: PointKind | None  # None at the border of an undecided part
    mark: Literal["0", "‖", ""]  # in the row of h′
    has_bar: bool
    value: Typeset | None = None  # at ±∞, the limit
    left: Typeset | None = None
    right: Typeset | None = None


class TableBand(NamedTuple):
    """What lies between two columns. Its arrow runs from one level to the other."""

    start: float
    stop: float
    sign: int | None  # None if it is undecided or abridged, or is a gap
    is_gap: bool = False  # h has no values there, and the band is hatched
    first_level: float = 0.5
    last_level: float = 0.5
    is_abridged: bool = False  # it has turns or steps that the table leaves out

    @property
    def symbol(self) -> str:
        """What stands in the row of h′, unless it is a gap."""
        return "..." if self.is_abridged else _SIGNS[self.sign]


@dataclass(frozen=True)
class TableLayout:
    variable: Typeset
    name: str  # of the function: one letter
    columns: tuple[TableColumn, ...]
    bands: tuple[TableBand, ...]  # one fewer than columns
    derivative: Typeset | None  # the right side of h′(x) = …
    remarks: tuple[Typeset, ...]  # sentences that have to go with it

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(remark.text for remark in self.remarks)

    def levels_at(self, position: int) -> tuple[float, float]:
        """The levels on the left and on the right of a column. Without a bar they are the same."""
        before = self.bands[position - 1] if position else None
        after = self.bands[position] if position < len(self.bands) else None
        left = before.last_level if before and before.sign is not None else None
        right = after.first_level if after and after.sign is not None else None
        known = [level for level in (left, right) if level is not None] or [0.5]
        return known[0], known[-1]

    @property
    def spoken(self) -> list[str]:
        """A sentence for each column and each band, from left to right, for a screen reader."""
        sentences = [self._spoken_column(self.columns[0])]
        for band, (start, stop) in zip(self.bands, pairwise(self.columns), strict=True):
            sentences += [self._spoken_band(band, start, stop), self._spoken_column(stop)]
        return sentences

    def _spoken_band(self, band: TableBand, start: TableColumn, stop: TableColumn) -> str:
        where = f"From {start.place.text} to {stop.place.text}"
        if band.is_gap:
            return f"{where}, {self.name} is not defined."
        if band.is_abridged:
            return f"{where}, there are more turns or steps, which the table leaves out."
        if band.sign is None:
            return f"{where}, it is not known whether {self.name} rises or falls."
        sign = {1: "positive", -1: "negative", 0: "0"}[band.sign]
        return f"{where}, the derivative is {sign} and {self.name} {VERBS[band.sign]}."

    def _spoken_column(self, column: TableColumn) -> str:
        is_infinite = "∞" in column.place.text
        facts = [f"there is {_KINDS[column.kind]}"] if column.kind in _KINDS else []
        if column.value:
            facts.append(f"{self.name} {'tends to' if is_infinite else 'is'} {column.value.text}")
        for limit, side in ((column.left, "left"), (column.right, "right")):
            if limit:
                facts.append(f"{self.name} tends to {limit.text} from the {side}")
        where = f"{'Toward' if is_infinite else 'At'} {self.variable.text} = {column.place.text}"
        return f"{where}, {', and '.join(facts)}." if facts else f"{where}."


def with_levels(bands: Sequence[TableBand], columns: Sequence[TableColumn]) -> Iterator[TableBand]:
    """The bands with the heights of their arrows.

    Each climb goes from the bottom to the top in equal steps, and each descent back.
    """
    for run in _runs(bands, columns):
        moving = [band for band in run if band.sign]
        if not moving:
            yield from run
            continue
        level = 0.0 if moving[0].sign == 1 else 1.0
        for band in run:
            last = level + (band.sign or 0) / len(moving)
            yield band._replace(first_level=round(level, 6), last_level=round(last, 6))
            level = last


def _runs(bands: Sequence[TableBand], columns: Sequence[TableColumn]) -> Iterator[list[TableBand]]:
    """The neighbours over which the function goes one way or stays, with no break."""
    run: list[TableBand] = []
    for band, start in zip(bands, columns, strict=False):
        turns = bool(band.sign) and any(other.sign == -(band.sign or 0) for other in run)
        if run and (start.has_bar or turns or None in (band.sign, run[-1].sign)):
            yield run
            run = []
        run.append(band)
    if run:
        yield run
