"""Reads one line of a table as a row for the register, through the form's own readers."""

from datetime import datetime
from typing import Any

from django.utils import timezone

from beacons import DecodeError, decode
from beacons.findings import Finding, Level
from beacons.text import Text
from registry.exchange import damage
from registry.exchange.cells import DITTO, NOTHING, PROSE, as_answer, is_empty
from registry.exchange.columns import HEX_ID, NOTE_COLUMN, Column
from registry.exchange.contents import emails_in, holds_a_telephone, ids_in, with_prefix
from registry.exchange.headers import HOURS, KIND_OF, OWN
from registry.exchange.layout import Layout
from registry.exchange.row_endings import ENDING, Ending
from registry.exchange.row_people import BLANK_CONTACT, NAME_COLUMNS, People, name_and_numbers
from registry.exchange.sheets.formula_guard import unguard
from registry.exchange.sheets.lines import Line
from registry.records.answers.items import MAX_CONTACTS, Shape
from registry.records.answers.values import BadValue, clean_line, clean_paragraph, clean_value
from registry.records.assessment import CLOCK_TOLERANCE
from registry.records.bulk.rows import DAMAGED, PERHAPS_ENDED, Outcome, Row
from registry.records.models import Registration

Status = Registration.Status
MAX_QUOTED = 5_000
MAX_REMEMBERED = 500  # clean values, for each column
SERIAL, MODEL, ADDRESS = "beacon.serial_number", "beacon.model", "aircraft.address"
OF_THE_FORM = (
    "remarks",
    "replaces",
    "changed_at",
    "signed_by",
    "owner_id",
    "hex_id_again",
    "checksum",
)
NO_TEXT = NOTHING | DITTO


def text_at(line: Line, place: int | None) -> str:
    if place is None or place >= len(line.cells):
        return ""
    text = line.cells[place].strip()
    return unguard(text).strip() if "'" in text or '="' in text else text


def read_row(line: Line, layout: Layout) -> Row:
    """An unreadable ID returns the row. Any other fault is a finding that quotes its cell."""
    return _RowReader(line, layout.tables[line.table]).read()


def _desks_name_last(cell: tuple[int, Column, str]) -> bool:
    return cell[1].name == "operations_contact"


class _RowReader:
    def __init__(self, line: Line, layout: Layout) -> None:
        self.line, self.layout = line, layout
        self.findings: list[Finding] = []
        self.notes: list[str] = []
        self.sections: dict[str, dict[str, Any]] = {
            "": {},
            "beacon": {},
            "owner": {},
            "aircraft": {},
        }
        self.own = self.sections[""]
        self.contacts: dict[int, dict[str, Any]] = {}
        self.places_tried: set[int] = set()  # of contacts with any cell filled, readable or not
        self.telephones: list[tuple[int, Column, str]] = []  # read once the country is known
        self.ending = Ending(line, layout)
        self.said = self.ending.said

    def read(self) -> Row:
        line, layout = self.line, self.layout
        cells, sections, width = line.cells, self.sections, len(line.cells)
        unusual = {*line.numbers, *line.dates, *line.formulas, *line.struck}
        for place, column, remembered, clean in layout.steps[line.beacon]:
            if place >= width or not (cell := cells[place]):
                continue
            if place in unusual:
                self.take(place, column, may_remember=False)
            elif cell in remembered:
                sections[column.section][column.name] = remembered[cell]
            elif clean.fullmatch(cell) and cell.lower() not in NO_TEXT:
                self.take_as_it_is(place, column, cell)
            else:
                self.take(place, column, may_remember=True)
        further = self.people()
        self.check_against_other_cells()
        self.take_the_rest()
        standing = self.standing()
        contacts = {place: each for place, each in self.contacts.items() if any(each.values())}
        covered = layout.contact_places - (self.places_tried - contacts.keys()) if contacts else ()
        contacts |= dict(enumerate(further, start=MAX_CONTACTS))
        places = sorted(contacts)
        answers: dict[str, Any] = {name: part for name, part in sections.items() if name and part}
        answers["beacon"] = sections["beacon"]
        if contacts:
            answers["contacts"] = [BLANK_CONTACT | contacts[place] for place in places]
        row = Row(
            line.number,
            self.short_id(),
            answers | self.own,
            standing,
            self.findings,
            places_covered=covered,
            places_given=places,
            says_who_is_aboard=any("usually_aboard" in each for each in contacts.values()),
            sheet=layout.sheet_of(line),
            is_echo=line.is_echo,
            has_contact_columns=bool(layout.contact_places),
        )
        if not row.short_id:
            row.outcome = Outcome.RETURNED
        return row

    def tell(self, place: int, code: str, problem: Text, level: Level = Level.ERROR) -> None:
        """The finding names the column, and quotes the cell as it was typed."""
        message = Text(
            "%(column)s, “%(value)s”: %(problem)s",
            column=self.layout.name_of(place),
            value=clean_line(text_at(self.line, place)[:MAX_QUOTED]),
            problem=problem,
        )
        self.findings.append(Finding(level, code, self.layout.field_at(place), message))

    def keep(self, place: int, text: str = "") -> None:
        """As a note on the rescue card."""
        text = clean_line((text or text_at(self.line, place))[:MAX_QUOTED])
        self.notes.append(f"{self.layout.name_of(place)}: {text}")

    def take_as_it_is(self, place: int, column: Column, cell: str) -> None:
        if column.contact is not None:
            self.places_tried.add(column.contact)
        if column.item.shape is Shape.PHONE:
            self.telephones.append((place, column, cell))
        elif column.contact is None:
            self.sections[column.section][column.name] = cell
            self.remember(place, cell)
        else:
            self.contacts.setdefault(column.contact, {})[column.name] = cell

    def remember(self, place: int, value: Any) -> None:
        known = self.layout.remembered[place]
        if len(known) == MAX_REMEMBERED:
            known.clear()
        known[self.line.cells[place]] = value

    def take(self, place: int, column: Column, may_remember: bool) -> None:
        text, item, hint = text_at(self.line, place), column.item, self.layout.hint_at(place)
        if is_empty(column, text) or (hint != OWN and text.lower() in NOTHING):
            return
        if column.contact is not None and column.name != "usually_aboard":
            self.places_tried.add(column.contact)
        faults = len(self.findings)
        if not self.is_usable(place, column, text):
            return
        if item.shape is Shape.PHONE or (item.path in NAME_COLUMNS and name_and_numbers(text)):
            self.telephones.append((place, column, as_answer(column, text, "", is_number=False)))
            return
        if not column.section and self.ending.takes(place, item.path, text):
            return
        if item.path == NOTE_COLUMN and hint == OWN:
            self.notes += filter(None, clean_paragraph(text).split("\n"))
            return
        if item.path == NOTE_COLUMN:
            self.keep(place)
            return
        if item.path == "owner.email" and len(emails := emails_in(text)) > 1:
            self.keep(place)
            text = emails[0]
        try:
            is_number, order = place in self.line.numbers, self.layout.date_order
            value = clean_value(
                item, as_answer(column, text, order, is_number=is_number, unit=hint)
            )
            if item.shape is Shape.TIME and item.path != "changed_at":
                value = datetime.fromisoformat(value)
                if value > timezone.now() + CLOCK_TOLERANCE:
                    raise BadValue(Text("This date is in the future."))
        except BadValue as fault:
            self.tell(place, "invalid", fault.message)
            self.ending.could_not_read(place, item.path, text)
            return
        if value in ("", []):
            return
        if column.contact is None:
            section = self.sections[column.section]
        else:
            section = self.contacts.setdefault(column.contact, {})
        if column.name in section and column.is_repeatable:
            joint = {"name": " ", "address": ", "}.get(column.name, "\n")
            if len(value := f"{section[column.name]}{joint}{value}") > item.limit:
                self.keep(place)
                return
        section[column.name] = value
        if may_remember and faults == len(self.findings) and place in self.layout.plain:
            self.remember(place, value)

    def is_usable(self, place: int, column: Column, text: str) -> bool:
        line = self.line
        if place in line.formulas and column.item.shape is not Shape.PHONE:
            problem = Text(
                "The file was saved without this formula’s result. Open it in your spreadsheet "
                "program and save it again."
            )
            self.tell(place, DAMAGED, problem)
            return False
        if text in DITTO and column.item.shape is not Shape.PARAGRAPH:
            self.tell(place, "invalid", Text("This points at the cell above, which has nothing."))
            return False
        if place in line.struck and not self.ending.is_struck_through():
            is_a_way_to_ring = column.contact is not None or column.item.shape is Shape.PHONE
            if is_a_way_to_ring or column.item.path in ("status", *ENDING):
                problem = Text("This is struck through, so it was not entered.")
                self.tell(place, "struck_cell", problem, Level.WARNING)
                return False
            problem = Text("This is struck through, and may be out of date.")
            self.tell(place, "struck_cell", problem, Level.WARNING)
        if harm := damage.damage_to(column, text, place, line):
            self.tell(place, DAMAGED, harm[1], harm[0])
            return column.item.shape in PROSE  # text is kept, for it may be meant
        return True

    def people(self) -> list[dict[str, Any]]:
        people, layout = People(self.sections, self.contacts, self.tell, self.keep), self.layout
        for place, column, text in sorted(self.telephones, key=_desks_name_last):
            if column.contact is not None and "\n" in text:
                names = text_at(self.line, layout.place_of(f"contacts.{column.contact}.name"))
                text = people.line_by_line(column, names, text)
            label = layout.name_of(place) if layout.hint_at(place) == HOURS else ""
            people.take(place, column, text, label)
        further = people.further_contacts()
        for number, contact in self.contacts.items():
            # With "Telephone" empty and "Mobile" filled, the mobile is the number to ring.
            if (
                "other_phone" in contact
                and "phone" not in contact
                and number in layout.either_phone
            ):
                for key in [key for key in contact if key.startswith("other_phone")]:
                    contact[key.removeprefix("other_")] = contact.pop(key)
        return further

    def check_against_other_cells(self) -> None:
        line, layout, sections = self.line, self.layout, self.sections
        place = layout.place_of(ADDRESS, line.beacon)
        address = text_at(line, place)
        harm = damage.address_as_number(address, sections) if address.isdecimal() else None
        if place is not None and harm:
            self.findings = [finding for finding in self.findings if finding.field != ADDRESS]
            self.tell(place, DAMAGED, harm[1], harm[0])
            sections["aircraft"].pop("address", None)
        place = layout.place_of(SERIAL, line.beacon)
        serial = sections["beacon"].get("serial_number")
        if place is not None and serial and all(each.field != SERIAL for each in self.findings):
            width = layout.serial_widths.get(sections["beacon"].get("model", ""), 0)
            if harm := damage.lost_zeros(serial, width, is_number=place in line.numbers):
                self.tell(place, DAMAGED, harm[1], harm[0])
        if (mark := sections["aircraft"].get("mark")) and "-" not in mark:
            sections["aircraft"]["mark"] = with_prefix(mark, sections["beacon"].get("hex_id", ""))
        kind = layout.hint_at(layout.place_of(HEX_ID, line.beacon) or 0)
        if kind in KIND_OF.values():
            sections["beacon"].setdefault("type", kind)
        if extra := line.cells[len(layout.headers) :]:
            message = Text(
                "This line has more cells than the header: “%(cells)s”. A separator inside a "
                "value may have moved the others along.",
                cells=clean_line("; ".join(extra)[:MAX_QUOTED]),
            )
            self.findings.append(Finding(Level.ERROR, "extra_cells", "", message))
            self.said.append((len(layout.headers), "; ".join(extra)))

    def take_the_rest(self) -> None:
        """Comments, struck words, the lines below, and the columns that have no field."""
        line, layout = self.line, self.layout
        self.said += [(at, text) for at in layout.unread if (text := text_at(line, at))]
        for place, comment in line.comments:
            if layout.is_of(place, line.beacon):
                self.keep(place, comment)
                self.said.append((place, comment))
                if holds_a_telephone(comment) and not ids_in(comment)[0]:
                    problem = Text("A comment on it gives a number. Check which one applies.")
                    self.tell(place, "cell_comment", problem, Level.WARNING)
        for place, words in line.struck_words:
            if layout.is_of(place, line.beacon):
                struck = clean_line(words[:MAX_QUOTED])
                problem = Text(
                    "“%(words)s” is struck out of it, and was not entered.", words=struck
                )
                self.tell(place, "struck_cell", problem, Level.WARNING)
        self.notes += line.notes
        if line.below:
            self.notes += map(clean_line, line.below.split("\n"))
            self.said.append((0, line.below))
            message = Text(
                "The line under this row names no beacon, and is kept as a note on this one. Check "
                "that it belongs here."
            )
            self.findings.append(Finding(Level.WARNING, "line_below", "", message))

    def standing(self) -> dict[str, Any]:
        own = self.own
        standing = self.ending.settle(own, self.tell)
        if doubt := standing["status"] == Status.ACTIVE and self.ending.doubt():
            self.findings.append(Finding(Level.WARNING, PERHAPS_ENDED, "status", doubt))
        if self.sections["owner"] or self.contacts:  # then it is not erased, and has yet to be
            own.pop("erased_at", None)
        if self.notes:
            own[NOTE_COLUMN] = list(dict.fromkeys(self.notes))
        for name in [name for name in own if name not in OF_THE_FORM]:
            standing["remarks" if name == "owner_remarks" else name] = own.pop(name)
        return standing

    def short_id(self) -> str:
        beacon, place = self.sections["beacon"], self.layout.place_of(HEX_ID, self.line.beacon)
        hex_id, typed = beacon.setdefault("hex_id", ""), text_at(self.line, place)
        try:
            if len(hex_id) > 23 and len(ids_in(typed)[0]) > 1:
                message = Text("This cell has two IDs. Leave only the one that the beacon has now.")
                raise DecodeError("several", message)
            decoded = decode(hex_id)
        except DecodeError as error:
            if all(finding.field != HEX_ID for finding in self.findings):
                if hex_id and place is not None:
                    self.tell(place, "hex_id_unreadable", error.message)
                else:
                    message = Text("This row has no hex ID.")
                    self.findings.append(Finding(Level.ERROR, "hex_id_unreadable", HEX_ID, message))
            self.findings.sort(key=lambda finding: finding.field != HEX_ID)
            return ""
        if len(hex_id) not in (15, 23):  # a whole message stands for its ID
            beacon["hex_id"] = decoded.hex_id
        return decoded.short_id
