"""Whether the falls are more than noise, with a slider for the smoothing."""

from collections.abc import Hashable, Iterator, Sequence
from functools import partial

import streamlit as st

from monocore.analysis.noise.significance import MonotonicityTest
from monocore.analysis.noise.smoothing import SMOOTHINGS
from monocore.analysis.sweep import Stop
from monocore.core.formatting import format_roughly
from monocore.data.curve import Curve
from monocore.errors import MonocoreError
from monocore.figures.figure import figure
from monocore.figures.formats.script import Call
from monocore.figures.live.frames import Frame
from monocore.figures.live.stage import VERDICT_ROW, Chart, ChartRow, readouts
from monocore.figures.panels.noise import noise_panels
from monocore.formula.problem import evaluate, read_value
from monocore.ui.messages import notify
from monocore.ui.previews import PreviewJob
from monocore.ui.screen import Screen
from monocore.ui.slider import Slider

_CHARTS = {"noise": "The rows, the smooth curve and its band", "ordered": "The same, rearranged"}
_READOUTS = {
    "p": "The test",
    "I": "<b>ℐ</b> of the smooth curve",
    "L": "<b>ℒ</b> of the smooth curve",
}


def show_test(screen: Screen, curve: Curve, reading: Call, decreasing: bool, key: Hashable) -> None:
    """`key` tells this curve from any other."""
    if st.session_state.get("test", (None,))[0] != key:
        st.session_state["test"] = key, curve.test(decreasing=decreasing)
    test: MonotonicityTest = st.session_state["test"][1]
    stops, usual = tuple(Stop.at(f"{h:g}") for h in SMOOTHINGS), test.smooth.smoothing
    text = screen.link.get("smoothing", "", omit_default=True).strip() or f"{usual:g}"
    try:
        value, fault = evaluate(read_value(text, "smoothing")), ""
        frame = tested_frame(test, value)
    except MonocoreError as refusal:
        value, fault, frame = usual, str(refusal), tested_frame(test, usual)
    job = PreviewJob((key, "smoothing"), partial(_frames, test), stops)
    screen.slider(Slider("smoothing", "smoothing", text, value, stops, fault=fault), job)
    make = partial(figure, reading, kind="noise", smoothing=value, decreasing=decreasing)
    screen.offer({"noise": ("The test, and the smooth curve", make)})
    charts = [Chart(name, frame.panels[name], title) for name, title in _CHARTS.items()]
    screen.show([VERDICT_ROW, readouts(_READOUTS), ChartRow(charts)], frame)
    notify(test.notices)


def tested_frame(test: MonotonicityTest, smoothing: float) -> Frame:
    smooth = test.smoothed(smoothing)
    texts = {name: format_roughly(getattr(smooth, name)) for name in "IL"}
    texts |= {"p": test.p_text, "verdict": test.verdict}
    return Frame(dict(zip(_CHARTS, noise_panels(test, smooth), strict=True)), texts)


def _frames(test: MonotonicityTest, stops: Sequence[Stop]) -> Iterator[Frame]:
    return (tested_frame(test, stop.value) for stop in stops)
