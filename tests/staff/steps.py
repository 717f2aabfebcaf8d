"""Filling in the staff's pages as a browser would: from what each page really holds."""

from html.parser import HTMLParser

from django.contrib.messages import get_messages
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from registry.shared_pages.answer_fields import field_name, typed_from
from registry.state import state_zone
from tests import cast


class _Controls(HTMLParser):
    def __init__(self):
        super().__init__()
        self.values, self.open, self.in_main = {}, None, False

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        self.in_main |= tag == "main"
        name, kind = given.get("name"), given.get("type")
        if not self.in_main:
            return
        if tag == "input" and kind in ("checkbox", "radio"):
            if "checked" in given:
                self.values.setdefault(name, []).append(given.get("value", "on"))
        elif tag == "input" and kind != "file":
            self.values[name] = given.get("value", "")
        elif tag in ("select", "textarea"):
            self.open, self.values[name] = (tag, name), ""
        elif tag == "option" and "selected" in given:
            self.values[self.open[1]] = given["value"]

    def handle_data(self, data):
        if self.open and self.open[0] == "textarea":
            self.values[self.open[1]] += data.strip()

    def handle_endtag(self, tag):
        if tag in ("select", "textarea"):
            self.open = None


def controls(page):
    parser = _Controls()
    parser.feed(page.text)
    return parser.values


def send(client, page, **typed):
    """Submit the page with what it holds, and what is typed over that."""
    return client.post(page.request["PATH_INFO"], controls(page) | typed)


def review_page(client, submission):
    return client.get(reverse("staff:submission", args=[submission.reference]))


def decide(client, submission, decision, **typed):
    return send(client, review_page(client, submission), decision=decision, **typed)


def said(response):
    return " ".join(str(message) for message in get_messages(response.wsgi_request))


def as_typed(moment):
    return f"{moment.astimezone(state_zone()):%Y-%m-%dT%H:%M}"


def copied(answers, **more):
    """The fields of a fax with these answers that has just arrived."""
    typed = typed_from(answers)
    for index, contact in enumerate(typed.pop("contacts", ())):
        typed |= {f"contacts.{index}.{name}": value or "" for name, value in contact.items()}
    fields = {field_name(path): value for path, value in typed.items()}
    return {"channel": "fax", "received_at": as_typed(timezone.now())} | fields | more


def pdf(name="licence.pdf"):
    return SimpleUploadedFile(name, cast.PDF)
