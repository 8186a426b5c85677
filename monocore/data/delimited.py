"""Text to rows of cells."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from monocore.data.cell_text import Cell, is_value
from monocore.data.options import DELIMITERS, MOST_CELLS, ReadOptions, check_size
from monocore.errors import MonocoreError

_ONE_COMMA = re.compile(r"[-+]?\d+(?:,(\d+))?(?:[eE][-+]?\d+)?%?")


def split_text(text: str, options: ReadOptions, notices: list[str]) -> tuple[list[list[Cell]], str]:
    """The rows, and the delimiter between their cells."""
    text = re.sub(r"\r+\n?|[\x85\u2028\u2029]", "\n", text.lstrip("\ufeff"))
    check_size(text.count("\n"), 1)
    declared = re.match(r'"?sep=(.)"?[^\n]*', text)
    if declared:
        text = text[declared.end() :]
    if options.delimiter:
        delimiter = DELIMITERS[options.delimiter]
    else:
        delimiter = declared[1] if declared else _find_delimiter(text, options, notices)
    if delimiter.strip(" ") and text.count(delimiter) > MOST_CELLS:
        check_size(1, MOST_CELLS)
    rows: list[list[Cell]] = []
    cells = 0
    try:
        for row in _rows(text, delimiter):
            rows.append(row)
            if (cells := cells + len(row)) > MOST_CELLS:
                check_size(1, cells)
    except csv.Error:
        raise MonocoreError(
            f"Line {len(rows) + 1:,} cannot be split into cells. Check for an unclosed quotation "
            "mark."
        ) from None
    if rows and any(isinstance(cell, str) and cell.count("\n") > 5 for cell in rows[-1]):
        raise MonocoreError(
            f"A quotation mark in line {len(rows):,} is not closed. Close or remove it."
        )
    return rows, delimiter


def _rows(text: str, delimiter: str) -> Iterator[list[Any]]:
    if delimiter == " ":
        lines = (line.strip().replace("\t", " ") for line in io.StringIO(text))
        return csv.reader(lines, delimiter=" ", skipinitialspace=True)
    return csv.reader(io.StringIO(text), delimiter=delimiter or "\x1f", skipinitialspace=True)


def _find_delimiter(text: str, options: ReadOptions, notices: list[str]) -> str:
    lines = [line[:20_000] for line in islice(io.StringIO(text[:400_000]), 300) if line.strip()]
    with_digits = [line.strip(" \n") for line in lines if re.search(r"\d", line)]
    sample = "".join(lines)
    counts = {
        delimiter: _values_in(sample, delimiter) for delimiter in ("\t", ";", "|", ",", "", " ")
    }
    for delimiter in "\t;|":
        frequent = sum(delimiter in line.strip("\t") for line in with_digits) * 2 > len(with_digits)
        if frequent and counts[delimiter] * 2 >= counts[","]:
            return delimiter
    bare = [line for line in with_digits if is_value(line)]
    if len(bare) * 2 > len(with_digits):  # whole lines could be single numbers
        start = next(i for i, line in enumerate(lines) if is_value(line))
        header = lines[start - 1].strip() if start else ""
        if any("," in line for line in bare):
            return _comma_or_none(bare, header, options, notices)
        spaced = all(" " in line for line in bare) and counts[" "] > 1.5 * counts[""]
        return " " if spaced and len(header.split()) != 1 and ":" not in bare[0] else ""
    return max((",", "", " "), key=lambda delimiter: counts[delimiter])


def _values_in(sample: str, delimiter: str) -> int:
    try:
        return sum(is_value(cell) for row in _rows(sample, delimiter) for cell in row[:50])
    except csv.Error:
        return 0


def _comma_or_none(lines: list[str], header: str, options: ReadOptions, notices: list[str]) -> str:
    """Lines such as "12,5" are two whole numbers, or one number with a decimal comma."""
    commas = [line.count(",") for line in lines]
    if header.count(",") >= min(commas) > 0 or header.count(",") == max(commas):
        return ","
    if options.decimal == "comma" or min(commas) == 0:
        return ""
    matches = [_ONE_COMMA.fullmatch(line) for line in lines]
    if any(match and re.match(r"0\d", match[1]) for match in matches):
        return ""
    if header and " " not in header:
        return ""
    if not all(re.fullmatch(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?", line) for line in lines):
        firsts = [line.partition(",")[0] for line in lines]
        if not all(matches):
            return ","
        if len(set(firsts)) == len(firsts):
            notices.append("The comma was read as separating two columns, not as a decimal mark.")
            return ","
    raise MonocoreError(
        f'Lines such as "{lines[0][:30]}" could be two columns or one number. '
        "Set the delimiter to comma or to none."
    )
