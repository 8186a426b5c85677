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
    _limits.ends = time.monotonic() + seconds, time.thread_time() + seconds
    try:
        yield
    finally:
        del _limits.ends


def check() -> None:
    ends = getattr(_limits, "ends", None)
    if ends and time.monotonic() > ends[0] and time.thread_time() > ends[1]:  # the first is cheaper
        raise OverBudget
