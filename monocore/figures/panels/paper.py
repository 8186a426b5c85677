"""The paper's two figures."""

from dataclasses import replace

import numpy as np

from monocore.analysis.functions import analyze
from monocore.figures.labels import Label, number_tex
from monocore.figures.model import INDEX_COLOURS, Drawing, Panel, Series, padded
from monocore.figures.panels.parameter import FIRST, SECOND, IndexCurve, curve_panel
from monocore.teaching.paper import H_ALPHA, PERIODS, h_alpha_indices


def alpha_curve() -> Drawing:
    """Figure 3.1: the closed forms as lines, with computed values as points on them."""
    fine, coarse = np.linspace(0, 1, 201), np.linspace(0, 1, 21)
    lines = curve_panel(IndexCurve(fine, *h_alpha_indices(fine), ()), Label(r"$\alpha$"))
    computed = IndexCurve.of(coarse, (analyze(H_ALPHA, params={"alpha": a}) for a in coarse))
    first, second = (Label(f"{label.source} computed") for label in (FIRST, SECOND))
    points = (
        Series(first, coarse, computed.I, INDEX_COLOURS["I"], kind="points", weight=0.7),
        Series(
            second, coarse, computed.L, INDEX_COLOURS["L"], kind="points", weight=0.7, hollow=True
        ),
    )
    panel = replace(lines, series=lines.series + points, x_range=padded(0, 1, 0.02))
    return Drawing((panel,), Label(r"The indices of $h_{\alpha}$"))


def waves() -> Drawing:
    """Figure 4.1."""
    t = np.linspace(0, 1, 201)
    panels = []
    for period in PERIODS:
        sine, cosine = (analyze(f, params={"M": period}).h(t) for f in ("sin(Mt)", "cos(Mt)"))
        series = (
            Series(Label(r"$\sin(Mt)$"), t, sine),
            Series(Label(r"$\cos(Mt)$"), t, cosine, "green", "dotted", weight=1.2),
        )
        heading = Label(f"$M = {number_tex(period)}$")
        panels.append(Panel(series, Label("$t$"), (0, 1), padded(-1, 1), heading=heading))
    return Drawing(tuple(panels))
