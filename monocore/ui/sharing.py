"""The button that copies the link."""

import streamlit as st

from monocore.ui.navigation import ASSETS

_CSS = """
button { font: 0.875rem var(--st-font); color: var(--st-text-color); background: none;
  cursor: pointer; min-height: 2.5rem; min-width: 5.5rem; padding: 0 0.75rem; white-space: nowrap;
  border: 1px solid var(--st-border-color); border-radius: var(--st-button-radius); }
button:hover { background: var(--st-secondary-background-color); }
"""
_button = st.components.v2.component(
    "monocore_copy",
    html='<button type="button" aria-live="polite">Copy link</button>',
    css=_CSS,
    js=(ASSETS / "copy.js").read_text(encoding="utf-8"),
)


def copy_link_button(key: str = "copy-link") -> None:
    _button(key=key, width="content")
