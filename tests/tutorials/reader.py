"""Somebody who follows a page of the manual in Chromium, and checks each step against its text.

In such a page, **bold** is what to click or fill in, `code` is what to type, and “quotes” are what
the screen then shows.
"""

import io
import re
from pathlib import Path

from PIL import Image
from playwright.sync_api import expect

ROOT = Path(__file__).parents[2]
PATIENCE_MS = 90_000  # for a hang, not for a slow machine
MARGIN = 12
_BOX = """elements => elements.map(element => {
    const {left, top, right, bottom} = element.getBoundingClientRect();
    return [left + scrollX, top + scrollY, right + scrollX, bottom + scrollY];
})"""


class Reader:
    def __init__(self, browser, site, name, *, saves_pictures=False):
        self.browser, self.site, self.saves_pictures = browser, site, saves_pictures
        self.text = " ".join((ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8").split())
        self.labels = re.findall(r"\*\*(.+?)\*\*", self.text)
        self.unseen = set(re.findall(r"“(.+?)”", self.text))
        self.untaken = set(re.findall(r"\]\(\.\./static/manual/(\S+)\.png\)", self.text))
        self.windows, self.errors = [], []
        self.open_window(site.url)

    def open_window(self, url):
        """A private one, which becomes `page`."""
        self.page = self.browser.new_page(viewport={"width": 1040, "height": 800})
        self.page.set_default_timeout(PATIENCE_MS)
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.goto(url)
        self.windows.append(self.page)

    def turn_to(self, window):
        self.page = self.windows[window]

    def _next(self, label):
        """The label as a pattern, once it has proved to be the next one in the text."""
        assert self.labels[:1] == [label], f"The text goes on with {self.labels[:3]}, not {label}"
        del self.labels[0]
        # A name may go on with its explanation, its row, or that it is optional.
        return re.compile(rf"^\s*{re.escape(label)}\s*($|[:.]|, row|optional)")

    def card(self, heading):
        return self.page.locator(".card", has=self.page.get_by_role("heading", name=heading))

    def click(self, *labels, within=None):
        for label in labels:
            name, part = self._next(label), within or self.page
            part.get_by_role("link", name=name).or_(
                part.get_by_role("button", name=name)
            ).first.click()

    def release(self, label):
        """Click, and wait until the worker has made the files."""
        self.click(label)
        self.page.locator("dt:text-is('Released')").wait_for()

    def field(self, label):
        return self.page.get_by_label(self._next(label))

    def fill(self, answers):
        for label, answer in answers.items():
            assert f"`{answer}`" in self.text, f"The text does not say to type {answer}"
            self.field(label).fill(answer)

    def sees(self, *phrases):
        for phrase in phrases:
            assert f"“{phrase}”" in self.text, f"The text does not promise “{phrase}”"
            expect(self.page.locator("body")).to_contain_text(phrase, timeout=PATIENCE_MS)
            self.unseen.discard(phrase)

    def picture(self, name, *parts):
        self.untaken.remove(name)
        self.photograph(ROOT / "static" / "manual" / f"{name}.png", *parts)

    def photograph(self, path, *parts):
        """Of the rectangle around these parts, each a selector or a locator."""
        parts = [(self.page.locator(p) if isinstance(p, str) else p).first for p in parts]
        for part in parts:
            part.wait_for()
        if not self.saves_pictures:
            return
        self.page.wait_for_load_state()
        self.page.mouse.move(0, 0)
        self.page.evaluate("document.activeElement.blur()")
        whole = Image.open(io.BytesIO(self.page.screenshot(full_page=True))).convert("RGB")
        left, top, right, bottom = zip(*(p.evaluate_all(_BOX)[0] for p in parts), strict=True)
        box = (
            max(min(left) - MARGIN, 0),
            max(min(top) - MARGIN, 0),
            min(max(right) + MARGIN, whole.width),
            min(max(bottom) + MARGIN, whole.height),
        )
        path.parent.mkdir(exist_ok=True)
        # The default, a median cut, would lose a rare colour such as one red marker.
        reduced = whole.crop(box).quantize(128, Image.Quantize.MAXCOVERAGE, kmeans=1)
        reduced.save(path, optimize=True)

    def finish(self):
        """The text must hold no step, promise or picture beyond those that were followed."""
        left = (self.labels, self.unseen, self.untaken, self.errors)
        assert not any(left), left
        for window in self.windows:
            window.close()
