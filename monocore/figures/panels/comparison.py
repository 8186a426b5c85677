"""Two functions together."""

from dataclasses import replace

import numpy as np

from monocore.analysis.comonotonicity import Comonotonicity
from monocore.figures.labels import Label
from monocore.figures.model import Panel, Series, segments, union
from monocore.figures.panels.overlays import function_series
from monocore.figures.plotted_function import PlottedFunction


def pair_panel(h: PlottedFunction, g: PlottedFunction, test: Comonotonicity) -> Panel:
    """Both functions, and a pair of points that they put in opposite orders, if there is one."""
    y_range = union(h.y_range, g.y_range)
    t = np.array(test.pair or (np.nan, np.nan))
    found = test.pair is not None
    heights = [s.result.h(t) if found else t for s in (h, g)]
    name = Label("opposite orders")
    return h.panel(
        function_series(h),
        replace(function_series(g), colour="green", dash="dashdot"),
        Series(
            name,
            *segments(t, y_range[0], t, y_range[1]),
            "grey",
            "dotted",
            weight=0.6,
            in_legend=found,
        ),
        Series(Label(f"${h.name}$"), t, heights[0], kind="points", in_legend=False),
        Series(Label(f"${g.name}$"), t, heights[1], "green", kind="points", in_legend=False),
        y_range=y_range,
    )
