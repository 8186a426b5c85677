"""What surrounds a step: choosing it and its function, its slider, its charts, its question."""

from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

import streamlit as st

from monocore.errors import MonocoreError
from monocore.figures.figure import figure
from monocore.figures.kinds import WITHOUT_FUNCTION
from monocore.figures.plotted_function import plotted_formula
from monocore.formula.problem import Problem, evaluate, parameters_of, read_ends, read_value
from monocore.formula.reading.parser import parse
from monocore.teaching.examples import EXAMPLES
from monocore.ui.charts import Charts
from monocore.ui.inputs import PARAMETER_SETTINGS, Entry, given_names, preset_settings
from monocore.ui.link import Link, settings_of
from monocore.ui.messages import readouts, refusals
from monocore.ui.previews import PreviewJob
from monocore.ui.results import result_of
from monocore.ui.sharing import copy_link_button
from monocore.ui.slider import Slider, send_previews, show_slider, slider_container
from monocore.ui.views.explore import DEFAULT, example_key
from monocore.ui.views.learn import areas, computing, laws, rearranging
from monocore.ui.views.learn.step import Control, Question, Step

STEPS: tuple[type[Step], ...] = (
    *(rearranging.Sorting, rearranging.Definition),
    *(areas.FirstIndex, areas.SecondIndex, areas.Pairs, laws.Laws, computing.Computing),
)
_FUNCTION_SETTINGS = ("f", "from", "to", *PARAMETER_SETTINGS)


@dataclass(frozen=True)
class _Key:
    """All that a worked step depends on."""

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
    example = example_key(link.values.get("f", DEFAULT.formula))
    current = "explore" if link.values.get("on") == "explore" else example
    look: dict[str, Any] = {"placeholder": "The function from the link"}
    link.picker("function", "Function", titles, current, load, label_visibility="collapsed", **look)


def show_step(link: Link, number: int) -> None:
    kind, charts, jobs = STEPS[number - 1], Charts(link), {}
    left, right = st.columns([3, 7], gap="medium")
    with left:
        st.title(kind.title)
        text_place = st.container()
        options = tuple(
            (name, link.choice(name, label, choices, buttons=True))
            for name, (label, choices) in kind.options.items()
        )
        with refusals():
            entry = _entry(link)
            key = _Key(number, entry.problem, options)
            with st.spinner("Analysing…"):
                step = _worked_step(key)
            text_place.markdown(step.text)
            value = 1.0
            if step.control:
                slider = _slider(link, step.control)
                with slider_container():
                    show_slider(link, slider, key)
                value = slider.value
                jobs[slider.setting] = PreviewJob(key, step.previews, len(slider.stops))
            with right:
                _pictures(charts, entry, step, value)
            _ask(step.question(), key)
    charts.finish()
    with right:
        _footer(link, number)
        send_previews(jobs, st.empty())


def _entry(link: Link) -> Entry:
    text, ends = link.get("f", DEFAULT.formula), (link.get("from", "0"), link.get("to", "1"))
    example = EXAMPLES.get(example_key(text) or "")
    usual = {name: texts[0] for name, texts in example.params.items()} if example else {}
    names = parameters_of(parse(text, given_names(link)), read_ends(ends))
    return Entry(text, ends, {name: link.get(f"p.{name}", usual.get(name, "1")) for name in names})


@lru_cache(maxsize=8)
def _worked_step(key: _Key) -> Step:
    result = result_of(key.problem)
    if not result.converged:
        raise MonocoreError(
            "This function is too intricate for the lessons' pictures. Choose another above."
        )
    return STEPS[key.number - 1](plotted_formula(key.problem, result), **dict(key.options))


def _slider(link: Link, control: Control) -> Slider:
    text, (low, *_, high) = link.get(control.setting, control.default), control.stops
    value = evaluate(read_value(control.default, ""))
    with refusals():
        value = evaluate(read_value(text, control.label))
    if not low.value <= value <= high.value:
        nearest = low if value < low.value else high
        text, value = nearest.text, nearest.value
        link.keep({control.setting: text})
    return Slider(control.setting, control.label, text, value, control.stops)


def _pictures(charts: Charts, entry: Entry, step: Step, value: float) -> None:
    frame = step.frame(step.plotted, value)
    if step.control and step.control.moves_axes:
        ends = step.control.stops[0], step.control.stops[-1]
        frame = frame.with_shared_axes([step.frame(step.plotted, end.value) for end in ends])
    st.markdown(step.plotted.title.source)
    if step.readouts:
        readouts(step.readouts, frame.texts)
    described = step.charts(value)
    places = [*st.columns(min(len(described), 2))]
    step.show_more(value)
    for place, (key, chart) in zip([*places, st.container()], described.items(), strict=False):
        arguments = () if chart.export["kind"] in WITHOUT_FUNCTION else entry.arguments
        maker = partial(figure, *arguments, **chart.export)
        with place:
            charts.show(key, frame.panels[key], chart.description, maker, 365)


def _ask(question: Question, key: _Key) -> None:
    with st.container(border=True):
        prompt, answer = f"**Predict.** {question.prompt}", question.answer
        guess = st.radio(prompt, question.choices, None, key=f"guess-{hash(key)}", horizontal=True)
        if guess is not None:
            correction = f"Not quite: {answer[0].lower()}{answer[1:]}."
            st.markdown(f"**{'Right.' if guess == answer else correction}** {question.reason}")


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
