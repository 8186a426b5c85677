"""A frame is all that a slider moves, at one of its positions."""

import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from monocore.figures.model import Panel, Range, Series, union


@dataclass(frozen=True, eq=False)
class Frame:
    panels: Mapping[str, Panel]
    texts: Mapping[str, str]
    fixed: Mapping[str, int] = field(default_factory=dict)  # how many leading series never move
    # Series on a chart that is drawn only later, with the trace of the first. No y keeps the old.
    marks: Mapping[str, tuple[int, Sequence[Series]]] = field(default_factory=dict)
    blank: bool = False
    record: Any = None  # kept with the previews, for whoever made the frame

    def with_texts(self, **texts: str) -> "Frame":
        return replace(self, texts={**self.texts, **texts})

    def emptied(self, reason: str) -> "Frame":
        """The same charts with nothing on them, so that a slider can fill them again."""
        nothing = np.full(1, np.nan)  # Plotly drops a trace with no points, and its legend entry
        panels = {
            key: replace(
                panel, series=tuple(replace(s, x=nothing, y=nothing) for s in panel.series)
            )
            for key, panel in self.panels.items()
        }
        return Frame(panels, dict.fromkeys(self.texts, "–") | {"verdict": reason}, blank=True)

    def with_shared_axes(self, others: Sequence["Frame"], *, tight: bool = False) -> "Frame":
        """With axes that also hold the other frames, so that they need not move with a slider.

        `tight` puts the present curves first, for sliders whose ranges may be far too wide.
        """
        others = [other for other in others if not other.blank]
        panels = dict(self.panels)
        for key, panel in self.panels.items() if others else ():
            views = [other.panels[key] for other in others]
            own = views[0] if self.blank else panel
            x_range = _shared_range(own.x_range, [view.x_range for view in views], 30)
            y_range = _shared_range(
                own.y_range, [view.y_range for view in views], 4 if tight else 30
            )
            in_pi = any(v.x_scale == "pi" for v in views) and x_range != own.x_range
            scale = "pi" if in_pi else own.x_scale
            panels[key] = replace(panel, x_range=x_range, y_range=y_range, x_scale=scale)
        return replace(self, panels=panels)


def _shared_range(own: Range, others: list[Range], room: float) -> Range:
    """The union, short of ranges so large that they would flatten the rest."""
    typical = statistics.median(high - low for low, high in others)
    low, high = union(own, *(other for other in others if other[1] - other[0] <= 5 * typical))
    size = own[1] - own[0]
    if high - low <= room * size:
        return low, high
    return max(low, own[0] - size / 2), min(high, own[1] + size / 2)
