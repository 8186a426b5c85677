"""HTML of our own, whose buttons report the value of their `data-pick`."""

from collections.abc import Callable

import streamlit as st

_SCRIPT = """
export default function ({ data, parentElement, setTriggerValue }) {
  const root = (parentElement.content ??= parentElement.appendChild(document.createElement("div")));
  const focused = root.contains(document.activeElement) && document.activeElement.dataset.pick;
  if (root.shown !== data) root.innerHTML = root.shown = data;
  if (focused) root.querySelector(`[data-pick="${focused}"]`)?.focus();
  root.onclick = ({ target }) => {
    const button = target.closest("[data-pick]");
    if (button) setTriggerValue("pick", button.dataset.pick);
  };
}
"""
_component = st.components.v2.component("monocore_clickable", js=_SCRIPT, isolate_styles=False)


def clickable(key: str, html: str, on_pick: Callable[[str], None]) -> None:
    def picked() -> None:
        if isinstance(value := st.session_state[key].get("pick"), str):
            on_pick(value)

    _component(key=key, data=html, on_pick_change=picked)
