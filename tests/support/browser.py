"""A real browser with no network, for the pages that Floodline writes."""

import io
import os
import shutil
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import sync_playwright


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        on_path = map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))
        program = next(filter(None, on_path), playwright.chromium.executable_path)
        if not Path(program).exists():
            stop = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
            stop("there is no browser: install chromium, or run `playwright install chromium`")
        # The flag lets WebGL run on a machine with no graphics card.
        browser = playwright.chromium.launch(executable_path=program, args=["--enable-unsafe-swiftshader"])
        yield browser
        browser.close()


class Tab:
    """A page that notes every error, dialog and request."""

    def __init__(self, browser):
        self.page = page = browser.new_page(offline=True, viewport={"width": 1000, "height": 640})
        self.faults = []
        page.on("console", lambda message: message.type == "error" and self.faults.append(message.text))
        page.on("console", lambda message: "INVALID_" in message.text and self.faults.append(message.text))
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        page.on("dialog", lambda dialog: (self.faults.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda request: request.is_navigation_request() or self.faults.append(request.url))

    def open(self, path, html):
        path.write_text(html, encoding="utf-8")
        self.page.goto(path.as_uri())
        return self.page

    def pixels(self):
        """The stage as the user sees it: rows of red, green and blue."""
        self.page.evaluate("new Promise(requestAnimationFrame)")
        picture = self.page.screenshot(clip=self.page.locator("#stage").bounding_box())
        return np.asarray(Image.open(io.BytesIO(picture)).convert("RGB"), dtype=float)

    def click(self, x, y):
        box = self.page.locator("#stage").bounding_box()
        self.page.mouse.click(box["x"] + x, box["y"] + y)
