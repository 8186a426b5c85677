"""What a step of the lesson consists of."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from monocore.analysis.sweep import Stop, stops_between
from monocore.core.formatting import format_place, format_value
from monocore.figures.plotted_function import Subject
from monocore.figures.thinning import COARSE
from monocore.ui.frames import Scene


@dataclass(frozen=True)
class Question:
    prompt: str
    choices: tuple[str, ...]
    answer: str
    reason: str


@dataclass(frozen=True)
class Control:
    """The step's live slider."""

    setting: str
    label: str
    stops: tuple[Stop, ...]
    start: float  # as a share of the way along it
    moves_axes: bool = False

    @property
    def default(self) -> str:
        return self.stops[round(self.start * (len(self.stops) - 1))].text


@dataclass(frozen=True)
class Chart:
    description: str
    export: Mapping[str, Any]  # the options of `figure` that make it


@dataclass(frozen=True, eq=False)
class Lesson:
    """A step worked out for one function. `scene` takes the function and the slider's value."""

    text: str
    control: Control | None
    scene: Callable[[Subject, float], Scene]
    readouts: Mapping[str, str]
    charts: Callable[[float], Mapping[str, Chart]]
    question: Callable[[], Question]
    extra: Callable[[float], None] | None = None  # draws below the charts

    def film(self, subject: Subject) -> Iterator[Scene]:
        coarse = replace(subject, columns=2 * COARSE)
        return (
            self.scene(coarse, stop.value) for stop in (self.control.stops if self.control else ())
        )


@dataclass(frozen=True)
class Step:
    tab: str
    title: str
    lesson: Callable[..., Lesson]  # from the function, and a keyword for each option
    options: Mapping[str, tuple[str, Mapping[str, str]]] = field(
        default_factory=dict
    )  # label, choices


def along(subject: Subject, start: float) -> Control:
    return Control("t", "t", stops_between(*subject.result.domain), start)


def listed(values: Sequence[float]) -> tuple[Stop, ...]:
    return tuple(Stop.at(f"{value:g}") for value in values)


def figure_text(value: float, scale: float, digits: int = 4) -> str:
    """A quantity that is known to about a millionth of `scale`, such as a difference of areas."""
    return format_value(value if abs(value) > 1e-6 * scale else 0.0, 1e-7 * scale, digits)


def place_text(subject: Subject, t: float) -> str:
    return format_place(t, float(np.ptp(subject.result.domain)))


def which_is_larger(first: float, second: float, scale: float) -> int:
    """0 or 1, or 2 if they are equal as far as we know them."""
    return 2 if abs(first - second) <= 1e-5 * scale else int(second > first)
