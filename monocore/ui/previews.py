"""The frame at every stop of a slider, computed while the viewer looks at the first."""

import time
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import streamlit as st

from monocore.figures.live.frames import Frame
from monocore.ui.scheduling import low_priority

_SLICE_SECONDS = 0.03  # of work, before other viewers get the interpreter


@dataclass(frozen=True)
class PreviewJob:
    """Jobs with one key are equal, so that viewers share their previews."""

    key: Hashable
    frames: Callable[[], Iterable[Frame]] = field(compare=False)
    seconds: float = field(default=8.0, compare=False)
    rank: int = field(default=0, compare=False)


@lru_cache(maxsize=96)
class Previews:
    """Computed a little at a time, so that the work can be interrupted and taken up again."""

    def __init__(self, job: PreviewJob) -> None:
        self._waiting: Iterator[Frame] | None = iter(job.frames())
        self._done: list[str] = []
        self._seconds = job.seconds
        self.packed = ""
        self.records: list[Any] = []

    @property
    def is_finished(self) -> bool:
        return self._waiting is None

    def finished(self) -> "Previews":
        """Work until all frames are done, or the job's time is up."""
        while self._waiting:
            self._advance()
            # Any use of the session lets a newer change by this viewer interrupt the run.
            st.session_state.get("edited")
        return self

    def _advance(self) -> None:
        with low_priority():
            start, frame = time.thread_time(), None
            while self._waiting and (frame := next(self._waiting, None)):
                self._done.append(frame.to_json())
                self.records.append(frame.record)
                if time.thread_time() - start > _SLICE_SECONDS:
                    break
            self._seconds -= time.thread_time() - start
            if self._waiting and (frame is None or self._seconds < 0):
                self.packed = f"[{','.join(self._done)}]"
                self._waiting, self._done = None, []
