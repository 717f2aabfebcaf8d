"""axe, the content security policy and a phone's width, on every page in the access tables.

Django's test client renders each page inside the test's transaction, and Chromium is handed
the result with its real headers.
"""

import os
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from axe_playwright_python.base import AXE_SCRIPT, AxeResults
from django.contrib.staticfiles import finders

from tests.access.routes import ROLES, all_routes, client_for, is_api

ORIGIN = "http://registry.test"
WCAG_22_AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]
# Between them, both themes, both widths and two languages.
LOOKS = (("light", 1280, "en"), ("dark", 360, "pt"))
SCREENSHOTS = os.environ.get("SCREENSHOTS")

WATCH_POLICY = """
window.breaches = [];
addEventListener("securitypolicyviolation", (event) =>
  breaches.push(`${event.violatedDirective} refuses ${event.blockedURI}`));
"""
INSPECT = """async (tags) => {
  await document.fonts.ready;
  const root = document.documentElement;
  const page = {breaches: [...breaches], overflow: root.scrollWidth - root.clientWidth};
  const options = {runOnly: tags, resultTypes: ["violations"], preload: false};
  return {...page, violations: (await axe.run(options)).violations};
}"""


class Viewer:
    """One tab, shown one response after another."""

    def __init__(self, browser):
        self.page = browser.new_page()
        self.page.add_init_script(WATCH_POLICY)
        self.page.add_init_script(AXE_SCRIPT)
        self.page.route("**/*", self._serve)

    def _serve(self, route):
        url = urlsplit(route.request.url)
        if route.request.is_navigation_request() and not route.request.frame.parent_frame:
            route.fulfill(headers=dict(self.response.headers), body=self.response.content)
        elif not url.path.startswith("/static/"):
            route.fulfill(status=204)
        elif file := finders.find(url.path.removeprefix("/static/")):
            route.fulfill(path=file)
        else:
            self.missing.append(f"There is no {url.path}")
            route.fulfill(status=404)

    def faults_in(self, response, theme, width):
        self.response, self.missing = response, []
        self.page.emulate_media(color_scheme=theme)
        self.page.set_viewport_size({"width": width, "height": 800})
        self.page.goto(ORIGIN + response.request["PATH_INFO"])
        found = self.page.evaluate(INSPECT, WCAG_22_AA)
        faults = self.missing + found["breaches"]
        if "Content-Security-Policy" not in response:
            faults.append("There is no content security policy")
        if found["overflow"] > 0:
            faults.append(f"The page is {found['overflow']} px too wide")
        if found["violations"]:
            faults.append(AxeResults(found).generate_report())
        return faults


@pytest.fixture(scope="module")
def viewer(browser):
    viewer = Viewer(browser)
    yield viewer
    viewer.page.close()


def check(viewer, name, fetch):
    for theme, width, language in LOOKS:
        response = fetch({"Accept-Language": language})
        if not response.get("Content-Type", "").startswith("text/html") or response.streaming:
            return
        if b"<html" not in response.content[:500]:  # a fragment for htmx
            return
        faults = viewer.faults_in(response, theme, width)
        if SCREENSHOTS:
            path = Path(SCREENSHOTS, f"{name.replace(':', '-')}-{width}.png")
            viewer.page.screenshot(path=path, full_page=True)
        assert not faults, f"{theme}, {width} px, {language}:\n" + "\n".join(faults)


@pytest.mark.parametrize("route", [route for route in all_routes() if route.get], ids=str)
def test_page(route, request, viewer, db):
    role = next(role for role in ROLES if role in route.get)
    user = None if role == "visitor" else request.getfixturevalue(role)
    url = route.url(request)
    client = client_for(user, url)

    def fetch(headers):
        accept = {} if is_api(url) else {"Accept": "text/html"}
        return client.get(url, headers=headers | accept, follow=True)

    check(viewer, request.node.callspec.id, fetch)


def test_form_with_errors(viewer, client, db):
    check(viewer, "errors", lambda headers: client.post("/account/sign-up/", {}, headers=headers))


@pytest.mark.parametrize("url", ["/nowhere/", "/administration/"])
def test_error_page(url, viewer, client_of, owner):
    check(viewer, url.strip("/"), lambda headers: client_of(owner).get(url, headers=headers))


def test_the_checks_can_fail(viewer, client, db):
    response = client.get("/privacy/")
    flaws = b'<img src="/static/none.png"><svg width="2000" style="top: 0"></svg></main>'
    response.content = response.content.replace(b"</main>", flaws)
    del response["Content-Length"]

    faults = "\n".join(viewer.faults_in(response, "light", 360))

    for expected in ("no /static/none.png", "style-src", "too wide", "image-alt"):
        assert expected in faults
