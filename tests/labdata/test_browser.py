"""The report in headless Chromium."""

import re

import pytest

import labdata
from tests.builders import ROOT

PIXELS_A_MM = 96 / 25.4
PRINTED_WIDTH, PRINTED_HEIGHT = (int((side - 30) * PIXELS_A_MM) for side in (210, 297))
BOXES = "each => each.map(element => element.getBoundingClientRect().toJSON())"


@pytest.fixture(scope="module")
def opened(browser, exterior, tmp_path_factory):
    """The page of the example that has every section, with what it asked for and logged."""
    folder = tmp_path_factory.mktemp("browser")
    data = exterior.to_dict() | {"name": "<script>alert(1)</script>" + "W" * 80}
    type(exterior)(data, exterior.record).save(folder, vector="none")
    page, requests, errors = browser.new_page(), [], []
    page.on("request", lambda request: requests.append(request.url))
    for event in ("console", "pageerror", "dialog"):
        page.on(event, lambda message: errors.append(message))
    page.goto((folder / "report.html").as_uri())
    return page, requests, errors


def test_the_page_loads_whole_with_no_request_and_no_error(opened):
    page, requests, errors = opened
    assert [url for url in requests if not url.startswith("data:")] == [page.url]
    assert errors == []
    assert page.inner_text("h1").startswith("<script>alert(1)</script>")
    assert set(page.locator("figure img").evaluate_all("all => all.map(i => i.naturalWidth)")) == {
        1400
    }
    links = page.locator("nav a").evaluate_all("all => all.map(a => a.hash)")
    headings = page.locator("h2[id]").evaluate_all("all => all.map(h => '#' + h.id)")
    assert links[1:] == headings != []


def test_a_laptops_first_screen_has_the_headline_the_doubts_and_both_curves(browser, tmp_path):
    result = labdata.reduce(ROOT / "tests" / "cases" / "joints" / "gauge_lost" / "test.toml")
    result.save(tmp_path, vector="none")
    page = browser.new_page(viewport={"width": 1366, "height": 680})
    page.goto((tmp_path / "report.html").as_uri())
    boxes = page.locator(".headline, .doubts li:first-child, .leading img").evaluate_all(BOXES)
    assert len(boxes) == 4
    assert min(box["height"] for box in boxes) > 0
    assert max(box["bottom"] for box in boxes) <= 680
    page.get_by_role("link", name="Files and provenance").click()
    assert page.evaluate("scrollY") > 680
    assert min(box["top"] for box in page.locator("nav a").evaluate_all(BOXES)) >= 0


def test_long_tables_are_folded_except_in_print(opened):
    page = opened[0]
    runs = page.locator("#runs + details td").first
    page.emulate_media(media="screen")
    assert not runs.evaluate("cell => cell.checkVisibility()")
    page.emulate_media(media="print")
    assert runs.evaluate("cell => cell.checkVisibility()")


def test_a_phone_does_not_scroll_sideways(opened):
    page = opened[0]
    page.emulate_media(media="screen")
    page.set_viewport_size({"width": 360, "height": 740})
    page.locator("details").evaluate_all("all => all.forEach(each => each.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_every_table_and_figure_fits_an_a4_page(opened):
    page = opened[0]
    page.emulate_media(media="print")
    page.set_viewport_size({"width": PRINTED_WIDTH, "height": PRINTED_HEIGHT})
    assert max(box["right"] for box in page.locator("table, img").evaluate_all(BOXES)) <= (
        PRINTED_WIDTH + 0.5
    )
    figures = page.locator("figure").evaluate_all(BOXES)
    assert max(box["height"] for box in figures) <= PRINTED_HEIGHT
    printed = page.pdf(format="A4")
    assert len(re.findall(rb"/Subtype\s*/Image", printed)) == len(figures)
