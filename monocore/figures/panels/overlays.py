"""The two overlays: the shaded area in each is an index."""

from dataclasses import replace

import numpy as np

from monocore.core.pieces import Pieces
from monocore.data.table import Curve
from monocore.errors import MonocoreError
from monocore.figures.labels import Label
from monocore.figures.model import Panel, Series, extent
from monocore.figures.plotted_function import Subject
from monocore.figures.thinning import outline


def function_series(subject: Subject) -> Series:
    return Series(Label(f"${subject.name}$"), *subject.outline)


def sorted_series(subject: Subject) -> Series:
    name = Label(f"$I_{{{subject.name}}}{_arrow(subject)}$")
    return Series(name, *subject.sorted_outline, "orange", "dashed")


def rearrangement_panel(subject: Subject, *, isotonic: bool = False) -> Panel:
    series = [
        function_series(subject),
        replace(sorted_series(subject), shading=Label(r"area $\mathcal{I}$")),
    ]
    if isotonic:
        series.append(_isotonic_series(subject))
    return subject.panel(*series, y_label=subject.y_label, values=subject.index("I"))


def integral_series(subject: Subject) -> tuple[Series, Series]:
    result, name = subject.result, subject.name.upper()
    even = np.linspace(*result.domain, subject.columns // 4)
    x, sorted_x = np.union1d(subject.outline[0], even), np.union1d(subject.sorted_outline[0], even)
    convex_name = Label(f"$C_{{{name}}}{_arrow(subject)}$")
    return (
        Series(Label(f"${name}$"), x, result.H(x)),
        Series(convex_name, sorted_x, result.C(sorted_x), "orange", "dashed"),
    )


def convex_panel(subject: Subject) -> Panel:
    integral, convex = integral_series(subject)
    return subject.panel(
        integral,
        replace(convex, shading=Label(r"area $\mathcal{L}$")),
        y_range=extent(integral.y, convex.y),
        y_label=Label("integral") if subject.y_label else Label(),
        values=subject.index("L"),
    )


def _arrow(subject: Subject) -> str:
    return r"^{\downarrow}" if subject.result.decreasing else ""


def _isotonic_series(subject: Subject) -> Series:
    from scipy.optimize import isotonic_regression

    curve = subject.origin
    if not isinstance(curve, Curve):
        raise MonocoreError("The isotonic fit needs data from read_data.")
    fitted = isotonic_regression(curve.y, increasing=not subject.result.decreasing).x
    if curve.x is None:
        edges, start, end = np.linspace(0, 1, len(fitted) + 1), fitted, fitted
    else:
        edges, start, end = curve.x, fitted[:-1], fitted[1:]
    height = subject.y_range[1] - subject.y_range[0]
    points = outline(Pieces(np.diff(edges), start, end), edges, height, subject.columns)
    return Series(Label("isotonic fit"), *points, "green", "dashdot")
