"""A workbench of the test's own, and a user at it in Chromium."""

import shutil
import subprocess
import sys
import time
import tomllib
from contextlib import contextmanager
from urllib.parse import urlencode

LAPTOP = {"width": 1366, "height": 680}
PATIENCE = 90  # seconds, on a busy machine
# Plotly fits a plot to its box a moment after drawing it. Until then, its pixels will move.
TO_PIXELS = """(plot, [x, y]) => {
  const box = plot.getBoundingClientRect(), {xaxis, yaxis, width, height} = plot._fullLayout;
  if (Math.abs(width - box.width) > 2 || Math.abs(height - box.height) > 2) return null;
  return [box.left + xaxis._offset + xaxis.l2p(x), box.top + yaxis._offset + yaxis.l2p(y)];
}"""
TRACE = """(plot, name) => {
  const found = plot.data?.find((each) => each.name === name);
  return found && {x: found.x, y: found.y, text: found.text, samples: found.customdata};
}"""


@contextmanager
def served(path):
    """The address of `labdata open` on the path."""
    command = [sys.executable, "-m", "labdata", "open", str(path), "--no-browser"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as run:
        try:
            yield run.stdout.readline().strip()
        finally:
            run.terminate()
            complaints = run.communicate(timeout=PATIENCE)[1].splitlines()[1:]
    assert not complaints, "\n".join(complaints)


def copied(folder, target):
    """A copy whose files can be written to."""
    return shutil.copytree(folder, target, copy_function=shutil.copyfile)


def until(condition):
    end = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < end, "it never happened"
        time.sleep(0.05)
    return found


def tables(description):
    return tomllib.loads(description.read_text("utf-8"))


class User:
    """One tab, with a record of what it asked for and what its console complained of."""

    def __init__(self, browser, address, **asked):
        self.origin, self.requests, self.errors = address.partition("/?")[0], [], []
        context = browser.new_context(
            viewport=LAPTOP, permissions=["clipboard-read", "clipboard-write"]
        )
        context.on("request", lambda request: self.requests.append(request.url))
        self.page = context.new_page()
        self.page.set_default_timeout(PATIENCE * 1000)
        self.page.on("websocket", lambda socket: self.requests.append(f"http{socket.url[2:]}"))
        self.page.on("console", self._logged)
        for event in ("pageerror", "dialog"):
            self.page.on(event, lambda each: self.errors.append(each.message))
        self.page.goto(f"{address}&{urlencode(asked)}" if asked else address)
        self.page.wait_for_function("window.did_handshake")

    def _logged(self, message):
        if message.type == "error":
            self.errors.append(message.text)

    def leave(self):
        self.page.context.close()
        assert not self.errors, self.errors
        own = (f"{self.origin}/", "data:", "blob:")
        assert [each for each in self.requests if not each.startswith(own)] == []

    def go(self, view):
        self.page.get_by_role("tab", name=view).click()
        self.page.locator(f".view.{view.lower()}").wait_for()

    def press(self, label):
        self.page.get_by_role("button", name=label, exact=True).first.click()

    def sees(self, text):
        self.page.get_by_text(text).locator("visible=true").first.wait_for()

    def box(self, key):
        inside = self.page.locator(f'[data-key="{key}"]')
        return self.page.locator(".q-field:visible").filter(has=inside)

    def type(self, key, text):
        field = self.box(key).locator("input")
        field.fill(text)
        field.press("Enter")

    def choose(self, key, option):
        self.box(key).click()
        self.page.get_by_role("option", name=option, exact=True).click()
        self.page.get_by_role("listbox").wait_for(state="hidden")

    def plot(self, name):
        return self.page.locator(f".js-plotly-plot.{name}")

    def trace(self, plot, name):
        return until(lambda: self.plot(plot).evaluate(TRACE, name))

    def _pixels(self, plot, x, y):
        self.trace(plot, "record")
        return until(lambda: self.plot(plot).evaluate(TO_PIXELS, [float(x), float(y)]))

    def click(self, plot, x, y):
        left, top = self._pixels(plot, x, y)
        self.page.mouse.move(left + 1, top)
        self.page.mouse.move(left, top)
        self.plot(plot).locator(".hovertext").wait_for()
        self.page.mouse.click(left, top)

    def drag(self, plot, start, end):
        ends = [self._pixels(plot, *each) for each in (start, end)]
        self.page.mouse.move(*ends[0])
        self.page.mouse.down()
        self.page.mouse.move(*ends[1], steps=5)
        self.page.mouse.up()

    def headline(self):
        texts = self.page.locator(".headline > div").all_inner_texts()
        return dict(zip(texts[::2], texts[1::2], strict=True))
