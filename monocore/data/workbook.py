"""An xlsx workbook to rows of cells."""

import datetime
import io
import re
import zipfile
import zlib
from typing import IO, Any

import python_calamine

from monocore.data.cell_text import Cell, is_value
from monocore.data.options import MOST_UNPACKED_BYTES, check_size
from monocore.errors import MonocoreError

_DAMAGED = "The file is not a readable xlsx workbook. Save it again as xlsx or CSV."


def read_workbook(content: bytes, sheet: str | None) -> tuple[list[list[Cell]], list[str], str]:
    """The rows of the named sheet, or of the first with numbers; all sheets' names; its name."""
    try:
        _check_unpacked_size(content)
        workbook = python_calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        names = list(workbook.sheet_names)
        if sheet is not None and sheet not in names:
            raise MonocoreError(f'There is no sheet "{sheet}". The sheets are: {", ".join(names)}.')
        rows: list[list[Cell]] = []
        for name in [sheet] if sheet else names:
            listed = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
            rows = [[_cell(value) for value in row] for row in listed]
            if sum(any(map(is_value, row)) for row in rows[:200]) > 2:
                return rows, names, name
        return rows, names, sheet or names[-1]
    except (
        python_calamine.CalamineError,
        zipfile.BadZipFile,
        zlib.error,
        RuntimeError,
        EOFError,
        IndexError,
    ):
        raise MonocoreError(_DAMAGED) from None


def _check_unpacked_size(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED_BYTES:
            raise MonocoreError(
                f"The workbook unpacks to over {MOST_UNPACKED_BYTES >> 20} MB. Save the sheet as "
                "CSV."
            )
        if "xl/workbook.xml" not in archive.namelist():
            raise MonocoreError(_DAMAGED)
        for member in archive.infolist():
            with archive.open(member) as part:
                check_size(*_extent(part))


def _extent(part: IO[bytes]) -> tuple[int, int]:
    """The last row and column in use: the reader allocates every cell up to them."""
    rows = columns = 0
    carried = b""
    while chunk := part.read(2**22):
        places = re.findall(
            rb"""[<:]c\s[^>]{0,200}?\br=["']([A-Za-z]{1,6})(\d{1,12})""", carried + chunk
        )
        for letters in {letters.upper() for letters, _ in places}:
            columns = max(columns, sum((c - 64) * 26**i for i, c in enumerate(reversed(letters))))
        rows = max(rows, max((int(row) for _, row in places), default=0))
        carried = chunk[-300:]
    return rows, columns


def _cell(value: Any) -> Cell:
    if isinstance(value, bool):
        return str(value)
    if isinstance(value, int | float):
        return float(value)
    if isinstance(value, datetime.timedelta):
        return value / datetime.timedelta(days=1)
    return value.isoformat() if isinstance(value, datetime.date | datetime.time) else str(value)
