"""The frame at every stop of a slider, packed for the browser."""

import base64
import json
import time
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np
import streamlit as st

from monocore.core.arrays import Array
from monocore.figures.formats.interactive import trace_numbers
from monocore.ui.frames import Frame
from monocore.ui.scheduling import low_priority

_GAP = 65_535
_SLICE_SECONDS = 0.03  # of work, before other viewers get the interpreter
_PATIENCE = 0.7  # seconds before progress is shown


@dataclass(frozen=True)
class PreviewJob:
    """Jobs with one key are equal, so that viewers share their previews."""

    key: Hashable
    frames: Callable[[], Iterable[Frame]] = field(compare=False)
    length: int = field(compare=False)
    seconds: float = field(default=8.0, compare=False)


@lru_cache(maxsize=96)
class Previews:
    """Computed a little at a time, so that the work can be interrupted and taken up again."""

    def __init__(self, job: PreviewJob) -> None:
        self._waiting: Iterator[Frame] | None = iter(job.frames())
        self._done: list[str] = []
        self._length, self._seconds = job.length, job.seconds
        self.packed = ""
        self.records: list[Any] = []

    def finished(self, progress: Any) -> "Previews":
        """Work until all frames are done, or the job's time is up."""
        start = time.monotonic()
        while self._waiting:
            self._advance()
            # Any use of the session lets a newer change by this viewer interrupt the run.
            st.session_state.get("edited")
            if time.monotonic() - start > _PATIENCE:
                share = min(len(self.records) / self._length, 1.0)
                progress.progress(share, "Preparing the slider's motion…")
        progress.empty()
        return self

    def _advance(self) -> None:
        with low_priority():
            start, frame = time.thread_time(), None
            while self._waiting and (frame := next(self._waiting, None)):
                self._done.append(_as_json(frame))
                self.records.append(frame.record)
                if time.thread_time() - start > _SLICE_SECONDS:
                    break
            self._seconds -= time.thread_time() - start
            if self._waiting and (frame is None or self._seconds < 0):
                self.packed = f"[{','.join(self._done)}]"
                self._waiting, self._done = None, []


def _as_json(frame: Frame) -> str:
    charts = {
        key: [
            [trace, _packed(series.x), _packed(panel.visible(series, 4))]
            for trace, series in zip(trace_numbers(panel), panel.series, strict=True)
            if trace >= frame.fixed.get(key, 0)
        ]
        for key, panel in frame.panels.items()
    }
    for key, (first, moving) in frame.marks.items():
        charts[key] = [
            [trace, _packed(s.x), _packed(s.y) or None] for trace, s in enumerate(moving, first)
        ]
    return json.dumps({"charts": charts, "texts": frame.texts}, separators=(",", ":"))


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
