"""Redraws the manual's pictures from the synthetic examples: ``python docs/images/draw.py``.

The pictures of the report and the workbench need playwright, and chromium on PATH.
"""

import shutil
import subprocess
import sys
import tempfile
from dataclasses import replace
from importlib.resources import files
from io import BytesIO
from pathlib import Path

from gauge_layout import gauge_layout
from PIL import Image
from playwright.sync_api import sync_playwright

import labdata
from labdata.description.schema import Report
from labdata.figures.channels import channel_sheet
from labdata.figures.plan import plan
from labdata.figures.sheets import draw_sheet, house_style

HERE, EXAMPLES = Path(__file__).parent, Path(str(files("sample_data")))
TIED = HERE.parents[1] / "tests/cases/demec/22_column_tie/test.toml"
OFFLINE = [
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


def save(name: str, png: bytes, width: int = 700) -> None:
    image = Image.open(BytesIO(png)).convert("RGB")
    image = image.resize((width, image.height * width // image.width), Image.Resampling.HAMMING)
    palette = image.quantize(128, Image.Quantize.MAXCOVERAGE, kmeans=3)
    palette.save(HERE / f"{name}.png", optimize=True)


def draw_gallery(*results: labdata.Result, only: tuple[str, ...] = ()) -> None:
    """Each kind of figure, from the first result that has it. Repeated rows are left out."""
    options, done = Report(vector="none"), set()
    for result in results:
        for name, sheet in plan(result.view, options).items():
            if name not in done and name in (only or [name]):
                done.add(name)
                shown = sheet.panels[: 1 if name == "load_hoop_strain" else 2]
                save(name, draw_sheet(result, replace(sheet, panels=shown), options)["png"])


def draw_by_command(interior: labdata.Result, exterior: labdata.Result) -> None:
    """The figures of ``labdata compare``, ``export`` and ``db score``."""
    with tempfile.TemporaryDirectory() as folder:
        interior.save(Path(folder, "interior"), report=False)
        exterior.save(Path(folder, "exterior"), report=False)
        for command in (
            "compare interior exterior -o . --units si --vector none",
            "export interior --opensees spring.py",
            "db score --reference -o . --vector none",
        ):
            arguments = [sys.executable, "-m", "labdata", *command.split()]
            subprocess.run(arguments, cwd=folder, check=True, stdout=subprocess.DEVNULL)
        drawn = ("compare_drift", "compare_joint_normalised", "bias_stress")
        for name in ("spring", *(f"figures/{each}" for each in drawn)):
            save(Path(name).name, Path(folder, f"{name}.png").read_bytes())


def draw_layout() -> None:
    file = BytesIO()
    with house_style("colour", ""):
        gauge_layout().savefig(file, dpi=250)
    save("gauge_layout", file.getvalue(), 1200)


def draw_pages(result: labdata.Result) -> None:
    """The first screen of the report, and of the workbench."""
    command = [sys.executable, "-m", "labdata", "open", "--no-browser"]
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        result.save(Path(folder, "results"), vector="none")
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=OFFLINE)
        page = browser.new_page(viewport={"width": 1280, "height": 500})
        page.goto(Path(folder, "results", "report.html").as_uri())
        save("report", page.screenshot(), 1280)
        with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as server:
            try:
                page.set_viewport_size({"width": 1280, "height": 680})
                page.goto(server.stdout.readline())
                page.get_by_role("button", name="Demo: interior joint").click()
                page.locator(".joint .textpoint").first.wait_for()
                for _ in range(8):
                    page.get_by_role("button", name="Previous cycle").click()
                page.get_by_text("Cycle 29 of").wait_for()
                page.locator(".loops").click(position={"x": 340, "y": 60})
                page.get_by_text("Pin as").wait_for()
                page.mouse.move(0, 0)
                page.wait_for_timeout(1000)
                save("workbench", page.screenshot(), 1280)
            finally:
                server.terminate()


if __name__ == "__main__":
    interior, exterior = (
        labdata.reduce(EXAMPLES / f"{kind}-joint" / "test.toml")
        for kind in ("interior", "exterior")
    )
    draw_gallery(interior, exterior, labdata.reduce(TIED, overrides={"specimen.synthetic": True}))
    draw_gallery(exterior, only=("sequence",))  # its few runs leave room for their marks
    swayed = {"rig.p_delta": True}
    draw_gallery(
        labdata.reduce(EXAMPLES / "interior-joint" / "test.toml", overrides=swayed),
        only=("p_delta_loops",),
    )
    log = labdata.read(EXAMPLES / "interior-joint" / "log.csv")
    save("channels", channel_sheet(log, "log.csv (synthetic data)", "png"))
    draw_by_command(interior, exterior)
    draw_layout()
    draw_pages(interior)
