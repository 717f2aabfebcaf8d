"""The one box: works out what was typed, and never ends without something to go on."""

from dataclasses import dataclass, field

from accounts.models import User
from beacons import Decoded
from beacons.codec import MAX_INPUT_LENGTH, BeaconKind
from beacons.marks import address_from_mark, mark_from_address, normalise_mark
from beacons.text import Text
from registry.records.access_log import log_access
from registry.records.answers.search_keys import coded_aircraft, decoded_or_none
from registry.records.answers.values import clean_line
from registry.records.lookup import known_aircraft, near_ids, terms
from registry.records.lookup.calls import adds_numbers
from registry.records.lookup.card_queries import read_cards
from registry.records.lookup.cards import Card, Clue, Hit, KnownAircraft, Match, Relation
from registry.records.lookup.typed_ids import TypedId, read_id
from registry.records.lookup.typed_search import Found, search_text
from registry.records.models import AccessLog, FormerId
from registry.state import current_state

MAX_QUERY_LENGTH = MAX_INPUT_LENGTH
MAX_MATCHES = 20
MAX_NEAR_MATCHES = 8


@dataclass(slots=True)
class Result:
    query: str
    typed_id: str = ""  # the hex ID searched for, whether or not it could be decoded
    decoded: Decoded | None = None
    problem: Text | None = None  # why an ID could not be decoded, or what was left out
    cards: list[Card] = field(default_factory=list)  # best first
    more: bool = False  # more matched than are listed
    aircraft: list[KnownAircraft] = field(default_factory=list)  # those that fit and have no card
    unknown_mark: str = ""  # the mark searched for, if no record has it

    @property
    def exact(self) -> Card | None:
        return self.cards[0] if self.cards and self.cards[0].match is Match.EXACT else None

    @property
    def lead(self) -> Card | None:
        """The card to show in full. Whatever only may be what was asked for is merely listed."""
        first = self.cards[0] if self.cards else None
        if first is None or first.clue is Clue.HEX_ID:
            return first
        if first.clue in (Clue.MARK, Clue.ADDRESS):
            named = {card.asked for card in self.cards if card.clue is first.clue}
            return first if len(named) == 1 and not self.unknown_mark else None
        is_alone = len(self.cards) == 1 and not (self.aircraft or self.unknown_mark)
        is_whole = all(each.whole and not each.unverified for each in first.evidence)
        return first if first.clue is Clue.TEXT and is_alone and is_whole else None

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
    query = clean_line(text[:MAX_QUERY_LENGTH])
    typed = read_id(query)
    result = Result(query, typed.hex_id, typed.decoded, typed.problem)
    if typed.decoded:
        _add_exact(result, typed.decoded, address)
    exact = result.exact
    # A submission or a recoded beacon must not hide the entered record of the aircraft named.
    if exact is None or exact.is_pending or exact.differing or exact.alerted_aircraft:
        _widen(result, typed, address, operator)
    if exact and exact.companions:
        _add_companions(result, exact)
    shown = []
    for card in result.cards:
        card.incidents = [each for each in card.incidents if each.id != incident_id]
        shown += [card.hex_id, *(each.hex_id for each in card.companions if each.hex_id)]
    shown += [known.aircraft["mark"] for known in result.aircraft]
    log_access(by, AccessLog.Action.LOOKUP, channel, query=query, hex_ids=shown)
    return result


def _add_exact(result: Result, decoded: Decoded, address: str) -> None:
    result.cards = read_cards([Hit(decoded.short_id, Clue.HEX_ID)])
    for card in result.cards:
        if card.hex_id != decoded.hex_id:  # the register may have it with position bits
            stored = decoded_or_none(card.hex_id)
            card.differing = near_ids.differing(decoded.hex_id, (stored or card).hex_id)
        aircraft = card.look_for
        if address and address != decoded.aircraft_address and aircraft:
            own = aircraft["address"] or address_from_mark(aircraft["mark"]) or address
            card.alerted_aircraft = "" if own == address else mark_from_address(address) or address


def _add_companions(result: Result, exact: Card) -> None:
    """The records that its cautions speak of, for whoever wants more than their numbers."""
    listed = {card.short_id for card in result.cards}
    result.cards += read_cards(
        [
            Hit(each.hex_id[:15], Clue.MARK, asked=each.mark)
            for each in exact.companions
            if each.hex_id
            and each.hex_id[:15] not in listed
            and each.relation is not Relation.NAMED
            and adds_numbers(each, exact)
        ]
    )


def _widen(result: Result, typed: TypedId, address: str, operator: str) -> None:
    """The aircraft that an ID names outranks a similar ID, which outranks a fleet or a text."""
    found, decoded, mark = Found(result.cards), typed.decoded, ""
    if decoded:
        operator = decoded.operator_designator or operator
        mark, coded_address = coded_aircraft(decoded)
        address = coded_address or address
        mark = normalise_mark(mark or mark_from_address(address) or "")
    is_registered = bool(found.cards)
    own = {card.short_id for card in found.cards}
    # The formula has exceptions, and an ELT may be coded by it all the same: both are shown.
    marks = list(dict.fromkeys([*known_aircraft.marks_with(address), mark]))
    named = [terms.aircraft_hits(each, address) for each in marks]
    found.gather([[hit for hits in named for hit in hits if hit.short_id not in own]], MAX_MATCHES)
    if not is_registered:
        for each in marks:
            found.add_named_aircraft(each, address)
        _add_similar(found, typed)
    if not found.cards:
        found.gather([terms.operator_hits(operator)], MAX_MATCHES)
    # Fifteen digits can be a serial or a telephone number as well as an ID.
    if not (found.cards or found.aircraft) and (decoded is None or typed.characters.isdigit()):
        found = search_text(result.query, MAX_MATCHES)
        if found.cards or found.aircraft:  # so it was no ID after all
            result.typed_id, result.decoded, result.problem = "", None, found.left_out
    result.cards, result.aircraft, result.more = found.cards, found.aircraft, found.more
    result.unknown_mark = "" if result.typed_id else found.unknown_mark


def _add_similar(found: Found, typed: TypedId) -> None:
    # As typed, and with its position bits put back: a slip can make an ID seem to have some.
    spellings = dict.fromkeys((typed.characters, typed.hex_id))
    readings = [each for each in spellings if near_ids.could_be_mistyped_id(each)]
    if not readings:
        return
    corrected = FormerId.objects.filter(short_id=typed.hex_id[:15]).order_by("-pk")
    hits = [
        Hit(short_id, Clue.FORMER_ID, pk, asked=typed.hex_id)
        for short_id, pk in corrected.values_list("registration__short_id", "registration")
    ]
    former = {hit.registration_id for hit in hits}
    hits += near_ids.near_hits(readings, MAX_NEAR_MATCHES)
    listed = {card.short_id for card in found.cards}
    unlisted = [hit for hit in hits if hit.short_id not in listed]
    found.gather([unlisted], len(found.cards) + MAX_NEAR_MATCHES)
    similar = {hit.short_id for hit in hits}
    for card in found.cards:
        card.had_id_asked = card.registration_id in former
        if card.short_id in similar:
            places = (near_ids.differing(each, card.hex_id) for each in readings)
            card.differing = min(places, key=len)
