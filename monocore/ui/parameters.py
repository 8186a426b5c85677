"""A page whose parameters are live: its sliders, their previews, and axes that hold them all."""

import time
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

from monocore.analysis.sweep import Stop
from monocore.formula.problem import Problem
from monocore.formula.tree import number
from monocore.ui.frames import Frame
from monocore.ui.link import Link
from monocore.ui.messages import refuse
from monocore.ui.previews import PreviewJob
from monocore.ui.slider import Slider, send_previews, show_slider, slider_container

Sliders = Mapping[str, Slider]
FrameSource = Callable[["SliderSweep", Sequence[Stop]], Iterator[Frame]]
_PROBING_SECONDS = 0.06
_PREVIEW_SECONDS = 12.0  # for all of a page's sliders together


@dataclass(frozen=True)
class SliderSweep:
    """All that a slider's previews depend on. The slider's own value is not part of it."""

    frames: FrameSource
    problems: tuple[Problem, ...]
    name: str
    stops: tuple[Stop, ...]
    options: Any = None  # hashable

    def job(self, share: float = 1.0) -> PreviewJob:
        frames = partial(self.frames, self, self.stops)
        return PreviewJob(self, frames, len(self.stops), share * _PREVIEW_SECONDS)


def slider_sweep(
    frames: FrameSource, problems: Sequence[Problem], name: str, slider: Slider, options: Hashable
) -> SliderSweep:
    neutral = tuple(problem.with_value(name, number(0)) for problem in problems)
    return SliderSweep(frames, neutral, name, slider.stops, options)


def show_sliders(
    link: Link, sliders: Sliders, sweeps: Mapping[str, SliderSweep], on_curve: str | None = None
) -> None:
    place = slider_container()
    for name, slider in sliders.items():
        with place.container(gap="xsmall"):
            show_slider(link, slider, sweeps.get(name), chart="curve" if name == on_curve else None)
            if slider.fault:
                refuse(slider.fault)


def on_shared_axes(frame: Frame, sweeps: Mapping[str, SliderSweep], tight: bool = False) -> Frame:
    probes = [probe for sweep in list(sweeps.values())[:3] for probe in _probes(sweep)]
    return frame.with_shared_axes(probes, tight=tight)


@lru_cache(maxsize=128)
def _probes(sweep: SliderSweep) -> list[Frame]:
    """A few frames across the range, as far as they come quickly, to size the axes by."""
    last = len(sweep.stops) - 1
    stops = [sweep.stops[round(share * last)] for share in (1, 0, 0.5, 0.25, 0.75)]
    frames, start = [], time.thread_time()
    for frame in sweep.frames(sweep, stops):
        frames.append(frame)
        if time.thread_time() - start > _PROBING_SECONDS:
            break
    return frames


def send(sweeps: Mapping[str, SliderSweep], progress: object) -> None:
    send_previews({f"p.{n}": sweep.job(1 / len(sweeps)) for n, sweep in sweeps.items()}, progress)
