"""Reads one line of a table as a row for the register, through the form's own reader."""

from dataclasses import replace
from datetime import datetime
from typing import Any

from django.utils import timezone

from beacons import DecodeError, decode
from beacons.filing import Reason
from beacons.findings import Finding, Level
from beacons.text import Text
from registry.exchange import damage
from registry.exchange.cells import PROSE, as_answer, is_empty, two_phones
from registry.exchange.columns import HEX_ID, Column
from registry.exchange.sheets.formula_guard import unguard
from registry.exchange.sheets.lines import Line
from registry.exchange.table import Layout
from registry.records.answers.comparing import answered
from registry.records.answers.items import Shape
from registry.records.answers.reading import read_answers
from registry.records.answers.values import BadValue, clean_line, clean_value
from registry.records.assessment import CLOCK_TOLERANCE
from registry.records.bulk.rows import DAMAGED, Outcome, Row
from registry.records.models import Registration

Status = Registration.Status
MAX_QUOTED = 5_000
SERIAL, MODEL, ADDRESS = "beacon.serial_number", "beacon.model", "aircraft.address"
SECOND_PHONE = {"phone": "other_phone", "phone_work": "phone_home", "phone_home": "phone_work"}
ENDING = ("replaced_by", "ended_at", "reason", "erased_at")


def text_at(line: Line, place: int | None) -> str:
    if place is None or place >= len(line.cells):
        return ""
    return unguard(line.cells[place].strip()).strip()


def read_row(line: Line, layout: Layout) -> Row:
    """An unreadable ID returns the row. Any other fault is a finding that quotes its cell."""
    return _RowReader(line, layout).read()


class _RowReader:
    def __init__(self, line: Line, layout: Layout) -> None:
        self.line, self.layout = line, layout
        self.findings: list[Finding] = []
        self.cells: dict[str, tuple[int, str]] = {}  # by path: the place, and the text
        self.raw: dict[str, Any] = {"beacon": {}, "owner": {}, "aircraft": {}}
        self.contacts: dict[int, dict[str, Any]] = {}
        self.places_tried: set[int] = set()  # of contacts with any cell filled, readable or not
        self.own: dict[str, Any] = {}  # already clean

    def read(self) -> Row:
        cells = self.line.cells
        for place, column in self.layout.columns:
            if place < len(cells) and cells[place]:
                self.take(place, column)
        self.check_against_other_cells()
        answers = self.answers()
        standing = self.standing()
        row = Row(
            self.line.number,
            self.short_id(answers["beacon"].get("hex_id", "")),
            answers | self.own,
            standing,
            self.findings,
            places_covered=self.layout.contact_places - (self.places_tried - self.contacts.keys()),
            places_given=sorted(self.contacts),
            says_who_is_aboard=any("usually_aboard" in each for each in self.contacts.values()),
        )
        if not row.short_id:
            row.outcome = Outcome.RETURNED
        return row

    def tell(self, path: str, level: Level, code: str, problem: Text) -> None:
        self.findings.append(self.quoting(Finding(level, code, path, problem), path))

    def quoting(self, finding: Finding, path: str) -> Finding:
        if path not in self.cells:
            return finding
        place, text = self.cells[path]
        message = Text(
            "%(column)s, “%(value)s”: %(problem)s",
            column=self.layout.name_of(place),
            value=clean_line(text[:MAX_QUOTED]),
            problem=finding.message,
        )
        return replace(finding, message=message)

    def take(self, place: int, column: Column) -> None:
        text, path = text_at(self.line, place), column.path
        if is_empty(column, text):
            return
        self.cells[path] = place, text
        if column.contact is not None and column.name != "usually_aboard":
            self.places_tried.add(column.contact)
        if harm := damage.damage_to(column, text, place, self.line):
            self.tell(path, harm[0], DAMAGED, harm[1])
            if column.item.shape not in PROSE:  # text is kept, for it may be meant
                return
        try:
            is_number = place in self.line.numbers
            answer = as_answer(column, text, self.layout.date_order, is_number=is_number)
            if not column.section:
                self.own[path] = self.clean(column, answer)
                return
        except BadValue as fault:
            self.tell(path, Level.ERROR, "invalid", fault.message)
            return
        if column.contact is None:
            self.raw[column.section][column.name] = answer
        else:
            self.contacts.setdefault(column.contact, {})[column.name] = answer

    def clean(self, column: Column, answer: str) -> Any:
        if column.path == "reason" and answer not in column.item.options:
            self.own["own_words"] = clean_line(answer)[:200]
            return Reason.OTHER.value
        value = clean_value(column.item, answer)
        if column.item.shape is Shape.TIME and column.path != "changed_at":
            value = datetime.fromisoformat(value)
            if value > timezone.now() + CLOCK_TOLERANCE:
                raise BadValue(Text("This date is in the future."))
        return value

    def check_against_other_cells(self) -> None:
        faulty = {finding.field for finding in self.findings}
        address = self.cells.get(ADDRESS, (0, ""))[1]
        if address.isdecimal() and (harm := damage.address_as_number(address, self.raw)):
            self.findings = [finding for finding in self.findings if finding.field != ADDRESS]
            self.tell(ADDRESS, harm[0], DAMAGED, harm[1])
            self.raw["aircraft"].pop("address", None)
        if SERIAL in self.cells and SERIAL not in faulty:
            place, serial = self.cells[SERIAL]
            width = self.layout.serial_widths.get(self.raw["beacon"].get("model", ""), 0)
            if harm := damage.lost_zeros(serial, width, is_number=place in self.line.numbers):
                self.tell(SERIAL, harm[0], DAMAGED, harm[1])
        if extra := self.line.cells[len(self.layout.headers) :]:
            message = Text(
                "This line has more cells than the header: “%(cells)s”. A separator inside a "
                "value may have moved the others along.",
                cells=clean_line("; ".join(extra)[:MAX_QUOTED]),
            )
            self.findings.append(Finding(Level.ERROR, "extra_cells", "", message))

    def answers(self) -> dict[str, Any]:
        places = sorted(self.contacts)
        contacts = [self.contacts[place] for place in places]
        for person in (self.raw["owner"], *contacts):
            for name, second in SECOND_PHONE.items():
                if name in person and second not in person and (both := two_phones(person[name])):
                    person[name], person[second] = both
                    break
        answers, unread = read_answers(self.raw | {"contacts": contacts})
        for finding in unread:
            path = finding.field
            if path.startswith("contacts."):  # empty places in the file are closed up
                _section, index, name = path.split(".")
                path = f"contacts.{places[int(index)]}.{name}"
                if finding.code == "invalid":
                    del contacts[int(index)][name]
            self.findings.append(self.quoting(finding, path))
        self.contacts = {place: each for place, each in self.contacts.items() if any(each.values())}
        parts = {name: answered(answers[name]) for name in ("beacon", "owner", "aircraft")}
        given = parts | {"contacts": answers["contacts"]}
        return {name: part for name, part in given.items() if part or name == "beacon"}

    def standing(self) -> dict[str, Any]:
        own = self.own
        if remarks := "\n".join(filter(None, [own.pop("own_words", ""), own.pop("remarks", "")])):
            own["remarks"] = remarks
        status = own.pop("status", "")
        ending = [name for name in ENDING if name in own]
        if ending and not status and "status" not in self.cells:
            status = Status.REPLACED if "replaced_by" in own else Status.DEREGISTERED
        standing = {"status": str(status or Status.ACTIVE)}
        if standing["status"] == Status.ACTIVE:
            for name in ending:
                problem = Text(
                    "Only an ended registration has this, and the row is taken as active."
                )
                self.tell(name, Level.WARNING, "invalid", problem)
                del own[name]
        else:
            renamed = {"reason": "end_reason", "remarks": "end_remarks"}
            standing |= {new: own.pop(old) for old, new in renamed.items() if old in own}
        if self.raw["owner"] or self.contacts:  # then it is not erased, and has yet to be
            own.pop("erased_at", None)
        for name in [n for n in own if n not in ("remarks", "replaces", "changed_at", "signed_by")]:
            standing[name] = own.pop(name)
        return standing

    def short_id(self, hex_id: str) -> str:
        try:
            return decode(hex_id).short_id
        except DecodeError as error:
            if all(finding.field != HEX_ID for finding in self.findings):
                problem = error.message if hex_id else Text("This row has no hex ID.")
                self.tell(HEX_ID, Level.ERROR, "hex_id_unreadable", problem)
            self.findings.sort(key=lambda finding: finding.field != HEX_ID)
            return ""
