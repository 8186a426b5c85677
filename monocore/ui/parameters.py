"""A page whose parameters are live: its sliders, its steady axes and its films."""

import time
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from monocore.analysis.sweep import Stop
from monocore.formula.problem import Problem
from monocore.formula.tree import number
from monocore.ui.frames import Film, Scene
from monocore.ui.link import Link
from monocore.ui.messages import refuse
from monocore.ui.slider import Slider, film_of, send_films, show_slider, slider_dock

Sliders = Mapping[str, tuple[Slider, str]]
Scenes = Callable[["Motion", Sequence[Stop]], Iterator[Scene]]
_PROBING_SECONDS = 0.06
_FILMING_SECONDS = 12.0  # for all of a page's sliders together


@dataclass(frozen=True)
class Motion:
    """All that a slider's film depends on. The slider's own value is not part of it."""

    scenes: Scenes
    problems: tuple[Problem, ...]
    name: str
    stops: tuple[Stop, ...]
    options: Any = None  # hashable

    @classmethod
    def of(
        cls,
        scenes: Scenes,
        problems: Sequence[Problem],
        name: str,
        slider: Slider,
        options: Hashable = None,
    ) -> "Motion":
        neutral = tuple(problem.with_value(name, number(0)) for problem in problems)
        return cls(scenes, neutral, name, slider.stops, options)


def show_sliders(
    link: Link, sliders: Sliders, motions: Mapping[str, Motion], on_curve: str | None = None
) -> None:
    dock = slider_dock()
    for name, (slider, fault) in sliders.items():
        with dock.container(gap="xsmall"):
            show_slider(
                link, slider, motions.get(name), chart="curve" if name == on_curve else None
            )
            if fault:
                refuse(fault)


def steadied(scene: Scene, motions: Mapping[str, Motion], *, snug: bool = False) -> Scene:
    return scene.steadied(
        [probe for motion in list(motions.values())[:3] for probe in _probes(motion)], snug=snug
    )


@lru_cache(maxsize=128)
def _probes(motion: Motion) -> list[Scene]:
    """A few scenes across the range, as far as they come quickly, to size the axes by."""
    last = len(motion.stops) - 1
    stops = [motion.stops[round(share * last)] for share in (1, 0, 0.5, 0.25, 0.75)]
    scenes, start = [], time.thread_time()
    for scene in motion.scenes(motion, stops):
        scenes.append(scene)
        if time.thread_time() - start > _PROBING_SECONDS:
            break
    return scenes


def film(motion: Motion, share: float = 1.0) -> Film:
    return film_of(
        motion,
        lambda: motion.scenes(motion, motion.stops),
        len(motion.stops),
        share * _FILMING_SECONDS,
    )


def send(sliders: Sliders, motions: Mapping[str, Motion], progress: object) -> None:
    films = [
        (sliders[name][0], motion, film(motion, 1 / len(motions)))
        for name, motion in motions.items()
    ]
    send_films(films, progress)
