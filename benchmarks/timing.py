"""Timing that the benchmarks share."""

import statistics
import time
from collections.abc import Callable


def seconds(task: Callable[[], object], least: float = 0.03) -> float:
    """The mean time of a task, repeated for at least this long."""
    start, count = time.perf_counter(), 0
    while (elapsed := time.perf_counter() - start) < least:
        task()
        count += 1
    return elapsed / count


def side_by_side(
    first: Callable[[], object], second: Callable[[], object]
) -> tuple[float, float, float]:
    """The median times and ratio of 11 rounds. Taking turns cancels drift in the machine."""
    rounds = [(seconds(first), seconds(second)) for _ in range(11)]
    times = (statistics.median(column) for column in zip(*rounds, strict=True))
    return next(times), next(times), statistics.median(a / b for a, b in rounds)
