"""An analysis as a frame: its two overlays and its readouts."""

import math
from collections.abc import Callable
from functools import cache, lru_cache, partial

import streamlit as st

from monocore.analysis.functions import analyze, analyze_problem
from monocore.analysis.result import Analysis
from monocore.analysis.sweep import Outcome
from monocore.core.formatting import format_value
from monocore.errors import MonocoreError
from monocore.figures.export import Figure
from monocore.figures.panels.overlays import convex_panel, rearrangement_panel
from monocore.figures.plotted_function import PlottedFunction
from monocore.formula.problem import Problem
from monocore.ui.charts import Charts
from monocore.ui.frames import Frame
from monocore.ui.messages import readouts

INDEX_LABELS = {
    "I": "<b>ℐ</b>: area between <i>{h}</i> and <i>I<sub>{h}</sub></i>",
    "L": "<b>ℒ</b>: area between <i>{H}</i> and <i>C<sub>{H}</sub></i>",
    "share": (
        '<span title="0% for a function in order, 100% for one in the opposite order">Share out '
        "of order</span>"
    ),
}
_PREVIEW_DIGITS = 3


@lru_cache(maxsize=8)  # few, because a result at the work limit holds some 70 MB
def outcome_of(problem: Problem, decreasing: bool = False) -> Outcome:
    try:
        return analyze_problem(problem, decreasing=decreasing)
    except MonocoreError as refusal:
        return MonocoreError(str(refusal))


def result_of(problem: Problem) -> Analysis:
    outcome = outcome_of(problem)
    if isinstance(outcome, MonocoreError):
        raise MonocoreError(str(outcome))
    return outcome


def value_text(value: float, error: float, *, preview: bool = False) -> str:
    if not preview:
        return format_value(value, error)
    # A preview's bound is far above its true error, and the sign ≈ says that it is rough.
    return "≈ " + format_value(value, error / 10, _PREVIEW_DIGITS)


def index_text(result: Analysis, which: str, *, preview: bool = False) -> str:
    return value_text(*result.indices[which], preview=preview)


def share_text(result: Analysis, *, preview: bool = False) -> str:
    share = 100 * result.share
    if math.isnan(share):
        return "undefined"
    error = 2 * share * result.L_error / result.L if share and not preview else 0.0
    return f"{'≈ ' if preview else ''}{format_value(share, error, 3)}%"


def _rough_verdict(result: Analysis) -> str:
    if result.I == 0:
        return f"Looks {result.verdict.lower()}"  # a preview can miss a very faint dip
    return f"{'Rises' if result.decreasing else 'Falls'} somewhere"


def overlay_frame(
    plotted: PlottedFunction, *, preview: bool = False, isotonic: bool = False
) -> Frame:
    result = plotted.result
    texts = {which: index_text(result, which, preview=preview) for which in "IL"}
    texts["share"] = share_text(result, preview=preview)
    texts["verdict"] = _rough_verdict(result) if preview else result.verdict
    panels = {
        "rearrangement": rearrangement_panel(plotted, isotonic=isotonic),
        "convex": convex_panel(plotted),
    }
    return Frame(panels, texts)


@cache
def _template() -> Frame:
    return overlay_frame(PlottedFunction(analyze("t")))


def blank_frame(reason: str) -> Frame:
    return _template().emptied(reason)


def show_overlays(
    charts: Charts,
    frame: Frame,
    maker: Callable[..., Figure],
    height: int = 320,
    *,
    name: str = "h",
) -> None:
    labels = {key: label.format(h=name, H=name.upper()) for key, label in INDEX_LABELS.items()}
    readouts(labels, frame.texts)
    descriptions = {
        "rearrangement": "The function and its rearrangement. The shaded area is the first index.",
        "convex": "The integral and its convex rearrangement. The shaded area is the second index.",
    }
    for column, (key, description) in zip(st.columns(2), descriptions.items(), strict=True):
        with column:
            charts.show(key, frame.panels[key], description, partial(maker, kind=key), height)
