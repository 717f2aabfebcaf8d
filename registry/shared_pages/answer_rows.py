"""A record's or a submission's answers, laid out for `partials/answers.html`."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from django.utils.translation import gettext_lazy as _

from beacons import DecodeError, decode
from beacons.codec import bit_fields
from registry.language import say
from registry.records.answers.comparing import differences
from registry.records.answers.display import show, show_in
from registry.records.answers.items import ITEMS, SECTION_TITLES, SECTIONS, Item, Shape
from registry.shared_pages.answer_fields import own_number
from registry.state import current_state

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

CODES = (Shape.HEX, Shape.ADDRESS, Shape.DESIGNATOR, Shape.MARK, Shape.MARKS)
CLOSING_ITEMS = ("miscoded", "replaces", "changed_at", "reason", "remarks", "signed_by")
SECTION_NUMBERS = {"beacon": "1", "owner": "2", "contacts": "2", "aircraft": "3"}
BINARY_PARTS = ("aircraft_address", "serial_number", "elt_number")


@dataclass
class Row:
    label: "StrOrPromise"
    value: str
    number: str = ""
    path: str = ""
    is_code: bool = False
    before: str | None = None  # set where the row shows a change
    url: str = ""  # where to change it


@dataclass
class Section:
    name: str  # beacon, owner, contacts, aircraft, or "" for the submission's own items
    title: "StrOrPromise"
    rows: list[Row]
    url: str = ""  # where to change it
    number: str = ""  # on the form; a record's sections have none


def answer_sections(answers: Mapping[str, Any], *, blanks: bool = False) -> list[Section]:
    """In the form's order. With `blanks`, items that are present but unanswered get a row too."""
    sections = []
    for name, title in SECTION_TITLES.items():
        if name == "contacts":
            rows = list(_contact_rows(answers.get(name) or ()))
        else:
            values = answers.get(name) or {}
            rows = [
                replace(_row(item, None), value=show_in(item, values))
                for key, item in SECTIONS[name].items()
                if key in values
            ]
        is_numbered = "kind" in answers and current_state().uses_inac_form
        number = SECTION_NUMBERS[name] if is_numbered else ""
        sections.append(Section(name, title, rows, number=number))
    if "kind" in answers:
        sections[0].rows.insert(0, _row(ITEMS["kind"], answers["kind"]))
    closing = [_row(ITEMS[name], answers[name]) for name in CLOSING_ITEMS if name in answers]
    sections.append(Section("", _("Remarks and signature"), closing))
    for section in sections:
        section.rows = [row for row in section.rows if row.value or blanks]
    return [section for section in sections if section.rows]


def changed_sections(
    before: Mapping[str, Any] | None, after: Mapping[str, Any] | None
) -> list[Section]:
    """Only what differs between two versions of a record, each row with what it was before."""
    sections: dict[str, Section] = {}
    for change in differences(before, after):
        item, row = change.item, _row(change.item, change.after)
        row.before = show(item, change.before)
        if item.section == "contacts":
            row.number = ""
            row.label = f"{_contact_label(int(change.path.split('.')[1]))}: {item.label}"
            if item.shape is Shape.YES_NO and not (change.before or change.after):
                continue
        section = Section(item.section, SECTION_TITLES[item.section], [])
        sections.setdefault(item.section, section).rows.append(row)
    return list(sections.values())


def binary_rows(hex_id: str) -> list[Row]:
    """The values that item 1.8 asks for in binary, read from the ID."""
    if not current_state().uses_inac_form:
        return []
    try:
        fields = bit_fields(decode(hex_id))
    except DecodeError:
        return []
    label = _("%(value)s, in binary")
    return [
        Row(label % {"value": say(field.label)}, field.bits, "1.8", is_code=True)
        for field in fields
        if field.name in BINARY_PARTS
    ]


def _row(item: Item, value: Any) -> Row:
    number = own_number(item) if current_state().uses_inac_form else ""
    return Row(item.label, show(item, value), number, item.path, item.shape in CODES)


def _contact_label(index: int) -> str:
    return _("Contact %(number)s") % {"number": index + 1}


def _contact_rows(contacts: Any) -> Iterator[Row]:
    items = SECTIONS["contacts"]
    for index, contact in enumerate(contacts):
        lines = [show_in(items[name], contact) for name in items if name != "usually_aboard"]
        if contact.get("usually_aboard"):
            lines.append(str(items["usually_aboard"].label))
        yield Row(_contact_label(index), "\n".join(filter(None, lines)), path=f"contacts.{index}")
