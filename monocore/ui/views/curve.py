"""The curve of both indices: against a parameter, or else against the interval's end."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from monocore.analysis.sweep import Outcome, Stop, stops_between, sweep
from monocore.core.formatting import format_place
from monocore.errors import MonocoreError
from monocore.figures.figure import figure
from monocore.figures.labels import Label
from monocore.figures.panels.parameter import IndexCurve, curve_panel, marked
from monocore.formula.latex import symbol_latex
from monocore.formula.reading.names import display_name
from monocore.ui.charts import Charts, Maker
from monocore.ui.frames import Frame
from monocore.ui.inputs import Entry
from monocore.ui.messages import remark
from monocore.ui.parameters import SliderSweep
from monocore.ui.previews import Previews

_TOO_SLOW = "The formula is too slow to sweep this far. Narrow the range."


def record_of(outcome: Outcome) -> tuple[float, float, str]:
    """What the previews keep of each stop, for the curve."""
    if isinstance(outcome, MonocoreError):
        return np.nan, np.nan, str(outcome)
    return outcome.I, outcome.L, ""


def over_the_end(entry: Entry, decreasing: bool) -> tuple[SliderSweep, Maker]:
    """For a formula without parameters: the indices on [a, b] as b moves up to the end."""
    name = "M" if entry.problem.formula.variable == "b" else "b"
    moving = Entry(entry.text, (entry.ends[0], name), {name: entry.ends[1]})
    over = stops_between(*entry.ends)[1].text, entry.ends[1]
    moved = SliderSweep(_records, (moving.problem,), name, stops_between(*over), decreasing)
    return moved, partial(figure, *moving.arguments, kind="curve", over=over, decreasing=decreasing)


def _records(moved: SliderSweep, stops: Sequence[Stop]) -> Iterator[Frame]:
    for outcome in sweep(moved.problems[0], moved.name, stops, decreasing=moved.options):
        yield Frame({}, {}, record=record_of(outcome))


def show_curve(
    charts: Charts,
    moved: SliderSweep,
    value: float,
    indices: tuple[float, float],
    progress: Any,
    *,
    is_end: bool,
) -> None:
    records = Previews(moved.job(0.3 if is_end else 1.0)).finished(progress).records
    unreached = [(np.nan, np.nan, _TOO_SLOW)] * (len(moved.stops) - len(records))
    first, second, reasons = zip(*records, *unreached, strict=True)
    values = np.array([stop.value for stop in moved.stops])
    curve = IndexCurve(values, np.array(first), np.array(second), reasons)
    label = f"${symbol_latex(moved.name)}$" + (", where the interval ends" if is_end else "")
    panel = marked(curve_panel(curve, Label(label)), value, indices)
    name = display_name(moved.name)
    charts.show("curve", panel, f"Both indices against {name}.", None, 250)
    for start, stop, reason in curve.gaps()[:3]:
        low, high = (format_place(end, values[-1] - values[0]) for end in (start, stop))
        remark(f"Gap at {name} = {low}{'' if low == high else f' to {high}'}. {reason}")
