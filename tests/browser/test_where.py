"""The table of variations, under a hand."""

from playwright.sync_api import expect

from monocore.teaching.examples import EXAMPLES
from tests.browser.viewer import link

BOXES = """() => [...document.querySelectorAll("mc-chart, [data-from], .mc-conclusion")]
    .map((part) => JSON.stringify(part.getBoundingClientRect()))"""


def places(viewer):
    return viewer.page.locator(".mc-place")


def test_show_it_all_leads_there_and_the_view_outlasts_an_example(visit):
    viewer = visit(link(f="x^3 - 6x^2 + 9x + 1"))
    viewer.page.get_by_role("button", name="Show it all").press("Enter")
    expect(places(viewer)).to_have_text(["−∞", "1", "3", "∞"])
    expect(viewer.page.locator(".mc-band").first).to_be_focused()  # the button has gone
    expect(viewer.page.get_by_role("img", name="h′(x) = 3(x − 1)(x − 3)")).to_be_visible()
    table = viewer.page.get_by_role("list", name="Table of variations")
    assert "At x = 1, there is a local maximum, and h is 5." in table.aria_snapshot()
    viewer.example(EXAMPLES["parabola"].title)
    assert viewer.settings["view"] == "table"
    viewer.example(EXAMPLES["monotone-cubic"].title)
    expect(viewer.chart("map")).to_be_visible()


def test_pointing_at_a_column_lights_its_stretch_and_the_other_way_round(visit):
    viewer = visit(link(f="x^3 - 3x", view="table"))
    graph, bands = viewer.chart("intervals"), viewer.page.locator(".mc-band")
    viewer.has_charts(1)
    unlit = graph.screenshot()
    bands.nth(1).hover()
    assert graph.evaluate("chart => chart.lit") == [-1, 1]
    assert graph.screenshot() != unlit
    viewer.page.mouse.move(*viewer.place("intervals", 1.5, 0))
    expect(bands.nth(2)).to_contain_class("mc-lit")
    assert graph.evaluate("chart => chart.lit") is None


def test_it_follows_a_slider_across_a_pole_and_its_forms_move_nothing(visit):
    viewer = visit(link(f="x + a/x", p_a=1, min_a=-4, max_a=4, view="table"))
    viewer.hold("a", 0.6, 0.1)
    expect(places(viewer)).to_have_text(["−∞", "0", "∞"])
    viewer.hold("a", 1)
    expect(places(viewer)).to_have_text(["−∞", "−2", "0", "2", "∞"])
    expect(viewer.chart("intervals").get_by_text("(2, 4)")).to_be_visible()
    expect(viewer.page.locator(".mc-slope math")).to_be_visible()
    assert viewer.settings["p.a"] == "1"
    before = viewer.page.evaluate(BOXES)
    viewer.release()
    expect(places(viewer).locator("msqrt")).to_have_count(2)
    assert viewer.page.evaluate(BOXES) == before


def test_it_follows_typing_and_keeps_no_derivative_of_another_formula(visit):
    viewer = visit(link(f="x^2", view="table"))
    viewer.field("Formula").press("End")
    viewer.field("Formula").press_sequentially(" - 4x")
    expect(places(viewer)).to_have_text(["−∞", "2", "∞"])
    expect(viewer.page.get_by_role("img", name="h′(x) = 2x", exact=True)).to_have_count(0)
    viewer.field("Formula").press_sequentially(" +")
    expect(viewer.page.locator("mc-stage")).to_contain_class("mc-stale")
    expect(places(viewer)).to_have_count(3)
    viewer.type("Formula", "x^2")
    viewer.type("To", "5")
    expect(places(viewer)).to_have_text(["−∞", "0", "5"])


def test_a_lecturer_reveals_one_row_after_another(visit):
    viewer = visit(link(f="x^3 - 3x", view="table", present=1), size=(1280, 720))
    page = viewer.page
    parts = [page.locator(name).first for name in (".mc-place", ".mc-band b", ".mc-band svg")]
    viewer.click("Row by row", settle=False)
    for count in range(3):
        assert [part.is_visible() for part in parts] == [row < count for row in range(3)]
        expect(page.locator("[data-live=verdict]")).to_be_hidden()
        page.keyboard.press("PageDown")
    for part in (*parts, page.locator("[data-live=verdict]")):
        expect(part).to_be_in_viewport(ratio=1)
    page.keyboard.press("PageUp")
    expect(parts[2]).to_be_hidden()


def test_five_places_fit_a_phone(visit):
    viewer = visit(link(f="(x^2 + 1)/(x - 1)", view="table"), size=(390, 844))
    for place in places(viewer).all():
        expect(place).to_be_in_viewport(ratio=1)
    assert places(viewer).count() == 5


def test_a_long_conclusion_is_on_the_first_screen_to_its_end(visit):
    viewer = visit(link(f="sin x + cos 2x", view="table", **{"from": 0, "to": "2pi"}))
    viewer.page.set_viewport_size({"width": 1280, "height": 720})
    expect(viewer.page.locator(".mc-proved")).to_be_in_viewport(ratio=1)
