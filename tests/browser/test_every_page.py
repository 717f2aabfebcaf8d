"""axe, the content security policy and a phone's width, on every page in the access tables.

Django's test client renders each page inside the test's transaction, and Chromium is handed
the result with its real headers.
"""

import os
from datetime import timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from mimetypes import guess_type
from pathlib import Path
from threading import Thread
from urllib.parse import urlsplit
from zlib import crc32

import pytest
from axe_playwright_python.base import AXE_SCRIPT, AxeResults
from django.contrib.staticfiles import finders
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from tests import cast
from tests.access.routes import ROLES, all_routes, client_for
from tests.accounts.steps import enrol, just_signed_in
from tests.notices.planning import ANSWERS as NOTICE
from tests.owners.visit import Visit, hex_id
from tests.rescue.scenes import alert, burst

PAGES = [
    route
    for route in all_routes()
    if route.get and (not route.name.startswith("api:") or route.name == "api:docs")
]
WCAG_22_AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]
PHONE = 360
LOOKS = (("light", 1280, "en"), ("dark", PHONE, "pt"), ("dark", 1280, "fr"), ("light", PHONE, "nl"))
# A folder. With it set, each page is checked and saved in the first two looks.
SCREENSHOTS = os.environ.get("SCREENSHOTS")

WATCH_POLICY = """
window.breaches = [];
addEventListener("securitypolicyviolation", (event) =>
  breaches.push(`${event.violatedDirective} refuses ${event.blockedURI}`));
"""
RUN_AXE = """async (tags) => {
  await document.fonts.ready;
  const options = {runOnly: tags, resultTypes: ["violations"], preload: false};
  return {breaches: [...breaches], violations: (await axe.run(options)).violations};
}"""
OVERFLOW = "document.documentElement.scrollWidth - document.documentElement.clientWidth"


class Handler(BaseHTTPRequestHandler):
    """Serves the page under test, and static files that Chromium may keep."""

    def do_GET(self):
        viewer, path = self.server.viewer, urlsplit(self.path).path
        if self.headers["Sec-Fetch-Dest"] == "document":
            self.answer(200, viewer.response.headers, viewer.response.content)
        elif not path.startswith("/static/"):
            self.answer(204, {})
        elif file := finders.find(path.removeprefix("/static/")):
            headers = {"Content-Type": guess_type(file)[0], "Cache-Control": "max-age=3600"}
            self.answer(200, headers, Path(file).read_bytes())
        else:
            viewer.missing.append(f"There is no {path}")
            self.answer(404, {})

    def answer(self, status, headers, body=b""):
        self.send_response_only(status)
        for name, value in headers.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)


class Viewer:
    """One tab, shown one response after another."""

    def __init__(self, page, server):
        self.page, self.origin = page, f"http://127.0.0.1:{server.server_port}"
        server.viewer = self
        page.add_init_script(WATCH_POLICY)
        page.add_init_script(AXE_SCRIPT)

    def faults_in(self, response, theme, width, screenshot=None):
        self.response, self.missing = response, []
        self.page.emulate_media(color_scheme=theme)
        self.page.set_viewport_size({"width": width, "height": 800})
        self.page.goto(self.origin + response.request["PATH_INFO"])
        found = self.page.evaluate(RUN_AXE, WCAG_22_AA)
        if screenshot:
            self.page.screenshot(path=screenshot, full_page=True)

        faults = self.missing + found["breaches"]
        if "Content-Security-Policy" not in response:
            faults.append("There is no content security policy")
        if found["violations"]:
            faults.append(AxeResults(found).generate_report())
        for size in dict.fromkeys((width, PHONE)):
            self.page.set_viewport_size({"width": size, "height": 800})
            if (excess := self.page.evaluate(OVERFLOW)) > 0:
                faults.append(f"At {size} px the page is {excess} px too wide")
        return faults


@pytest.fixture(scope="module")
def viewer(browser):
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server, browser.new_page() as page:
        Thread(target=server.serve_forever, daemon=True).start()
        yield Viewer(page, server)
        server.shutdown()


def check(viewer, name, fetch):
    """The pages share their components, so each is given one of the looks, always the same."""
    looks = LOOKS[:2] if SCREENSHOTS else [LOOKS[crc32(name.encode()) % len(LOOKS)]]
    for theme, width, language in looks:
        response = fetch({"Accept-Language": language})
        assert response.status_code < 500
        if response.streaming or b"<html" not in response.content[:500]:
            return  # a file, JSON, or a fragment for htmx
        file = SCREENSHOTS and Path(SCREENSHOTS, f"{name.replace(':', '-')}-{width}.png")
        faults = viewer.faults_in(response, theme, width, file)
        assert not faults, f"{theme}, {width} px, {language}:\n" + "\n".join(faults)


@pytest.mark.parametrize("route", PAGES, ids=str)
def test_page(route, request, viewer, db):
    role = next(role for role in ROLES if role in route.get)
    user = None if role == "visitor" else request.getfixturevalue(role)
    url = route.url(request)
    client = client_for(user, url)

    name = request.node.callspec.id
    check(viewer, name, lambda headers: client.get(url, headers=headers, follow=True))


def token_issued(user, **_cast):
    client = just_signed_in(user)
    return client, reverse("accounts:new_token"), {"name": "Maintenance system", "days": 30}


def notice_checked(client, **_cast):
    starts_at = f"{timezone.now() + timedelta(days=3):%Y-%m-%dT11:01}"
    return client, reverse("notices:new", args=["cockpit"]), NOTICE | {"starts_at": starts_at}


def several_alerts(client, officer, **_cast):
    client.force_login(officer)
    return client, reverse("rescue:desk"), {"q": alert() + burst(0, "38 10.00N 009 10.00W")}


def second_factor(user, **_cast):
    enrol(user)
    return Client(), reverse("account_login"), {"login": user.email, "password": cast.PASSWORD}


def miscoded(client, **_cast):
    typed = {"aircraft_mark": "CS-DZZ", "beacon_hex_id": hex_id("DZY"), "miscoded": ""}
    return client, reverse("owners:register"), typed


def whose_aircraft(client, user, staff, **_cast):
    cast.register(user, staff)
    visit = Visit(client, "register").send(aircraft_mark="CS-DZY", beacon_hex_id=hex_id("DZY"))
    return client, visit.fields.action, {}


def overtaken_draft(client, user, staff, **_cast):
    record = cast.register(user, staff)
    visit = Visit(client, "change", record.hex_id, "aircraft").send(aircraft_colour="Verde")
    cast.register(user, staff, cast.change(record, "deregistration", reason="lost"))
    return client, visit.url, {}


def old_token(user, **_cast):
    client = Client(enforce_csrf_checks=True, headers={"Origin": "http://testserver"})
    client.force_login(user)
    typed = {"aircraft_mark": "CS-DZZ", "csrfmiddlewaretoken": "a" * 64}
    return client, reverse("owners:register"), typed


def no_token(**_cast):
    return Client(enforce_csrf_checks=True), reverse("account_login"), {}


AFTER_A_POST = {
    "accounts/token_issued.html": token_issued,
    "notices/check.html": notice_checked,
    "rescue/alerts.html": several_alerts,
    "mfa/authenticate.html": second_factor,
    "owners/form/miscoded.html": miscoded,
    "owners/form/whose.html": whose_aircraft,
    "owners/form/overtaken.html": overtaken_draft,
    "site/kept_typing.html": old_token,
    "403_csrf.html": no_token,
}


@pytest.mark.parametrize("template", AFTER_A_POST)
def test_page_that_only_a_post_reaches(template, viewer, client_of, owner, staff, officer):
    scene = AFTER_A_POST[template]
    client, url, data = scene(client=client_of(owner), user=owner, staff=staff, officer=officer)

    def fetch(headers):
        response = client.post(url, data, headers=headers, follow=True)
        assert template in [each.name for each in response.templates]
        return response

    check(viewer, scene.__name__, fetch)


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

    faults = "\n".join(viewer.faults_in(response, "light", 1280))

    for expected in ("no /static/none.png", "style-src", "too wide", "image-alt"):
        assert expected in faults
