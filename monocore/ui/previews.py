"""The frame at every stop of a slider, computed while the viewer looks at the first."""

import threading
import time
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from monocore.analysis.sweep import Stop
from monocore.errors import MonocoreError
from monocore.figures.live.frames import Frame
from monocore.ui.work import Task

FrameMaker = Callable[[Sequence[Stop]], Iterable[Frame]]
_SLICE_SECONDS = 0.5  # of work, after which other viewers get the worker


@dataclass(frozen=True)
class PreviewJob:
    """Jobs with one key are equal, so that viewers share their previews. `frames` must pickle."""

    key: Hashable
    frames: FrameMaker = field(compare=False)
    stops: Sequence[Stop] = field(compare=False)
    seconds: float = field(default=8.0, compare=False)
    rank: int = field(default=0, compare=False)


@lru_cache(maxsize=96)
class Previews:
    """Computed in slices, so that the work ends when no one waits for it, and can be taken up."""

    def __init__(self, job: PreviewJob) -> None:
        self._frames, self._stops, self._seconds = job.frames, job.stops, job.seconds
        self._done: list[str] = []
        self._task: Task | None = self._next_slice()
        self._adding = threading.Lock()
        self.packed = ""
        self.records: list[Any] = []

    @property
    def is_finished(self) -> bool:
        return self._task is None

    def finished(self) -> "Previews":
        """Wait until all frames are done, or the job's time is up."""
        while task := self._task:
            try:
                frames, records, seconds = task.result()
            except MonocoreError:  # the slider then answers on release
                frames, records, seconds = [], [], self._seconds
            with self._adding:
                if self._task is task:
                    self._add(frames, records, seconds)
        return self

    def _add(self, frames: list[str], records: list[Any], seconds: float) -> None:
        self._done += frames
        self.records += records
        self._seconds -= seconds
        if self._seconds > 0 and len(self._done) < len(self._stops):
            self._task = self._next_slice()
        else:
            self.packed, self._done, self._task = f"[{','.join(self._done)}]", [], None

    def _next_slice(self) -> Task:
        return Task(_slice, self._frames, self._stops[len(self._done) :])


def _slice(frames: FrameMaker, stops: Sequence[Stop]) -> tuple[list[str], list[Any], float]:
    start, packed, records, end = time.thread_time(), [], [], None
    for frame in frames(stops):
        packed.append(frame.to_json())
        records.append(frame.record)
        # The first frame pays for preparing all, and the next slice would pay for that again.
        end = end or time.thread_time() + max(_SLICE_SECONDS, time.thread_time() - start)
        if time.thread_time() > end:
            break
    return packed, records, time.thread_time() - start
