"""The manual as a site."""

import subprocess
import sys

import labdata
import reduction
from labdata import figures
from reduction import models
from tests.builders import ROOT
from tests.needs import need_docs_extra


def public_names():
    modules = [labdata, figures, reduction, *(getattr(models, name) for name in models.__all__)]
    names = {f"{module.__name__}.{name}" for module in modules for name in module.__all__}
    for owner in (labdata.Result, labdata.Database):
        names |= {f"labdata.{owner.__name__}.{name}" for name in dir(owner) if name[0] != "_"}
    return names - {"labdata.__version__"}


def test_the_site_builds_cleanly_has_every_public_name_and_is_searched_offline(tmp_path, request):
    need_docs_extra("sphinx", "myst_parser", "furo")
    from sphinx.util.inventory import InventoryFile

    site = tmp_path / "site"
    command = [sys.executable, "-m", "sphinx", "-W", "-q", ROOT / "docs", site]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    inventory = InventoryFile.loads((site / "objects.inv").read_bytes(), uri="").data
    assert public_names() - {name for kind in inventory.values() for name in kind} == set()

    page, urls, errors = request.getfixturevalue("browser").new_page(), [], []
    page.on("request", lambda asked: urls.append(asked.url))
    page.on("pageerror", lambda error: errors.append(error))
    page.goto((site / "index.html").as_uri())
    assert all(page.locator("article img").evaluate_all("all => all.map(i => i.naturalWidth)"))
    page.fill("input.sidebar-search", "DEMEC")
    page.keyboard.press("Enter")
    page.wait_for_selector("#search-results a[href^='glossary.html']")
    assert [url for url in urls if not url.startswith(("file:", "data:"))] == errors == []
