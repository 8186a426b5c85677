"""A table of variations on a figure, with or without its answers."""

import textwrap
from dataclasses import dataclass
from typing import Literal

from monocore.exact.table.labels import Typeset
from monocore.exact.table.layout import TableBand, TableLayout
from monocore.figures.formats.tabular import to_csv

# In print, in em: the line of h′, the three rows, and a line of notes.
SLOPE_HEIGHT, ROW_HEIGHTS, NOTE_LINE = 3.8, (3.2, 2.2, 7.0), 1.3
_WORDS = {1: "rises", -1: "falls", 0: "constant", None: "undecided"}


@dataclass(frozen=True)
class DrawnTable:
    layout: TableLayout
    answers: bool = True  # without them it is a frame to fill in

    @property
    def heads(self) -> tuple[Typeset, Typeset, Typeset]:
        name = self.layout.name
        return self.layout.variable, Typeset(f"{name}′", f"{name}'"), Typeset(name, name)

    @property
    def slope(self) -> Typeset | None:
        """The line h′(x) = …, which on a worksheet stops at the sign."""
        right = self.layout.derivative if self.answers else Typeset("", "")
        if right is None:
            return None
        variable, head, _ = self.heads
        text = f"{head.text}({variable.text}) = {right.text}"
        return Typeset(text, f"{head.latex}({variable.latex}) = {right.latex}")

    @property
    def notes(self) -> str:
        return " ".join(self.layout.notes) if self.answers else ""

    def side_of_value(self, position: int) -> Literal["left", "center", "right"]:
        """Where a column's value stands, so that it keeps off the hatching of a gap."""
        bands = self.layout.bands
        gap_before = position > 0 and bands[position - 1].is_gap
        gap_after = position < len(bands) and bands[position].is_gap
        if gap_before == gap_after:
            return "center"
        return "right" if gap_before else "left"

    def note_lines(self, characters: int) -> list[str]:
        return textwrap.wrap(self.notes, characters)

    def height(self, characters: int) -> float:
        """Its height in print, in em, if a line has room for so many characters."""
        notes = len(self.note_lines(characters))
        return SLOPE_HEIGHT + sum(ROW_HEIGHTS) + NOTE_LINE * notes + 0.4

    def csv(self) -> bytes:
        """A row for each place, with the sign of h′ from there to the next."""
        signs = [_in_a_word(band) for band in self.layout.bands]
        rows = [
            (
                c.x,
                c.kind or "",
                *(_text(label) for label in (c.place, c.value, c.left, c.right)),
                sign,
            )
            for c, sign in zip(self.layout.columns, [*signs, ""], strict=True)
        ]
        header = "x", "kind", "place", "value", "left", "right", "then"
        return to_csv([header, *(rows if self.answers else [])])


def _in_a_word(band: TableBand) -> str:
    if band.is_gap:
        return "undefined"
    return "abridged" if band.is_abridged else _WORDS[band.sign]


def _text(label: Typeset | None) -> str:
    return label.text if label else ""
