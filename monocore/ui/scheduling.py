"""Who computes when. Viewers share one interpreter, and first results go before previews."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_previewing = threading.Lock()
_urgent: set[int] = set()  # the threads whose viewers are still waiting for a first result
_LONGEST_DELAY = 0.12  # seconds; previews must move on even if someone is always waiting


@contextmanager
def high_priority() -> Iterator[None]:
    """A run has it until it ends or starts on its previews."""
    _urgent.add(threading.get_ident())
    try:
        yield
    finally:
        _urgent.discard(threading.get_ident())


@contextmanager
def low_priority() -> Iterator[None]:
    """For one thread at a time, and only when it holds up no one for long."""
    if threading.get_ident() in _urgent:
        _urgent.discard(threading.get_ident())
        time.sleep(_LONGEST_DELAY)  # let this viewer's own first result reach the browser
    with _previewing:
        deadline = time.monotonic() + _LONGEST_DELAY
        while _urgent and time.monotonic() < deadline:
            time.sleep(0.005)
        yield
    time.sleep(0.001)  # locks are not fair: let a waiting viewer in
