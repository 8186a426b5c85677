"""A table of variations as a picture for LaTeX's package tkz-tab."""

import re
from collections.abc import Iterator
from itertools import pairwise

from monocore.exact.table.labels import Typeset
from monocore.exact.table.layout import TableColumn, TableLayout

_IN_LATEX = {"−": "-", "...": r"\cdots"}
_MARKS = {"0": "z", "‖": "d", "": ""}
_IN_AN_EXPONENT = re.compile(r"\^\((.*?)\)")
_CHARACTER = 0.17  # cm, of a label
_LEAST_SPACING, _MOST_SPACING = 1.6, 3.0  # cm, between two columns
_HEADING, _WIDEST = 1.6, 16.0  # cm, of the first column and of the table


def as_latex(layout: TableLayout, *, answers: bool = True, notes: bool = False) -> str:
    """The table for tkz-tab. Without `answers` it is a frame to fill in, with as much room."""
    name, variable = layout.name, layout.variable.latex
    rows = f"${variable}$ / 1.1, ${name}'({variable})$ / 1, ${name}({variable})$ / 2.2"
    places = ", ".join(_math(column.place if answers else None) for column in layout.columns)
    spacing, margin = _spacing(layout), _margin(layout)
    sizes = f"lgt={_HEADING}, espcl={spacing:.1f}, deltacl={margin:.1f}"
    lines = [rf"\tkzTabInit[{sizes}]{{{rows}}}{{{places}}}"]
    if answers:
        lines += [rf"\tkzTabLine{{{', '.join(_row_of_signs(layout))}}}", *_row_of_values(layout)]
    # The package's own double bar is so thin that some viewers show nothing of it.
    options = ["double style/.append style={line width=0.8pt, double distance=1.2pt}"]
    width = _HEADING + 2 * margin + spacing * len(layout.bands)
    if notes and layout.remarks:
        text = " ".join(remark.latex for remark in layout.remarks)
        look = rf"below right, inner xsep=0pt, text width={max(width, 8):.1f}cm, font=\small"
        lines.append(rf"\node[{look}] at (T03) {{{text}}};")
    if width > _WIDEST:
        options.append(f"scale={_WIDEST / width:.2f}, transform shape")
    opening = rf"\begin{{tikzpicture}}[{', '.join(options)}]"
    body = [f"  {line}" for line in lines]
    return "\n".join([r"% \usepackage{tkz-tab}", opening, *body, r"\end{tikzpicture}"])


def _math(typeset: Typeset | None) -> str:
    return f"{{${typeset.latex}$}}" if typeset else "{}"


def _width(*labels: Typeset | None) -> float:
    """The width of the widest label.

    A fraction is as wide as the longer of its two parts, and exponents are small.
    """
    texts = [
        _IN_AN_EXPONENT.sub(lambda found: "x" * (len(found[1]) // 2), label.text)
        for label in labels
        if label
    ]
    parts = [part for text in texts for part in ([text] if " " in text else text.split("/"))]
    # A minus and a root are wider than a digit.
    lengths = (len(part) + (part.count("−") + part.count("√")) / 2 for part in parts)
    return _CHARACTER * max(lengths, default=1)


def _spacing(layout: TableLayout) -> float:
    """The distance between columns.

    The columns are as far apart as their labels need, and further if the page has room.
    """
    # A limit lies on one side of its bar, and anything else on both.
    reaches = [
        max(_width(c.place, c.value) / 2, _width(c.left, c.right) + 0.1) for c in layout.columns
    ]
    needed = max(map(sum, pairwise(reaches)), default=0) + 0.7
    return max(needed, _LEAST_SPACING, min(_MOST_SPACING, _WIDEST / (len(layout.columns) + 1)))


def _margin(layout: TableLayout) -> float:
    outer = layout.columns[0], layout.columns[-1]
    return max(0.5, *(_width(c.place, c.value) / 2 + 0.3 for c in outer))


def _row_of_signs(layout: TableLayout) -> Iterator[str]:
    yield _MARKS[layout.columns[0].mark]
    for band, column in zip(layout.bands, layout.columns[1:], strict=True):
        yield "h" if band.is_gap else _IN_LATEX.get(band.symbol, band.symbol)
        yield _MARKS[column.mark]


def _row_of_values(layout: TableLayout) -> Iterator[str]:
    """The entries of the last row.

    The package knows only a top and a bottom. A value between them is put on the arrow.
    """
    count = len(layout.columns)
    on_an_arrow = [i for i in range(count) if _is_on_an_arrow(layout, i)]
    entries = ("R/" if i in on_an_arrow else _entry(layout, i) for i in range(count))
    row = rf"\tkzTabVar{{{', '.join(entries)}}}"
    if any(band.sign is None and not band.is_gap for band in layout.bands):
        row = _with_blank_bands(layout, row)
    yield row
    for i in on_an_arrow:
        start = max(k for k in range(i) if k not in on_an_arrow)
        stop = min(k for k in range(i, count) if k not in on_an_arrow)
        value = _math(layout.columns[i].value)
        yield rf"\tkzTabIma{{{start + 1}}}{{{stop + 1}}}{{{i + 1}}}{value}"


def _with_blank_bands(layout: TableLayout, row: str) -> str:
    """The row with its undecided bands blank.

    An undecided band is left without an arrow, as a gap is, but only a gap is hatched.
    """
    lines = [rf"\begin{{scope}}[h style/.style={{fill=none}}] {row} \end{{scope}}"]
    for i, band in enumerate(layout.bands, start=1):
        if band.is_gap:
            lines.append(rf"\fill[h style] (N{i}2) rectangle (N{i + 1}3);")
    return "\n  ".join(lines)


def _is_on_an_arrow(layout: TableLayout, position: int) -> bool:
    if not 0 < position < len(layout.bands) or layout.columns[position].has_bar:
        return False
    before, after = layout.bands[position - 1 : position + 1]
    return bool(before.sign) and before.sign == after.sign


def _entry(layout: TableLayout, position: int) -> str:
    """A column in the package's code, such as +D-/left/right."""
    column = layout.columns[position]
    before = layout.bands[position - 1].sign if position else None
    after = layout.bands[position].sign if position < len(layout.bands) else None
    left, right = _sides(layout, position, before, after)
    no_arrow_follows = "H" if after is None and position < len(layout.bands) else ""
    if column.has_bar:
        return _barred(column, left, right, before, after, no_arrow_follows)
    value = _math(column.value)
    if left != right:
        return f"{left}V{right}/{value}/{value}"
    return f"{left}{no_arrow_follows}/{value}"


def _sides(
    layout: TableLayout, position: int, before: int | None, after: int | None
) -> tuple[str, str]:
    """Top or bottom, on each side. A flat band lies at the top if it lies above the bottom."""
    left_level, right_level = layout.levels_at(position)
    left = before == 1 if before else left_level > 0
    right = after == -1 if after else right_level > 0
    if before is None and after is None:
        left = right = False
    elif before is None:
        left = right
    elif after is None:
        right = left
    return "+" if left else "-", "+" if right else "-"


def _barred(
    column: TableColumn, left: str, right: str, before: int | None, after: int | None, gap: str
) -> str:
    if after is None:
        return f"{left}D{gap}/{_math(column.left)}"
    if before is None:
        return f"D{right}/{{}}/{_math(column.right)}"
    return f"{left}D{right}/{_math(column.left)}/{_math(column.right)}"
