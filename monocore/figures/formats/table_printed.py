"""A table of variations on Matplotlib's axes. All lengths are in em."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.patches import FancyArrowPatch, Rectangle
from matplotlib.textpath import text_to_path

from monocore.core.arrays import Array
from monocore.exact.table.labels import Typeset
from monocore.exact.table.layout import TableBand
from monocore.figures.drawn_table import NOTE_LINE, ROW_HEIGHTS, SLOPE_HEIGHT, DrawnTable
from monocore.figures.model import COLOURS
from monocore.figures.style import StyledFigure

_HEADS = 3.0  # the width of the first column
_LEAST_ARROW = 2.2  # across
_PADDING = 0.45  # around a label
_BAR = 0.11  # from a place to each line of its double bar
_BESIDE = 0.35  # from a place to a value beside it
_FRACTION_SIZE = 0.88
_INSET = 1.5  # of the highest and the lowest value, from the edges of their row
_RULES = SLOPE_HEIGHT + np.cumsum([0, *ROW_HEIGHTS])  # from the top


class _Text(NamedTuple):
    source: str
    width: float


def draw_table(axes: Axes, table: DrawnTable, styled: StyledFigure) -> None:
    _Printer(axes, table, styled).draw()


class _Printer:
    """Draws a table. If the labels need more room than there is, all text shrinks."""

    def __init__(self, axes: Axes, table: DrawnTable, styled: StyledFigure) -> None:
        self._axes, self._table, self._styled = axes, table, styled
        self._layout = layout = table.layout
        room = (styled.width - 0.1) * 72 / styled.preset.font
        self._reaches = [self._reach(position) for position in range(len(layout.columns))]
        first, *needs, last = self._least_widths()
        fixed = _HEADS + first + last
        self._scale = min(1.0, room / (fixed + sum(needs)))
        spacings = _evened(np.array(needs), room / self._scale - fixed)
        self._places = _HEADS + first + np.cumsum([0, *spacings])
        self._width = room / self._scale
        axes.set(xlim=(0, self._width), ylim=(table.height(styled.characters), 0))
        axes.set_axis_off()

    def _least_widths(self) -> list[float]:
        """The least widths before the first place, between each two, and after the last."""
        to_left, to_right = np.transpose(self._reaches)
        halves = np.array([_width(column.place) / 2 for column in self._layout.columns])
        for_values = to_right[:-1] + _LEAST_ARROW + to_left[1:]
        for_places = halves[:-1] + halves[1:]
        first, last = max(to_left[0], halves[0]), max(to_right[-1], halves[-1])
        widths = first, *np.maximum(for_values, for_places), last
        return [width + 2 * _PADDING for width in widths]

    def _values(self, position: int) -> tuple[Typeset | None, Typeset | None, Typeset | None]:
        """The values that stand to the left of a place, on it, and to its right."""
        column, side = self._layout.columns[position], self._table.side_of_value(position)
        left = column.left or (column.value if side == "left" else None)
        right = column.right or (column.value if side == "right" else None)
        return left, column.value if side == "center" else None, right

    def _reach(self, position: int) -> tuple[float, float]:
        """How far its values reach, to the left and to the right."""
        left, middle, right = map(_width, self._values(position))
        return max(left + _BESIDE, middle / 2), max(right + _BESIDE, middle / 2)

    def draw(self) -> None:
        self._frame()
        if not self._table.answers:
            return
        for position in range(len(self._layout.columns)):
            self._column(position)
        for position, band in enumerate(self._layout.bands):
            self._band(position, band)
        for count, line in enumerate(self._table.note_lines(self._styled.characters)):
            down = _RULES[-1] + NOTE_LINE * (count + 0.8)
            self._text(0, down, line, "left", 0.9, parse_math=False)

    def _frame(self) -> None:
        if slope := self._table.slope:
            size = min(1, self._width * self._scale / _width(slope))
            self._text(0, SLOPE_HEIGHT / 2, _typeset(slope).source, "left", size)
        for down in _RULES:
            self._line((0, self._width), (down, down))
        for across in (0, _HEADS, self._width):
            self._line((across, across), _RULES[[0, -1]])
        for row, head in enumerate(self._table.heads):
            self._label(_HEADS / 2, _middle(row), head)

    def _column(self, position: int) -> None:
        column, across = self._layout.columns[position], self._places[position]
        left, right = map(_height, self._layout.levels_at(position))
        self._label(across, _middle(0), column.place)
        if column.mark == "0":
            self._line((across, across), (_RULES[1], _middle(1) - 0.6))
            self._line((across, across), (_middle(1) + 0.6, _RULES[2]))
            self._label(across, _middle(1), Typeset("0", "0"))
        if column.mark == "‖":
            for side in (across - _BAR, across + _BAR):
                self._line((side, side), (_RULES[1], _RULES[3 if column.has_bar else 2]))
        before, value, after = self._values(position)
        self._label(across - _BESIDE, left, before, "right")
        self._label(across, (left + right) / 2, value)
        self._label(across + _BESIDE, right, after, "left")

    def _band(self, position: int, band: TableBand) -> None:
        start, stop = self._places[position : position + 2]
        if band.is_gap:
            self._hatch(position, start, stop)
            return
        is_red = band.sign == -1 and self._styled.style.color
        colour = COLOURS["red"] if is_red else "black"
        self._text((start + stop) / 2, _middle(1), band.symbol, size=self._scale, color=colour)
        if band.sign is None:
            return
        first, last = _height(band.first_level), _height(band.last_level)
        inset = (last - first) / 12
        arrow = FancyArrowPatch(
            (start + self._reaches[position][1] + _PADDING, first + inset),
            (stop - self._reaches[position + 1][0] - _PADDING, last - inset),
            arrowstyle="-|>,head_length=0.5,head_width=0.18",
            mutation_scale=self._styled.preset.font * self._scale,
            shrinkA=0,
            shrinkB=0,
            color=colour,
            lw=0.6 * self._styled.preset.line,
            joinstyle="miter",
        )
        self._axes.add_patch(arrow)

    def _hatch(self, position: int, start: float, stop: float) -> None:
        before, after = self._layout.columns[position : position + 2]
        start, stop = start + _BAR * (before.mark == "‖"), stop - _BAR * (after.mark == "‖")
        size = stop - start, _RULES[3] - _RULES[1]
        look: dict[str, Any] = {"fill": False, "hatch": "////", "edgecolor": "#AAAAAA", "lw": 0}
        self._axes.add_patch(Rectangle((start, _RULES[1]), *size, **look))

    def _line(self, across: Any, down: Any) -> None:
        self._axes.plot(
            across, down, color="black", lw=0.4 * self._styled.preset.line, clip_on=False
        )

    def _label(
        self, across: float, down: float, label: Typeset | None, side: str = "center"
    ) -> None:
        if label:
            size = self._scale * (_FRACTION_SIZE if r"\frac" in label.latex else 1)
            self._text(across, down, _typeset(label).source, side, size)

    def _text(
        self,
        across: float,
        down: float,
        text: str,
        side: str = "center",
        size: float = 1,
        **look: Any,
    ) -> None:
        points = size * self._styled.preset.font
        baseline = down + 0.26 * size  # so that a minus sign is at this height
        self._axes.text(across, baseline, text, ha=side, fontsize=points, in_layout=False, **look)


def _evened(needs: Array, room: float) -> Array:
    """Widths that are as equal as their needs allow, and fill the room."""
    widest_first = np.sort(needs)[::-1]
    for count, need in enumerate(widest_first):  # so many keep their own widths
        even = (room - widest_first[:count].sum()) / (len(needs) - count)
        if even >= need:
            return np.maximum(needs, even)
    return needs


def _middle(row: int) -> float:
    return float(_RULES[row] + _RULES[row + 1]) / 2


def _height(level: float) -> float:
    return float(np.interp(level, (0, 1), (_RULES[3] - _INSET, _RULES[2] + _INSET)))


def _width(label: Typeset | None) -> float:
    return _typeset(label).width if label else 0.0


@lru_cache(maxsize=1024)
def _typeset(label: Typeset) -> _Text:
    """The label as mathematics if Matplotlib can set it, and otherwise as its text."""
    font = FontProperties(family="STIXGeneral", math_fontfamily="stix", size=100)
    # Matplotlib would raise a prime that is raised already.
    latex = label.latex.replace(r"\frac", r"\dfrac").replace("'", r"\prime ")
    source = f"${latex}$"
    try:
        width, _, _ = text_to_path.get_text_width_height_descent(source, font, ismath=True)
    except (ValueError, RecursionError):
        source = label.text.replace("$", "")
        width, _, _ = text_to_path.get_text_width_height_descent(source, font, ismath=False)
    return _Text(source, width / 100)
