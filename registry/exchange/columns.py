"""The columns of a sheet: the form's items, and what only a register has."""

from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from registry.exchange.sheets.lines import MAX_CELL_LENGTH
from registry.records.answers.items import ITEMS, MAX_CONTACTS, SECTIONS, Item, Shape
from registry.records.answers.remarks import MAX_KEPT
from registry.records.models import Registration

HEX_ID = "beacon.hex_id"
NOTE_COLUMN = "import_notes"
FREE_TEXTS = (NOTE_COLUMN, "remarks", "reason")
TEMPLATE_CONTACTS = 3
MAX_BEACONS = 8  # in one row
# Labels that do not say by themselves whose they are.
UNSPECIFIC = {"aircraft.manufacturer", "aircraft.model"} | {
    item.path for item in SECTIONS["owner"].values() if item.name != "name"
}


@dataclass(frozen=True, eq=False)
class Column:
    item: Item
    contact: int | None = None  # its place in the calling order, from 0
    beacon: int = 0  # which of a row's beacons it is about

    @cached_property
    def path(self) -> str:
        """As a finding names it."""
        if self.beacon:
            return f"beacons.{self.beacon}.{self.name}"
        if self.contact is None:
            return self.item.path
        return f"contacts.{self.contact}.{self.name}"

    @cached_property
    def section(self) -> str:
        return self.item.section

    @cached_property
    def name(self) -> str:
        return self.item.name

    @cached_property
    def is_date(self) -> bool:
        return self.item.shape in (Shape.DATE, Shape.TIME)

    @cached_property
    def is_repeatable(self) -> bool:
        """Whether several columns may be read as this: their cells are all kept."""
        is_in_parts = self.name in ("name", "address") and self.section != "aircraft"
        return is_in_parts or self.item.shape in (Shape.PHONE, Shape.PARAGRAPH)

    @property
    def label(self) -> str:
        if self.beacon:
            whose = f"ELT {self.beacon + 1}"
        elif self.contact is not None:
            whose = gettext("Contact %(number)s") % {"number": self.contact + 1}
        elif self.path in UNSPECIFIC:
            whose = gettext("Owner") if self.section == "owner" else gettext("Aircraft")
        else:
            return str(self.item.label)
        return f"{whose}: {self.item.label}"


# Named as Registration's fields, except for the form's own `reason` and `remarks`, and for
# `owner_remarks`, which is its `remarks`.
STANDING = [
    Item("status", Shape.CHOICE, _("Status"), options=dict(Registration.Status.choices)),
    Item("entered_at", Shape.TIME, _("Date of entry")),
    Item("confirmed_at", Shape.TIME, _("Date last confirmed")),
    Item("ended_at", Shape.TIME, _("Date ended")),
    ITEMS["reason"],
    Item("replaced_by", Shape.HEX, _("Replaced by")),
    ITEMS["remarks"],
    Item("equipment_approval", Shape.CHOICE, _("Equipment approval"),
         options=dict(Registration.Approval.choices)),
    Item("equipment_approval_reference", Shape.TEXT, _("Reference of the equipment approval")),
    Item("erased_at", Shape.TIME, _("Date personal data was erased")),
    Item("miscoded", Shape.YES_NO, _("Miscoded")),
    Item("owner_remarks", Shape.PARAGRAPH, _("Remarks from earlier forms"), limit=MAX_KEPT),
    Item(NOTE_COLUMN, Shape.PARAGRAPH, _("Note on the rescue card"), limit=MAX_CELL_LENGTH),
]  # fmt: skip
OWNER_ID = Item("owner_id", Shape.NUMBER, _("Owner ID"), limit=2**31 - 1)  # within an account
FILING = [ITEMS["replaces"], ITEMS["changed_at"], ITEMS["signed_by"], OWNER_ID]
FILING += [ITEMS["hex_id_again"], ITEMS["checksum"]]
LEADING = [ITEMS[path] for path in (HEX_ID, "beacon.type", "aircraft.mark", "owner.name")]

_items = {item.path: item for item in LEADING}
for _section in ("beacon", "aircraft", "owner"):
    _items |= {item.path: item for item in SECTIONS[_section].values()}
_columns = [Column(item) for item in (*_items.values(), *STANDING, *FILING)] + [
    Column(item, place) for place in range(MAX_CONTACTS) for item in SECTIONS["contacts"].values()
]
COLUMNS = {column.path: column for column in _columns}
REGISTER_COLUMNS = [column for column in _columns if column.item not in FILING]
_ONLY_EXPORTED = ("erased_at", "owner_remarks", NOTE_COLUMN)
_STAFF_ONLY = {item.path for item in STANDING} - {"status", "reason", "remarks", NOTE_COLUMN}
FLEET_COLUMNS = [column for column in _columns if column.path not in _STAFF_ONLY]
# A row's second and later beacons. Sheets have these columns, and exports do not.
_OF_ONE_BEACON = [item for item in STANDING if item.path in ("status", "reason", "remarks")]
FURTHER_COLUMNS = [
    Column(item, beacon=beacon)
    for beacon in range(1, MAX_BEACONS)
    for item in (*SECTIONS["beacon"].values(), *_OF_ONE_BEACON)
]
ALL_COLUMNS = COLUMNS | {column.path: column for column in FURTHER_COLUMNS}


def columns_for(*, fleet: bool) -> list[Column]:
    return FLEET_COLUMNS if fleet else REGISTER_COLUMNS


def template_columns(*, fleet: bool) -> list[Column]:
    return [
        column
        for column in columns_for(fleet=fleet)
        if (column.contact or 0) < TEMPLATE_CONTACTS and column.path not in _ONLY_EXPORTED
    ]
