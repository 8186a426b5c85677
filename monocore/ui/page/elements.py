"""Our own HTML elements, as Streamlit components. Their browser halves are in assets/."""

import json
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from monocore.figures.live.bundle import bundle, plotly_path, stage_styles
from monocore.ui import server
from monocore.ui.page.visit import note_action

ASSETS = Path(__file__).parents[1] / "assets"
Event = Mapping[str, Any]


def asset(name: str) -> str:
    return (ASSETS / name).read_text(encoding="utf-8")


_STYLES = stage_styles() + asset("app.css") + asset("undocumented.css")
_SCRIPT = (
    f"{bundle(ASSETS / 'elements.js')}\nexport default () => addStyles({json.dumps(_STYLES)});"
)
_definitions = st.components.v2.component("monocore_definitions", js=_SCRIPT)
_mount = st.components.v2.component("monocore_element", js=asset("mount.js"), isolate_styles=False)


def define_elements() -> None:
    """Without our server's route, Plotly comes by Streamlit's socket."""
    if not holds("definitions"):
        _definitions(key="definitions")
    if not holds("plotly"):
        address = server.plotly_address
        mount("mc-library", "library", {"address": address} if address else {"source": _plotly()})


@cache
def _plotly() -> str:
    return plotly_path().read_text(encoding="utf-8")


def mount(
    tag: str,
    key: str,
    data: Mapping[str, Any],
    on_event: Callable[[Event], None] | None = None,
    **look: Any,
) -> None:
    """The element's `update` gets the data, and a function that sends an event back."""

    def received() -> None:
        if on_event and isinstance(event := st.session_state[key].get("event"), dict):
            if isinstance(serial := event.get("serial"), int):
                st.session_state["seen"] = max(serial, seen())
            st.session_state["held"] = str(event.get("held")).split()
            note_action()
            on_event(event)

    if on_event:
        look["on_event_change"] = received
    # As bytes, which Streamlit passes on without looking through them.
    _mount(key=key, data=json.dumps({"tag": tag, **data}).encode(), **look)


def seen() -> int:
    """The number of the last change that has arrived from the browser."""
    return int(st.session_state.get("seen", 0))


def holds(name: str) -> bool:
    """Whether the browser has said that it has this script or this stamp's delivery."""
    return name in st.session_state.get("held", ())


def deliver(name: str, stamp: str, content: Callable[[], str]) -> None:
    """JSON for the element that waits for this stamp."""
    if not holds(stamp):
        mount("mc-delivery", f"delivery-{name}", {"stamp": stamp, "json": content()})


def clickable(key: str, html: str, on_pick: Callable[[str], None]) -> None:
    """HTML of our own, whose buttons report the value of their `data-pick`."""
    mount("mc-clickable", key, {"html": html}, lambda event: on_pick(str(event.get("pick"))))
