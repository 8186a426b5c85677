"""Our own HTML elements, as Streamlit components. Their browser halves are in assets/."""

from collections.abc import Callable, Hashable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from monocore.figures.live.bundle import bundle, plotly_path
from monocore.ui import server

ASSETS = Path(__file__).parent / "assets"
Event = Mapping[str, Any]

_definitions = st.components.v2.component(
    "monocore_definitions", js=bundle(ASSETS / "elements.js") + "export default () => {};"
)
_mount = st.components.v2.component(
    "monocore_element", js=(ASSETS / "mount.js").read_text(encoding="utf-8"), isolate_styles=False
)


def define_elements() -> None:
    """Once on each page. Without our server's route, Plotly comes once by Streamlit's socket."""
    _definitions(key="definitions")
    if server.plotly_address:
        mount("mc-library", "library", {"address": server.plotly_address})
    elif not st.session_state.get("has plotly"):
        mount("mc-library", "library", {"source": _plotly_source()})


@cache
def _plotly_source() -> str:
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
            on_event(event)

    _mount(key=key, data={"tag": tag, **data}, on_event_change=received, **look)


def seen() -> int:
    """The number of the last change that has arrived from the browser."""
    return int(st.session_state.get("seen", 0))


def stamp(key: Hashable) -> str:
    return f"{hash(key):x}"


def deliver(name: str, key: Hashable, json: str) -> None:
    """For the element that waits for `name` with this key's stamp."""
    mount("mc-delivery", f"delivery-{name}", {"id": name, "stamp": stamp(key), "json": json})


def clickable(key: str, html: str, on_pick: Callable[[str], None] | None = None) -> None:
    """HTML of our own, whose buttons report the value of their `data-pick`."""
    mount("mc-clickable", key, {"html": html}, on_pick and (lambda e: on_pick(str(e.get("pick")))))
