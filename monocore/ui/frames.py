"""A scene is all that a slider moves. A film is the scene at every stop, for the browser."""

import base64
import json
import statistics
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from monocore.core.arrays import Array
from monocore.figures.formats.interactive import trace_numbers
from monocore.figures.model import Panel, Range, Series, union
from monocore.ui.scheduling import turn

_GAP = 65_535
_TURN_SECONDS = 0.03


@dataclass(frozen=True, eq=False)
class Scene:
    panels: Mapping[str, Panel]
    texts: Mapping[str, str]
    fixed: Mapping[str, int] = field(default_factory=dict)  # how many leading series never move
    # Series on a chart that is drawn only later, with the trace of the first. No y keeps the old.
    marks: Mapping[str, tuple[int, Sequence[Series]]] = field(default_factory=dict)
    blank: bool = False
    record: Any = None  # kept by the film, for whoever made the scene

    def emptied(self, reason: str) -> "Scene":
        """The same charts with nothing on them, so that a slider can fill them again."""
        nothing = np.full(1, np.nan)  # Plotly drops a trace with no points, and its legend entry
        panels = {
            key: replace(
                panel, series=tuple(replace(s, x=nothing, y=nothing) for s in panel.series)
            )
            for key, panel in self.panels.items()
        }
        return Scene(panels, dict.fromkeys(self.texts, "–") | {"verdict": reason}, blank=True)

    def steadied(self, others: Sequence["Scene"], *, snug: bool = False) -> "Scene":
        """With axes that also hold the other scenes, so that they need not move with a slider.

        `snug` puts the present curves first, for sliders whose ranges may be far too wide.
        """
        others = [other for other in others if not other.blank]
        panels = dict(self.panels)
        for key, panel in self.panels.items() if others else ():
            views = [other.panels[key] for other in others]
            own = views[0] if self.blank else panel
            x_range = _stage(own.x_range, [view.x_range for view in views], 30)
            y_range = _stage(own.y_range, [view.y_range for view in views], 4 if snug else 30)
            scale = (
                "pi"
                if any(v.x_scale == "pi" for v in views) and x_range != own.x_range
                else own.x_scale
            )
            panels[key] = replace(panel, x_range=x_range, y_range=y_range, x_scale=scale)
        return replace(self, panels=panels)


def _stage(own: Range, others: list[Range], room: float) -> Range:
    """The union, short of ranges so large that they would flatten the rest."""
    typical = statistics.median(high - low for low, high in others)
    low, high = union(own, *(other for other in others if other[1] - other[0] <= 5 * typical))
    size = own[1] - own[0]
    if high - low <= room * size:
        return low, high
    return max(low, own[0] - size / 2), min(high, own[1] + size / 2)


class Film:
    """Computed a little at a time, so that it can be interrupted and taken up again."""

    def __init__(self, scenes: Iterable[Scene], length: int, seconds: float) -> None:
        self._scenes: Iterator[Scene] | None = iter(scenes)
        self._frames: list[str] = []
        self.length, self._seconds = length, seconds
        self.packed = ""
        self.records: list[Any] = []

    @property
    def progress(self) -> float:
        return len(self.records) / self.length

    def advance(self) -> bool:
        """Work for a moment. Returns whether the film is finished, or out of time."""
        if self._scenes is None:
            return True
        with turn():
            start, scene = time.thread_time(), None
            while self._scenes and (scene := next(self._scenes, None)):
                self._frames.append(_frame(scene))
                self.records.append(scene.record)
                if time.thread_time() - start > _TURN_SECONDS:
                    break
            self._seconds -= time.thread_time() - start
            if self._scenes and (scene is None or self._seconds < 0):
                self.packed = f"[{','.join(self._frames)}]"
                self._scenes, self._frames = None, []
        return self._scenes is None


def _frame(scene: Scene) -> str:
    charts = {
        key: [
            [trace, _packed(series.x), _packed(panel.visible(series, 4))]
            for trace, series in zip(trace_numbers(panel), panel.series, strict=True)
            if trace >= scene.fixed.get(key, 0)
        ]
        for key, panel in scene.panels.items()
    }
    for key, (first, moving) in scene.marks.items():
        charts[key] = [
            [trace, _packed(s.x), _packed(s.y) or None] for trace, s in enumerate(moving, first)
        ]
    return json.dumps({"charts": charts, "texts": scene.texts}, separators=(",", ":"))


def _packed(values: Array) -> Any:
    """A short list as it is; a long one as 16-bit steps between its extremes."""
    finite = np.isfinite(values)
    if len(values) < 8 or not finite.any():
        return [
            value if known else None for value, known in zip(values.tolist(), finite, strict=True)
        ]
    low = float(values[finite].min())
    step = (float(values[finite].max()) - low) / (_GAP - 1) or 1.0
    counts = np.where(finite, np.rint((values - low) / step), _GAP).astype("<u2")
    return {"low": low, "step": step, "counts": base64.b64encode(counts.tobytes()).decode()}
