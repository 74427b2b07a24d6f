"""The page in a real browser. Its libraries come from their packages, and all else is blocked."""

import re
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

import advrp
from advrp.display.page.leaflet import STREETS
from advrp.plan.measure import stated_plan
from tests.cases import HOSTILE, NO_TOOLS, ROOT, TOOLS, helsinki

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
STYLE = {
    "version": 8,
    "sources": {},
    "layers": [{"id": "land", "type": "background", "paint": {"background-color": "#eee"}}],
}


@pytest.fixture(scope="module")
def browser():
    if not (shutil.which("chromium") and (TOOLS / "node_modules").is_dir()):
        pytest.skip(f"Chromium or Leaflet is missing. {NO_TOOLS}")
    with sync_playwright() as playwright:
        arguments = [*QUIET, "--host-resolver-rules=MAP * ~NOTFOUND", "--enable-unsafe-swiftshader"]
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=arguments)


@pytest.fixture
def opened(browser, tmp_path):
    page, errors = browser.new_page(), []
    page.on("pageerror", lambda error: errors.append(error))

    def open_page(problem, plan, served=("leaflet",)):
        def answer(route):
            package = re.search(r"/npm/(.+?)@[\d.]+/(.*)", route.request.url)
            if package and package[1] in served:
                route.fulfill(path=TOOLS / "node_modules" / package[1] / package[2])
            elif route.request.url == STREETS:
                route.fulfill(json=STYLE, headers={"Access-Control-Allow-Origin": "*"})
            else:
                route.abort()

        advrp.write_plan(tmp_path / "plan.html", problem, plan)
        page.route(re.compile("^http"), answer)
        page.goto((tmp_path / "plan.html").as_uri())
        return page

    yield open_page
    page.close()
    assert errors == []


@pytest.fixture
def small(write):
    problem = advrp.read(write(helsinki(9, names=[*HOSTILE, "W" * 90])), objective="served")
    return problem, stated_plan(problem, [[1, 2, 3], [4, 5], [6, 7]])


def printed_pages(page):
    return len(re.findall(rb"/Type\s*/Page\b", page.pdf(format="A4")))


def test_picking_a_route_shows_it_alone_and_each_prints_on_a_page(opened, small):
    page = opened(*small)
    assert page.locator(".badge").all_inner_texts() == list("1231212")
    assert page.locator(".heading").count() > 3
    expect(page.locator(".missed")).to_have_count(1)
    assert printed_pages(page) == 1 + 3
    page.get_by_role("button", name="Route 2").click()
    assert page.locator(".badge").all_inner_texts() == ["1", "2"]
    assert page.locator(".sheet:visible .stop").all_inner_texts() == ["Stop 4", "Stop 5"]
    assert printed_pages(page) == 1
    page.get_by_role("button", name="All routes").click()
    page.locator(".badge").last.click()
    expect(page.locator(".sheet:visible h2")).to_have_text("Route 3")


def test_names_stay_text_and_fit_a_phone(opened, small):
    page = opened(*small)
    assert page.locator("#route-1 td.place").all_inner_texts()[:3] == HOSTILE
    page.locator(".terminal").hover()
    expect(page.locator(".leaflet-tooltip")).to_have_text(HOSTILE[0])
    assert page.evaluate("window.hit") is None
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_the_streets_come_with_their_credit(opened, small):
    page = opened(*small, served=("leaflet", "maplibre-gl", "@maplibre/maplibre-gl-leaflet"))
    expect(page.locator(".leaflet-control-attribution")).to_contain_text(
        "OpenStreetMap", timeout=60_000
    )
    expect(page.locator("canvas.maplibregl-canvas")).to_be_visible()


def test_without_network_or_coordinates_the_drawing_and_the_sheets_show(opened, small):
    bakery = advrp.read(ROOT / "examples/bakery.csv", 3)
    for problem, plan in (small, (bakery, advrp.solve(bakery, iterations=5))):
        page = opened(problem, plan, served=())
        expect(page.locator("#view polyline:visible")).to_have_count(3)
        page.get_by_role("button", name="Route 1").click()
        expect(page.locator("#view circle:visible")).to_have_count(len(plan.routes[0].stops))
        expect(page.locator(".sheet:visible")).to_have_count(1)


def test_thousands_of_stops_make_few_elements_on_the_map(opened, write):
    problem = advrp.read(write(helsinki(2001)))
    page = opened(problem, stated_plan(problem, [range(k, k + 50) for k in range(1, 2001, 50)]))
    assert page.locator(".leaflet-marker-icon").count() < 500
    page.get_by_role("button", name="Route 40").click()
    expect(page.locator(".badge")).to_have_count(50)
