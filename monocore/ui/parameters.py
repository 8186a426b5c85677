"""A formula's parameters: their sliders, and the previews of each."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

from monocore.analysis.defined import defined_range, is_accepted
from monocore.analysis.sweep import Stop, default_range, stops_between
from monocore.errors import MonocoreError
from monocore.figures.live.frames import Frame
from monocore.formula.expansion.expand import count_parameters
from monocore.formula.problem import Problem, evaluate, read_ends, read_value
from monocore.formula.reading.names import display_name, parameter_name
from monocore.formula.reading.parser import Formula
from monocore.formula.tree import number
from monocore.ui.link import Link
from monocore.ui.previews import PreviewJob
from monocore.ui.slider import PARAMETER_SETTINGS, Slider
from monocore.ui.work import first_result

Presets = Mapping[str, tuple[str, str, str]]
FrameSource = Callable[["SliderSweep", Sequence[Stop]], Iterator[Frame]]
PREVIEW_SECONDS = 12.0  # for all of a page's sliders together
_OTHER_STARTS = ("0.5", "2", "-1")
_MOST_SEARCHED = 600  # parts of a formula, times its parameters; more would slow down typing


@dataclass(frozen=True)
class SliderSweep:
    """All that a slider's previews depend on. The slider's own value is not part of it."""

    frames: FrameSource
    problems: tuple[Problem, ...]
    name: str
    stops: tuple[Stop, ...]
    options: Any = None  # hashable

    def job(self, share: float = 1.0, rank: int = 0) -> PreviewJob:
        return PreviewJob(
            self, partial(self.frames, self), self.stops, share * PREVIEW_SECONDS, rank
        )


def slider_sweep(
    frames: FrameSource, problems: Sequence[Problem], name: str, slider: Slider, options: Hashable
) -> SliderSweep:
    neutral = tuple(problem.with_value(name, number(0)) for problem in problems)
    return SliderSweep(frames, neutral, name, slider.stops, options)


def parameter_sliders(
    link: Link,
    names: Sequence[str],
    presets: Presets,
    formulas: Sequence[Formula],
    ends: tuple[str, str],
) -> dict[str, Slider]:
    """One that neither the link nor a preset settles gets values at which the formulas work."""
    link.rename(_standard_setting)
    counts = {name for formula in formulas for name in count_parameters(formula.tree)}
    usual = {n: presets[n][0] if n in presets else "5" if n in counts else "1" for n in names}
    texts = {name: link.values.get(f"p.{name}", start) for name, start in usual.items()}
    is_short = len(names) * sum(formula.tree.size for formula in formulas) <= _MOST_SEARCHED
    new = [name for name in names if is_short and name not in (*presets, *counts)]
    ranges = {name: preset[1:] for name, preset in presets.items()}
    with suppress(MonocoreError):  # the fields say what is wrong
        for name in (name for name in new if f"p.{name}" not in link.values):
            texts[name] = first_result(_start, _problems(formulas, ends, texts), name)
        for name in (n for n in new if not {f"min.{n}", f"max.{n}"} & set(link.values)):
            ranges[name] = first_result(_range, _problems(formulas, ends, texts), name)
    return {
        name: _slider(link, name, texts[name], ranges.get(name), whole=name in counts)
        for name in names
    }


def _problems(
    formulas: Sequence[Formula], ends: tuple[str, str], texts: Mapping[str, str]
) -> tuple[Problem, ...]:
    values = {name: read_value(text, name) for name, text in texts.items()}
    return tuple(Problem(formula, read_ends(ends), values) for formula in formulas)


def _accepts(problems: Sequence[Problem], name: str, stop: Stop) -> bool:
    return all(is_accepted(problem.with_value(name, stop.node)) for problem in problems)


def _start(problems: tuple[Problem, ...], name: str) -> str:
    tried = map(Stop.at, ("1", *_OTHER_STARTS))
    return next((stop.text for stop in tried if _accepts(problems, name, stop)), "1")


def _range(problems: tuple[Problem, ...], name: str) -> tuple[str, str]:
    value = float(problems[0].numbers[name])
    usual = default_range(value)
    if not all(map(is_accepted, problems)):
        return usual
    low, high = defined_range(stops_between(*usual), value, partial(_accepts, problems, name))
    return low.text, high.text


def _slider(
    link: Link, name: str, start: str, ends: tuple[str, str] | None, *, whole: bool
) -> Slider:
    text, value, fault = link.get(f"p.{name}", start), 1.0, ""
    try:
        value = evaluate(read_value(text, display_name(name)))
    except MonocoreError as refusal:
        fault = str(refusal)
    settings = f"min.{name}", f"max.{name}"
    low, high = map(link.get, settings, ends or default_range(value, whole=whole))
    try:
        stops = stops_between(low, high, whole=whole)
        if not fault:  # a value beyond the range widens it
            low = text if value < stops[0].value - 1e-12 * abs(value) else low
            high = text if value > stops[-1].value + 1e-12 * abs(value) else high
            stops = stops_between(low, high, whole=whole)
    except MonocoreError as refusal:
        stops, fault = stops_between("-5", "5"), fault or str(refusal)
    link.show(dict(zip(settings, (low, high), strict=True)))
    return Slider(f"p.{name}", display_name(name), text, value, stops, settings, (low, high), fault)


def _standard_setting(setting: str) -> str:
    prefix, dot, name = setting.partition(".")
    return prefix + dot + parameter_name(name) if prefix + dot in PARAMETER_SETTINGS else setting
