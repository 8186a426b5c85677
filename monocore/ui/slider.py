"""The slider that redraws charts while it is held. Its browser half is assets/slider.js."""

import time
from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import streamlit as st

from monocore.analysis.sweep import Stop, stops_between
from monocore.errors import MonocoreError
from monocore.ui.frames import Film, Scene
from monocore.ui.link import Link
from monocore.ui.navigation import ASSETS

_SOURCES = {
    ending: (ASSETS / f"slider.{ending}").read_text(encoding="utf-8")
    for ending in ("html", "css", "js")
}
_slider = st.components.v2.component(
    "monocore_slider", html=_SOURCES["html"], css=_SOURCES["css"], js=_SOURCES["js"]
)
_carrier = st.components.v2.component("monocore_frames", js=_SOURCES["js"])
_PATIENCE = 0.7  # seconds before progress is shown


@dataclass(frozen=True)
class Slider:
    setting: str  # the link parameter that holds its value
    label: str
    text: str  # the value as it was typed
    value: float
    stops: tuple[Stop, ...]
    range_settings: tuple[str, str] | None = None
    range_texts: tuple[str, str] | None = None


def slider_dock() -> Any:
    """Where a page's sliders go. On a phone it stays in view beside the charts."""
    return st.container(key="sliders")


def show_slider(
    link: Link, slider: Slider, film_key: Hashable, *, chart: str | None = None
) -> None:
    """`film_key` names the film that fits the page now. A click on `chart` moves the slider."""
    key = f"slider-{link.page}-{slider.setting}"

    def moved() -> None:
        change = st.session_state[key].get("change")
        if not isinstance(change, dict):
            return
        names = (slider.setting, *(slider.range_settings or ()))
        sent = zip(names, (change.get(field) for field in ("value", "low", "high")), strict=False)
        link.update(_within_range(slider, {n: t[:200] for n, t in sent if isinstance(t, str)}))
        st.session_state[f"{key} seen"] = st.session_state["last release"] = str(
            change.get("serial")
        )[:40]

    data = {
        "id": slider.setting,
        "label": slider.label,
        "value": slider.text,
        "index": min(
            range(len(slider.stops)), key=lambda i: abs(slider.stops[i].value - slider.value)
        ),
        "texts": [stop.text for stop in slider.stops],
        "values": [stop.value for stop in slider.stops],
        "range": slider.range_texts,
        "film": _stamp(film_key),
        "chart": chart,
        "seen": st.session_state.get(f"{key} seen"),
    }
    _slider(key=key, data=data, on_change_change=moved)


def _within_range(slider: Slider, settings: dict[str, str]) -> dict[str, str]:
    """A range that was narrowed past the value takes the value along."""
    texts = tuple(settings.get(name, "") for name in slider.range_settings or ())
    if texts and texts != slider.range_texts:
        with suppress(MonocoreError):  # the page shows what is wrong with the range
            stops = stops_between(*texts)
            if not stops[0].value <= slider.value <= stops[-1].value:
                return settings | {slider.setting: texts[slider.value > stops[0].value]}
    return settings


def film_of(
    key: Hashable, scenes: Callable[[], Iterable[Scene]], length: int, seconds: float = 8.0
) -> Film:
    """The film for this key, started if no viewer has asked for it lately."""
    shelf = _shelf(key)
    if not shelf:
        shelf.append(Film(scenes(), length, seconds))
    return shelf[0]


@lru_cache(maxsize=96)
def _shelf(key: Hashable) -> list[Film]:
    return []


def finish(film: Film, place: Any) -> None:
    start = time.monotonic()
    while not film.advance():
        # Any use of the session lets a newer change by this viewer interrupt the run.
        st.session_state.get("edited")
        if time.monotonic() - start > _PATIENCE:
            place.progress(min(film.progress, 1.0), "Preparing the slider's motion…")
    place.empty()


def send_films(films: Sequence[tuple[Slider, Hashable, Film]], progress: Any) -> None:
    """Call this last, so that nothing else waits for it."""
    place = st.container(key="films")
    for slider, key, film in films:
        finish(film, progress)
        with place:
            data = {"id": slider.setting, "film": _stamp(key), "frames": film.packed}
            _carrier(key=f"frames-{slider.setting}", data=data)


def _stamp(key: Hashable) -> str:
    return f"{hash(key):x}"
