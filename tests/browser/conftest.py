"""A real Chromium, for the journeys and the accessibility checks."""

import shutil

import pytest
from django.db import connections
from django.urls import reverse
from playwright.sync_api import sync_playwright

from tests.cast import PASSWORD

BROWSERS = ("chromium", "chromium-browser", "google-chrome")
DESKTOP = {"width": 1280, "height": 900}


@pytest.fixture(scope="package")
def browser(django_db_setup):
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if path is None:
        pytest.skip("Needs Chromium on the PATH: apt install chromium")
    # Playwright's event loop makes Django take these tests for asynchronous code, and give
    # them database connections of their own.
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        chromium = playwright.chromium.launch(executable_path=path)
        yield chromium
        chromium.close()
        connections.close_all()


@pytest.fixture
def new_page(browser, live_server, settings):
    """`new_page()` is a fresh browser on the live server; `new_page(user)` has signed in.

    Options go to Playwright's `new_context`. A script error or a breach of the content
    security policy fails the test.
    """
    settings.ELT_BASE_URL = live_server.url
    contexts, faults = [], []

    def note_breach(message):
        if "Content Security Policy" in message.text:
            faults.append(message.text)

    def open_page(user=None, **options):
        usual = {"base_url": live_server.url, "viewport": DESKTOP, "locale": "en-GB"}
        contexts.append(browser.new_context(**usual | options))
        page = contexts[-1].new_page()
        page.on("console", note_breach)
        page.on("pageerror", faults.append)
        if user:
            page.goto(reverse("account_login"))
            page.fill("[name=login]", user.email)
            page.fill("[name=password]", PASSWORD)
            with page.expect_navigation():
                page.press("[name=password]", "Enter")
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not faults
