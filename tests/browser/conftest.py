from contextlib import ExitStack

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.harness import PATIENT, chromium_path, launch, serving
from tests.browser.tabs import Tabs
from tests.browser.viewer import Viewer

expect.set_options(timeout=30_000)
FRUGAL = "--disable-gpu", "--disable-software-rasterizer"  # an emulated GPU only costs time


@pytest.fixture(scope="session")
def playwright(needs):
    needs("chromium", chromium_path())
    with sync_playwright() as running:
        yield running


@pytest.fixture(scope="session")
def browser(playwright):
    return launch(playwright, *FRUGAL)


@pytest.fixture(scope="session")
def server(playwright, request):
    if shared := getattr(request.config, "workerinput", {}).get("server"):
        yield shared
    else:
        with serving(PATIENT) as (address, _):
            yield address


@pytest.fixture(scope="session")
def tabs(browser, server):
    return Tabs(browser, server)


@pytest.fixture
def visit(tabs, server):
    """Opens pages, and afterwards checks that none logged an error or called another host."""
    viewers, in_use = [], ExitStack()

    def open_page(path="/", address=server, size=(1440, 900), color_scheme="light", **device):
        page = in_use.enter_context(tabs.borrowed(**device))
        page.set_viewport_size({"width": size[0], "height": size[1]})
        page.emulate_media(color_scheme=color_scheme, reduced_motion="reduce")
        viewer = Viewer(page, address)
        in_use.callback(viewer.stop_listening)
        viewers.append(viewer)
        viewer.open(path)
        return viewer

    with in_use:
        yield open_page
        for viewer in viewers:
            viewer.note_exceptions()
    assert [fault for viewer in viewers for fault in viewer.faults] == []
