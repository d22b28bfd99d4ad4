"""The manual's notebook, in a real kernel. A cell's tags say what it must show."""

import base64
import json
from io import BytesIO

import numpy as np
from PIL import Image

from tests.builders import ROOT
from tests.needs import need_docs_extra

TOUR = ROOT / "docs" / "tour.ipynb"


def test_the_notebook_is_stored_without_outputs():
    cells = json.loads(TOUR.read_bytes())["cells"]
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in cells)


def test_the_notebook_shows_each_figure_once_and_results_as_html(tmp_path, monkeypatch):
    need_docs_extra("nbclient", "ipykernel")
    import nbclient
    import nbformat

    # This checkout and this Python, whatever kernels and settings the user has.
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    monkeypatch.delenv("MPLBACKEND", raising=False)
    for name in ("JUPYTER_DATA_DIR", "IPYTHONDIR"):
        monkeypatch.setenv(name, str(tmp_path / name))
    notebook = nbclient.execute(nbformat.read(TOUR, 4), cwd=str(tmp_path), timeout=300)

    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert {"figure", "html"} <= {tag for cell in cells for tag in cell.metadata.get("tags", [])}
    for cell in cells:
        tags, shown = cell.metadata.get("tags", []), [each.get("data", {}) for each in cell.outputs]
        assert [each.text for each in cell.outputs if each.get("name") == "stderr"] == []
        images = [each["image/png"] for each in shown if "image/png" in each]
        assert len(images) == tags.count("figure"), cell.source
        for image in images:
            pixels = np.asarray(Image.open(BytesIO(base64.b64decode(image))).convert("L"))
            middle = pixels[tuple(slice(side // 4, -side // 4) for side in pixels.shape)]
            assert (middle < 200).mean() > 0.002, f"the axes are empty: {cell.source}"
        if "html" in tags:
            (page,) = (each["text/html"] for each in shown)
            assert all(words in page for words in ("<table", "Peak force", "synthetic"))
    assert (tmp_path / "tour-results" / "report.html").exists()
