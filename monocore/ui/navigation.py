"""What surrounds every page: navigation, styles, and the page's link."""

from contextvars import ContextVar
from pathlib import Path

import streamlit as st

from monocore.figures.formats.interactive import INDEX_FONT
from monocore.ui.link import Link
from monocore.ui.scheduling import high_priority

ASSETS = Path(__file__).parent / "assets"
PAGES = ("explore", "learn", "compare", "data", "applications", "paper")
_routed = ContextVar("routed", default=False)
_STYLES = f"<style>{INDEX_FONT} {(ASSETS / 'app.css').read_text(encoding='utf-8')}</style>"
_ICON = (ASSETS / "icon.svg").read_text(encoding="utf-8")


def route() -> None:
    pages = [
        st.Page(page_path(name), title=name.title(), default=name == PAGES[0]) for name in PAGES
    ]
    page = st.navigation(pages, position="top")
    st.set_page_config(page_title=f"{page.title} · monocore", page_icon=_ICON, layout="wide")
    st.html(_STYLES)
    token = _routed.set(True)
    try:
        with high_priority():
            page.run()
    finally:
        _routed.reset(token)


def open_page(name: str) -> Link:
    """Every page starts with this."""
    if not _routed.get():
        # A fresh server runs the first page that is asked for on its own, without app.py.
        route()
        st.stop()
    return Link(name)


def page_path(name: str) -> str:
    return f"pages/{name}.py"
