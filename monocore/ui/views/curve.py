"""The curve of both indices: against a parameter, or else against the interval's end."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from monocore.analysis.sweep import Outcome, Stop, rough_sweep, stops_between
from monocore.core.formatting import format_place
from monocore.errors import MonocoreError
from monocore.figures.figure import figure
from monocore.figures.labels import Label
from monocore.figures.live.frames import Frame
from monocore.figures.live.stage import Chart
from monocore.figures.panels.parameter import IndexCurve, curve_panel, marked
from monocore.formula.latex import symbol_latex
from monocore.formula.reading.names import display_name
from monocore.ui.elements import deliver
from monocore.ui.exporting import Maker
from monocore.ui.inputs import Entry
from monocore.ui.messages import remark
from monocore.ui.parameters import SliderSweep
from monocore.ui.previews import Previews
from monocore.ui.screen import Screen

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
    for outcome in rough_sweep(moved.problems[0], moved.name, stops, decreasing=moved.options):
        yield Frame({}, {}, record=record_of(outcome))


@dataclass(frozen=True)
class ParameterChart:
    """It is made of a slider's previews, and so comes after the first picture."""

    moved: SliderSweep
    value: float
    indices: tuple[float, float]
    slider: str | None  # None for the interval's end

    @property
    def _previews(self) -> Previews:
        return Previews(self.moved.job(0.7 if self.slider else 0.3))

    def if_ready(self) -> Chart:
        description = f"Both indices against {display_name(self.moved.name)}"
        if not self._previews.is_finished:
            return Chart("curve", None, description)
        ending = "" if self.slider else ", where the interval ends"
        panel = curve_panel(self._curve(), Label(f"${symbol_latex(self.moved.name)}${ending}"))
        return Chart("curve", marked(panel, self.value, self.indices), description, self.slider)

    def _curve(self) -> IndexCurve:
        records, stops = self._previews.records, self.moved.stops
        unreached = [(np.nan, np.nan, _TOO_SLOW)] * (len(stops) - len(records))
        first, second, reasons = zip(*records, *unreached, strict=True)
        values = np.array([stop.value for stop in stops])
        return IndexCurve(values, np.array(first), np.array(second), reasons)

    def finish(self, screen: Screen, is_awaited: bool) -> None:
        if is_awaited:
            self._previews.finished()
            deliver("curve", self, lambda: json.dumps(self.if_ready().to_json()))
        curve, name = self._curve(), display_name(self.moved.name)
        with screen.more:
            for start, stop, reason in curve.gaps()[:3]:
                low, high = (format_place(end, np.ptp(curve.values)) for end in (start, stop))
                remark(f"Gap at {name} = {low}{'' if low == high else f' to {high}'}. {reason}")
