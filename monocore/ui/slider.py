"""The slider that redraws charts while it is held. Its browser half is assets/slider.js."""

from collections.abc import Hashable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import streamlit as st

from monocore.analysis.sweep import Stop, stops_between
from monocore.errors import MonocoreError
from monocore.ui.link import Link
from monocore.ui.navigation import ASSETS
from monocore.ui.previews import PreviewJob, Previews

_SOURCES = {
    ending: (ASSETS / f"slider.{ending}").read_text(encoding="utf-8")
    for ending in ("html", "css", "js")
}
_slider = st.components.v2.component(
    "monocore_slider", html=_SOURCES["html"], css=_SOURCES["css"], js=_SOURCES["js"]
)
_frame_sender = st.components.v2.component("monocore_frames", js=_SOURCES["js"])


@dataclass(frozen=True)
class Slider:
    setting: str  # the link parameter that holds its value
    label: str
    text: str  # the value as it was typed
    value: float
    stops: tuple[Stop, ...]
    range_settings: tuple[str, str] | None = None
    range_texts: tuple[str, str] | None = None
    fault: str = ""  # the refusal of its value or range


def slider_container() -> Any:
    """Where a page's sliders go. On a phone it stays in view beside the charts."""
    return st.container(key="sliders")


def show_slider(link: Link, slider: Slider, job_key: Hashable, *, chart: str | None = None) -> None:
    """`job_key` names the previews that fit the page now. A click on `chart` moves the slider."""
    key = f"slider-{link.page}-{slider.setting}"

    def moved() -> None:
        change = st.session_state[key].get("change")
        if not isinstance(change, dict):
            return
        names = (slider.setting, *(slider.range_settings or ()))
        sent = zip(names, (change.get(field) for field in ("value", "low", "high")), strict=False)
        link.update(_within_range(slider, {n: t[:200] for n, t in sent if isinstance(t, str)}))
        serial = str(change.get("serial"))[:40]
        st.session_state[f"{key} seen"] = st.session_state["last release"] = serial

    gaps = [abs(stop.value - slider.value) for stop in slider.stops]
    data = {
        "id": slider.setting,
        "label": slider.label,
        "value": slider.text,
        "index": gaps.index(min(gaps)),
        "texts": [stop.text for stop in slider.stops],
        "values": [stop.value for stop in slider.stops],
        "range": slider.range_texts,
        "stamp": _stamp(job_key),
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


def send_previews(jobs: Mapping[str, PreviewJob], progress: Any) -> None:
    """The jobs go by their sliders' settings. Call this last, so that nothing else waits for it."""
    place = st.container(key="previews")
    for setting, job in jobs.items():
        frames = Previews(job).finished(progress).packed
        with place:
            data = {"id": setting, "stamp": _stamp(job.key), "frames": frames}
            _frame_sender(key=f"frames-{setting}", data=data)


def _stamp(key: Hashable) -> str:
    return f"{hash(key):x}"
