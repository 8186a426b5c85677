"""A column of cells to numbers, with the decimal mark decided by evidence and never by a guess."""

import re
from collections.abc import Iterable

import numpy as np

from monocore.core.arrays import Array
from monocore.data.cell_text import NUMBER, Cell, clean, is_missing
from monocore.errors import MonocoreError

_SPELLED_WITH = {
    "point": re.compile(r"(?:\d*|[1-9]\d{0,2}(?:[, ']\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?"),
    "comma": re.compile(r"(?:\d*|[1-9]\d{0,2}(?:[. ']\d{3})+)(?:,\d+)?"),
}
_TO_PYTHON = {"point": str.maketrans("", "", ", '"), "comma": str.maketrans(",", ".", ". '")}
_EITHER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


class BadCellError(MonocoreError):
    def __init__(self, row: int, fault: str) -> None:
        super().__init__(fault)
        self.row = row


def decimal_evidence(cells: Iterable[Cell]) -> str | None:
    """The decimal mark of the first number that can be read in only one way."""
    for cell in cells:
        if isinstance(cell, str) and ("." in cell or "," in cell) and (match := _number(cell)):
            possible = [m for m, form in _SPELLED_WITH.items() if form.fullmatch(match["digits"])]
            if len(possible) == 1:
                return possible[0]
            if possible and match["exponent"]:
                return "comma" if "," in match["digits"] else "point"
    return None


def choose_decimal(cells: list[Cell], delimiter: str, notices: list[str]) -> str:
    """For a table in which every mark could also separate thousands, as in 1,234."""
    marked = [cell for cell in cells if isinstance(cell, str) and ("." in cell or "," in cell)]
    doubtful = [m["digits"] for m in map(_number, marked) if m and _EITHER.fullmatch(m["digits"])]
    if not doubtful:
        return "point"
    example, comma = doubtful[0], "," in doubtful[0]
    whole = [m["digits"] for m in map(_number, cells[:5000]) if m and m["digits"].isdigit()]
    # In "963; 1,120" no number format would keep the 0 of 1,120 and give 963 no decimals.
    thousands = (
        any(digits.endswith("0") for digits in doubtful)
        and any(len(digits) == 3 for digits in whole)
        and all(len(digits) <= 3 for digits in whole)
    )
    if thousands and (comma or delimiter == ";"):
        notices.append(f"The mark in {example} was read as separating thousands.")
        return "point" if comma else "comma"
    if not (comma or thousands or delimiter == ";"):
        return "point"
    plain = re.sub("[.,]", "", example)
    raise MonocoreError(
        f"{example} is ambiguous: it could be {plain} or have three decimals. "
        "Set the decimal mark to point or to comma."
    )


def read_numbers(cells: list[Cell], decimal: str, notices: list[str]) -> Array:
    if decimal == "point":
        try:
            plain = np.array(cells, dtype=float)
        except ValueError:
            pass
        else:
            if not np.isinf(plain).any() and not any("_" in c for c in cells if isinstance(c, str)):
                return plain
    values = np.full(len(cells), np.nan)
    percent = np.zeros(len(cells), dtype=bool)
    for row, cell in enumerate(cells):
        if not isinstance(cell, str):
            values[row] = cell
        elif match := _number(cell):
            values[row], percent[row] = _value(match, decimal, row), bool(match["percent"])
        elif not is_missing(cell):
            raise BadCellError(row, "is not a number. Correct it or leave the cell empty")
    if percent.any():
        bare = ~percent & (np.abs(values) > 0)
        if bare.any():
            raise BadCellError(
                int(bare.argmax()), "has no % sign, unlike others. Use it on all or none"
            )
        notices.append("Percentages were divided by 100.")
    return values


def _number(cell: Cell) -> re.Match[str] | None:
    return NUMBER.fullmatch(clean(cell)) if isinstance(cell, str) and len(cell) < 200 else None


def _value(match: re.Match[str], decimal: str, row: int) -> float:
    if not _SPELLED_WITH[decimal].fullmatch(match["digits"]):
        raise BadCellError(
            row, f"is no number with a decimal {decimal}. Correct it or set the decimal mark"
        )
    marks = "".join(match[group] or "" for group in ("open", "sign", "inner", "close"))
    if marks not in ("", "+", "-", "()"):
        raise BadCellError(row, "has unclear signs. Correct it")
    exponent = int((match["exponent"] or "e0")[1:]) - (2 if match["percent"] else 0)
    value = float(f"{match['digits'].translate(_TO_PYTHON[decimal])}e{exponent}")
    if value == np.inf:
        raise BadCellError(row, "is too large. Use larger units")
    return -value if marks in ("-", "()") else value
