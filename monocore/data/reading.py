"""From a file to its table, in steps that each say what they did."""

import os
from collections.abc import Iterable, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from monocore.core.arrays import Index
from monocore.core.formatting import count_of
from monocore.data import formats, reshaping
from monocore.data.cell_text import MISSING, NUMBER
from monocore.data.columns import Column, named_columns
from monocore.data.curve import Curve
from monocore.data.decoding import decode
from monocore.data.delimited import check_widths, split_text
from monocore.data.grid import LAST_BIT, Grid
from monocore.data.headers import Header, find_header
from monocore.data.layout import NO_NUMBERS, Body, find_bodies
from monocore.data.options import MOST_BYTES, ReadOptions, check_size
from monocore.data.records import columns_of_frame, frame_of_json, is_frame
from monocore.data.table import Table
from monocore.data.workbook import sheets_of
from monocore.errors import MonocoreError, warn_unused

_TOO_BIG = f"The file is larger than {MOST_BYTES >> 20} MB. Keep only the columns that you need."
_MOST_NOTES = 500  # lines, above and below
_Name = str | int | None


def read_data(
    source: Any,
    x: _Name = None,
    y: _Name = None,
    *,
    where: Mapping[str, Any] | None = None,
    missing: Iterable[str | float] | str | float = (),
    keep: Iterable[str | float] | str | float = (),
    between: tuple[float, float] | None = None,
    log: bool = False,
    **options: Any,
) -> Curve:
    """Read a curve from a file (a path, or its bytes), a DataFrame or a Series.

    x and y are columns' names or numbers, and x="" takes y on its own. `where` keeps the rows with
    the given labels. `missing` names codes for no value, and `keep` numbers that only look like
    such codes. The options `sheet`, `table`, `decimal`, `dates`, `delimiter` and `encoding` settle
    ambiguous files. The curve's `notices` say what was taken. Then call `.analyze()`.
    """
    if not isinstance(where or {}, Mapping):
        raise MonocoreError('where must map columns to labels, as in where={"Entity": "France"}.')
    labels = {str(name): str(label) for name, label in (where or {}).items()}
    settings = ReadOptions(missing=_codes(missing), keep=_codes(keep), **options)
    content = source if isinstance(source, bytes) or is_frame(source) else _load(source)
    table = read_table(content, settings, [str(name) for name in (x, y) if name], labels)
    curve = table.curve(table.choose(x, y, labels))
    curve = curve.between(*between) if between else curve
    return curve.logarithm() if log else curve


def _codes(codes: Iterable[str | float] | str | float | None) -> tuple[str, ...]:
    listed = codes if isinstance(codes, Iterable) and not isinstance(codes, str) else [codes]
    return tuple(str(code).strip() for code in listed if code is not None)


def _load(path: str | os.PathLike[str]) -> bytes:
    try:
        with Path(path).open("rb") as file:
            return file.read(MOST_BYTES + 1)
    except OSError as error:
        raise MonocoreError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    except (TypeError, ValueError):
        raise MonocoreError(
            f"Expected a path, bytes, a DataFrame or a Series, but got {type(path).__name__}."
        ) from None


def read_table(
    content: Any,
    options: ReadOptions,
    asked: Sequence[str] = (),
    where: Mapping[str, str] | None = None,
) -> Table:
    """From a file's bytes, pasted text or a DataFrame.

    The columns that are `asked` for, and `where`, help to tell a code page and which way x runs.
    """
    where = where or {}
    table = _as_written(content, options, [*asked, *where, *where.values()])
    columns, lines, notices = (
        reshaping.with_merged_labels(table.columns),
        table.lines,
        table.notices,
    )
    turned = reshaping.upright(columns, lines, asked, [name.casefold() for name in where])
    if turned := turned or (None if asked else reshaping.on_its_side(columns, lines)):
        columns, lines, notices = turned[0], turned[1], (*notices, turned[2])
    if not any(column.is_numeric for column in columns):
        raise MonocoreError(NO_NUMBERS)
    if faulty := [c.name[:40] for c in columns if not c.is_numeric and (c.kinds == NUMBER).any()]:
        notices += (f"Left out, because they hold too few numbers: {', '.join(faulty[:8])}.",)
    columns += reshaping.derived_columns(columns)
    return replace(table, columns=columns, lines=lines, notices=notices)


def _as_written(content: Any, options: ReadOptions, words: Sequence[str]) -> Table:
    notices: list[str] = []
    if isinstance(content, bytes | str) and len(content) > MOST_BYTES:
        raise MonocoreError(_TOO_BIG)
    if isinstance(content, bytes):
        if formats.is_workbook(content):
            warn_unused(
                "a workbook needs none", delimiter=options.delimiter, encoding=options.encoding
            )
            return _from_workbook(content, options)
        content = decode(content, options.encoding, words, notices)
    warn_unused("only a workbook has sheets", sheet=options.sheet)
    if isinstance(content, str):
        if (frame := frame_of_json(content)) is None:
            formats.check_text(content)
            return _from_grid(split_text(content, options, notices), options, notices)
        content = frame
    warn_unused("this is one table, in columns", delimiter=options.delimiter, table=options.table)
    columns = columns_of_frame(content, options)
    return Table(columns, np.arange(len(content)) + 1, options, tuple(notices))


def _from_workbook(content: bytes, options: ReadOptions) -> Table:
    """The sheet that is asked for, or the first that has a curve, or the first with any numbers."""
    fallback: Table | MonocoreError | None = None
    with closing(sheets_of(content, options.sheet)) as sheets:
        for names, name, grid in sheets:
            notices = [f'Read the sheet "{name}", one of {len(names)}.'] if names[1:] else []
            try:
                table = replace(_from_grid(grid, options, notices), sheets=names, sheet=name)
            except MonocoreError as refusal:
                fallback = fallback or refusal
                continue
            is_long = len(table.lines) > 2 or len(table.numeric) > 3
            if is_long and (len(table.numeric) > 1 or len(table.columns) == 1):
                return table
            fallback = fallback if isinstance(fallback, Table) else table
    if isinstance(fallback, Table):
        return fallback
    raise fallback or MonocoreError(NO_NUMBERS)


def _from_grid(grid: Grid, options: ReadOptions, notices: list[str]) -> Table:
    found = _headed(grid, find_bodies(grid))
    titles = [_title(grid, *pair) for pair in found]
    chosen = options.table_number(len(found)) - 1
    body, header = found[chosen]
    if len(found) > 1:
        notices.append(
            f"There are {len(found)} tables, and number {chosen + 1} was read. Choose with table."
        )
    stop = found[chosen + 1][1].top if found[chosen + 1 :] else len(grid.widths)
    above, below = np.arange(body.limit, header.top), np.arange(body.rows[-1] + 1, stop)
    notices += _skipped(grid, body, header, below)
    if not header.rows and chosen:  # stretches under their own titles share one header
        header = found[0][1] if _width(grid, found[0][0]) == _width(grid, body) else header
    named = max((i + 1 for row in header.rows for i, cell in enumerate(row) if cell), default=0)
    check_widths(grid, body.rows, named if len(header.rows) == 1 else 0)
    check_size(len(body.rows), width := _width(grid, body))
    columns = named_columns(
        [[header.title(i), *header.aliases(i)] for i in range(width)],
        [grid.column(body.rows, i) for i in range(width)],
        options,
        grid.delimiter,
    )
    columns += _empty_columns(grid, header, columns, width)
    first = _lines(grid, np.arange(found[0][1].top if chosen else 0)) + _lines(grid, above)
    return Table(
        columns, grid.lines[body.rows], options, tuple(notices), first, _lines(grid, below), titles
    )


def _width(grid: Grid, body: Body) -> int:
    return int(grid.widths[body.rows].max())


def _empty_columns(grid: Grid, header: Header, columns: list[Column], width: int) -> list[Column]:
    """Those that the header names, though every row stops short of them."""
    if len(header.rows) != 1 or grid.delimiter == " " or grid.comments[header.top] or not columns:
        return []
    empty = columns[0].of_rows(np.zeros(len(columns[0].cells), dtype=np.intp))
    empty.cells[:], empty.kinds[:] = "", 0
    names = [name for name in grid.texts(header.top)[width:][:20] if name]
    return [replace(empty, name=name, title=name, aliases=()) for name in names]


def _headed(grid: Grid, bodies: list[Body]) -> list[tuple[Body, Header]]:
    """Short runs of numbers without a header, beside a much longer table, are part of its notes."""
    longest = max(bodies, key=lambda body: len(body.rows))
    kept: list[tuple[Body, Header]] = []
    for body in bodies:
        body = replace(body, limit=int(kept[-1][0].rows[-1]) + 1 if kept else 0)
        header = find_header(grid, body, _width(grid, body))
        is_short = 3 * len(body.rows) < len(longest.rows) or (
            len(body.rows) < 5 and body.rows is not longest.rows
        )
        is_named = all(
            header.parts(i)
            for i in range(min(_width(grid, body), LAST_BIT))
            if body.columns >> i & 1
        )
        if not body.columns & 1 and not is_named and any(other.columns & 1 for other in bodies):
            continue  # keys, each with its values
        if (
            not is_short
            or body.columns == longest.columns
            or (header.rows and grid.delimiter != " ")
        ):
            kept.append((body, header))
    return kept


def _title(grid: Grid, body: Body, header: Header) -> str:
    lines = _lines(grid, np.arange(max(body.limit, header.top - 3), header.top))
    span = f"lines {grid.lines[body.rows[0]]:,} to {grid.lines[body.rows[-1]]:,}"
    return f"{lines[-1][:50]} ({span})" if lines else span.capitalize()


def _lines(grid: Grid, rows: Index) -> list[str]:
    return [line for row in rows[:_MOST_NOTES] if (line := grid.line(row))]


def _skipped(grid: Grid, body: Body, header: Header, below: Index) -> list[str]:
    """Lines are counted as an editor shows them, with the empty ones in between."""
    written = np.flatnonzero(grid.bits(MISSING, 127) | grid.comments)
    notices = []
    if body.limit == 0 and (written < header.top).any():
        notices.append(
            f"Skipped {count_of(int(grid.lines[header.top]) - 1, 'line')} above the table."
        )
    inside = written[(written > body.rows[0]) & (written < body.rows[-1])]
    if count := len(inside) - (len(body.rows) - 2 if len(body.rows) > 1 else 0):
        notices.append(
            f"Skipped {count_of(count, 'line')} of headers, totals or notes within the table."
        )
    if len(notes := np.intersect1d(written[written > body.rows[-1]], below)):
        count = int(grid.lines[notes[-1]] - grid.lines[body.rows[-1]])
        notices.append(f"Skipped {count_of(count, 'line')} of totals or notes below the table.")
    return notices
