import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.harness import chromium_path, launch, serving
from tests.browser.viewer import Viewer

expect.set_options(timeout=30_000)
# A page lives for seconds, too short to repay an emulated GPU, optimised code or a tidy heap.
FRUGAL = (
    "--disable-gpu",
    "--disable-software-rasterizer",
    "--js-flags=--max-optimized-bytecode-size=0 --no-maglev --min-semi-space-size=64 "
    "--initial-old-space-size=512 --no-flush-bytecode",
)


@pytest.fixture(scope="session")
def browser(needs):
    needs("chromium", chromium_path())
    with sync_playwright() as playwright:
        yield launch(playwright, *FRUGAL)


@pytest.fixture(scope="session")
def server(browser, request):
    if shared := getattr(request.config, "workerinput", {}).get("server"):
        yield shared
    else:
        with serving() as (address, _):
            yield address


@pytest.fixture
def visit(browser, server):
    """Opens pages, and afterwards checks that none logged an error or called another host."""
    viewers = []

    def open_page(path="/", address=server, **options):
        options.setdefault("reduced_motion", "reduce")
        viewers.append(Viewer(browser, address, path, **options))
        return viewers[-1]

    yield open_page
    for viewer in viewers:
        tracebacks = viewer.page.get_by_test_id("stException").all_inner_texts()
        viewer.page.context.close()
        assert tracebacks + viewer.faults == []
