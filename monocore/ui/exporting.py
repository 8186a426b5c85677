"""The export dialog: a true preview, the style, and a download for each format."""

from collections.abc import Callable
from dataclasses import asdict
from functools import partial
from typing import Any

import streamlit as st

from monocore.errors import MonocoreError
from monocore.figures.export import FORMATS, Figure, drawing_of
from monocore.figures.style import PRESETS, Style, lay_out
from monocore.ui.link import Link
from monocore.ui.messages import refusals, remark
from monocore.ui.sharing import copy_link_button

_NAMES = {"tex": "pgfplots", "py": "Python", "gif": "Animated GIF"}
_PREVIEW_PIXELS = 1300


def export_dialog(link: Link, name: str, maker: Callable[[], Figure]) -> None:
    made: list[Figure] = []  # a change of style reruns only the dialog, and reuses the figure

    @st.dialog("Export the figure", width="large", on_dismiss=partial(link.update, {"export": ""}))
    def dialog() -> None:
        st.session_state.pop("edited", None)
        controls, preview = st.columns([2, 3], gap="medium")
        with controls:
            settings = _style_controls(link)
        link.publish()
        with preview, refusals(), st.spinner("Drawing…"):
            made[:] = made or [maker()]
            _preview_and_downloads(made[0], _style(settings), f"monocore-{name}")

    dialog()


def _style_controls(link: Link) -> dict[str, Any]:
    presets = {"": "To suit the figure"} | {name: preset.title for name, preset in PRESETS.items()}
    settings: dict[str, Any] = {
        "preset": link.choice("fig.preset", "Preset", presets, omit_default=True) or None
    }
    with st.container(horizontal=True, wrap=False):
        for name, label in (
            ("width", "Width, inches"),
            ("height", "Height, inches"),
            ("dpi", "PNG dots per inch"),
        ):
            settings[name] = link.text(
                f"fig.{name}", label, "", omit_default=True, placeholder="automatic"
            )
    for name, label in (
        ("title", "Title"),
        ("xlabel", "Horizontal axis label"),
        ("ylabel", "Vertical axis label"),
    ):
        text = link.text(
            f"fig.{name}", label, "", omit_default=True, placeholder="automatic; a space for none"
        )
        settings[name] = text.strip() if text else None
    with st.container(horizontal=True):
        switches = {
            "color": "Colour",
            "legend": "Legend",
            "shading": "Shading",
            "values": "Print ℐ and ℒ",
        }
        settings |= {
            name: link.switch(f"fig.{name}", label, True) for name, label in switches.items()
        }
    return settings


def _style(settings: dict[str, Any]) -> Style:
    sizes: dict[str, Any] = {}
    for name, kind in (("width", float), ("height", float), ("dpi", int)):
        text = settings[name].strip()
        try:
            sizes[name] = kind(text) if text else None
        except ValueError:
            example = "300" if kind is int else "3.5"
            raise MonocoreError(
                f'The {name} must be a number such as {example}, not "{text[:20]}".'
            ) from None
    return Style(**settings | sizes)


def _preview_and_downloads(figure: Figure, style: Style, stem: str) -> None:
    page, options = lay_out(drawing_of(figure), style), asdict(style)
    page.check_pixels()
    dpi = max(50, round(_PREVIEW_PIXELS / max(page.width, page.height)))
    shown_width = round(min(720, 400 * page.width / page.height))
    with st.container(width=shown_width):  # a width on the image itself would resample it
        st.image(
            figure.render("png", **options | {"dpi": dpi}),
            width="stretch",
            alt="Preview of the exported figure",
        )
    remark(f"{page.width:g} × {page.height:g} inches. The PDF, SVG and PNG look like this.")
    with st.container(horizontal=True, gap="xsmall"):
        for ending, mime in FORMATS.items():
            if ending != "gif" or drawing_of(figure).frames:
                content = partial(figure.render, ending, **options)
                label = _NAMES.get(ending, ending.upper())
                st.download_button(label, content, f"{stem}.{ending}", mime, on_click="ignore")
        copy_link_button("copy-figure-link")
