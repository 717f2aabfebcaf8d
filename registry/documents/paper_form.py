"""The registration form on paper, blank or filled in from a submission."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from django.http import HttpResponse
from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from beacons import DecodeError, decode
from beacons.codec import Identity
from beacons.filing import BeaconType, Encoding
from registry.documents.rendering import document_response
from registry.language import current_locale
from registry.language.plb_wording import worded_for
from registry.records.aircraft.listing import CARRIAGE_ITEMS
from registry.records.answers.comparing import answered, is_blank
from registry.records.answers.display import show
from registry.records.answers.items import ITEMS, NOTE, SECTION_TITLES, SECTIONS, Item, Shape
from registry.records.answers.phone_notes import with_note
from registry.records.models import Submission
from registry.state import current_state

TEMPLATE = "documents/form.html"
BLANK_CONTACTS = 3
# Item 1.8 asks for these in binary, with the widths that they have in the ID.
BINARY_WIDTHS = {"beacon.coded_serial": 20, "aircraft.address": 24, "beacon.elt_number": 6}
PLB_ITEMS = ("beacon.rented_out", "beacon.linked_marks")


@dataclass(frozen=True)
class Entry:
    """An item with its answer, in the shapes that paper has: a line, tick boxes or cells."""

    item: Item
    value: Any = None
    note: str = ""  # beside a telephone number

    def text(self) -> object:
        return lazy(lambda: with_note(show(self.item, self.value), self.note), str)()

    def ticks(self) -> list[tuple[object, bool]]:
        if self.item.shape is Shape.YES_NO:
            return [(_("Yes"), self.value is True), (_("No"), self.value is False)]
        chosen = self.value if isinstance(self.value, list) else [self.value]
        return [
            (label, option in chosen)
            for option, label in self.item.options.items()
            if option in chosen or self._is_offered(option)
        ]

    def _is_offered(self, option: str) -> bool:
        return self.item.path != "beacon.type" or option in current_state().beacon_types

    def cells(self) -> list[str]:
        """One for each character of a hex ID. An empty row has room for either generation."""
        return list(self.value) if self.value else [""] * 23

    def bits(self) -> list[str]:
        width = BINARY_WIDTHS[self.item.path]
        if is_blank(self.value):
            return [""] * width
        number = int(self.value, 16) if isinstance(self.value, str) else self.value
        return list(f"{number:0{width}b}")


def is_asked_here(item: Item) -> bool:
    """Whether this State has any use for the item."""
    state = current_state()
    if item.path == "beacon.encoding":  # its two choices are the codings that Portugal prescribes
        return state.uses_inac_form
    if item.path in PLB_ITEMS:
        return BeaconType.PERSONAL in state.beacon_types
    return state.has_carriage_rules or item.name not in CARRIAGE_ITEMS


def blank_form_response() -> HttpResponse:
    explained = [
        item for item in ITEMS.values() if item.number and item.hint and is_asked_here(item)
    ]
    context = (
        _entries({})
        | _languages()
        | {
            # The signature's hint is for a keyboard.
            "instructions": sorted(
                (item for item in explained if item.path != "signed_by"),
                key=lambda item: [int(part) for part in item.number.split(".")],
            ),
            "needs_licence": current_state().needs_radio_licence,
        }
    )
    return document_response(TEMPLATE, context, "elt-registration-form.pdf", is_public=True)


def filled_form_response(submission: Submission, reader: User) -> HttpResponse:
    """An owner's copy holds only what was filed: the rest may be another holder's, or staff's."""
    answers = submission.answers | submission.details if reader.is_staff else submission.answers
    context = _entries(_with_coding(answers)) | {
        "submission": submission,
        "status": Submission.Status(submission.status).label,
        "decision": _section_six(submission, reader),
    }
    with worded_for(submission.details["beacon"]["type"]):
        return document_response(TEMPLATE, context | _languages(), f"{submission.reference}.pdf")


def _languages() -> dict[str, list[str]]:
    """Only INAC's form is bilingual. A proof is in every State, since it travels abroad."""
    return {} if current_state().uses_inac_form else {"languages": [current_locale().language]}


def _entries(answers: Mapping[str, Any]) -> dict[str, Any]:
    def section(name: str, values: Mapping[str, Any] | None) -> dict[str, Entry]:
        given = values or {}
        return {
            key: Entry(item, given.get(key), given.get(key + NOTE, ""))
            for key, item in SECTIONS[name].items()
        }

    def further(entries: dict[str, Entry]) -> list[Entry]:
        """What the registry asks beyond the INAC form. A filled form lists only those answered."""
        return [
            entry
            for entry in entries.values()
            if not entry.item.number
            and (not is_blank(entry.value) if answers else is_asked_here(entry.item))
        ]

    parts = {name: section(name, answers.get(name)) for name in ("beacon", "owner", "aircraft")}
    given = answers.get("contacts") or ()
    rows = zip_longest(given, range(2 if answers else BLANK_CONTACTS))
    return parts | {
        "titles": SECTION_TITLES,
        "is_inac_form": current_state().uses_inac_form,
        "own": section("", answers),
        "contacts": [section("contacts", contact) for contact, _place in rows],
        "further_beacon": further(parts["beacon"]),
        "further_aircraft": further(parts["aircraft"]),
    }


def _with_coding(answers: Mapping[str, Any]) -> dict[str, Any]:
    """Item 1.8 is read from the hex ID where it was left unanswered."""
    beacon, aircraft = answered(answers["beacon"]), answered(answers.get("aircraft"))
    with suppress(DecodeError):
        decoded = decode(beacon.get("hex_id", ""))
        if decoded.identity is Identity.AIRCRAFT_ADDRESS:
            beacon = {"encoding": Encoding.AIRCRAFT_ADDRESS} | beacon
            beacon.setdefault("elt_number", decoded.elt_number)
            aircraft.setdefault("address", decoded.aircraft_address)
        elif decoded.identity is Identity.SERIAL:
            beacon = {"encoding": Encoding.SERIAL, "coded_serial": decoded.serial_number} | beacon
        else:
            beacon.setdefault("encoding", Encoding.OTHER)
    return {**answers, "beacon": beacon, "aircraft": aircraft}


def _section_six(submission: Submission, reader: User) -> dict[str, Any]:
    clerk = submission.decided_by
    if submission.status != Submission.Status.ENTERED or clerk is None:
        return {}
    entry: dict[str, Any] = {"at": submission.decided_at, "by": _("Entered without review")}
    if clerk.is_staff:
        entry["by"] = str(clerk) if reader.is_staff else _("Registry staff")
        entry["signature"] = _("Approved electronically")
    return entry | {"note": submission.note if reader.is_staff else ""}
