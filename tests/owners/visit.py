"""Uses the pages as a browser without JavaScript does: it sends the fields that a page shows."""

from html.parser import HTMLParser

from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from tests import cast


class Fields(HTMLParser):
    """The names and values in the page's own form, and its text."""

    def __init__(self, html):
        super().__init__()
        self.values, self.names, self.words, self.action = {}, set(), [], None
        self._in_form = self._open = None
        self.feed(html[html.index("<main") :])

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        if tag == "form" and "novalidate" in attrs:
            self._in_form, self.action = True, attrs.get("action")
        name = attrs.get("name")
        if not self._in_form:
            return
        if tag == "option" and "selected" in attrs:
            self.values[self._open] = attrs["value"]
        elif name:
            self.names.add(name)
            if tag in ("select", "textarea"):
                self._open, self.values[name] = name, ""
            elif attrs.get("type") in ("checkbox", "radio"):
                if "checked" in attrs:
                    self.values.setdefault(name, []).append(attrs.get("value", "on"))
            elif tag == "input" and attrs["type"] != "file":
                self.values[name] = attrs.get("value", "")

    def handle_data(self, data):
        if self._open and self.lasttag == "textarea":
            self.values[self._open] += data.strip()
        self.words += data.split()

    def handle_endtag(self, tag):
        self._open = None if tag in ("select", "textarea") else self._open
        self._in_form = self._in_form and tag != "form"


class Visit:
    def __init__(self, client, route=None, *args):
        self.client = client
        if route:
            self.open(reverse(f"owners:{route}", args=args))

    def open(self, url):
        return self._read(self.client.get(url, follow=True))

    def press(self, route, *args, **data):
        return self._read(
            self.client.post(reverse(f"owners:{route}", args=args), data, follow=True)
        )

    def send(self, **typed):
        assert typed.keys() <= self.fields.names
        data = {name: value for name, value in (self.fields.values | typed).items() if value != []}
        return self._read(self.client.post(self.fields.action or self.url, data, follow=True))

    def go_to(self, page):
        return self.open(f"{self.fields.action.rstrip('/').rpartition('/')[0]}/{page}/")

    def _read(self, response):
        assert response.status_code == 200
        self.response, self.html = response, response.text
        self.url, self.fields = response.request["PATH_INFO"], Fields(response.text)
        self.text = " ".join(self.fields.words)
        return self

    @property
    def page(self):
        return self.response.context["page"].name

    @property
    def errors(self):
        return self.response.context["form"].errors


def licence(content=cast.PDF, name="licence.pdf"):
    return SimpleUploadedFile(name, content)


def hex_id(letters="DZZ", **options):
    return cast.answers(letters, **options)["beacon"]["hex_id"]


ELT = {
    "beacon_type": "AF",
    "beacon_manufacturer": "Example Avionics",
    "beacon_model": "EA-406",
    "beacon_serial_number": "002024",
}
AIRCRAFT = {
    "aircraft_model": "172S",
    "aircraft_colour": "Branco",
    "aircraft_max_persons": "4",
    "aircraft_home_airport": "Pista da Quinta",
}
CONTACT = {"contacts_0_name": "Irmã Fictícia", "contacts_0_phone": "220 000 008"}


def up_to(page, client, letters="DZZ"):
    """A first registration in Portugal, filled in as far as that page."""
    visit = Visit(client, "register")
    steps = {
        "id": {"aircraft_mark": f"CS-{letters}", "beacon_hex_id": hex_id(letters)},
        "elt": {"hex_id_again": hex_id(letters)[-5:], **ELT},
        "aircraft": AIRCRAFT,
        "people": CONTACT,
    }
    while visit.page != page:
        visit.send(**steps.pop(visit.page))
    return visit
