"""Who computes when. Viewers share one interpreter, and first results go before films."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_filming = threading.Lock()
_urgent: set[int] = set()  # the threads whose viewers are still waiting for a first result
_LONGEST_COURTESY = 0.12  # seconds; films must move on even if someone is always waiting


@contextmanager
def urgently() -> Iterator[None]:
    """A run is urgent until it ends or takes its first turn at a film."""
    _urgent.add(threading.get_ident())
    try:
        yield
    finally:
        _urgent.discard(threading.get_ident())


@contextmanager
def turn() -> Iterator[None]:
    """One film is computed at a time, and only when it holds up no one for long."""
    if threading.get_ident() in _urgent:
        _urgent.discard(threading.get_ident())
        time.sleep(_LONGEST_COURTESY)  # let this viewer's own first result reach the browser
    with _filming:
        deadline = time.monotonic() + _LONGEST_COURTESY
        while _urgent and time.monotonic() < deadline:
            time.sleep(0.005)
        yield
    time.sleep(0.001)  # locks are not fair: let a waiting viewer take the turn
