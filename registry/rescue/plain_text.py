"""The card as text for a log or an AFTN message: English, in the characters of a teleprinter."""

import re
import textwrap
import unicodedata
from collections.abc import Iterable, Iterator

from django.utils import translation

from beacons.accents import normalise
from registry.records.answers.phone_notes import with_note
from registry.records.answers.sections import Section, by_name
from registry.records.answers.values import PLAIN_LETTERS
from registry.records.lookup import (
    Card,
    Match,
    Unverified,
    calls_of,
    cautions_of,
    notes_of,
    reason_of,
)
from registry.site.formats import telephone

LINE_LENGTH = 69
MESSAGE_LENGTH = 1800
_SPELLED = str.maketrans(
    {"@": "(AT)", "&": " AND ", ";": ",", "_": "-", "–": "-", "—": "-", "…": "..."}
    | dict.fromkeys('‘’“”"', "'")
)
# Sequences that start or end a message on the network.
_SIGNALS = re.compile(r"ZCZ(?=C)|NNN(?=N)|\+:\+(?=:)|,,,(?=,)")


def as_plain_text(card: Card, instead_of: str = "", alert_lines: Iterable[str] = ()) -> str:
    """A card too long for one message comes in numbered parts."""
    note = f"Hex ID {instead_of} is not registered. This is another beacon on its aircraft."
    with translation.override("en"):
        lines = teleprinter_lines([*([note] if instead_of else []), *_lines(card), *alert_lines])
    parts: list[list[str]] = [[]]
    for line in lines:
        # Each line is sent with a carriage return and a line feed, and a part has a heading.
        if sum(len(each) + 2 for each in (*parts[-1], line)) > MESSAGE_LENGTH - LINE_LENGTH:
            parts.append([])
        parts[-1].append(line)
    if len(parts) == 1:
        return "\n".join(lines)
    return "\n\n".join(
        "\n".join([f"PART {number} OF {len(parts)}, {card.hex_id}", *part])
        for number, part in enumerate(parts, 1)
    )


def teleprinter_lines(lines: Iterable[str]) -> list[str]:
    wrapper = textwrap.TextWrapper(LINE_LENGTH, subsequent_indent="   ", break_on_hyphens=False)
    return [wrapped for line in lines for wrapped in wrapper.wrap(_teleprinter(line))]


def _teleprinter(line: str) -> str:
    letters = normalise("NFKD", line.lower().translate(PLAIN_LETTERS)).upper()
    plain = "".join(c for c in letters.translate(_SPELLED) if not unicodedata.combining(c))
    plain = re.sub(r"[^A-Z0-9 ?:().,'=/+-]", "?", " ".join(plain.split()))
    return _SIGNALS.sub(r"\g<0> ", plain)


def _lines(card: Card) -> Iterator[str]:
    yield f"ELT register: hex ID {card.hex_id}, {card.status}"
    if card.match is not Match.EXACT:
        yield f"Found by: {reason_of(card)}"
    for caution in cautions_of(card):
        yield f"Warning: {caution.title}. {caution.message}"
    yield from _calls(card)
    yield from (f"{note.title}: {note.text}" for note in notes_of(card))
    beacon, aircraft = card.beacon, by_name(card.look_for)
    homing = {True: "yes", False: "no", None: "not known"}[beacon["homing_121_5"]]
    facts = {
        "Aircraft": _joined(aircraft, "mark", "manufacturer", "model"),
        "Colour": aircraft.get("colour"),
        "Max persons": aircraft.get("max_persons"),
        "Base": aircraft.get("home_airport"),
        "24-bit address": aircraft.get("address"),
        "Operator": _joined(aircraft, "operator_designator", "operator"),
        "Radios": " ".join(aircraft.get("communication", ())),
        "Survival equipment": aircraft.get("emergency_equipment"),
        "Beacon": _joined(beacon, "type", "manufacturer", "model"),
        "Homing 121.5 MHz": f"not in flight, afterwards {homing}"
        if card.is_distress_tracking
        else homing,
        "Beacon now at": beacon["whereabouts"],
        "Also flown in": " ".join(beacon["linked_marks"]),
        "Other beacons": " ".join(other["hex_id"] for other in card.other_beacons),
        "Owner": _joined(card.owner, "name", "address", "postal_code", "city", "country"),
    }
    yield from (f"{label}: {value}" for label, value in facts.items() if value not in (None, ""))
    for change in card.outstanding_changes:
        if buyer := _joined(change, "buyer_name", "buyer_phone"):
            yield f"Buyer named, unverified: {buyer}"
    for submission in card.submissions_beside:
        mark = submission.aircraft["mark"] if submission.aircraft else "no aircraft"
        yield f"Unverified {submission.reference}: {submission.owner['name']}, {mark}"
        yield from _calls(submission, "Unverified contact")


def _calls(record: Card | Unverified, label: str = "Ring") -> Iterator[str]:
    for number, call in enumerate(calls_of(record), 1):
        tags = ("reported dead" * call.dead, "usually aboard" * call.usually_aboard)
        about = ", ".join(filter(None, (*tags, call.role, call.source)))
        phones = " or ".join(with_note(telephone(phone), note) for phone, note in call.numbers)
        yield f"{label} {number}: {phones} {call.name}" + (f" ({about})" if about else "")
        if call.address:
            yield f"Address: {call.address}"


def _joined(section: Section, *names: str) -> str:
    return " ".join(filter(None, map(section.get, names)))
