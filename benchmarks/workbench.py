"""How long an edit in the workbench takes to be drawn, beside a full ``labdata reduce``.

    python -m benchmarks.workbench [--samples N] [--repeats N]

The edit is a pin of the ultimate point, made and taken back with Undo and Redo. It is timed in
Chromium, from the click until the loops have been drawn again. The logs are synthetic.
"""

import argparse
import shutil
import subprocess
import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

from playwright.sync_api import Browser, sync_playwright

from benchmarks.text_logs import Dialect, write_description, write_log
from tests.builders import EXAMPLE, EXTERIOR
from tests.conftest import BROWSER_FLAGS
from tests.labdata.workbench.driving import User, copied, served

CYCLES = 36
TIMED_CLICK = """(label) => new Promise((done) => {
  const plot = document.querySelector(".js-plotly-plot.loops");
  const pinned = () => plot.textContent.includes("(pinned)");
  const [before, start] = [pinned(), performance.now()];
  [...document.querySelectorAll("button")].find((b) => b.innerText.endsWith(label)).click();
  const look = () =>
    pinned() === before ? requestAnimationFrame(look) : done((performance.now() - start) / 1000);
  look();
})"""


def full_reduce(test: Path) -> float:
    start = perf_counter()
    command = [sys.executable, "-m", "labdata", "reduce", test, "-o", test.with_name("results")]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return perf_counter() - start


def edit(browser: Browser, test: Path, repeats: int) -> float:
    with served(test) as address:
        user = User(browser, address)
        history = user.trace("history", "record")
        farthest = max(zip(history["y"], history["x"], strict=True))
        user.click("history", *reversed(farthest))
        user.press("Ultimate")
        user.sees("(pinned)")
        times = []
        for label in ["Undo", "Redo"] * repeats:
            user.page.wait_for_timeout(500)
            times.append(user.page.evaluate(TIMED_CLICK, label))
        user.leave()
    return median(times)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=1_000_000)
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    with TemporaryDirectory() as name, sync_playwright() as playwright:
        path = shutil.which("chromium") or shutil.which("chromium-browser")
        browser = playwright.chromium.launch(executable_path=path, args=BROWSER_FLAGS)
        tests = {
            each.parent.name: copied(each.parent, Path(name, each.parent.name)) / each.name
            for each in (EXAMPLE, EXTERIOR)
        }
        for gauges in (0, 8):
            (folder := Path(name, str(gauges))).mkdir()
            write_log(folder / "log.csv", Dialect(), options.samples, gauges, CYCLES)
            write_description(folder / "test.toml", gauges)
            tests[f"{options.samples:,} samples, {gauges} gauges"] = folder / "test.toml"
        for label, test in tests.items():
            whole, one = full_reduce(test), edit(browser, test, options.repeats)
            print(f"{label}: reduce {whole:.1f} s, an edit {one:.2f} s, ratio {one / whole:.2f}")


if __name__ == "__main__":
    main()
