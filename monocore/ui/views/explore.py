"""Explore: one function, its overlays, its indices and its parameter curve."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial

import numpy as np
import streamlit as st

from monocore.digits import format_place
from monocore.errors import MonocoreError
from monocore.figures.labels import Label
from monocore.figures.making import figure
from monocore.figures.outline import COARSE
from monocore.figures.panels.parameter import IndexCurve, curve_panel, marked, marks
from monocore.figures.subject import Subject, formula_subject
from monocore.formula.latex import symbol_latex
from monocore.formula.names import display_name
from monocore.formula.problem import Problem, parameters_of, read_ends
from monocore.gallery import EXAMPLES, Example
from monocore.sweep import Stop, sweep
from monocore.ui import inputs, stage
from monocore.ui.charts import Charts
from monocore.ui.inputs import PARAMETER_SETTINGS, Entry, preset_settings
from monocore.ui.link import Link
from monocore.ui.live import finish
from monocore.ui.notes import notify, refusals, refuse, remark
from monocore.ui.results import blank_scene, outcome_of, overlay_scene, show_overlays
from monocore.ui.scene import Scene
from monocore.ui.sharing import copy_link_button
from monocore.ui.stage import Motion
from monocore.ui.views.closed_forms import closed_forms_button

DEFAULT = EXAMPLES["h-alpha"]
_WAVES = {"sine": "sin", "cosine": "cos"}
_TOO_SLOW = "The formula is too slow to sweep this far. Narrow the range."
_NO_RESULT = "No result: see the message beside the fields."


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
    with st.container(horizontal=True, gap="xsmall"):
        inputs.syntax_help()
        closed_forms_button(entry, swept, decreasing)
        copy_link_button()


def results(charts: Charts, setup: Setup) -> None:
    """The values and overlays at once; then the parameter curve and the sliders' films."""
    if setup.entry is None:
        shown, make = _Shown(blank_scene(_NO_RESULT), (np.nan, np.nan)), partial(figure, "")
    else:
        shown = _shown(setup.entry.problem, setup.decreasing)
        make = partial(figure, *setup.entry.arguments, decreasing=setup.decreasing)
    if setup.swept and (slider := setup.sliders[setup.swept][0]):
        make = partial(make, parameter=setup.swept, over=slider.range_texts)
    show_overlays(
        charts, stage.steadied(shown.scene, setup.motions), make, 345 if setup.swept else 460
    )

    curve_place = st.container()
    progress = st.empty()
    with st.container(horizontal=True, horizontal_alignment="right"):
        charts.button(
            "both", "Two-panel figure", partial(make, kind="combined"), disabled=shown.scene.blank
        )
        if setup.motions:
            every = ["rearrangement", "convex", "curve"]
            charts.button(
                "all",
                "Three-panel figure",
                partial(make, kind="combined", panels=every),
                disabled=shown.scene.blank,
            )
            charts.offer("curve", partial(make, kind="curve"))
    charts.finish()

    with curve_place:
        if setup.swept in setup.motions:
            _curve(charts, setup.motions[setup.swept], slider.value, shown.indices, progress)
        elif setup.entry:
            remark(
                "Put a letter in the formula, as in t + a sin(5t), to get a slider and the curve "
                "of both indices."
            )
    stage.send(setup.sliders, setup.motions, progress)


def _curve(
    charts: Charts, motion: Motion, value: float, indices: tuple[float, float], progress: object
) -> None:
    film = stage.film(motion)
    finish(film, progress)
    unreached = [(np.nan, np.nan, _TOO_SLOW)] * (film.length - len(film.records))
    first, second, reasons = zip(*film.records, *unreached, strict=True)
    values = np.array([stop.value for stop in motion.stops])
    curve = IndexCurve(values, np.array(first), np.array(second), reasons)
    panel = marked(curve_panel(curve, Label(f"${symbol_latex(motion.name)}$")), value, indices)
    name = display_name(motion.name)
    charts.show(
        "curve", panel, f"Both indices against {name}. Click to move {name} there.", None, 245
    )
    span = values[-1] - values[0]
    for start, stop, reason in curve.gaps()[:3]:
        low, high = format_place(start, span), format_place(stop, span)
        remark(f"Gap at {name} = {low}{'' if low == high else f' to {high}'}. {reason}")


@lru_cache(maxsize=256)
def _shown(problem: Problem, decreasing: bool) -> _Shown:
    outcome = outcome_of(problem, decreasing)
    if isinstance(outcome, MonocoreError):
        return _Shown(blank_scene(_NO_RESULT), (np.nan, np.nan), refusal=str(outcome))
    return _Shown(
        overlay_scene(formula_subject(problem, outcome)), (outcome.I, outcome.L), outcome.notices
    )


def _scenes(motion: Motion, stops: Sequence[Stop]) -> Iterator[Scene]:
    decreasing, on_curve = motion.options
    outcomes = sweep(motion.problems[0], motion.name, stops, decreasing=decreasing)
    for stop, outcome in zip(stops, outcomes, strict=True):
        if isinstance(outcome, MonocoreError):
            scene, record = (
                blank_scene(str(outcome).split(":")[0].split(". ")[0]),
                (np.nan, np.nan, str(outcome)),
            )
        else:
            scene = overlay_scene(Subject(outcome, columns=COARSE), preview=True)
            record = outcome.I, outcome.L, ""
        # The curve's height is not known yet, so the upright line keeps the one it has.
        line, *dots = marks(stop.value, record[:2], (0, 0))
        moving = [replace(line, y=np.empty(0)), *dots]
        yield replace(scene, marks={"curve": (2, moving)} if on_curve else {}, record=record)
