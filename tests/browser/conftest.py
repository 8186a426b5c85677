import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.harness import chromium_path, launch, serving
from tests.browser.viewer import Viewer

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def browser(needs):
    needs("chromium", chromium_path())
    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture(scope="session")
def server(browser):
    with serving() as (address, _):
        yield address


@pytest.fixture
def visit(browser, server):
    """Opens pages, and afterwards checks that none logged an error or called another host."""
    viewers = []

    def open_page(path="/", address=server, **options):
        viewers.append(Viewer(browser, address, path, **options))
        return viewers[-1]

    yield open_page
    for viewer in viewers:
        tracebacks = viewer.page.get_by_test_id("stException").all_inner_texts()
        viewer.page.context.close()
        assert tracebacks + viewer.faults == []
