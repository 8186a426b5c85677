"""The page's two halves: the controls, and what they give."""

from dataclasses import asdict, dataclass
from functools import partial
from itertools import chain
from typing import Any

import numpy as np
import streamlit as st

from monocore.analysis.result import Analysis
from monocore.core.formatting import count_of, format_date
from monocore.data.bundled import BUNDLED
from monocore.data.curve import Curve
from monocore.data.table import Table
from monocore.figures.figure import figure
from monocore.figures.formats.script import Call
from monocore.figures.formats.tabular import to_csv
from monocore.figures.plotted_function import plotted_curve
from monocore.ui.charts import Charts
from monocore.ui.exporting import download
from monocore.ui.link import Link
from monocore.ui.messages import notify, refusals, remark
from monocore.ui.results import overlay_frame, show_overlays
from monocore.ui.views.data import source
from monocore.ui.views.data.preview import show_preview
from monocore.ui.views.data.ranking import show_rankings
from monocore.ui.views.data.selection import Selection, choose_columns, select

_MOST_IN_SCRIPT = 200_000


@dataclass(frozen=True)
class DataSetup:
    table: Table | None = None
    selection: Selection | None = None  # None while no x and y can be chosen


def controls(link: Link) -> DataSetup:
    file = source.choose_file(link)
    messages, columns = st.container(), st.container()
    with st.expander("How to read the file"):
        options = source.read_options(link)
    if not file:
        return DataSetup()
    with messages, refusals() as attempt, st.spinner("Reading the table…"):
        table = source.table_of(link, file, options)
    if attempt.failed:
        return DataSetup()
    with columns:
        source.choose_table(link, table)
        choice = choose_columns(link, table)
        return DataSetup(table, select(link, file, table, choice) if choice else None)


def results(charts: Charts, setup: DataSetup) -> None:
    table, selection = setup.table, setup.selection
    if table is None:
        remark("Give two columns, x and y, or one column of values. The result will appear here.")
        return
    with st.container(), refusals() as attempt:
        if selection:
            _show_result(charts, selection)
    show_preview(charts.link, table, selection.choice if selection else None)
    if selection and not attempt.failed:
        show_rankings(charts.link, selection)


def _show_result(charts: Charts, selection: Selection) -> None:
    curve = selection.curve(selection.choice)
    with st.spinner("Analysing…"):
        result = selection.analyze(curve)
        frame = overlay_frame(plotted_curve(curve, result), isotonic=selection.isotonic)
    options: dict[str, Any] = {"decreasing": selection.decreasing, "isotonic": selection.isotonic}
    make = partial(
        figure, _reading(selection, curve), interpolation=selection.interpolation, **options
    )
    show_overlays(charts, frame, make, 370)
    held = [f"The range holds {count_of(len(curve.y), 'point')}."] if selection.between else []
    *others, taken = curve.notices
    notify([taken, f"Read {count_of(len(selection.choice.rows), 'row')}.", *others, *held])
    with st.container(horizontal=True):
        download("Rearranged curve, CSV", partial(_rearranged_csv, curve, result), "rearranged.csv")
        charts.button("both", "Two-panel figure", partial(make, kind="combined"))
    if bundled := BUNDLED.get(str(selection.file.identity)):
        remark(f"{bundled.question} Source: {bundled.credit}")


def _reading(selection: Selection, curve: Curve) -> Call:
    """A script names an uploaded file, and carries any other table with it."""
    file, choice = selection.file, selection.choice
    content: bytes | str = file.content.encode() if isinstance(file.content, str) else file.content
    if st.session_state.get("uploaded") is file or len(content) > _MOST_IN_SCRIPT:
        content = file.name
    options = {"where": dict(choice.where), "between": selection.between, "log": selection.log}
    options |= asdict(selection.table.options)
    columns = choice.x.name if choice.x else "", choice.y.name
    return Call("read_data", (content, *columns), {k: v for k, v in options.items() if v}, curve)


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
