"""Compare: two functions on one interval, and their sum."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial

import streamlit as st

from monocore.analysis.comonotonicity import Comonotonicity, comonotonic, distance
from monocore.analysis.functions import analyze
from monocore.analysis.result import Analysis
from monocore.analysis.sweep import Stop, sweep
from monocore.core.formatting import format_place, format_value
from monocore.errors import MonocoreError
from monocore.figures.figure import figure
from monocore.figures.panels.comparison import pair_panel
from monocore.figures.panels.overlays import convex_panel, rearrangement_panel
from monocore.figures.plotted_function import PlottedFunction
from monocore.figures.thinning import COARSE, FINE
from monocore.formula.problem import Problem, parameters_of, read_ends
from monocore.teaching.examples import PAIRS
from monocore.ui import inputs, parameters
from monocore.ui.charts import Charts
from monocore.ui.frames import Frame
from monocore.ui.inputs import PARAMETER_SETTINGS, Entry, preset_settings
from monocore.ui.link import Link
from monocore.ui.messages import NO_RESULT, live_html, notify, refusals, remark, slot, table_html
from monocore.ui.offers import show_offers
from monocore.ui.parameters import SliderSweep, slider_sweep
from monocore.ui.results import index_text, result_of, value_text
from monocore.ui.sharing import copy_link_button

_DEFAULT = PAIRS["waves-4"]
_NAMES = ("h", "g", "h + g")
_LETTERS = {"I": "ℐ", "L": "ℒ"}
_JOINT_CHARTS = {"pair": "Both functions.", "sum": "The sum and its rearrangement."}
_OWN_CHARTS = {
    "rearrangement": "{} and its rearrangement.",
    "convex": "The integral of {} and its convex rearrangement.",
}


@dataclass(frozen=True)
class CompareSetup:
    entries: tuple[Entry, Entry] | None
    frame: Frame
    sweeps: dict[str, SliderSweep]


def controls(link: Link) -> CompareSetup:
    key = _preset(link)
    fields = []
    for name, usual in (("h", _DEFAULT.h), ("g", _DEFAULT.g)):
        fields.append(inputs.formula_field(link, name, f"Formula for {name}", usual))
        with st.container():
            if formula := fields[-1][1]:
                inputs.typeset(formula, name)
    ends = inputs.interval_fields(link)
    messages = st.container()
    used: list[tuple[str, ...]] = []
    with messages, refusals():
        used = [parameters_of(formula, read_ends(ends)) for _, formula in fields if formula]
    names = list(dict.fromkeys(name for own in used for name in own))
    formulas = [formula for _, formula in fields]
    sliders = inputs.parameter_sliders(link, names, PAIRS[key].params if key else {}, formulas)

    entries, sweeps, frame = None, {}, _blank(NO_RESULT)
    if len(used) == 2 and not any(slider.fault for slider in sliders.values()):
        first, second = (
            Entry(text, ends, {name: sliders[name].text for name in own})
            for (text, _), own in zip(fields, used, strict=True)
        )
        with messages, refusals(), st.spinner("Analysing…"):
            problems = first.problem, second.problem, first.problem.plus(second.problem)
            sweeps = {n: slider_sweep(_frames, problems, n, sliders[n], None) for n in names}
            (frame, notices), entries = _shown(problems), (first, second)
            notify(notices)
        with messages:
            for name, entry in zip("hg", (first, second), strict=True):
                show_offers(link, entry.problem.formula, entry.problem, name)
    parameters.show_sliders(link, sliders, sweeps)
    if key:
        remark(PAIRS[key].lesson)
    with st.container(horizontal=True, gap="xsmall"):
        inputs.syntax_help()
        copy_link_button()
    return CompareSetup(entries, parameters.on_shared_axes(frame, sweeps), sweeps)


def _preset(link: Link) -> str | None:
    settings = preset_settings(_DEFAULT) | link.values

    def is_shown(key: str) -> bool:
        own = preset_settings(PAIRS[key]).items()
        return all(settings.get(k) == v for k, v in own if not k.startswith(("min.", "max.")))

    def load(picked: str) -> None:
        link.update(preset_settings(PAIRS[picked]), forget=PARAMETER_SETTINGS)

    key, titles = next(filter(is_shown, PAIRS), None), {k: p.title for k, p in PAIRS.items()}
    link.picker("preset", "Preset", titles, key, load, placeholder="Your own pair")
    return key


def results(charts: Charts, setup: CompareSetup) -> None:
    panels, texts = setup.frame.panels, setup.frame.texts
    _show_indices(texts)
    h, g = setup.entries or (Entry("", ("0", "1"), {}),) * 2
    both = partial(figure, h.text, h.ends, {**h.params, **g.params}, other=g.text)
    for column, (kind, what) in zip(st.columns(2), _JOINT_CHARTS.items(), strict=True):
        with column:
            charts.show(kind, panels[kind], what, partial(both, kind=kind), 290)
    findings = (slot(name, texts) for name in ("together", "adding", "bound"))
    live_html("".join(f'<p class="mc-finding">{finding}</p>' for finding in findings))
    for kind, what in _OWN_CHARTS.items():
        for column, name, entry in zip(st.columns(2), "hg", (h, g), strict=True):
            key, maker = f"{kind}-{name}", partial(figure, *entry.arguments, kind=kind, name=name)
            with column:
                charts.show(key, panels[key], what.format(name), maker, 280)
    charts.finish()
    parameters.send(setup.sweeps, st.empty())


def _show_indices(texts: Mapping[str, str]) -> None:
    header = ["Index", "of <i>h</i>", "of <i>g</i>", "their sum", "of <i>h</i> + <i>g</i>"]
    rows = [
        [letter, *(slot(f"{w}-{c}", texts) for c in ("h", "g", "sum", "total"))]
        for w, letter in _LETTERS.items()
    ]
    verdict = f'<p class="mc-verdict" role="status">{slot("verdict", texts)}</p>'
    live_html(table_html(header, rows, "The indices side by side") + verdict)


@lru_cache(maxsize=64)
def _shown(problems: tuple[Problem, ...]) -> tuple[Frame, list[str]]:
    results, notices = [], []
    for name, problem in zip(_NAMES, problems, strict=True):
        try:
            results.append(result_of(problem))
        except MonocoreError as refusal:
            raise MonocoreError(f"For {name}: {refusal}") from None
        notices += [f"For {name}: {notice}" for notice in results[-1].notices]
    return _frame(results, preview=False), notices


def _frames(moved: SliderSweep, stops: Sequence[Stop]) -> Iterator[Frame]:
    each = (sweep(problem, moved.name, stops) for problem in moved.problems)
    for outcomes in zip(*each, strict=True):
        results = [outcome for outcome in outcomes if isinstance(outcome, Analysis)]
        complete = len(results) == len(outcomes)
        yield _frame(results, preview=True) if complete else _blank("No result at this value.")


@lru_cache(maxsize=2)
def _blank(reason: str) -> Frame:
    return _frame([analyze("t")] * 3, preview=True).emptied(reason)


def _frame(results: Sequence[Analysis], *, preview: bool) -> Frame:
    h, g, total = results
    functions = [
        PlottedFunction(r, name=n, columns=COARSE if preview else FINE)
        for n, r in zip(_NAMES, results, strict=True)
    ]
    test = comonotonic(h, g)
    panels = {
        "pair": pair_panel(functions[0], functions[1], test),
        "sum": rearrangement_panel(functions[2]),
    }
    for plotted in functions[:2]:
        panels[f"rearrangement-{plotted.name}"] = rearrangement_panel(plotted)
        panels[f"convex-{plotted.name}"] = convex_panel(plotted)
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
    return Frame(panels, texts)


def _added(which: str, *results: Analysis) -> tuple[float, float]:
    """The sum of their indices, and its error."""
    values, errors = zip(*(result.indices[which] for result in results), strict=True)
    return sum(values), sum(errors)


def _order(first: tuple[float, float], second: tuple[float, float]) -> int:
    """-1, 0 or 1, where 0 means equal within the errors."""
    gap = first[0] - second[0]
    return 0 if abs(gap) <= first[1] + second[1] else 1 if gap > 0 else -1


def _ranking(h: Analysis, g: Analysis) -> str:
    nearer = [{-1: "h", 0: "", 1: "g"}[_order(h.indices[w], g.indices[w])] for w in "IL"]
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
    first, second = (words[_order(total.indices[w], _added(w, h, g))] for w in "IL")
    return f"For h + g, ℐ {first} the sum and ℒ {second} it. ℒ can never exceed the sum; ℐ can."


def _bound(h: Analysis, g: Analysis) -> str:
    area, length = distance(h, g), h.domain[1] - h.domain[0]
    pairs = [(h.indices[which], g.indices[which]) for which in "IL"]
    gaps = [abs((first.value - second.value) * _order(first, second)) for first, second in pairs]
    between, first, second, first_gap, second_gap = (
        format_value(x, most=3) for x in (area, 2 * area, 2 * area * length, *gaps)
    )
    return (
        f"The area between h and g is {between}. So ℐ can differ by at most {first} "
        f"(it does by {first_gap}), and ℒ by at most {second} (it does by {second_gap})."
    )
