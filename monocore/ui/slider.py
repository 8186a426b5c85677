"""The slider that redraws charts while it is held."""

from collections.abc import Hashable
from contextlib import suppress
from dataclasses import dataclass

import streamlit as st

from monocore.analysis.sweep import Stop, stops_between
from monocore.errors import MonocoreError
from monocore.figures.live.frames import Json
from monocore.figures.live.stage import slider_json
from monocore.ui.elements import Event, mount, seen, stamp
from monocore.ui.link import Link, shown_on

PARAMETER_SETTINGS = ("p.", "min.", "max.")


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


def show_slider(link: Link, slider: Slider, job_key: Hashable, options: Json) -> None:
    """`job_key` names the previews that fit the page now. The element knows the options."""

    def moved(event: Event) -> None:
        st.session_state["wanted slider"] = slider.setting
        if "value" not in event:
            return
        names = (slider.setting, *(slider.range_settings or ()))
        sent = zip(names, (event.get(field) for field in ("value", "low", "high")), strict=False)
        changes = _within_range(slider, {n: t[:200] for n, t in sent if isinstance(t, str)})
        # The other sliders' defaults may depend on this one, and must not move with it.
        others = {k: v for k, v in shown_on(link.page).items() if k.startswith(PARAMETER_SETTINGS)}
        link.update(others | link.values | changes)

    data = slider_json(slider.setting, slider.label, slider.text, slider.value, slider.stops)
    data |= {"range": slider.range_texts, "seen": seen(), **options}
    data["stamp"] = None if job_key is None else stamp(job_key)
    mount("mc-slider", f"slider-{link.page}-{slider.setting}", data, moved)


def _within_range(slider: Slider, settings: dict[str, str]) -> dict[str, str]:
    """A range that was narrowed past the value takes the value along."""
    texts = tuple(settings.get(name, "") for name in slider.range_settings or ())
    if texts and texts != slider.range_texts:
        with suppress(MonocoreError):  # the page shows what is wrong with the range
            stops = stops_between(*texts)
            if not stops[0].value <= slider.value <= stops[-1].value:
                return settings | {slider.setting: texts[slider.value > stops[0].value]}
    return settings
