"""The frame around a step: choosing it and its function, its slider, its charts, its question."""

from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

import streamlit as st

from monocore.errors import MonocoreError
from monocore.figures.figure import figure
from monocore.figures.kinds import WITHOUT_FUNCTION
from monocore.figures.plotted_function import Subject, formula_subject
from monocore.formula.problem import Problem, evaluate, parameters_of, read_ends, read_value
from monocore.formula.reading.parser import parse
from monocore.teaching.examples import EXAMPLES
from monocore.ui.charts import Charts
from monocore.ui.inputs import PARAMETER_SETTINGS, Entry, preset_settings
from monocore.ui.link import Link, settings_of
from monocore.ui.messages import readouts, refusals
from monocore.ui.results import result_of
from monocore.ui.sharing import copy_link_button
from monocore.ui.slider import Slider, film_of, send_films, show_slider, slider_dock
from monocore.ui.views.explore import DEFAULT, example_key
from monocore.ui.views.learn import areas, computing, laws, rearranging
from monocore.ui.views.learn.step import Control, Lesson, Question, Step

STEPS = (
    rearranging.SORTING,
    rearranging.DEFINITION,
    areas.FIRST_INDEX,
    areas.SECOND_INDEX,
    areas.PAIRS,
    laws.LAWS,
    computing.COMPUTING,
)
_FUNCTION_SETTINGS = ("f", "from", "to", *PARAMETER_SETTINGS)


@dataclass(frozen=True)
class _Key:
    """All that a lesson depends on."""

    number: int
    problem: Problem
    options: tuple[tuple[str, str], ...]


def choose_step(link: Link) -> int:
    tabs = {str(number): f"{number}\u00a0{step.tab}" for number, step in enumerate(STEPS, 1)}
    return int(link.choice("step", "Step", tabs, buttons=True, label_visibility="collapsed"))


def choose_function(link: Link) -> None:
    def load(picked: str) -> None:
        settings = (
            settings_of("explore") if picked == "explore" else preset_settings(EXAMPLES[picked])
        )
        taken = {
            k: v for k, v in settings.items() if k in ("f", "from", "to") or k.startswith("p.")
        }
        link.update(taken | {"on": picked}, forget=(*_FUNCTION_SETTINGS, "t", "x", "shift"))

    titles = {"explore": "The function from Explore"} | {
        key: e.title for key, e in EXAMPLES.items()
    }
    if link.values.get("on") == "explore" and link.by_navigation:
        load("explore")  # it may have changed since
    current = (
        "explore"
        if link.values.get("on") == "explore"
        else example_key(link.values.get("f", DEFAULT.formula))
    )
    link.picker(
        "function",
        "Function",
        titles,
        current,
        load,
        label_visibility="collapsed",
        placeholder="The function from the link",
    )


def show_step(link: Link, number: int) -> None:
    step, charts = STEPS[number - 1], Charts(link)
    left, right = st.columns([3, 7], gap="medium")
    films = []
    with left:
        st.title(step.title)
        text_place = st.container()
        options = tuple(
            (name, link.choice(name, label, choices, buttons=True))
            for name, (label, choices) in step.options.items()
        )
        with refusals():
            entry = _entry(link)
            key = _Key(number, entry.problem, options)
            with st.spinner("Analysing…"):
                subject, lesson = _lesson(key)
            text_place.markdown(lesson.text)
            value = 1.0
            if lesson.control:
                slider = _slider(link, lesson.control)
                with slider_dock():
                    show_slider(link, slider, key)
                value = slider.value
                films.append(
                    (slider, key, film_of(key, partial(lesson.film, subject), len(slider.stops)))
                )
            with right:
                _pictures(charts, entry, subject, lesson, value)
            _ask(lesson.question(), key)
    charts.finish()
    with right:
        _footer(link, number)
        send_films(films, st.empty())


def _entry(link: Link) -> Entry:
    text, ends = link.get("f", DEFAULT.formula), (link.get("from", "0"), link.get("to", "1"))
    example = EXAMPLES.get(example_key(text) or "")
    usual = {name: texts[0] for name, texts in example.params.items()} if example else {}
    names = parameters_of(parse(text), read_ends(ends))
    return Entry(text, ends, {name: link.get(f"p.{name}", usual.get(name, "1")) for name in names})


@lru_cache(maxsize=8)
def _lesson(key: _Key) -> tuple[Subject, Lesson]:
    result = result_of(key.problem)
    if not result.converged:
        raise MonocoreError(
            "This function is too intricate for the lessons' pictures. Choose another above."
        )
    subject = formula_subject(key.problem, result)
    step: Step = STEPS[key.number - 1]
    return subject, step.lesson(subject, **dict(key.options))


def _slider(link: Link, control: Control) -> Slider:
    text, low, high = (
        link.get(control.setting, control.default),
        control.stops[0],
        control.stops[-1],
    )
    value = evaluate(read_value(control.default, ""))
    with refusals():
        value = evaluate(read_value(text, control.label))
    if not low.value <= value <= high.value:
        nearest = low if value < low.value else high
        text, value = nearest.text, nearest.value
        link.keep({control.setting: text})
    return Slider(control.setting, control.label, text, value, control.stops)


def _pictures(charts: Charts, entry: Entry, subject: Subject, lesson: Lesson, value: float) -> None:
    scene = lesson.scene(subject, value)
    if lesson.control and lesson.control.moves_axes:
        stops = lesson.control.stops
        scene = scene.steadied(
            [lesson.scene(subject, stop.value) for stop in (stops[0], stops[-1])]
        )
    st.markdown(subject.title.source)
    if lesson.readouts:
        readouts(lesson.readouts, scene.texts)
    described = lesson.charts(value)
    places = [*st.columns(min(len(described), 2))]
    if lesson.extra:
        lesson.extra(value)
    for place, (key, chart) in zip([*places, st.container()], described.items(), strict=False):
        arguments = () if chart.export["kind"] in WITHOUT_FUNCTION else entry.arguments
        with place:
            charts.show(
                key,
                scene.panels[key],
                chart.description,
                partial(figure, *arguments, **chart.export),
                365,
            )


def _ask(question: Question, key: _Key) -> None:
    with st.container(border=True):
        guess = st.radio(
            f"**Predict.** {question.prompt}",
            question.choices,
            None,
            key=f"guess-{hash(key)}",
            horizontal=True,
        )
        if guess is not None:
            opening = (
                "Right."
                if guess == question.answer
                else f"Not quite: {question.answer[0].lower()}{question.answer[1:]}."
            )
            st.markdown(f"**{opening}** {question.reason}")


def _footer(link: Link, number: int) -> None:
    def go(step: int) -> dict[str, Any]:
        return {
            "on_click": partial(link.update, {"step": str(step)}),
            "disabled": not 1 <= step <= len(STEPS),
        }

    with st.container(horizontal=True, horizontal_alignment="right", gap="xsmall"):
        st.button("Back", **go(number - 1))
        st.button("Next", type="primary", **go(number + 1))
        copy_link_button()
