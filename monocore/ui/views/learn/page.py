"""What surrounds a step: choosing it and its function, its slider, its charts, its question."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial

import streamlit as st

from monocore.analysis.functions import analyze_problem
from monocore.analysis.sweep import Stop
from monocore.errors import MonocoreError
from monocore.figures.figure import figure
from monocore.figures.kinds import WITHOUT_FUNCTION
from monocore.figures.live.frames import Frame
from monocore.figures.live.stage import Chart, ChartRow, StageRow, readouts
from monocore.figures.parameter_sweep import common_axes, on_axes
from monocore.figures.plotted_function import plotted_formula
from monocore.formula.problem import Problem, evaluate, parameters_of, read_ends, read_value
from monocore.formula.reading.parser import parse
from monocore.teaching.challenges import CHALLENGES
from monocore.teaching.examples import EXAMPLES
from monocore.ui.gallery import gallery, send_thumbnails
from monocore.ui.inputs import Entry, given_names, preset_settings
from monocore.ui.link import Link, shown_on
from monocore.ui.messages import refusals
from monocore.ui.navigation import page_path
from monocore.ui.previews import PreviewJob
from monocore.ui.screen import Screen
from monocore.ui.slider import PARAMETER_SETTINGS, Slider
from monocore.ui.views.explore import DEFAULT, example_key
from monocore.ui.views.learn import areas, computing, laws, noise, rearranging
from monocore.ui.views.learn.step import Control, Question, Step
from monocore.ui.work import first_result

STEPS: tuple[type[Step], ...] = (
    *(rearranging.Sorting, rearranging.Definition),
    *(areas.FirstIndex, areas.SecondIndex, areas.Pairs, laws.Laws, computing.Computing),
    noise.Noise,
)
_TOO_INTRICATE = "This function is too intricate for the lessons' pictures. Choose another above."
_FUNCTION_SETTINGS = ("f", "from", "to", *PARAMETER_SETTINGS)


@dataclass(frozen=True)
class _Key:
    """All that a worked step depends on."""

    number: int
    problem: Problem
    options: tuple[tuple[str, str], ...]


def choose_step(screen: Screen) -> int:
    link = screen.link
    tabs = {str(number): f"{number}\u00a0{step.tab}" for number, step in enumerate(STEPS, 1)}
    row = screen.tabs()
    with row:
        number = int(link.choice("step", "Step", tabs, buttons=True, label_visibility="collapsed"))
    # A presenter's remote sends these two keys.
    moves = (("Back", number - 1, "PageUp"), ("Next", number + 1, "PageDown"))
    with (
        screen.tools
        if screen.presenting
        else row.container(horizontal=True, width="content", gap="xsmall")
    ):
        for label, step, key in moves:
            st.button(
                label,
                on_click=partial(link.update, {"step": str(step)}),
                disabled=not 1 <= step <= len(STEPS),
                type="tertiary"
                if screen.presenting
                else "primary"
                if step > number
                else "secondary",
                shortcut=key if screen.presenting else None,
            )
    return number


def choose_function(link: Link) -> None:
    def load(picked: str) -> None:
        settings = shown_on("explore") if picked == "explore" else preset_settings(EXAMPLES[picked])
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
    gallery(titles, current, load, "The function from the link")


def show_step(screen: Screen, number: int) -> None:
    link, kind = screen.link, STEPS[number - 1]
    with screen.fields:
        text_place = st.container()
        options = tuple(
            (name, link.choice(name, label, choices, buttons=True))
            for name, (label, choices) in kind.options.items()
        )
    with screen.formula, refusals():
        entry = _entry(link)
        key = _Key(number, entry.problem, options)
        if not first_result(_converges, key.problem):
            raise MonocoreError(_TOO_INTRICATE)
        step = _worked_step(key)
        st.markdown(f"**{kind.title}**  \n" * screen.presenting + step.plotted.title.source)
        text_place.markdown(step.text)
        value = 1.0
        if step.control:
            slider = _slider(link, step.control)
            screen.slider(slider, PreviewJob(key, partial(_frames, key), slider.stops))
            value = slider.value
        _pictures(screen, entry, step, value)
        with screen.more:
            _ask(step.question(), key)
            _point_to_challenge(step.challenge)
    screen.finish(send_thumbnails)


def _entry(link: Link) -> Entry:
    text, ends = link.get("f", DEFAULT.formula), (link.get("from", "0"), link.get("to", "1"))
    example = EXAMPLES.get(example_key(text) or "")
    usual = {name: texts[0] for name, texts in example.params.items()} if example else {}
    names = parameters_of(parse(text, given_names(link)), read_ends(ends))
    return Entry(text, ends, {name: link.get(f"p.{name}", usual.get(name, "1")) for name in names})


def _converges(problem: Problem) -> bool:
    return analyze_problem(problem).converged


@lru_cache(maxsize=16)
def _worked_step(key: _Key) -> Step:
    plotted = plotted_formula(key.problem, analyze_problem(key.problem))
    return STEPS[key.number - 1](plotted, **dict(key.options))


def _frames(key: _Key, stops: Sequence[Stop]) -> Iterator[Frame]:
    return _worked_step(key).previews(stops)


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


def _pictures(screen: Screen, entry: Entry, step: Step, value: float) -> None:
    frame, control, charts = step.frame(step.plotted, value), step.control, []
    ends = control.stops[:: len(control.stops) - 1] if control and control.moves_axes else ()
    others = [step.frame(step.plotted, end.value).panels for end in ends]
    for key, picture in step.charts(value).items():
        arguments = () if picture.export["kind"] in WITHOUT_FUNCTION else entry.arguments
        screen.offer({key: (picture.description, partial(figure, *arguments, **picture.export))})
        axes = common_axes([*(panels[key] for panels in others), frame.panels[key]])
        grab = control.setting if control and picture.grabs else None
        charts.append(Chart(key, on_axes(frame.panels[key], axes), picture.description, grab))
    rows: list[StageRow] = [readouts(step.readouts)] if step.readouts else []
    screen.show([*rows, ChartRow(charts)], frame)
    if more := step.more(value):
        screen.below().html(more)


def _ask(question: Question, key: _Key) -> None:
    with st.container(border=True):
        prompt, answer = f"**Predict.** {question.prompt}", question.answer
        guess = st.radio(prompt, question.choices, None, key=f"guess-{hash(key)}", horizontal=True)
        if guess is not None:
            correction = f"Not quite: {answer[0].lower()}{answer[1:]}."
            st.markdown(f"**{'Right.' if guess == answer else correction}** {question.reason}")


def _point_to_challenge(key: str) -> None:
    if key:
        label, settings = f"Draw it yourself: {CHALLENGES[key].title}", {"challenge": key}
        st.page_link(
            page_path("sketch"), label=label, icon=":material/draw:", query_params=settings
        )
