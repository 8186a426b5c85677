"""What surrounds every page: navigation, the name, and the styles."""

from contextvars import ContextVar

import streamlit as st

from monocore.figures.live.bundle import stage_styles
from monocore.ui.elements import ASSETS, define_elements
from monocore.ui.screen import Screen
from monocore.ui.work import POOL, note_run

PAGES = ("explore", "sketch", "learn", "compare", "data", "applications", "paper")
_routed = ContextVar("routed", default=False)


def _asset(name: str) -> str:
    return (ASSETS / name).read_text(encoding="utf-8")


_STYLES = f"<style>{stage_styles()}{_asset('app.css')}{_asset('undocumented.css')}</style>"
_MARK = _asset("mark.svg")
_NAME = _asset("name.svg").replace("<!-- mark -->", "".join(_MARK.splitlines()[1:-1]))


def route() -> None:
    first, *others = PAGES
    home = st.Page(page_path(first), title=first.title(), url_path="home", default=True)

    def go_home() -> None:
        st.switch_page(home, query_params=st.query_params.to_dict())

    # The default page has no path of its own.
    alias = st.Page(go_home, title=first.title(), url_path=first, visibility="hidden")
    pages = [home, *(st.Page(page_path(name), title=name.title()) for name in others), alias]
    page = st.navigation(pages, position="top")
    st.set_page_config(page_title=f"{page.title} · monocore", page_icon=_MARK, layout="wide")
    st.logo(_NAME, size="large")
    st.html(_STYLES)
    with st.container(key="unseen"):
        define_elements()
    token = _routed.set(True)
    try:
        note_run()
        page.run()
    finally:
        _routed.reset(token)
    st.session_state["has plotly"] = True
    POOL.start()  # only now, so that it does not hold up the first page


def open_page(name: str) -> Screen:
    """Every page starts with this."""
    if not _routed.get():
        # A fresh server runs the first page that is asked for on its own, without app.py.
        route()
        st.stop()
    return Screen(name)


def page_path(name: str) -> str:
    return f"pages/{name}.py"
