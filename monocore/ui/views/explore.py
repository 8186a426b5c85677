"""Explore: one function, its overlays, its indices and its parameter curve."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Any

import numpy as np
import streamlit as st

from monocore.analysis.sweep import Stop, sweep
from monocore.errors import MonocoreError
from monocore.figures.figure import figure
from monocore.figures.kinds import PANELS
from monocore.figures.panels.parameter import marks
from monocore.figures.plotted_function import PlottedFunction, plotted_formula
from monocore.figures.thinning import COARSE
from monocore.formula.problem import Problem, parameters_of, read_ends
from monocore.formula.reading.names import display_name
from monocore.teaching.examples import EXAMPLES, Example
from monocore.ui import inputs, parameters
from monocore.ui.charts import Charts
from monocore.ui.frames import Frame
from monocore.ui.inputs import PARAMETER_SETTINGS, Entry, preset_settings
from monocore.ui.link import Link
from monocore.ui.messages import NO_RESULT, notify, refusals, refuse, remark
from monocore.ui.offers import show_offers
from monocore.ui.parameters import SliderSweep, slider_sweep
from monocore.ui.results import blank_frame, outcome_of, overlay_frame, show_overlays
from monocore.ui.sharing import copy_link_button
from monocore.ui.views.closed_forms import closed_forms_button
from monocore.ui.views.curve import over_the_end, record_of, show_curve

DEFAULT = EXAMPLES["h-alpha"]
_WAVES = {"sine": "sin", "cosine": "cos"}


@dataclass(frozen=True)
class ExploreSetup:
    """What the controls say. `entry` is None while a field cannot be read."""

    entry: Entry | None
    sliders: parameters.Sliders
    sweeps: dict[str, SliderSweep]
    swept: str | None
    decreasing: bool


@dataclass(frozen=True, eq=False)
class _Shown:
    frame: Frame
    indices: tuple[float, float]
    notices: tuple[str, ...] = ()
    refusal: str = ""


def example_key(text: str) -> str | None:
    unscaled = {f"{wave}(t)": key for key, wave in _WAVES.items()}
    return next((key for key, e in EXAMPLES.items() if e.formula == text), unscaled.get(text))


def controls(link: Link) -> ExploreSetup:
    key = _choose_example(link)
    example = EXAMPLES.get(key or "")
    text, formula = inputs.formula_field(link, "f", "Formula", DEFAULT.formula)
    messages = st.container()
    ends = inputs.interval_fields(link)
    names: tuple[str, ...] = ()
    with messages, refusals() as attempt:
        if formula:
            inputs.typeset(formula)
            names = parameters_of(formula, read_ends(ends))
    with st.container():
        if key in _WAVES:
            _wave_switch(link, _WAVES[key], text)
    slider_place = st.container()
    decreasing = link.switch("decreasing", "Measure non-increasingness instead")
    sliders = inputs.parameter_sliders(link, names, example.params if example else {}, [formula])
    swept = _swept(link, names)

    entry, sweeps = None, {}
    if formula and not attempt.failed and not any(slider.fault for slider in sliders.values()):
        entry = Entry(text, ends, {name: slider.text for name, slider in sliders.items()})
        order = sorted(names, key=lambda name: name != swept)
        sweeps = {
            n: slider_sweep(_frames, [entry.problem], n, sliders[n], (decreasing, n == swept))
            for n in order
        }
    with slider_place:
        parameters.show_sliders(link, sliders, sweeps, swept)
    _tools(entry, swept, decreasing, example)
    with messages, st.spinner("Analysing…"):
        if entry:
            shown = _shown(entry.problem, decreasing)
            notify(shown.notices)
            if shown.refusal:
                refuse(shown.refusal)
    with messages:
        if formula:
            show_offers(link, formula, entry.problem if entry else None)
    return ExploreSetup(entry, sliders, sweeps, swept, decreasing)


def _choose_example(link: Link) -> str | None:
    text = link.get("f", DEFAULT.formula)
    key = example_key(text)
    if key in _WAVES and text == f"{_WAVES[key]}(t)" and link.values.get("to") != "M":
        key = None

    def load(picked: str) -> None:
        link.update(preset_settings(EXAMPLES[picked]), forget=(*PARAMETER_SETTINGS, "sweep"))

    titles = {name: example.title for name, example in EXAMPLES.items()}
    link.picker("example", "Example", titles, key, load, placeholder="Your own formula")
    return key


def _wave_switch(link: Link, wave: str, text: str) -> None:
    forms = {f"{wave}(Mt)": f"{wave}(Mt) on [0, 1]", f"{wave}(t)": f"{wave} t on [0, M]"}

    def switch(form: str) -> None:
        link.update({"f": form, "from": "0", "to": "1" if "M" in form else "M"})

    look: dict[str, Any] = {"label_visibility": "collapsed", "width": "stretch"}
    link.picker("form", "Form", forms, text, switch, buttons=True, **look)


def _swept(link: Link, names: Sequence[str]) -> str | None:
    with st.container():
        if len(names) < 2:
            return next(iter(names), None)
        return link.choice(
            "sweep", "Parameter on the curve", {name: display_name(name) for name in names}
        )


def _tools(
    entry: Entry | None, swept: str | None, decreasing: bool, example: Example | None
) -> None:
    with st.container():
        if example:
            remark(example.lesson)
        elif entry and not entry.params:
            remark("Put a letter in the formula, as in t + a sin(5t), to get a slider for it.")
    with st.container(horizontal=True, gap="xsmall"):
        inputs.syntax_help()
        closed_forms_button(entry, swept, decreasing)
        copy_link_button()


def results(charts: Charts, setup: ExploreSetup) -> None:
    """The values and overlays at once; then the parameter curve and the sliders' previews."""
    entry = setup.entry
    options: dict[str, Any] = {"decreasing": setup.decreasing}
    shown = _shown(entry.problem, setup.decreasing) if entry else _nothing()
    moved, value = None, np.nan
    if entry and setup.swept:
        slider = setup.sliders[setup.swept]
        moved, value = setup.sweeps[setup.swept], slider.value
        options |= {"parameter": setup.swept, "over": slider.range_texts}
    make = partial(figure, *(entry.arguments if entry else ("",)), **options)
    typed = not (entry and example_key(entry.text))
    show_overlays(
        charts, parameters.on_shared_axes(shown.frame, setup.sweeps, tight=typed), make, 350
    )
    charts.offer("curve", partial(make, kind="curve"))
    if entry and not setup.swept and not shown.refusal:
        moved, maker = over_the_end(entry, setup.decreasing)
        value = entry.problem.domain[1]
        charts.offer("curve", maker)

    curve_place, progress = st.container(), st.empty()
    with st.container(horizontal=True, horizontal_alignment="right"):
        combined = partial(make, kind="combined")
        charts.button("both", "Two-panel figure", combined, disabled=shown.frame.blank)
        if setup.swept:
            three = partial(combined, panels=list(PANELS))
            charts.button("all", "Three-panel figure", three, disabled=shown.frame.blank)
    charts.finish()
    with curve_place:
        if moved:
            show_curve(charts, moved, value, shown.indices, progress, is_end=not setup.swept)
    parameters.send(setup.sweeps, progress)


def _nothing(refusal: str = "") -> _Shown:
    return _Shown(blank_frame(NO_RESULT), (np.nan, np.nan), refusal=refusal)


@lru_cache(maxsize=256)
def _shown(problem: Problem, decreasing: bool) -> _Shown:
    outcome = outcome_of(problem, decreasing)
    if isinstance(outcome, MonocoreError):
        return replace(_nothing(str(outcome)), notices=_notices_of_refused(problem))
    return _Shown(
        overlay_frame(plotted_formula(problem, outcome)), (outcome.I, outcome.L), outcome.notices
    )


def _notices_of_refused(problem: Problem) -> tuple[str, ...]:
    """How the text was read, or a stated range, may be why it was refused."""
    try:
        return problem.notices
    except MonocoreError:
        return problem.formula.notices


def _frames(moved: SliderSweep, stops: Sequence[Stop]) -> Iterator[Frame]:
    decreasing, on_curve = moved.options
    outcomes = sweep(moved.problems[0], moved.name, stops, decreasing=decreasing)
    for stop, outcome in zip(stops, outcomes, strict=True):
        record = record_of(outcome)
        if isinstance(outcome, MonocoreError):
            frame = blank_frame(re.split(r"[:.] ", str(outcome))[0])
        else:
            frame = overlay_frame(PlottedFunction(outcome, columns=COARSE), preview=True)
        # The curve's height is not known yet, so the upright line keeps the one it has.
        line, *dots = marks(stop.value, record[:2], (0, 0))
        moving = [replace(line, y=np.empty(0)), *dots]
        yield replace(frame, marks={"curve": (2, moving)} if on_curve else {}, record=record)
