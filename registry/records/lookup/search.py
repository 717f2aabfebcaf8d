"""The one box: works out what was typed, and never ends without something to go on."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field

from accounts.models import User
from beacons import Decoded, DecodeError, decode
from beacons.codec import MAX_INPUT_LENGTH, BeaconKind, clean_hex
from beacons.marks import mark_from_address
from beacons.sit185 import AlertError, looks_like_alert, read_alerts
from beacons.text import Text
from registry.records.access_log import log_access
from registry.records.answers.values import clean_line
from registry.records.lookup import near_ids, terms
from registry.records.lookup.card_queries import read_cards
from registry.records.lookup.cards import Card, Clue, Hit, KnownAircraft, Match
from registry.records.models import AccessLog
from registry.state import current_state

MAX_QUERY_LENGTH = MAX_INPUT_LENGTH
MAX_MATCHES = 20
MAX_NEAR_MATCHES = 8

_ID_AMONG_WORDS = re.compile(r"\b(?:[0-9A-F]{23}|[0-9A-F]{15})\b", re.IGNORECASE)


@dataclass(slots=True)
class Result:
    query: str
    typed_id: str = ""  # the hex ID searched for, whether or not it could be decoded
    decoded: Decoded | None = None
    problem: Text | None = None  # why what looks like an ID could not be decoded
    cards: list[Card] = field(default_factory=list)  # best first
    more: bool = False  # more matched than are listed
    aircraft: list[KnownAircraft] = field(default_factory=list)  # those that fit and have no card

    @property
    def exact(self) -> Card | None:
        return self.cards[0] if self.cards and self.cards[0].match is Match.EXACT else None

    @property
    def is_distress_tracking(self) -> bool:
        """A second-generation ID does not say so, but its record does."""
        coded = self.decoded is not None and self.decoded.beacon_type is BeaconKind.ELT_DT
        return coded or (self.exact is not None and self.exact.is_distress_tracking)

    @property
    def is_foreign(self) -> bool:
        return self.decoded is not None and not current_state().is_own_code(self.decoded)


def look_up(
    text: str,
    *,
    by: User,
    channel: str,
    address: str = "",
    operator: str = "",
    incident_id: int | None = None,
) -> Result:
    """Search, and log it.

    `address` and `operator` are what an alert says beside the ID. No card warns of the incident
    for which it is shown.
    """
    result = _read(clean_line(text[:MAX_QUERY_LENGTH]))
    decoded = result.decoded
    if decoded:
        result.cards = read_cards([Hit(decoded.short_id, Clue.HEX_ID)])
        for card in result.cards:
            card.differing = near_ids.differing(decoded.hex_id, card.hex_id)
    exact = result.exact
    # A submission or a recoded beacon must not hide the entered record of the aircraft named.
    if exact is None or exact.is_pending or exact.differing:
        _widen(result, address, operator)
    for card in result.cards:
        card.incidents = [each for each in card.incidents if each.id != incident_id]
    shown = [card.hex_id for card in result.cards]
    log_access(by, AccessLog.Action.LOOKUP, channel, query=result.query, hex_ids=shown)
    return result


def _read(query: str) -> Result:
    ids = list(dict.fromkeys(_ID_AMONG_WORDS.findall(query.upper())))
    if len(ids) < 2 or looks_like_alert(query) or _is_sound_message(query):
        return _read_one(query)
    result = _read_one(ids[0])
    result.problem = Text(
        "Only the first ID was looked up. Look up the others one at a time: %(others)s.",
        others=", ".join(ids[1:]),
    )
    return result


def _is_sound_message(query: str) -> bool:
    """Two IDs are as long as a message, and now and then pass for one with correctable errors."""
    try:
        return not decode(query).corrected_bits
    except DecodeError:
        return False


def _read_one(query: str) -> Result:
    try:
        decoded = decode(query)
    except DecodeError as error:
        typed = clean_hex(query)
        if near_ids.could_be_mistyped_id(typed):
            return Result(query, typed, problem=error.message)
        if (inner := _id_within(query)) and inner != query:
            return _read_one(inner)
        is_message = len(typed) > 24 and re.fullmatch(r"[0-9A-F]+", typed)
        return Result(query, problem=error.message if is_message else None)
    return Result(query, decoded.hex_id, decoded)


def _id_within(query: str) -> str:
    if looks_like_alert(query):
        with suppress(AlertError):
            return next(alert.hex_id for alert in read_alerts(query) if alert.hex_id)
    match = _ID_AMONG_WORDS.search(query)
    return match[0] if match else ""


def _widen(result: Result, address: str, operator: str) -> None:
    """The aircraft that an ID names outranks a similar ID, which outranks a fleet or a text."""
    decoded, listed = result.decoded, {card.short_id for card in result.cards}
    mark = ""
    if decoded:
        address = decoded.aircraft_address or address
        operator = decoded.operator_designator or operator
        mark = decoded.registration_mark or mark_from_address(address) or ""
    named = _gather([terms.aircraft_hits(mark, address)], skip=listed)
    listed |= {hit.short_id for hit in named}

    # As typed, and with its position bits put back: a slip can make an ID seem to have some.
    spellings = dict.fromkeys((clean_hex(result.query), result.typed_id))
    readings = [each for each in spellings if near_ids.could_be_mistyped_id(each)]
    similar = (
        near_ids.near_hits(readings, MAX_NEAR_MATCHES) if readings and not result.cards else []
    )
    nearest = [hit for hit in similar if hit.short_id not in listed]

    rest = [] if listed else _gather([terms.operator_hits(operator)], skip=set())
    # Fifteen digits can be a telephone number with its 00, as well as an ID.
    if not (listed or nearest) and (decoded is None or result.query.startswith("00")):
        rest += _gather(terms.typed_hits(result.query, MAX_MATCHES), skip=set())
        if rest:  # so it was no ID after all
            result.typed_id, result.decoded, result.problem = "", None, None

    result.more = max(len(named), len(rest)) > MAX_MATCHES or len(nearest) > MAX_NEAR_MATCHES
    cards = read_cards(named[:MAX_MATCHES] + nearest[:MAX_NEAR_MATCHES] + rest[:MAX_MATCHES])
    for card in cards:
        if any(hit.short_id == card.short_id for hit in similar):
            card.differing = min(
                (near_ids.differing(each, card.hex_id) for each in readings), key=len
            )
    result.cards += cards


def _gather(searches: Iterable[list[Hit]], skip: set[str]) -> list[Hit]:
    """Each record once, stopping as soon as it is known that more match than can be listed."""
    found: dict[int | str, Hit] = {}
    seen = set()
    for hits in searches:
        for hit in hits:
            if hit.short_id not in skip and (hit.registration_id or hit.short_id not in seen):
                found.setdefault(hit.registration_id or hit.short_id, hit)
                seen.add(hit.short_id)
        if len(found) > MAX_MATCHES:
            break
    return list(found.values())
