"""A file or pasted text as a table, and a curve chosen from its columns."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from monocore.analysis.result import Analysis
from monocore.analysis.rows import analyze_data, tidy
from monocore.core.arrays import Array
from monocore.data import dates, numerals
from monocore.data.decoding import decode
from monocore.data.delimited import split_text
from monocore.data.layout import Layout, find_table
from monocore.data.options import MOST_BYTES, ReadOptions
from monocore.data.workbook import read_workbook
from monocore.errors import MonocoreError

PathOrBytes = str | os.PathLike[str] | bytes
_TOO_BIG = f"The file is larger than {MOST_BYTES >> 20} MB. Keep only the columns that you need."


@dataclass(frozen=True, eq=False)
class Curve:
    """Tidy points with the names of their columns. `x` is None for a column on its own."""

    x: Array | None
    y: Array
    x_name: str
    y_name: str
    dated: bool = False
    notices: tuple[str, ...] = ()

    def between(self, low: float, high: float) -> "Curve":
        if self.x is None:
            raise MonocoreError("A range needs an x column.")
        kept = (self.x >= low) & (self.x <= high)
        if kept.sum() < 2:
            raise MonocoreError("The range holds fewer than two rows. Widen it.")
        return replace(self, x=self.x[kept], y=self.y[kept])

    def logarithm(self) -> "Curve":
        if self.y.min() <= 0:
            raise MonocoreError(
                f'The logarithm needs positive values, but "{self.y_name}" reaches '
                f"{self.y.min():g}. Turn the logarithm off or narrow the range."
            )
        return replace(self, y=np.log(self.y), y_name=f"ln {self.y_name}")

    def analyze(self, interpolation: str = "linear", *, decreasing: bool = False) -> Analysis:
        result = analyze_data(self.y, self.x, interpolation, decreasing=decreasing)
        return replace(result, notices=self.notices, dated=self.dated)


@dataclass(frozen=True, eq=False)
class Table:
    layout: Layout
    options: ReadOptions
    delimiter: str
    notices: tuple[str, ...]
    sheets: Sequence[str] = ()
    sheet: str | None = None
    _read: dict[tuple[str, bool], tuple[Array, bool, list[str]]] = field(default_factory=dict)

    @property
    def names(self) -> list[str]:
        return list(self.layout.columns)

    def default_columns(self) -> tuple[str | None, str]:
        """x and y: the first two columns, dates first, passing over unnamed row numbers."""
        names = self.names
        if len(names) > 2 and names[0] == "column 1" and names[1] != "column 2":
            names = names[1:]
        dated = [
            name for name in names if dates.looks_like_dates(self.layout.columns[name], is_x=False)
        ]
        names = [*dated[:1], *(name for name in names if name not in dated), *dated[1:]]
        return (names[0], names[1]) if len(names) > 1 else (None, names[0])

    def curve(self, x: str | None, y: str) -> Curve:
        x, y = x and self.find(x), self.find(y)
        values, _, y_notices = self._column(y, is_x=False)
        places, dated, x_notices = self._column(x, is_x=True) if x else (None, False, [])
        if (
            places is not None
            and len(places) > 3
            and (np.diff(values) > 0).all()
            and (np.diff(places) < 0).any()
        ):
            x_notices = [*x_notices, f'"{y}" is in order and "{x}" is not: should they be swapped?']
        places, values, tidied = tidy(values, places)
        notices = dict.fromkeys([*self.notices, *x_notices, *y_notices, *tidied])
        return Curve(places, values, x or "t", y, dated, tuple(notices))

    def find(self, wanted: str) -> str:
        """A column by its name, in any letter case, or by its number from 1."""
        numbered = {str(position): name for position, name in enumerate(self.names, 1)}
        known = numbered | {name.casefold(): name for name in self.names}
        name = wanted if wanted in self.names else known.get(wanted.strip().casefold())
        if name is None:
            listed = ", ".join(self.names[:20])
            raise MonocoreError(f'There is no column of numbers "{wanted}". Choose from: {listed}.')
        return name

    def _column(self, name: str, *, is_x: bool) -> tuple[Array, bool, list[str]]:
        if (name, is_x) not in self._read:
            cells = self.layout.columns[name]
            try:
                self._read[name, is_x] = self._convert(name, is_x)
            except numerals.BadCellError as bad:
                place = f'Line {self.layout.lines[bad.row]:,}, column "{name}"'
                raise MonocoreError(f'{place}: "{str(cells[bad.row])[:40]}" {bad}.') from None
        return self._read[name, is_x]

    def _convert(self, name: str, is_x: bool) -> tuple[Array, bool, list[str]]:
        cells = self.layout.columns[name]
        notices: list[str] = []
        if dates.looks_like_dates(cells, is_x=is_x):
            return *dates.read_dates(cells, self.options.dates, notices), notices
        # A column's own evidence comes first, then that of the others.
        samples = [cells, *(column[:2000] for column in self.layout.columns.values())]
        decimal = (
            self.options.decimal
            or next(filter(None, map(numerals.decimal_evidence, samples)), None)
            or numerals.choose_decimal(cells, self.delimiter, notices)
        )
        return numerals.read_numbers(cells, decimal, notices), False, notices


def read_table(content: bytes | str, options: ReadOptions) -> Table:
    """From the bytes of a file, or from pasted text."""
    if len(content) > MOST_BYTES:
        raise MonocoreError(_TOO_BIG)
    notices: list[str] = []
    if isinstance(content, bytes):
        if content.startswith(b"\xd0\xcf\x11\xe0"):
            raise MonocoreError("This is an old or locked workbook. Save it as xlsx or CSV.")
        if content.startswith(b"PK\x03\x04"):
            rows, sheets, sheet = read_workbook(content, options.sheet)
            if len(sheets) > 1:
                notices.append(f'Read the sheet "{sheet}", one of {len(sheets)}.')
            return Table(find_table(rows, "", notices), options, "", tuple(notices), sheets, sheet)
        content = decode(content, options.encoding, notices)
    rows, delimiter = split_text(content, options, notices)
    return Table(find_table(rows, delimiter, notices), options, delimiter, tuple(notices))


def read_data(
    source: PathOrBytes,
    x: str | None = None,
    y: str | None = None,
    *,
    between: tuple[float, float] | None = None,
    log: bool = False,
    **options: str | None,
) -> Curve:
    """Read a curve from a CSV, text or xlsx file (a path, or its bytes). Then call `.analyze()`.

    x and y are columns' names or numbers; by default the first two. x="" takes y on its own.
    The options `sheet`, `decimal`, `dates`, `delimiter` and `encoding` settle ambiguous files.
    """
    table = read_table(
        source if isinstance(source, bytes) else _load(source), ReadOptions(**options)
    )
    usual = [name for name in table.default_columns() if name]
    y = (
        table.find(y)
        if y
        else next((n for n in usual[::-1] if not x or n != table.find(x)), usual[0])
    )
    if x is None:
        x = next((name for name in usual if name != y), None)
    curve = table.curve(x or None, y)
    curve = curve.between(*between) if between else curve
    return curve.logarithm() if log else curve


def _load(path: str | os.PathLike[str]) -> bytes:
    try:
        with Path(path).open("rb") as file:
            return file.read(MOST_BYTES + 1)
    except OSError as error:
        raise MonocoreError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
