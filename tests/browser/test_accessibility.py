import pytest
from axe_playwright_python.sync_playwright import Axe

PATHS = [
    "/",
    "/?present=1",
    "/sketch?challenge=grow",
    "/learn?step=7",
    "/compare",
    "/data",
    "/applications?use=premium",
    "/paper",
]


@pytest.mark.parametrize("path", PATHS)
@pytest.mark.parametrize(("scheme", "size"), [("light", (1440, 900)), ("dark", (390, 844))])
def test_no_serious_fault_and_no_sideways_scrolling(visit, path, scheme, size):
    page = visit(path, size=size, color_scheme=scheme).page
    page.locator(".js-line").first.wait_for(state="attached")
    for part in (".st-key-page", ".st-key-main", ".st-key-side"):
        assert page.locator(part).evaluate("part => part.scrollWidth <= part.clientWidth")
    violations = Axe().run(page, context=".st-key-page").response["violations"]
    serious = [v for v in violations if v["impact"] in ("serious", "critical")]
    assert [(v["id"], node["html"][:150]) for v in serious for node in v["nodes"]] == []
