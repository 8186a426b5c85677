"""Find the table among the rows: below any title and header, above any notes."""

import re
from collections import Counter
from dataclasses import dataclass

from monocore.core.formatting import count_of
from monocore.data.cell_text import Cell, clean, is_missing, is_value
from monocore.data.options import check_size
from monocore.errors import MonocoreError

Row = list[Cell]
_SAMPLE = 400


@dataclass(frozen=True)
class Layout:
    columns: dict[str, list[Cell]]  # only those that hold numbers or dates
    lines: list[int]  # where each row stands in the file, from 1


def find_table(rows: list[Row], delimiter: str, notices: list[str]) -> Layout:
    lines = [line for line, row in enumerate(rows, 1) if not _is_blank(row)]
    rows = [rows[line - 1] for line in lines]
    used = _value_columns(rows[:_SAMPLE])
    check_size(len(rows), used[-1] + 1)
    start, stop = _first_row(rows, used), len(rows)
    while not _belongs(rows[stop - 1], used):
        stop -= 1
    header_at = _header_row(rows, start, used)
    header = rows[header_at] if header_at is not None else []
    if above := start if header_at is None else header_at:
        notices.append(f"Skipped {count_of(above, 'line')} above the table.")
    if stop < len(rows):
        notices.append(f"Skipped {count_of(len(rows) - stop, 'line')} of notes below the table.")
    kept = [i for i in range(start, stop) if rows[i] != header]  # printouts repeat the header
    rows, lines = [rows[i] for i in kept], [lines[i] for i in kept]
    if delimiter in (",", " "):
        _check_widths(rows, lines, header if delimiter == "," else [], delimiter)
    names = _names(header if delimiter != " " or len(header) == len(rows[0]) else [], used)
    if others := [
        str(cell).strip()[:40]
        for i, cell in enumerate(header)
        if i not in used and str(cell).strip()
    ]:
        notices.append(f"Left out, because they hold too few numbers: {', '.join(others[:8])}.")
    columns = {
        name: [row[i] if i < len(row) else "" for row in rows]
        for name, i in zip(names, used, strict=True)
    }
    return Layout(columns, lines)


def _is_blank(row: Row) -> bool:
    first = row[0] if row else ""
    if not isinstance(first, str) or first[:1].isdigit():
        return False
    if first.startswith("#") and len(row) == 1 and not is_missing(first):
        return True
    return all(isinstance(cell, str) and not clean(cell) for cell in row)


def _value_columns(rows: list[Row]) -> list[int]:
    rows = [row for row in rows if any(map(is_value, row))]
    values = Counter(i for row in rows for i, cell in enumerate(row) if is_value(cell))
    filled = Counter(i for row in rows for i, cell in enumerate(row) if not is_missing(cell))
    least = min(len(rows) / 2, max(2, len(rows) / 20))
    used = sorted(i for i, count in values.items() if count * 2 > filled[i] and count >= least)
    if not used:
        raise MonocoreError(
            "No column of numbers was found. Give one or two columns of numbers, or set the "
            "delimiter."
        )
    return used


def _cells(row: Row, used: list[int]) -> list[Cell]:
    return [row[i] if i < len(row) else "" for i in used]


def _is_data(row: Row, used: list[int]) -> bool:
    cells = _cells(row, used)
    return any(map(is_value, cells)) and all(is_value(cell) or is_missing(cell) for cell in cells)


def _belongs(row: Row, used: list[int]) -> bool:
    """A last row with a typing error belongs to the table; "Total, 91935" does not."""
    return _is_data(row, used) or is_value(_cells(row, used)[0])


def _is_words(row: Row, used: list[int]) -> bool:
    cells = _cells(row, used)
    named = sum(isinstance(cell, str) and bool(clean(cell)) for cell in cells)
    return named * 2 > len(used) and not any(map(is_value, cells))


def _first_row(rows: list[Row], used: list[int]) -> int:
    filled = [sum(map(is_value, _cells(row, used))) * _is_data(row, used) for row in rows[:_SAMPLE]]
    if not any(filled):
        raise MonocoreError("Every row mixes words and numbers. Keep only the table in the file.")
    start = next(i for i, count in enumerate(filled) if count >= min(2, max(filled)))
    while start and (filled[start - 1] or all(map(is_missing, rows[start - 1]))):
        start -= 1
    # A first row with a typing error must not pass for the header.
    if start and not _is_words(rows[start - 1], used):
        cells = _cells(rows[start - 1], used)
        mistyped = all(is_value(cell) or re.match(r"\s*-?\d", str(cell)) for cell in cells)
        if mistyped or (start > 1 and _is_words(rows[start - 2], used) and is_value(cells[0])):
            start -= 1
    return start


def _header_row(rows: list[Row], start: int, used: list[int]) -> int | None:
    row = start - 1
    # Units in brackets, or a rule of dashes, may stand between the names and the numbers.
    while row > 0 and all(
        re.fullmatch(r"\s*([(\[].*[)\]]|[-=:_ ]*)\s*", str(cell)) for cell in rows[row]
    ):
        row -= 1
    if row < 0:
        return None
    named = [cell for cell in _cells(rows[row], used) if str(cell).strip()]
    unnamed_index = len(named) == len(used) - 1 and not str(_cells(rows[row], used)[0]).strip()
    return row if len(named) * 2 > len(used) or unnamed_index else None


def _check_widths(rows: list[Row], lines: list[int], header: Row, delimiter: str) -> None:
    """Unquoted decimal commas or thousands marks shift cells into the wrong columns."""
    widths = Counter(map(len, rows))
    width = (
        len(header)
        if len(header) > 1
        else min(w for w, n in widths.items() if n * 10 >= len(rows) or n == max(widths.values()))
    )
    if max(widths) <= width and delimiter == ",":
        return
    for row, line in zip(rows, lines, strict=True):
        ambiguous_gap = delimiter == " " and 1 < len(row) < width
        if ambiguous_gap or (len(row) > width and any(map(is_value, row[width:]))):
            raise MonocoreError(
                f"Line {line:,} has {len(row)} cells where {width} were expected. Put quotation "
                "marks around numbers that contain the delimiter, or save with semicolons."
            )


def _names(header: Row, used: list[int]) -> list[str]:
    names: list[str] = []
    for position, cell in zip(used, _cells(header, used), strict=True):
        text = f"{cell:.15g}" if isinstance(cell, float) else " ".join(cell.strip("\ufeff").split())
        name = text[:200] or f"column {position + 1}"
        names.append(f"{name} ({position + 1})" if name in names else name)
    return names
