"""Headless Chromium, for the tests that look at pages."""

import shutil
from contextlib import contextmanager

import pytest

CHROMIUM = (
    shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
)
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]

needs_browser = pytest.mark.skipif(not CHROMIUM, reason="no Chromium on PATH")


@contextmanager
def open_page(allowed_prefix):
    """A page that can load nothing outside a prefix. `page.problems` lists errors and attempts."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)
        page = browser.new_page(viewport={"width": 1400, "height": 1000})
        page.set_default_timeout(120_000)
        page.problems = []

        def guard(route):
            if route.request.url.startswith(allowed_prefix):
                route.continue_()
            else:
                page.problems.append(f"request to {route.request.url}")
                route.abort()

        page.route("**/*", guard)
        page.on("pageerror", lambda error: page.problems.append(str(error)))
        try:
            yield page
        finally:
            browser.close()
