"""A table of variations in plain text."""

from monocore.exact.table.labels import Typeset
from monocore.exact.table.layout import TableBand, TableColumn, TableLayout

_ARROWS = {1: "↗", -1: "↘", 0: "→"}
_HATCHING = "////"
_SPACE = "  "


def as_text(layout: TableLayout) -> str:
    cells = [[layout.variable.text, f"{layout.name}′", layout.name]]
    cells[0] = [text.ljust(max(map(len, cells[0])) + 1) for text in cells[0]]
    cells.append(_column(layout.columns[0]))
    for band, column in zip(layout.bands, layout.columns[1:], strict=True):
        cells += [_band(band), _column(column)]
    widths = [max(map(len, cell)) for cell in cells]
    rows = (zip((cell[row] for cell in cells), widths, strict=True) for row in range(3))
    return "\n".join(_SPACE.join(_centred(*pair) for pair in row).rstrip() for row in rows)


def _centred(text: str, width: int) -> str:
    return (" " * ((width - len(text)) // 2) + text).ljust(width)


def _text(typeset: Typeset | None) -> str:
    return typeset.text if typeset else ""


def _column(column: TableColumn) -> list[str]:
    if not column.has_bar:
        return [column.place.text, column.mark, _text(column.value)]
    left, right = _text(column.left), _text(column.right)
    side = max(len(left), len(right))  # so that the bars of both rows are in line
    return [column.place.text, column.mark, f"{left:>{side}} ‖ {right:<{side}}"]


def _band(band: TableBand) -> list[str]:
    if band.is_gap:
        return ["", _HATCHING, _HATCHING]
    return ["", band.symbol, band.symbol if band.sign is None else _ARROWS[band.sign]]
