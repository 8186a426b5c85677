"""Matplotlib: PDF, SVG, PNG and GIF, with no browser, TeX or network."""

import io
import textwrap
import threading
import warnings
from collections.abc import Sequence
from typing import Any

import matplotlib
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import LinearSegmentedColormap, to_rgba
from matplotlib.figure import Figure
from matplotlib.transforms import offset_copy
from PIL import Image

from monocore.figures.labels import Label, literal
from monocore.figures.model import SHADE_OPACITY, Panel, Series
from monocore.figures.style import Page
from monocore.figures.ticks import special_ticks

# Matplotlib's settings and font caches are process-wide, and viewers share the process.
_lock = threading.Lock()
_DASHES = {
    "solid": "-",
    "dashed": (0, (4, 2)),
    "dotted": (0, (1, 1.5)),
    "dashdot": (0, (5, 1.5, 1, 1.5)),
}
_UNDATED: dict[str, dict[str, None]] = {
    "pdf": {"CreationDate": None},
    "svg": {"Date": None},
    "png": {},
}
_FRAME_MILLISECONDS = 110


def to_image(page: Page, ending: str) -> bytes:
    if ending == "png":
        page.check_pixels()
    output = io.BytesIO()
    with _lock, matplotlib.rc_context(_settings(page)), warnings.catch_warnings(action="ignore"):
        _draw(page).savefig(output, format=ending, dpi=page.dpi, metadata=_UNDATED[ending])
    return output.getvalue()


def to_gif(pages: Sequence[Page]) -> bytes:
    """Forth and back, so that the loop has no jump."""
    images: list[Image.Image] = []
    places: list[Any] = []
    for page in pages:
        with (
            _lock,
            matplotlib.rc_context(_settings(page)),
            warnings.catch_warnings(action="ignore"),
        ):
            figure = _draw(page, places)
            figure.set_dpi(min(page.dpi, 1100 / max(page.width, page.height)))
            canvas = FigureCanvasAgg(figure)
            canvas.draw()
            places = places or [axes.get_position() for axes in figure.axes]
            image = Image.fromarray(np.asarray(canvas.buffer_rgba()))
        images.append(
            image.convert("RGB").quantize(128, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
        )
    output = io.BytesIO()
    loop = images[1:] + images[-2:0:-1]
    images[0].save(
        output, "GIF", save_all=True, append_images=loop, duration=_FRAME_MILLISECONDS, loop=0
    )
    return output.getvalue()


def _settings(page: Page) -> Any:
    """Matplotlib's own defaults underneath, so that a user's configuration changes no byte."""
    defaults = {
        key: value for key, value in matplotlib.rcParamsDefault.items() if "backend" not in key
    }
    font, rule = page.preset.font, page.preset.line / 2
    return defaults | {
        "font.family": ["STIXGeneral", "DejaVu Sans"],
        "mathtext.fontset": "stix",
        "font.size": font,
        "axes.titlesize": font,
        "axes.titlepad": font / 2,
        "axes.linewidth": rule,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.formatter.use_mathtext": True,
        "axes.formatter.limits": (-4, 6),
        "xtick.major.width": rule,
        "ytick.major.width": rule,
        "pdf.fonttype": 42,
        "svg.hashsalt": "monocore",
    }


def _draw(page: Page, places: Sequence[Any] = ()) -> Figure:
    """With `places`, the axes stand where they did in an earlier frame."""
    figure = Figure(figsize=(page.width, page.height), layout=None if places else "constrained")
    FigureCanvasAgg(figure)
    if page.title:
        _fit_title(figure, page)
    grid = figure.add_gridspec(page.rows, page.columns)
    for position, panel in enumerate(page.panels):
        axes = figure.add_subplot(grid[divmod(position, page.columns)])
        handles = _draw_panel(axes, panel, page)
        if page.style.legend and handles:
            _add_legend(axes, handles, panel, page)
    for axes, place in zip(figure.axes, places, strict=False):
        axes.set_position(place)
    return figure


def _text(label: Label, width: float = 0) -> dict[str, Any]:
    """Arguments for a text. A literal one is wrapped at `width` characters."""
    text = (
        textwrap.fill(label.source, max(int(width), 12))
        if label.literal and width
        else label.source
    )
    return {"text": text, "parse_math": not label.literal}


def _characters(inches: float, page: Page) -> float:
    return inches * 72 / (0.5 * page.preset.font)


def _fit_title(figure: Figure, page: Page) -> None:
    """Typeset if it fits on one or two lines; otherwise the formula as it was typed."""
    broken = Label(page.title.source.replace("$ on $", "$\non $").replace(", $Y$", "\n$Y$"))
    candidates = [] if page.title.literal else [page.title, broken]
    typed = literal(textwrap.shorten(page.title.plain, 240, placeholder=" …") or "…")
    title = (
        figure.suptitle("", y=1 - 0.04 / page.height)
        if not figure.get_layout_engine()
        else figure.suptitle("")
    )
    for label in candidates:
        for size in (1.05, 0.9):
            title.set(**_text(label), fontsize=size * page.preset.font)
            try:
                if title.get_window_extent().width < 0.97 * figure.bbox.width:
                    return
            except (ValueError, RecursionError):
                break
    title.set(**_text(page.title if page.title.literal else typed, _characters(page.width, page)))
    title.set_fontsize(1.05 * page.preset.font)


def _draw_panel(axes: Any, panel: Panel, page: Page) -> list[tuple[Any, Label]]:
    handles = []
    shades = {
        series: axes.fill(x, y, color=page.fill(series), alpha=SHADE_OPACITY, lw=0)[0]
        for series, x, y in panel.shaded_areas()
    }
    for series in panel.series:
        artist = _draw_series(axes, panel, series, page)
        handles += [(artist, series.name)] if series.in_legend else []
        handles += [(shades[series], series.shading)] if series.shading else []
    axes.set(
        xscale="log" if panel.x_scale == "log" else "linear",
        yscale="log" if panel.y_log else "linear",
    )
    axes.set(xlim=panel.x_range, ylim=panel.y_range)
    if ticks := special_ticks(panel):
        axes.set_xticks([x for x, _ in ticks], [label.source for _, label in ticks])
    axes.xaxis.label.set(**_text(panel.x_label, _characters(page.width / page.columns - 0.5, page)))
    axes.yaxis.label.set(**_text(panel.y_label, _characters(page.height / page.rows - 0.9, page)))
    axes.set_title(panel.heading.source, loc="left")
    axes.set_title(panel.values.source, loc="right")
    return handles


def _draw_series(axes: Any, panel: Panel, series: Series, page: Page) -> Any:
    colour, width, y = page.colour(series), page.preset.line * series.weight, panel.visible(series)
    if series.kind == "heat":
        shades = LinearSegmentedColormap.from_list("drops", ["white", colour], 64)
        mesh = axes.pcolormesh(
            series.x, series.y, series.z, cmap=shades, vmin=0, edgecolors="face", lw=0.2
        )
        bar = axes.figure.colorbar(mesh, ax=axes, label=series.name.source)
        bar.solids.set(rasterized=False, edgecolor="face")
        return mesh
    if series.kind == "points":
        face = "white" if series.hollow else colour
        inside = (y >= panel.y_range[0]) & (y <= panel.y_range[1])
        inside &= (series.x >= panel.x_range[0]) & (series.x <= panel.x_range[1])
        marks = {"ms": 3.6 * width, "mfc": face, "mew": width * 0.7, "clip_on": False}
        return axes.plot(series.x[inside], y[inside], "o", color=colour, **marks)[0]
    if series.kind == "shape":
        face_colour = to_rgba(page.fill(series), SHADE_OPACITY)
        x, y = (series.x, y) if len(y) else (np.array([np.nan]),) * 2
        return axes.fill(x, y, facecolor=face_colour, edgecolor=colour, lw=width)[0]
    return axes.plot(series.x, y, color=colour, lw=width, ls=_DASHES[series.dash])[0]


def _add_legend(axes: Any, handles: list[tuple[Any, Label]], panel: Panel, page: Page) -> None:
    """Below the axes, where it can cover nothing, in as few rows as fit."""
    lines = axes.xaxis.label.get_text().count("\n") + 1 if panel.x_label else 0
    drop = page.preset.font * (1.1 + 1.2 * lines) + 9
    below = offset_copy(axes.transAxes, axes.figure, y=-drop, units="points")
    room = (page.width / page.columns - page.preset.font * 0.045) * axes.figure.dpi
    for rows in range(1, len(handles) + 1):
        legend = axes.legend(
            [artist for artist, _ in handles],
            [label.source for _, label in handles],
            loc="upper center",
            bbox_to_anchor=(0.5, 0),
            bbox_transform=below,
            ncols=-(-len(handles) // rows),
            frameon=False,
            borderpad=0,
            borderaxespad=0.3,
            columnspacing=1.2,
            handletextpad=0.5,
            handlelength=1.9,
            labelspacing=0.3,
        )
        if legend.get_window_extent().width <= room:
            return
