"""Timing that the benchmarks share."""

import time
from collections.abc import Callable


def best_seconds(*tasks: Callable[[], object], repeats: int = 9) -> list[float]:
    """The fastest run of each task. They take turns, so that drift in the machine hits all alike."""
    best = [float("inf")] * len(tasks)
    for _ in range(repeats):
        for position, task in enumerate(tasks):
            start = time.perf_counter()
            task()
            best[position] = min(best[position], time.perf_counter() - start)
    return best
