import gc
import os
import shutil
from contextlib import ExitStack

import pytest

from tests.browser.harness import PATIENT, chromium_path, serving

SERVER = pytest.StashKey[str]()
# The cores are taken by pytest's own workers, so more threads would only spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
gc.set_threshold(50_000)  # by default, collecting takes a twentieth of the time


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """What needs a browser, TeX, a pool or a built package is slow. Other tests are marked."""
    for item in items:
        if {"needs", "pool", "wheel"} & set(item.fixturenames):
            item.add_marker("slow")


@pytest.hookimpl(optionalhook=True)
def pytest_configure_node(node):
    """All of pytest-xdist's workers share one server."""
    config = node.config
    if (
        SERVER not in config.stash
        and chromium_path()
        and config.getoption("markexpr") != "not slow"
    ):
        running = ExitStack()
        config.add_cleanup(running.close)
        config.stash[SERVER], _ = running.enter_context(serving(PATIENT))
    node.workerinput["server"] = config.stash.get(SERVER, None)


@pytest.fixture(scope="session")
def needs():
    """Skips a test that lacks a system program. In CI it fails instead."""

    def check(name, found=None):
        path = found or shutil.which(name)
        if not path:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
        return path

    return check
