"""A limit on one thread's computing time, for work that had better go elsewhere if it is long."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_limits = threading.local()


class OverBudget(BaseException):
    """No handler of refusals or errors may take it for one."""


@contextmanager
def within(seconds: float) -> Iterator[None]:
    _limits.end = time.thread_time() + seconds
    try:
        yield
    finally:
        del _limits.end


def check() -> None:
    if (end := getattr(_limits, "end", None)) and time.thread_time() > end:
        raise OverBudget
