"""Reads the export of an aircraft register. What it cannot use, it reports."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing, suppress
from datetime import date
from itertools import chain, islice
from typing import IO, Any

from beacons.marks import mark_key
from beacons.text import Text
from registry.exchange.aircraft_headers import fields_of, headers_in
from registry.exchange.damage import SCIENTIFIC, address_as_number
from registry.exchange.dates import DateSurvey, read_date
from registry.exchange.sheets.book import open_book
from registry.exchange.sheets.formula_guard import unguard
from registry.exchange.sheets.lines import Limits, Line, Sheet, Unreadable, too_many_rows
from registry.records.answers.items import ITEMS
from registry.records.answers.telephones import read_telephones
from registry.records.answers.values import BadValue, clean_line, clean_value, fold
from registry.records.models import ListedAircraft
from registry.state import current_state

BROWSER_LIMITS = Limits(megabytes=50, unpacked_megabytes=400, rows=100_000)
LINES_SEARCHED = 40
MAX_NOTES = 200
MAX_TEXT = 1000
NOTHING = {"", "n a", "n d", "n v t", "null", "none"}
ENDED = re.compile(
    r"\b(?:cancel|de ?regist|abat|anulad|avregistr|avford|slettet|radie|uitgeschr|doorgeh"
    r"|export|destroy|withdrawn|revoked|removed)"
)
NO_HEADER = Text(
    "No column of registration marks was found. Name it mark. The others that are read are "
    "address, manufacturer, model, owner, operator, phone, email and postal address."
)

Cells = dict[str, list[str]]  # by field


class AircraftSheet:
    """`aircraft` has one entry for each mark, and `report` says how the file was read."""

    def __init__(self, file: IO[bytes], limits: Limits, encoding: str = "") -> None:
        self._listed: dict[str, ListedAircraft] = {}
        self._columns: dict[str, str] = {}
        self._notes: list[dict[str, Any]] = []
        self._note_count = self._rows = self._rows_left_out = 0
        self._departures: list[tuple[ListedAircraft, int, str]] = []
        self._limits, self._sheet = limits, ""
        book = open_book(file, limits, encoding, headers_in)
        self._is_csv = book.file_format == "csv"
        for sheet in book.sheets:
            self._sheet = sheet.name[:100] if len(book.sheets) > 1 else ""
            self._read_sheet(sheet)
        if not self._columns:
            raise Unreadable(NO_HEADER)
        self._date_departures()
        self.aircraft = list(self._listed.values())
        self.report = {
            "rows": self._rows,
            "rows_left_out": self._rows_left_out,
            "columns": [{"header": header, "field": f} for header, f in self._columns.items()],
            "notes": self._notes,
            "note_count": self._note_count,
        }

    def _note(self, line: int, message: Text) -> None:
        self._note_count += 1
        if len(self._notes) < MAX_NOTES:
            self._notes.append({"sheet": self._sheet, "line": line, "message": message.to_json()})

    def _read_sheet(self, sheet: Sheet) -> None:
        with closing(sheet.lines()) as lines:
            first = list(islice(lines, 2 * LINES_SEARCHED))
            if not first:
                return
            header = max(first[:LINES_SEARCHED], key=headers_in)
            below = first[first.index(header) + 1 :]
            fields = fields_of(header.cells, below)
            if "mark" not in fields:
                self._note(
                    header.number, Text("This sheet has no column of marks, and is left out.")
                )
                return
            for cell, field in zip(header.cells, fields, strict=True):
                if cell := clean_line(cell[:100]):
                    self._columns[cell] = self._columns.get(cell) or field
            has_left = bool(self._sheet and ENDED.search(fold(self._sheet)))
            for line in chain(below, lines):
                if line.cells != header.cells:  # a printed list repeats its headers on each page
                    has_left = self._read_line(line, fields, has_left)

    def _read_line(self, line: Line, fields: list[str], has_left: bool) -> bool:
        """Gives whether the rows from here on are of aircraft that have left."""
        self._rows += 1
        if self._rows > self._limits.rows:
            raise too_many_rows(self._limits.rows)
        cells: Cells = defaultdict(list)
        for field, cell in zip(fields, line.cells, strict=False):
            if field and (text := self._text(cell, line.number)):
                cells[field].append(text)
        filled = [cell for cell in line.cells if cell]
        if len(filled) == 1 and len(filled[0]) > 7 and ENDED.search(fold(filled[0][:100])):
            self._rows_left_out += 1
            self._note(line.number, Text("The aircraft under this title count as having left."))
            return True
        if any(line.cells[len(fields) :]):
            self._note(line.number, Text("The cells beyond the last header are left out."))
        typed = "".join(cells["mark"])
        try:
            mark = _painted(typed)
        except BadValue:
            self._rows_left_out += 1
            message = Text("The row is left out: “%(typed)s” is not a mark.", typed=typed[:40])
            self._note(line.number, message)
            return has_left
        aircraft = self._aircraft(mark, cells, line.number)
        aircraft.has_left = has_left or bool(ENDED.search(fold(" ".join(cells["status"]))))
        if fields.index("mark") in line.struck:
            aircraft.has_left = True
            self._note(line.number, Text("%(mark)s is struck out, and counts as gone.", mark=mark))
        for text in cells["left_on"]:
            if fold(text) not in ("0", "no", "nao", "nej", "nei", "non", "nee", "false", "n"):
                aircraft.has_left = True
                self._departures.append((aircraft, line.number, text))
        self._add(aircraft, line.number)
        return has_left

    def _text(self, cell: str, line: int) -> str:
        if len(cell) > MAX_TEXT:
            self._note(line, Text("A cell is cut to %(limit)s characters.", limit=MAX_TEXT))
        cell = unguard(cell[:MAX_TEXT]) if self._is_csv else cell[:MAX_TEXT]
        text = "; ".join(filter(None, map(clean_line, cell.splitlines())))
        return "" if len(text) < 7 and fold(text) in NOTHING else text

    def _aircraft(self, mark: str, cells: Cells, line: int) -> ListedAircraft:
        aircraft = ListedAircraft(
            mark=mark,
            mark_key=mark_key(mark),
            owner="; ".join(cells["owner"]),
            operator="; ".join(cells["operator"]),
            postal_address="\n".join(cells["postal_address"]),
            phones=[phone for text in cells["phone"] for phone in self._phones(text, line)],
            **{n: "".join(cells[n])[:200] for n in ("manufacturer", "model", "serial_number")},
        )
        for field, read in (("address", _address), ("email", _email)):
            for text in cells[field]:
                try:
                    setattr(aircraft, field, read(text, mark))
                except BadValue as fault:
                    message = Text(
                        "“%(typed)s” is left out. %(why)s", typed=text[:60], why=fault.message
                    )
                    self._note(line, message)
        return aircraft

    def _phones(self, text: str, line: int) -> Iterator[dict[str, str]]:
        """What is no number is kept as words, since an officer may make sense of it."""
        numbers = read_telephones(text.removesuffix(".0")).numbers
        for each in numbers:
            note = each.remark if each.number else each.typed.strip()
            yield {"number": each.number, "note": note}
            if each.fault:
                self._note(line, each.fault)
        if not numbers:
            yield {"number": "", "note": text}

    def _add(self, aircraft: ListedAircraft, line: int) -> None:
        """A mark that is given anew outranks its cancelled use. Co-owners may have a row each."""
        known = self._listed.setdefault(aircraft.mark_key, aircraft)
        if known is aircraft:
            return
        mark = aircraft.mark
        if known.has_left or aircraft.has_left:
            self._rows_left_out += 1
            self._note(line, Text("An earlier use of the mark %(mark)s is left out.", mark=mark))
            if known.has_left:
                self._listed[aircraft.mark_key] = aircraft
            return
        self._note(line, Text("%(mark)s has several rows, which are joined.", mark=mark))
        for name in ("owner", "operator"):
            names = [*getattr(known, name).split("; "), getattr(aircraft, name)]
            setattr(known, name, "; ".join(dict.fromkeys(filter(None, names)))[: 4 * MAX_TEXT])
        known.phones += [phone for phone in aircraft.phones if phone not in known.phones][
            : max(20 - len(known.phones), 0)
        ]
        for name in (
            "address",
            "manufacturer",
            "model",
            "serial_number",
            "email",
            "postal_address",
        ):
            ours, theirs = getattr(known, name), getattr(aircraft, name)
            setattr(known, name, ours or theirs)
            if ours and theirs and ours != theirs:
                why = Text("An earlier row for %(mark)s says otherwise.", mark=mark)
                self._note(
                    line, Text("“%(typed)s” is left out. %(why)s", typed=theirs[:60], why=why)
                )

    def _date_departures(self) -> None:
        """A date that can be read two ways is not kept. That the aircraft has left still is."""
        survey, order = DateSurvey(), ""
        for _aircraft, line, text in self._departures:
            survey.see(line, text)
        with suppress(Unreadable):
            order = survey.order()
        for aircraft, _line, text in self._departures:
            with suppress(BadValue):
                aircraft.left_on = date.fromisoformat(read_date(text, order)[0])


def _painted(typed: str) -> str:
    """Some registers leave out their own prefix."""
    state, key = current_state(), mark_key(typed)
    if not re.search(r"\w[- ]\w", typed) and not any(s.holds(key) for s in state.mark_series):
        fitting = [each.write(key) for each in state.mark_series if each.holds(each.prefix + key)]
        typed = fitting[0] if len(fitting) == 1 else typed
    mark: str = clean_value(ITEMS["aircraft.mark"], typed or "-")
    is_a_word = mark.isalpha() and state.is_foreign(mark) and not typed.isupper()  # "Total"
    if is_a_word or len(mark_key(mark)) > 8:
        raise BadValue(Text("Give the registration mark in letters and digits, as painted."))
    return mark


def _address(text: str, mark: str) -> str:
    """In hexadecimal, binary or octal, as registers variously give it."""
    is_damaged = SCIENTIFIC.fullmatch(text) or (
        text.isdecimal() and address_as_number(text, {"aircraft": {"mark": mark}, "beacon": {}})
    )
    if is_damaged:
        raise BadValue(Text("The spreadsheet took the 24-bit address for a number."))
    digits = re.sub(r"^0[xX]|\s", "", text)
    if re.fullmatch(r"[0-7]{8}", digits):
        digits = f"{int(digits, 8):06X}"
    address: str = clean_value(ITEMS["aircraft.address"], digits)
    return "" if address == "000000" else address


def _email(text: str, _mark: str) -> str:
    address: str = clean_value(ITEMS["owner.email"], text)
    return address
