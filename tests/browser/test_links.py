import psutil
import pytest
from playwright.sync_api import expect

from tests.browser.harness import ROOT, serving, streamlit_run
from tests.browser.viewer import link

# Links as released. Each must open the same view for good: add to these, and change none.
RELEASED = {
    "/?f=sin(M%20t)&from=0&to=1&p.M=2pi": {"I": "1.27324"},
    "/?f=a+t+%2B+b&p.a=2&p.b=1&min.a=0&max.a=3&sweep=b&decreasing=1": {"I": "1.00000"},
    "/sketch?points=0:0,0.5:1,1:0": {"I": "0.333333"},
    "/sketch?challenge=cancel&points=0:0,1:1&g=0:1,1:0&draw=g": {"I": "0.500000"},
    "/data?source=nile&test=1&smoothing=0.3": {"p": "p ≤ 0.002"},
    "/explore?f=-t&present=1": {"I": "0.500000"},
    "/learn?step=6&law=stretch&stretch=2&f=-t&from=0&to=1": {"I": "1.00000", "law_L": "0.666667"},
    "/compare?h=-t&g=-c+t&from=0&to=2&p.c=3": {"I_h": "2.00000", "I_total": "8.00000"},
    "/data?source=nile&x=year&y=volume": {"I": "21127.6"},
    "/data?source=paste&text=0%2C1%0A1%2C0%0A4%2C9&delimiter=comma&steps=1": {"L": "3.00000"},
    "/data?source=mortality": {"I": "0.00865180"},
    "/data?source=paste&text=id,t,v%0AA,0,0%0AA,1,0%0AA,2,0%0AB,0,4%0AB,1,77%0AB,2,0&x=t&y=v"
    "&where.id=B&missing=77": {"I": "4.00000"},
    "/applications?use=likelihood&X=normal&X.mean=0&X.sd=1&Y=normal&Y.mean=0&Y.sd=2&from=-3&to=3": {
        "I": "12.6945"
    },
    "/applications?use=premium&X=exponential&X.rate=1&w=x%5E%CE%BB&p.lambda=2": {
        "premium": "3.00000"
    },
}


@pytest.mark.parametrize("path", RELEASED)
def test_released_links(visit, path):
    viewer = visit(path)
    viewer.reads(**RELEASED[path])
    assert viewer.page.get_by_role("alert").count() == 0


@pytest.mark.parametrize("page", ["sketch", "learn", "compare", "data", "applications", "paper"])
def test_the_first_request_to_a_fresh_server(visit, page):
    path = next((path for path in RELEASED if path.startswith(f"/{page}")), f"/{page}")
    with serving(streamlit_run(ROOT / "app.py")) as (address, _):
        viewer = visit(path, address)
        viewer.reads(**RELEASED.get(path, {}))
        expect(viewer.page.get_by_test_id("stTopNavLink")).to_have_count(7)
        viewer.click("Explore")
        viewer.reads(I="0.0923077")
        viewer.page.goto("about:blank")
    # Under plain `streamlit run`, the front end looks for its server below the page first.
    viewer.faults[:] = [fault for fault in viewer.faults if f"/{page}/_stcore/" not in fault]


def test_input_survives_another_page_and_no_one_else_sees_it(visit):
    viewer = visit(permissions=["clipboard-read", "clipboard-write"])
    viewer.type("Formula", "-k t")
    viewer.type("Value of k", "3")
    viewer.click("Learn")
    viewer.example("The function from Explore")
    assert (viewer.settings["f"], viewer.settings["p.k"]) == ("-k t", "3")
    viewer.click("Explore")
    viewer.reads(I="1.50000")
    viewer.click("Copy link")
    assert viewer.page.evaluate("navigator.clipboard.readText()") == viewer.page.url
    visit().reads(I="0.0923077")
    visit(viewer.path).reads(I="1.50000")


def test_the_back_button(visit):
    viewer = visit(link(f="-t"))
    viewer.type("Formula", "-2t")
    viewer.page.go_back()
    viewer.reads(I="0.500000")


@pytest.mark.parametrize(
    "path",
    [
        link(f="sin(Mt", p_M="2"),
        link(f="a t", p_a="nan", min_a="3", max_a="1"),
        link(f="t", to="1e999", decreasing="maybe", export="<b>", junk="1"),
        link(f="(" * 3000),
        link("/learn", step="99", f="1/t"),
        link("/learn", step="7", n="x", points="up"),
        link("/compare", h="9^9^9", g=""),
        link("/data", source="nile", x="none", **{"from": "abc"}),
        link("/applications", use="premium", X="normal", X_sd="-1"),
    ],
    ids=lambda path: path[:40],
)
def test_a_damaged_link_gives_a_message_and_a_usable_page(visit, path):
    viewer = visit(path)
    expect(viewer.page.get_by_role("alert").first).to_be_visible()
    expect(viewer.page.locator(".st-key-lead").locator("button, input").first).to_be_enabled()


def test_embedding(visit):
    viewer = visit("/?f=-t&embed=true")
    viewer.type("To", "2")
    viewer.reads(I="2.00000")
    assert viewer.settings["embed"] == "true"


def test_no_worker_outlives_a_killed_server(visit):
    with serving() as (address, server):
        viewer = visit("/", address)
        viewer.type("Formula", "sin(a/t)")
        children = psutil.Process(server.pid).children()
        viewer.page.goto("about:blank")
    assert len(children) > 1
    _, left = psutil.wait_procs(children, 10)
    assert [child for child in left if child.status() != psutil.STATUS_ZOMBIE] == []
