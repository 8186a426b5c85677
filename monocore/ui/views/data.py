"""Data: the indices of a table's columns."""

from dataclasses import asdict, dataclass
from functools import partial
from html import escape
from itertools import chain
from typing import Any
from uuid import uuid4

import numpy as np
import streamlit as st

from monocore.analysis.result import Analysis
from monocore.core.formatting import count_of, format_date
from monocore.data.bundled import BUNDLED
from monocore.data.options import DELIMITERS, ReadOptions
from monocore.data.table import Curve, Table, read_table
from monocore.errors import MonocoreError
from monocore.figures.figure import figure
from monocore.figures.formats.script import Call
from monocore.figures.formats.tabular import to_csv
from monocore.figures.plotted_function import plotted_curve
from monocore.formula.problem import evaluate, read_value
from monocore.ui.charts import Charts
from monocore.ui.exporting import download
from monocore.ui.link import Link
from monocore.ui.messages import notify, refusals, remark, table_html
from monocore.ui.results import index_text, overlay_frame, share_text, show_overlays

_COLUMN_SETTINGS = ("x", "y", "from", "to", "sheet")
_FILE_SETTINGS = (*_COLUMN_SETTINGS, "decimal", "dates", "delimiter", "encoding", "rank")
_MOST_IN_LINK = 3000  # characters of pasted text
_MOST_IN_SCRIPT = 200_000
_MOST_RANKED = 40
_RANGE_STOPS = 400
_AUTOMATIC = {"": "From the file"}
_ENCODINGS = ("utf-8", "cp1252", "cp1250", "cp1251", "cp1253", "mac_roman", "shift_jis", "gb18030")


@dataclass(frozen=True)
class _File:
    name: str
    content: bytes | str
    identity: object


@dataclass(frozen=True, eq=False)
class Selection:
    table: Table
    x: str | None
    y: str
    between: tuple[float, float] | None
    log: bool
    interpolation: str
    decreasing: bool
    isotonic: bool
    file: _File

    def curve(self, y: str) -> Curve:
        curve = self.table.curve(self.x, y)
        curve = curve.between(*self.between) if self.between else curve
        return curve.logarithm() if self.log else curve


def controls(link: Link) -> Selection | None:
    file = _choose_file(link)
    messages, columns = st.container(), st.container()
    selection = None
    with st.expander("How to read the file"):
        options = _read_options(link)
    if file:
        with messages, refusals():
            with st.spinner("Reading the table…"):
                table = _table(file, options)
            with columns:
                selection = _select(link, table, file)
    return selection


def _choose_file(link: Link) -> _File | None:
    sources = {key: table.title for key, table in BUNDLED.items()} | {
        "upload": "Upload a file",
        "paste": "Paste cells",
    }
    source = link.choice("source", "Table", sources, forget=_FILE_SETTINGS)
    if source in BUNDLED:
        return _File(BUNDLED[source].file, BUNDLED[source].content, source)
    if source == "paste":
        text = link.values.get("text", "")
        if len(text) <= _MOST_IN_LINK:
            link.get("text", "", omit_default=True)
        else:
            remark("This much text does not fit in a link, so the link holds only the settings.")
        bound = link.widget(
            "text", text, lambda typed: link.update({"text": typed}, forget=_COLUMN_SETTINGS)
        )
        st.text_area(
            "Cells from a spreadsheet, or CSV text",
            height=130,
            placeholder="year\tvolume\n1871\t1120\n1872\t1160",
            **bound,
        )
        return _File("pasted.txt", text, hash(text)) if text.strip() else None

    def received() -> None:
        upload = st.session_state["upload"]
        # The widget forgets its file when another page is shown; the session does not.
        st.session_state["uploaded"] = upload and _File(
            upload.name, upload.getvalue(), upload.file_id
        )
        link.update({}, forget=_FILE_SETTINGS if had_file else ())

    had_file = bool(st.session_state.get("uploaded"))
    st.file_uploader("CSV, TSV, text or xlsx", key="upload", on_change=received)
    file: _File | None = st.session_state.get("uploaded")
    if file:
        remark(f"Showing {file.name}. A link holds the settings, but not the file.")
    return file


def _read_options(link: Link) -> ReadOptions:
    choices = {
        "decimal": ("Decimal mark", {"point": "Point: 1,234.5", "comma": "Comma: 1.234,5"}),
        "dates": ("Date order", {"dmy": "dmy: day first", "mdy": "mdy: month first"}),
        "delimiter": ("Delimiter", {name: name.title() for name in DELIMITERS}),
        "encoding": ("Encoding", {name: name for name in _ENCODINGS}),
    }
    chosen = {
        name: link.choice(name, label, _AUTOMATIC | options, omit_default=True) or None
        for name, (label, options) in choices.items()
    }
    return ReadOptions(sheet=link.get("sheet", "", omit_default=True) or None, **chosen)


def _table(file: _File, options: ReadOptions) -> Table:
    """One table for each session, so that no viewer's data is held for another."""
    key = file.identity, options
    if st.session_state.get("table", (None,))[0] != key:
        st.session_state.pop("table", None)
        st.session_state["table"] = key, read_table(file.content, options)
    table: Table = st.session_state["table"][1]
    return table


def _select(link: Link, table: Table, file: _File) -> Selection:
    if len(table.sheets) > 1:
        link.choice(
            "sheet",
            "Sheet",
            {name: name for name in table.sheets},
            table.sheet,
            forget=_COLUMN_SETTINGS,
        )
    names, (usual_x, usual_y) = {name: name for name in table.names}, table.default_columns()
    with st.container(horizontal=True, wrap=False):
        x = (
            link.choice(
                "x", "x", {"": "None: equal steps"} | names, usual_x or "", forget=("from", "to")
            )
            or None
        )
        y = link.choice("y", "y", names, usual_y)
    between = _range(link, table.curve(x, y))
    steps = bool(x) and link.switch("steps", "Steps instead of lines between rows")
    log = link.switch("log", "Logarithm of y")
    isotonic = link.switch("isotonic", "Show the isotonic fit")
    decreasing = link.switch("decreasing", "Measure non-increasingness instead")
    return Selection(
        table, x, y, between, log, "step" if steps else "linear", decreasing, isotonic, file
    )


def _range(link: Link, curve: Curve) -> tuple[float, float] | None:
    if curve.x is None:
        return None
    whole = float(curve.x[0]), float(curve.x[-1])
    chosen = list(whole)
    for side, name in enumerate(("from", "to")):
        if text := link.get(name, "", omit_default=True):
            with refusals():
                chosen[side] = min(max(evaluate(read_value(text, f'"{name}"')), whole[0]), whole[1])
    low, high = sorted(chosen)
    stops = sorted({*curve.x[:: -(-len(curve.x) // _RANGE_STOPS)].tolist(), *whole, low, high})

    def moved(ends: tuple[float, float]) -> None:
        link.update(
            {
                name: f"{end!r}".removesuffix(".0")
                for name, end in zip(("from", "to"), ends, strict=True)
            }
        )

    # A slider has two handles only if its initial value has two, so that value cannot come from
    # the session. Where the range has changed by other means, a new key makes a new slider.
    key = st.session_state.get("range slider", "none yet")
    if st.session_state.get(key) != (low, high):
        key = st.session_state["range slider"] = f"range-{uuid4().hex}"
    shown = format_date if curve.dated else "{:.10g}".format
    st.select_slider(
        "Range of x", stops, (low, high), shown, key, on_change=lambda: moved(st.session_state[key])
    )
    return None if (low, high) == whole else (low, high)


def results(charts: Charts, selection: Selection) -> None:
    curve = selection.curve(selection.y)
    with st.spinner("Analysing…"):
        result = curve.analyze(selection.interpolation, decreasing=selection.decreasing)
        frame = overlay_frame(plotted_curve(curve, result), isotonic=selection.isotonic)
    options: dict[str, Any] = {"decreasing": selection.decreasing, "isotonic": selection.isotonic}
    call = _reading(selection, curve)
    make = partial(figure, call, interpolation=selection.interpolation, **options)
    show_overlays(charts, frame, make, 370)
    notify(_notices(selection, curve))
    with st.container(horizontal=True):
        download("Rearranged curve, CSV", partial(_rearranged_csv, curve, result), "rearranged.csv")
        charts.button("both", "Two-panel figure", partial(make, kind="combined"))
    if bundled := BUNDLED.get(str(selection.file.identity)):
        remark(f"{bundled.question} SampledFunction: {bundled.credit}")
    others = [name for name in selection.table.names if name != selection.x]
    if len(others) > 1 and charts.link.switch(
        "rank", f"Rank all {len(others)} columns", len(curve.y) * len(others) < 200_000
    ):
        _ranking(selection, others)


def _notices(selection: Selection, curve: Curve) -> list[str]:
    lead = f'x is "{curve.x_name}" and y is' if curve.x is not None else "equal steps on [0, 1] of"
    read = f'Read {count_of(len(selection.table.layout.lines), "row")}; {lead} "{curve.y_name}".'
    held = [f"The range holds {count_of(len(curve.y), 'point')}."] if selection.between else []
    return [read, *curve.notices, *held]


def _reading(selection: Selection, curve: Curve) -> Call:
    """A script names an uploaded file, and carries any other table with it."""
    file = selection.file
    source: bytes | str = file.content.encode() if isinstance(file.content, str) else file.content
    if st.session_state.get("uploaded") is file or len(source) > _MOST_IN_SCRIPT:
        source = file.name
    options = {
        "between": selection.between,
        "log": selection.log,
        **asdict(selection.table.options),
    }
    return Call(
        "read_data",
        (source, selection.x or "", selection.y),
        {k: v for k, v in options.items() if v},
        curve,
    )


def _rearranged_csv(curve: Curve, result: Analysis) -> bytes:
    """Every corner of the rearrangement: straight lines between the rows give it exactly."""
    x, y = result.sorted_graph.corners()
    new = np.append(True, (np.diff(x) != 0) | (np.diff(y) != 0))
    places = map(format_date, x[new]) if curve.dated else x[new].tolist()
    return to_csv(
        chain(
            [(curve.x_name, f"{curve.y_name}, rearranged")],
            zip(places, y[new].tolist(), strict=True),
        )
    )


def _ranking(selection: Selection, names: list[str]) -> None:
    rows, refused = [], []
    with st.spinner("Ranking…"):
        for name in names[:_MOST_RANKED]:
            try:
                result = selection.curve(name).analyze(
                    selection.interpolation, decreasing=selection.decreasing
                )
            except MonocoreError as refusal:
                refused.append(f"{name} is left out. {refusal}")
            else:
                cells = [
                    escape(name),
                    share_text(result),
                    index_text(result, "I"),
                    index_text(result, "L"),
                ]
                rows.append((np.nan_to_num(result.share), cells))
    ranked = [cells for _, cells in sorted(rows, key=lambda row: row[0])]
    st.html(
        table_html(
            ["Column", "Share out of order", "ℐ", "ℒ"], ranked, "Columns, nearest to monotone first"
        )
    )
    cut = f" Only the first {_MOST_RANKED} columns are ranked." if len(names) > _MOST_RANKED else ""
    remark(
        f"Ranked by the share, because it has no unit; ℐ and ℒ depend on each column's own.{cut}"
    )
    notify(refused)
