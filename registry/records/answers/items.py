"""Every item of the registration form, once. Forms, spreadsheets and the API are built on it."""

from dataclasses import KW_ONLY, dataclass, field
from enum import Enum, auto
from functools import cached_property
from typing import TYPE_CHECKING, Any

from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from registry.records.answers import choices

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

MAX_CONTACTS = 10
MAX_LIST_ENTRIES = 50


class Shape(Enum):
    TEXT = auto()
    PARAGRAPH = auto()
    NUMBER = auto()
    YES_NO = auto()
    DATE = auto()
    TIME = auto()
    CHOICE = auto()
    CHOICES = auto()
    PHONE = auto()
    EMAIL = auto()
    COUNTRY = auto()
    HEX = auto()
    ADDRESS = auto()
    DESIGNATOR = auto()
    MARK = auto()
    MARKS = auto()


@dataclass(frozen=True)
class Item:
    path: str
    shape: Shape
    label: "StrOrPromise"
    _: KW_ONLY
    number: str = ""  # on the INAC form; empty for what this registry asks beyond it
    hint: "StrOrPromise" = ""
    limit: int = 200  # the longest text, or the largest number
    options: choices.Choices = field(default_factory=dict)
    takes_month: bool = False  # a date for which a month and year will do
    stored_as: str = ""  # the model's field, where that cannot have the item's name

    @cached_property
    def section(self) -> str:
        """One of beacon, owner, contacts and aircraft, or "" for the submission's own items."""
        return self.path.rpartition(".")[0]

    @cached_property
    def name(self) -> str:
        return self.path.rpartition(".")[2]

    @cached_property
    def column(self) -> str:
        return self.stored_as or self.name

    @property
    def blank(self) -> Any:
        if self.shape in (Shape.CHOICES, Shape.MARKS):
            return []
        return None if self.shape in (Shape.NUMBER, Shape.YES_NO, Shape.DATE, Shape.TIME) else ""


_ITEMS = [
    Item("kind", Shape.CHOICE, _("Kind of registration"), number="1.1", options=choices.KINDS,
         hint=_("Choose one. Each ELT needs a form of its own.")),
    Item("beacon.manufacturer", Shape.TEXT, _("ELT manufacturer"), number="1.2"),
    Item("beacon.model", Shape.TEXT, _("ELT model"), number="1.3"),
    Item("beacon.type_approval", Shape.NUMBER, _("Cospas-Sarsat approval number"), number="1.4",
         limit=65_535,
         hint=_("The type approval certificate (TAC) number, such as 112. It is on the ELT's "
                "label and on the Cospas-Sarsat website.")),
    Item("beacon.serial_number", Shape.TEXT, _("ELT serial number"), number="1.5", limit=60,
         hint=_("As printed on the case.")),
    Item("beacon.additional_serial_number", Shape.TEXT, _("Additional ELT serial number"),
         number="1.6", limit=60,
         hint=_("Only if the aircraft carries another ELT. That one needs a form of its own.")),
    Item("beacon.type", Shape.CHOICE, _("Type of ELT"), number="1.7", options=choices.BEACON_TYPES,
         hint=_("Choose one. The letters in brackets are on the ELT's label.")),
    Item("beacon.encoding", Shape.CHOICE, _("Encoding"), number="1.8", options=choices.ENCODINGS,
         hint=_("What the ELT was programmed with. Choose one.")),
    Item("beacon.coded_serial", Shape.NUMBER, _("Serial number in the code"), number="1.8",
         limit=1_048_575,
         hint=_("For an ELT coded with a serial number. It may differ from the one on the case.")),
    Item("beacon.elt_number", Shape.NUMBER, _("ELT number on the aircraft"), number="1.8", limit=63,
         hint=_("0 for the first or only ELT, 1 for the second, and so on.")),
    Item("beacon.homing_121_5", Shape.YES_NO, _("Does the ELT also transmit on 121.5 MHz?"),
         number="1.9", hint=_("Rescuers home in on this signal.")),
    Item("beacon.transmits_position", Shape.YES_NO, _("Does the ELT transmit its position?"),
         number="1.10", hint=_("From its own receiver or from the aircraft's navigation system.")),
    Item("beacon.hex_id", Shape.HEX, _("Hexadecimal beacon code (hex ID)"), number="1.11",
         hint=_("The 15 characters on the ELT's label, using 0 to 9 and A to F. The newest ELTs "
                "have 23.")),
    Item("beacon.battery_expires_on", Shape.DATE, _("Battery expiry date"), takes_month=True,
         hint=_("The month and year on the label, such as 03/2029. We remind you before it is "
                "due.")),
    Item("beacon.whereabouts", Shape.TEXT, _("Where the beacon is kept"),
         hint=_("If it is not fixed to an aircraft: a store, a workshop or a life raft.")),
    Item("beacon.rented_out", Shape.YES_NO, _("Is the beacon rented out?")),
    Item("beacon.linked_marks", Shape.MARKS, _("Other aircraft that carry this PLB"),
         hint=_("Their registration marks, with commas between them.")),
    Item("beacon.notes", Shape.PARAGRAPH, _("Notes for searchers"), limit=1_000,
         stored_as="searcher_notes",
         hint=_("What would help to find you: a trip, a tracker's web page, a satellite "
                "telephone.")),
    Item("beacon.notes_until", Shape.DATE, _("Last day on which the notes apply"),
         hint=_("Leave it empty if they always apply.")),

    Item("owner.name", Shape.TEXT, _("Name of owner or operator"), number="2"),
    Item("owner.address", Shape.TEXT, _("Address"), number="2", limit=300),
    Item("owner.postal_code", Shape.TEXT, _("Postal code"), number="2", limit=20),
    Item("owner.city", Shape.TEXT, _("City"), number="2"),
    Item("owner.country", Shape.COUNTRY, _("Country"), number="2"),
    Item("owner.phone_home", Shape.PHONE, _("Telephone (home)"), number="2"),
    Item("owner.phone_work", Shape.PHONE, _("Telephone (work)"), number="2"),
    Item("owner.fax", Shape.PHONE, _("Fax"), number="2"),
    Item("owner.email", Shape.EMAIL, _("E-mail"), number="2", limit=254),

    Item("contacts.name", Shape.TEXT, _("Name"), number="2",
         hint=_("Someone who would know where the aircraft is or where it was going.")),
    Item("contacts.phone", Shape.PHONE, _("Telephone"), number="2",
         hint=_("A number that is answered day and night.")),
    Item("contacts.other_phone", Shape.PHONE, _("Other telephone"), number="2"),
    Item("contacts.address", Shape.TEXT, _("Address"), limit=300),
    Item("contacts.usually_aboard", Shape.YES_NO, _("Usually aboard")),

    Item("aircraft.manufacturer", Shape.TEXT, _("Manufacturer"), number="3"),
    Item("aircraft.model", Shape.TEXT, _("Model"), number="3"),
    Item("aircraft.mark", Shape.MARK, _("Aircraft registration mark"), number="3", limit=12,
         hint=_("As painted on the aircraft.")),
    Item("aircraft.address", Shape.ADDRESS, _("Aircraft 24-bit address (Mode S code)"),
         number="1.8", hint=_("Six characters, using 0 to 9 and A to F.")),
    Item("aircraft.operator", Shape.TEXT, _("Aircraft operator"), number="3"),
    Item("aircraft.operator_designator", Shape.DESIGNATOR, _("Operator's ICAO designator"),
         hint=_("Three letters. Needed for an ELT(DT).")),
    Item("aircraft.operations_contact", Shape.TEXT, _("24-hour operations contact"),
         hint=_("The desk that follows the flight. Needed for an ELT(DT).")),
    Item("aircraft.operations_phone", Shape.PHONE, _("24-hour operations telephone")),
    Item("aircraft.home_airport", Shape.TEXT, _("Home airport"), number="3",
         hint=_("Its ICAO code or its name.")),
    Item("aircraft.max_persons", Shape.NUMBER, _("Maximum number of people on board"), number="3",
         limit=1_000, hint=_("Crew included.")),
    Item("aircraft.colour", Shape.TEXT, _("Aircraft colour"), number="3",
         hint=_("What a search crew would see, such as yellow with red wing tips.")),
    Item("aircraft.navigation", Shape.CHOICES, _("Navigation equipment"), number="3",
         options=choices.NAVIGATION),
    Item("aircraft.communication", Shape.CHOICES, _("Communication equipment"), number="3",
         options=choices.COMMUNICATION),
    Item("aircraft.selcal", Shape.TEXT, _("SELCAL code"), number="3", limit=20),
    Item("aircraft.ssr", Shape.TEXT, _("SSR transponder"), number="3", limit=40,
         hint=_("Its modes, such as A, C and S.")),
    Item("aircraft.emergency_equipment", Shape.TEXT, _("Additional emergency equipment"),
         number="3", limit=500, hint=_("Such as life rafts, life jackets and flares.")),
    Item("aircraft.usage", Shape.CHOICE, _("Usage"), number="3", options=choices.USAGES),
    Item("aircraft.max_takeoff_mass_kg", Shape.NUMBER, _("Maximum take-off mass (kg)"),
         limit=1_000_000),
    Item("aircraft.category", Shape.CHOICE, _("Category of aircraft"), options=choices.CATEGORIES),
    Item("aircraft.first_registered_on", Shape.DATE, _("Date of entry in the aircraft register")),
    Item("aircraft.air_operator_certificate", Shape.YES_NO,
         _("Is it flown under an air operator certificate?")),
    Item("aircraft.fixed_elt_121_5", Shape.YES_NO,
         _("Does it carry an automatic fixed ELT for 121.5 MHz only?")),

    Item("replaces", Shape.HEX, _("Hex ID of the replaced ELT"), number="4",
         hint=_("Only if this ELT takes the place of one that is already registered.")),
    Item("changed_at", Shape.TIME, _("When did the change happen?")),
    Item("reason", Shape.CHOICE, _("Reason for de-registration"), number="5",
         options=choices.REASONS),
    Item("remarks", Shape.PARAGRAPH, _("Remarks"), number="5", limit=4_000),
    Item("signed_by", Shape.TEXT, _("Signature"), number="5", hint=_("Type your full name.")),

    Item("hex_id_again", Shape.HEX, _("Hex ID, typed again"),
         hint=_("Read it from the label once more. Do not copy and paste it.")),
    Item("checksum", Shape.HEX, _("Checksum on the label"),
         hint=_("Some labels have five more characters beside the hex ID.")),
    Item("tester_readout", Shape.PARAGRAPH, _("Beacon tester's read-out"), limit=20_000,
         hint=_("Paste it if you have one. We compare what the ELT sends with its label.")),
    Item("miscoded", Shape.YES_NO, _("The ELT really has this hex ID, and is miscoded"),
         hint=_("Staff decide whether to enter it, and rescue centres are warned.")),
]  # fmt: skip

ITEMS = {item.path: item for item in _ITEMS}
SECTIONS = {
    section: {item.name: item for item in _ITEMS if item.section == section}
    for section in ("", "beacon", "owner", "contacts", "aircraft")
}
NOTE = "_note"
PHONES = {
    section: [name for name, item in items.items() if item.shape is Shape.PHONE]
    for section, items in SECTIONS.items()
}
# People type and read a note beside its number. Stored, it has a key of its own, so that the
# number stays clean. Older JSON lacks these keys, and so does a contact without a note.
NOTES = {
    section: {
        name + NOTE: Item(
            f"{section}.{name}{NOTE}",
            Shape.TEXT,
            format_lazy("{}: {}", SECTIONS[section][name].label, _("note beside the number")),
            limit=150,
        )
        for name in names
    }
    for section, names in PHONES.items()
}
STORED = {section: items | NOTES[section] for section, items in SECTIONS.items()}
SECTION_TITLES: choices.Choices = {
    "beacon": _("ELT data"),
    "owner": _("Owner or operator information"),
    "contacts": _("Emergency contacts"),
    "aircraft": _("Aircraft data"),
}


def item_at(path: str) -> Item | None:
    """The item that a finding's field names; "contacts.1.phone" is the item "contacts.phone"."""
    return ITEMS.get(".".join(part for part in path.split(".") if not part.isdigit()))


def blank_section(section: str) -> dict[str, Any]:
    items = (SECTIONS if section == "contacts" else STORED)[section]
    return {name: item.blank for name, item in items.items()}
