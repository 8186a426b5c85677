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
from monocore.figures.plotted_function import Subject, formula_subject
from monocore.figures.thinning import COARSE
from monocore.formula.problem import Problem, parameters_of, read_ends
from monocore.formula.reading.names import display_name
from monocore.teaching.examples import EXAMPLES, Example
from monocore.ui import inputs
from monocore.ui import parameters as stage
from monocore.ui.charts import Charts
from monocore.ui.frames import Scene
from monocore.ui.inputs import PARAMETER_SETTINGS, Entry, preset_settings
from monocore.ui.link import Link
from monocore.ui.messages import NO_RESULT, notify, refusals, refuse, remark
from monocore.ui.parameters import Motion
from monocore.ui.results import blank_scene, outcome_of, overlay_scene, show_overlays
from monocore.ui.sharing import copy_link_button
from monocore.ui.views.closed_forms import closed_forms_button
from monocore.ui.views.curve import over_the_end, record_of, show_curve

DEFAULT = EXAMPLES["h-alpha"]
_WAVES = {"sine": "sin", "cosine": "cos"}


@dataclass(frozen=True)
class Setup:
    """What the controls say. `entry` is None while a field cannot be read."""

    entry: Entry | None
    sliders: stage.Sliders
    motions: dict[str, Motion]
    swept: str | None
    decreasing: bool


@dataclass(frozen=True, eq=False)
class _Shown:
    scene: Scene
    indices: tuple[float, float]
    notices: tuple[str, ...] = ()
    refusal: str = ""


def example_key(text: str) -> str | None:
    unscaled = {f"{wave}(t)": key for key, wave in _WAVES.items()}
    return next((key for key, e in EXAMPLES.items() if e.formula == text), unscaled.get(text))


def controls(link: Link) -> Setup:
    key = example_key(link.get("f", DEFAULT.formula))
    if (
        key in _WAVES
        and link.values.get("f") == f"{_WAVES[key]}(t)"
        and link.values.get("to") != "M"
    ):
        key = None
    example = EXAMPLES.get(key or "")
    _gallery(link, key)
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
    sliders = inputs.parameter_sliders(link, names, example.params if example else {})
    swept = _swept(link, names)

    entry, motions = None, {}
    if formula and not attempt.failed and not any(fault for _, fault in sliders.values()):
        entry = Entry(text, ends, {name: slider.text for name, (slider, _) in sliders.items()})
        order = sorted(names, key=lambda name: name != swept)
        motions = {
            n: Motion.of(_scenes, [entry.problem], n, sliders[n][0], (decreasing, n == swept))
            for n in order
        }
    with slider_place:
        stage.show_sliders(link, sliders, motions, swept)
    _tools(entry, swept, decreasing, example)
    with messages, st.spinner("Analysing…"):
        if entry:
            shown = _shown(entry.problem, decreasing)
            notify(shown.notices)
            if shown.refusal:
                refuse(shown.refusal)
    return Setup(entry, sliders, motions, swept, decreasing)


def _gallery(link: Link, key: str | None) -> None:
    def load(picked: str) -> None:
        link.update(preset_settings(EXAMPLES[picked]), forget=(*PARAMETER_SETTINGS, "sweep"))

    titles = {name: example.title for name, example in EXAMPLES.items()}
    link.picker("example", "Example", titles, key, load, placeholder="Your own formula")


def _wave_switch(link: Link, wave: str, text: str) -> None:
    forms = {f"{wave}(Mt)": f"{wave}(Mt) on [0, 1]", f"{wave}(t)": f"{wave} t on [0, M]"}

    def switch(form: str) -> None:
        link.update({"f": form, "from": "0", "to": "1" if "M" in form else "M"})

    link.picker(
        "form",
        "Form",
        forms,
        text,
        switch,
        buttons=True,
        label_visibility="collapsed",
        width="stretch",
    )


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


def results(charts: Charts, setup: Setup) -> None:
    """The values and overlays at once; then the parameter curve and the sliders' films."""
    entry = setup.entry
    options: dict[str, Any] = {"decreasing": setup.decreasing}
    shown = _shown(entry.problem, setup.decreasing) if entry else _nothing()
    motion, value = None, np.nan
    if entry and setup.swept:
        slider = setup.sliders[setup.swept][0]
        motion, value = setup.motions[setup.swept], slider.value
        options |= {"parameter": setup.swept, "over": slider.range_texts}
    make = partial(figure, *(entry.arguments if entry else ("",)), **options)
    typed = not (entry and example_key(entry.text))
    show_overlays(charts, stage.steadied(shown.scene, setup.motions, snug=typed), make, 350)
    charts.offer("curve", partial(make, kind="curve"))
    if entry and not setup.swept and not shown.refusal:
        motion, maker = over_the_end(entry, setup.decreasing)
        value = entry.problem.domain[1]
        charts.offer("curve", maker)

    curve_place, progress = st.container(), st.empty()
    with st.container(horizontal=True, horizontal_alignment="right"):
        combined = partial(make, kind="combined")
        charts.button("both", "Two-panel figure", combined, disabled=shown.scene.blank)
        if setup.swept:
            three = partial(combined, panels=list(PANELS))
            charts.button("all", "Three-panel figure", three, disabled=shown.scene.blank)
    charts.finish()
    with curve_place:
        if motion:
            show_curve(charts, motion, value, shown.indices, progress, is_end=not setup.swept)
    stage.send(setup.sliders, setup.motions, progress)


def _nothing(refusal: str = "") -> _Shown:
    return _Shown(blank_scene(NO_RESULT), (np.nan, np.nan), refusal=refusal)


@lru_cache(maxsize=256)
def _shown(problem: Problem, decreasing: bool) -> _Shown:
    outcome = outcome_of(problem, decreasing)
    if isinstance(outcome, MonocoreError):
        return _nothing(str(outcome))
    return _Shown(
        overlay_scene(formula_subject(problem, outcome)), (outcome.I, outcome.L), outcome.notices
    )


def _scenes(motion: Motion, stops: Sequence[Stop]) -> Iterator[Scene]:
    decreasing, on_curve = motion.options
    outcomes = sweep(motion.problems[0], motion.name, stops, decreasing=decreasing)
    for stop, outcome in zip(stops, outcomes, strict=True):
        record = record_of(outcome)
        if isinstance(outcome, MonocoreError):
            scene = blank_scene(re.split(r"[:.] ", str(outcome))[0])
        else:
            scene = overlay_scene(Subject(outcome, columns=COARSE), preview=True)
        # The curve's height is not known yet, so the upright line keeps the one it has.
        line, *dots = marks(stop.value, record[:2], (0, 0))
        moving = [replace(line, y=np.empty(0)), *dots]
        yield replace(scene, marks={"curve": (2, moving)} if on_curve else {}, record=record)
