"""The desk's cards, worded in advance, as the lines that `standby.js` searches."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from django.utils.translation import gettext as _

from beacons import DecodeError, decode
from beacons.marks import address_from_mark, mark_key
from registry.records.answers.sections import by_name
from registry.records.answers.values import fold
from registry.records.lookup import Call, Card, Unverified, calls_of, cautions_of, notes_of
from registry.records.lookup.card_queries import read_cards
from registry.records.lookup.cards import Clue, Hit
from registry.records.models import FormerId, Registration, Submission
from registry.records.models.findable import short_id_of
from registry.rescue.shown_cards import OWNER_ROWS, rows_of
from registry.site.formats import telephone

IDS_AT_ONCE = 200
AIRCRAFT_ROWS = (
    "manufacturer", "model", "colour", "max_persons", "home_airport", "address", "operator",
    "communication", "emergency_equipment",
)  # fmt: skip
BEACON_ROWS = ("type", "manufacturer", "model", "homing_121_5", "whereabouts", "linked_marks")
# How many of an ID's last bits a location protocol gives to the position (C/S T.001, A3).
POSITION_BITS = (27, 21, 19)

_spaced = lru_cache(maxsize=4096)(telephone)


def all_ids() -> list[str]:
    entered = Registration.objects.values_list("short_id", flat=True)
    return sorted(entered.union(Submission.objects.open().values_list("short_id", flat=True)))


def lines_of(short_ids: list[str]) -> str:
    """For each card: its keys, its former IDs, and its JSON, which is parsed only when shown."""
    corrected = FormerId.objects.filter(registration__short_id__in=short_ids)
    former: dict[int | None, list[str]] = defaultdict(list)
    for registration, short_id in corrected.values_list("registration", "short_id"):
        former[registration].append(f"{short_id}/{_position_bits(short_id)}")
    return "".join(
        f"{_keys(card)}\t{' '.join(former[card.registration_id])}\t"
        f"{json.dumps(_shown(card), separators=(',', ':'))}\n"
        for card in read_cards([Hit(short_id, Clue.HEX_ID) for short_id in short_ids])
    )


def _keys(card: Card) -> str:
    """Its ID, then that ID's position bits, its marks and addresses, and its words."""
    records: list[Card | Unverified] = [card, *card.submissions_beside]
    aircraft = {key for record in records for key in _aircraft_keys(record)}
    words = [card.hex_id]
    for record in records:
        words += [record.owner["name"], record.owner["address"], record.owner["city"]]
        words += [by_name(record.aircraft).get(name, "") for name in ("mark", "operator")]
        words += [contact["name"] for contact in record.contacts]
        words += [re.sub(r"\D", "", phone) for call in calls_of(record) for phone in call.phones]
    aircraft |= {mark_key(by_name(card.look_for).get("mark", "")), *_coded_keys(card.hex_id)}
    keys = " ".join(sorted(filter(None, aircraft)))
    return f"{card.short_id}\t{_position_bits(card.short_id)}\t {keys} \t {fold(' '.join(words))} "


def _aircraft_keys(record: Card | Unverified) -> Iterator[str]:
    aircraft = by_name(record.aircraft)
    yield aircraft.get("address") or address_from_mark(aircraft.get("mark", "")) or ""
    yield from map(mark_key, (aircraft.get("mark", ""), *record.beacon["linked_marks"]))


def _coded_keys(hex_id: str) -> list[str]:
    try:
        coded = decode(hex_id)
    except DecodeError:
        return []
    mark = (coded.registration_mark or "").partition("/")[0]
    return [coded.aircraft_address or "", mark_key(mark)]


def _position_bits(short_id: str) -> int:
    """An alert can carry a position where the registered ID has the default."""
    for count in POSITION_BITS if re.fullmatch(r"[0-7][0-9A-F]{14}", short_id) else ():
        if short_id_of(f"{int(short_id, 16) ^ 1 << count - 1:015X}") == short_id:
            return count
    return 0


def _shown(card: Card) -> dict[str, Any]:
    calls, aircraft = calls_of(card), by_name(card.look_for)
    status = _("Unverified") if card.is_pending else Registration.Status(card.status).label
    lists = [(_("Ring"), calls)]
    for each in card.submissions_beside:
        names = (each.reference, each.owner["name"], by_name(each.aircraft).get("mark"))
        lists.append((f"{_('Unverified')}: {', '.join(filter(None, names))}", calls_of(each)))
    buyers = [f"{c['buyer_name']} {_spaced(c['buyer_phone'])}" for c in card.outstanding_changes]
    notes = [(note.title, note.text) for note in notes_of(card)]
    notes += [(_("Buyer named, unverified"), buyer) for buyer in buyers if buyer.strip()]
    others = [(each["hex_id"], each["type"]) for each in card.other_beacons]
    facts = [
        (_("Aircraft"), rows_of("aircraft", card.look_for, AIRCRAFT_ROWS)),
        (_("Beacon"), rows_of("beacon", card.beacon, BEACON_ROWS)),
        (_("Owner"), rows_of("owner", card.owner, OWNER_ROWS)),
        (_("Other beacons on this aircraft"), others),
    ]
    return {
        "id": card.hex_id,
        "rank": 2 if card.ended_at else int(card.is_pending),
        "title": " · ".join(filter(None, (aircraft.get("mark"), card.owner["name"], str(status)))),
        "cautions": [(each.title, each.message) for each in cautions_of(card, calls)],
        "calls": [(title, [_call(call) for call in each]) for title, each in lists if each],
        "notes": notes,
        "facts": [part for part in facts if part[1]],
    }


def _call(call: Call) -> tuple[str, list[tuple[str, str]], str]:
    about = [_("Reported dead")] * call.dead + [_("Usually aboard")] * call.usually_aboard
    about += filter(None, (call.role, call.source, call.address))
    return call.name, [(_spaced(phone), note) for phone, note in call.numbers], " · ".join(about)
