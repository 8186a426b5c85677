"""A column of dates or times to days since 1970."""

import re
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from monocore.core.arrays import Array
from monocore.data.cell_text import CLOCK, DATE, Cell, clean, is_missing
from monocore.data.numerals import BadCellError
from monocore.errors import MonocoreError

_DAY_OR_MONTH_FIRST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)(?!\d)(.*)")
_COMPACT = re.compile(r"(1[89]|2[01])\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])")


def looks_like_dates(cells: list[Cell], *, is_x: bool) -> bool:
    texts = [
        clean(c) if isinstance(c, str) else f"{c:.15g}" for c in cells[:200] if not is_missing(c)
    ]
    if is_x and texts and all(map(_COMPACT.fullmatch, texts)):
        return True
    return 2 * sum(bool(DATE.fullmatch(text) or CLOCK.fullmatch(text)) for text in texts) > len(
        texts
    )


def read_dates(cells: list[Cell], order: str | None, notices: list[str]) -> tuple[Array, bool]:
    """Days, and whether they are calendar dates rather than times of day."""
    rows = [row for row, cell in enumerate(cells) if not is_missing(cell)]
    texts = [clean(c) if isinstance(c := cells[row], str) else f"{c:.15g}" for row in rows]
    on_calendar = not CLOCK.fullmatch(texts[0])
    for row, text in zip(rows, texts, strict=True):
        if not (
            (DATE.fullmatch(text) or _COMPACT.fullmatch(text))
            if on_calendar
            else CLOCK.fullmatch(text)
        ):
            raise BadCellError(row, "is not a date or time like the others. Correct it")
    short_years = on_calendar and not all(re.search(r"\d{4}", text) for text in texts)
    if on_calendar:
        texts = list(map(_year_first(texts, order, notices), texts))
    else:
        texts = [f"1970-01-01 {text}" for text in texts]
    found = _days(texts)
    if np.isnan(found).any():
        raise BadCellError(
            rows[int(np.isnan(found).argmax())],
            "is not a valid date. Correct it or set the date order",
        )
    if short_years:
        if found.min() < 30 * 365 and found.max() > 70 * 365:  # before 2000, and after 2040
            raise MonocoreError(
                "The years have two digits and their century is unclear. Use four digits."
            )
        notices.append("Two-digit years were read as 1969 to 2068.")
    notices.append("Dates count in days." if on_calendar else "Times count in days.")
    days = np.full(len(cells), np.nan)
    days[rows] = found
    return days, on_calendar


def _year_first(texts: list[str], order: str | None, notices: list[str]) -> Callable[[str], str]:
    """A function that rewrites 03/04/2020 in the order that the whole column supports."""
    matches = [match for match in map(_DAY_OR_MONTH_FIRST.fullmatch, texts) if match]
    unequal = [match for match in matches if int(match[1]) != int(match[3])]
    if order is None and unequal:
        if any(int(match[1]) > 12 for match in matches):
            order = "dmy"
        elif any(int(match[3]) > 12 for match in matches):
            order = "mdy"
        else:
            raise MonocoreError(
                f"The date {unequal[0][0]} is ambiguous: day and month could be either way round. "
                "Set the date order to dmy (day first) or mdy (month first)."
            )
        notices.append(f"Dates were read with the {'day' if order == 'dmy' else 'month'} first.")
    return partial(_rewritten, day_first=order == "dmy")


def _rewritten(text: str, *, day_first: bool) -> str:
    if match := _DAY_OR_MONTH_FIRST.fullmatch(text):
        day, month = (match[1], match[3]) if day_first else (match[3], match[1])
        if int(month) > 12:
            return ""  # the lenient parser would swap them
        return f"{_full_year(match[4])}-{month:0>2}-{day:0>2}{match[5].removeprefix(',')}"
    if match := re.fullmatch(r"(.*[a-zA-Z]\.?[-/ ])(\d\d)", text):  # 5-Jan-20, Jan-20
        return match[1] + _full_year(match[2])
    return text


def _full_year(year: str) -> str:
    return year if len(year) == 4 else ("19" if int(year) >= 69 else "20") + year


def _days(texts: list[str]) -> Array:
    import pandas as pd  # slow to import, and only dates need it

    def parse(chosen: list[str], form: str) -> Any:
        moments = pd.to_datetime(pd.Series(chosen), format=form, errors="coerce", utc=True)
        return moments.dt.tz_localize(None).to_numpy().astype("datetime64[us]")

    with warnings.catch_warnings(action="ignore"):
        moments = parse(texts, "ISO8601")
        others = np.flatnonzero(np.isnat(moments))
        if len(others):
            moments[others] = parse([texts[i] for i in others], "mixed")
    return (moments - np.datetime64(0, "us")) / np.timedelta64(1, "D")
