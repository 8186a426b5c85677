"""Compare: two functions on one interval, and their sum."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial

import streamlit as st

from monocore.analysis.comonotonicity import Comonotonicity, compare_orders, distance
from monocore.analysis.functions import analyze
from monocore.analysis.result import Analysis
from monocore.analysis.sweep import Stop, sweep
from monocore.core.formatting import format_place, format_value
from monocore.errors import MonocoreError
from monocore.figures.figure import figure
from monocore.figures.panels.comparison import pair_panel
from monocore.figures.panels.overlays import convex_panel, rearrangement_panel
from monocore.figures.plotted_function import Subject
from monocore.figures.thinning import COARSE, FINE
from monocore.formula.problem import Problem, parameters_of, read_ends
from monocore.teaching.examples import PAIRS
from monocore.ui import inputs
from monocore.ui import parameters as stage
from monocore.ui.charts import Charts
from monocore.ui.frames import Scene
from monocore.ui.inputs import PARAMETER_SETTINGS, Entry, preset_settings
from monocore.ui.link import Link
from monocore.ui.messages import NO_RESULT, live_html, notify, refusals, remark, slot, table_html
from monocore.ui.parameters import Motion
from monocore.ui.results import index_text, result_of, value_text
from monocore.ui.sharing import copy_link_button

_DEFAULT = PAIRS["waves-4"]
_NAMES = ("h", "g", "h + g")
_LETTERS = {"I": "ℐ", "L": "ℒ"}


@dataclass(frozen=True)
class Setup:
    entries: tuple[Entry, Entry] | None
    scene: Scene
    sliders: stage.Sliders
    motions: dict[str, Motion]


def controls(link: Link) -> Setup:
    key = _preset(link)
    fields = []
    for name in "hg":
        fields.append(
            inputs.formula_field(link, name, f"Formula for {name}", getattr(_DEFAULT, name))
        )
        with st.container():
            if formula := fields[-1][1]:
                inputs.typeset(formula, name)
    ends = inputs.interval_fields(link)
    messages = st.container()
    used: list[tuple[str, ...]] = []
    with messages, refusals():
        used = [parameters_of(formula, read_ends(ends)) for _, formula in fields if formula]
    names = list(dict.fromkeys(name for own in used for name in own))
    sliders = inputs.parameter_sliders(link, names, PAIRS[key].params if key else {})

    entries, motions, scene = None, {}, _blank(NO_RESULT)
    if len(used) == 2 and not any(fault for _, fault in sliders.values()):
        first, second = (
            Entry(text, ends, {name: sliders[name][0].text for name in own})
            for (text, _), own in zip(fields, used, strict=True)
        )
        with messages, refusals(), st.spinner("Analysing…"):
            problems = first.problem, second.problem, first.problem.plus(second.problem)
            motions = {name: Motion.of(_scenes, problems, name, sliders[name][0]) for name in names}
            (scene, notices), entries = _shown(problems), (first, second)
            notify(notices)
    stage.show_sliders(link, sliders, motions)
    if key:
        remark(PAIRS[key].lesson)
    with st.container(horizontal=True, gap="xsmall"):
        inputs.syntax_help()
        copy_link_button()
    return Setup(entries, stage.steadied(scene, motions), sliders, motions)


def _preset(link: Link) -> str | None:
    usual = preset_settings(_DEFAULT)
    settings = usual | link.values
    key = next(
        (
            key
            for key, pair in PAIRS.items()
            if all(
                settings.get(k) == v
                for k, v in preset_settings(pair).items()
                if not k.startswith(("min.", "max."))
            )
        ),
        None,
    )

    def load(picked: str) -> None:
        link.update(preset_settings(PAIRS[picked]), forget=PARAMETER_SETTINGS)

    link.picker(
        "preset",
        "Preset",
        {k: pair.title for k, pair in PAIRS.items()},
        key,
        load,
        placeholder="Your own pair",
    )
    return key


def results(charts: Charts, setup: Setup) -> None:
    scene, texts = setup.scene, setup.scene.texts
    header = ["Index", "of <i>h</i>", "of <i>g</i>", "their sum", "of <i>h</i> + <i>g</i>"]
    rows = [
        [letter, *(slot(f"{w}-{c}", texts) for c in ("h", "g", "sum", "total"))]
        for w, letter in _LETTERS.items()
    ]
    live_html(
        table_html(header, rows, "The indices side by side")
        + f'<p class="mc-verdict" role="status">{slot("verdict", texts)}</p>'
    )
    first, second = setup.entries or (Entry("", ("0", "1"), {}),) * 2
    both = partial(
        figure, first.text, first.ends, {**first.params, **second.params}, other=second.text
    )
    left, right = st.columns(2)
    with left:
        charts.show(
            "pair", scene.panels["pair"], "Both functions.", partial(both, kind="pair"), 290
        )
    with right:
        charts.show(
            "sum",
            scene.panels["sum"],
            "The sum and its rearrangement.",
            partial(both, kind="sum"),
            290,
        )
    live_html(
        "".join(
            f'<p class="mc-finding">{slot(name, texts)}</p>'
            for name in ("together", "adding", "bound")
        )
    )
    for kind, what in (
        ("rearrangement", "{} and its rearrangement."),
        ("convex", "The integral of {} and its convex rearrangement."),
    ):
        for column, name, entry in zip(st.columns(2), "hg", (first, second), strict=True):
            with column:
                maker = partial(figure, *entry.arguments, kind=kind, name=name)
                charts.show(
                    f"{kind}-{name}", scene.panels[f"{kind}-{name}"], what.format(name), maker, 280
                )
    charts.finish()
    stage.send(setup.sliders, setup.motions, st.empty())


@lru_cache(maxsize=64)
def _shown(problems: tuple[Problem, ...]) -> tuple[Scene, list[str]]:
    results, notices = [], []
    for name, problem in zip(_NAMES, problems, strict=True):
        try:
            results.append(result_of(problem))
        except MonocoreError as refusal:
            raise MonocoreError(f"For {name}: {refusal}") from None
        notices += [f"For {name}: {notice}" for notice in results[-1].notices]
    return _scene(results, preview=False), notices


def _scenes(motion: Motion, stops: Sequence[Stop]) -> Iterator[Scene]:
    for outcomes in zip(
        *(sweep(problem, motion.name, stops) for problem in motion.problems), strict=True
    ):
        results = [outcome for outcome in outcomes if isinstance(outcome, Analysis)]
        yield (
            _scene(results, preview=True)
            if len(results) == 3
            else _blank("No result at this value.")
        )


@lru_cache(maxsize=2)
def _blank(reason: str) -> Scene:
    return _scene([analyze("t")] * 3, preview=True).emptied(reason)


def _scene(results: Sequence[Analysis], *, preview: bool) -> Scene:
    h, g, total = results
    subjects = [
        Subject(r, name=n, columns=COARSE if preview else FINE)
        for n, r in zip(_NAMES, results, strict=True)
    ]
    test = compare_orders(h, g)
    panels = {
        "pair": pair_panel(subjects[0], subjects[1], test),
        "sum": rearrangement_panel(subjects[2]),
    }
    for subject in subjects[:2]:
        panels[f"rearrangement-{subject.name}"] = rearrangement_panel(subject)
        panels[f"convex-{subject.name}"] = convex_panel(subject)
    texts = {
        "verdict": _ranking(h, g),
        "together": _together(test),
        "adding": _adding(h, g, total),
        "bound": _bound(h, g),
    }
    for which in "IL":
        texts |= {
            f"{which}-{n}": index_text(r, which, preview=preview)
            for n, r in zip(("h", "g", "total"), results, strict=True)
        }
        texts[f"{which}-sum"] = value_text(*_added(which, h, g), preview=preview)
    return Scene(panels, texts)


def _added(which: str, *results: Analysis) -> tuple[float, float]:
    """The sum of their indices, and its error."""
    return sum(getattr(r, which) for r in results), sum(
        getattr(r, f"{which}_error") for r in results
    )


def _order(first: tuple[float, float], second: tuple[float, float]) -> int:
    """-1, 0 or 1, where 0 means equal within the errors."""
    gap = first[0] - second[0]
    return 0 if abs(gap) <= first[1] + second[1] else 1 if gap > 0 else -1


def _ranking(h: Analysis, g: Analysis) -> str:
    nearer = [{-1: "h", 0: "", 1: "g"}[_order(_added(w, h), _added(w, g))] for w in "IL"]
    if nearer[0] == nearer[1]:
        return (
            f"{nearer[0]} is nearer to non-decreasing by both indices."
            if nearer[0]
            else "Both indices rate h and g alike."
        )
    by_first, by_second = (f"{name} is nearer" if name else "they are level" for name in nearer)
    return f"The indices disagree: by ℐ {by_first}, by ℒ {by_second}."


def _together(test: Comonotonicity) -> str:
    if test.pair is None:
        return "Comonotonic: h and g never put two points in opposite orders, so both indices add."
    s, t = test.pair
    first, second = (format_place(x, abs(s - t), 3) for x in (s, t))
    opposite = f"h({first}) < h({second}), but g({first}) > g({second})."
    return f"Not comonotonic: {opposite} The dots mark this pair."


def _adding(h: Analysis, g: Analysis, total: Analysis) -> str:
    words = {-1: "falls short of", 0: "equals", 1: "exceeds"}
    first, second = (words[_order(_added(w, total), _added(w, h, g))] for w in "IL")
    return f"For h + g, ℐ {first} the sum and ℒ {second} it. ℒ can never exceed the sum; ℐ can."


def _bound(h: Analysis, g: Analysis) -> str:
    area, length = distance(h, g), h.domain[1] - h.domain[0]
    gaps = [
        abs(getattr(h, w) - getattr(g, w)) * abs(_order(_added(w, h), _added(w, g))) for w in "IL"
    ]
    between, first, second, first_gap, second_gap = (
        format_value(x, most=3) for x in (area, 2 * area, 2 * area * length, *gaps)
    )
    return (
        f"The area between h and g is {between}. So ℐ can differ by at most {first} "
        f"(it does by {first_gap}), and ℒ by at most {second} (it does by {second_gap})."
    )
