"""The warnings that a card leads with, the gravest first."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime

from django.utils import timezone
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from beacons.filing import BeaconType, Reason
from beacons.findings import Finding, Level
from beacons.marks import mark_key
from beacons.profile import TWO_YEARS
from registry.language import say
from registry.records.answers.choices import REASONS
from registry.records.answers.misread_numbers import suspicion_of
from registry.records.lookup.calls import Call, adds_numbers, calls_of
from registry.records.lookup.cards import Card, Clue, KnownAircraft, Match, Relation
from registry.records.lookup.same_aircraft import coded_for_another
from registry.records.models import Discrepancy, OutstandingChange, Registration
from registry.site.formats import day, moment, telephone
from registry.state import current_state

Status = Registration.Status
QUOTED = 240  # characters of a report; a longer one is given in full among the notes
# An import's own findings. The State's rules judge a form, and say little of whom to ring.
_OF_READING = {
    *("invalid", "doubtful", "spreadsheet_damage", "extra_cells", "struck_cell", "line_below"),
    *("aircraft_differs", "mark_missing", "same_id_twice", "perhaps_ended"),
}


@dataclass(frozen=True, slots=True)
class Caution:
    code: str  # stable: clients branch on it
    title: str
    message: str
    incident: int | None = None  # the one that it is about


def cautions_of(card: Card | KnownAircraft, calls: list[Call] | None = None) -> list[Caution]:
    """`calls` saves working them out again."""
    calls = calls_of(card) if calls is None else calls
    if isinstance(card, KnownAircraft):
        return [*_of_clue(card.clue), *_of_known_aircraft(card), *_of_no_number(calls)]
    return [
        *_of_match(card),
        *_of_incidents(card),
        *_of_aircraft(card),
        *_of_ending(card),
        *_of_claims(card),
        *_of_listing(card),
        *_of_other_people(card, calls),
        *_of_reports(card, calls),
        *_of_import(card),
        *_of_misreading(calls),
        *(() if card.erased else _of_no_number(calls)),
        *_of_upkeep(card),
    ]


def _day(at: datetime | None) -> str:
    return day(at.astimezone(UTC).date()) if at else ""


def _of_clue(clue: Clue) -> Iterator[Caution]:
    if clue is Clue.SIMILAR_MARK:
        message = _("This is another aircraft, unless the mark was misread.")
        yield Caution("similar_mark", _("Similar mark only"), message)
    elif clue is Clue.SIMILAR_NAME:
        message = _("This is somebody else, unless the name was misspelt.")
        yield Caution("similar_name", _("Similar name only"), message)
    elif clue is Clue.FORMER_MARK:
        message = _("The record no longer has the mark that you asked for.")
        yield Caution("former_mark", _("Former mark"), message)
    elif clue is Clue.FORMER_TEXT:
        message = _("The record no longer has the name or number that you asked for.")
        yield Caution("former_details", _("Former details"), message)
    elif clue is Clue.CALL_SIGN:
        message = _("A call sign names the operator, not the aircraft. Ask which one flies it.")
        yield Caution("call_sign", _("Operator only"), message)


def _of_known_aircraft(known: KnownAircraft) -> Iterator[Caution]:
    message = _("The register has no live ELT for this aircraft.")
    yield Caution("no_beacon", _("No 406 MHz beacon"), message)
    if known.has_left:
        message = _("It has left the aircraft register, and may have another holder.")
        yield Caution("aircraft_left", _("Aircraft has left"), message)


def _of_match(card: Card) -> Iterator[Caution]:
    yield from _of_clue(card.clue)
    if card.had_id_asked:
        message = _("Staff changed this record’s ID from the one asked for. Either may be right.")
        yield Caution("id_corrected", _("ID corrected"), message)
    elif card.match is Match.NEAR and card.clue is not Clue.SIMILAR_MARK:
        message = _("This is another beacon's record, unless one of the two IDs has a mistake.")
        yield Caution("near_match", _("Similar ID only"), message)
    elif card.match is Match.EXACT and card.differing:
        message = _(
            "The first 15 characters match, but not the rest. "
            "The beacon may have been recoded for another aircraft."
        )
        yield Caution("id_differs", _("ID differs"), message)


def _of_incidents(card: Card) -> Iterator[Caution]:
    for each in card.incidents:
        if each.on_this_beacon:
            message = _("An incident on this beacon has been open since %(time)s.")
        elif each.hex_id:
            message = _("Its aircraft’s beacon %(hex_id)s has had an incident open since %(time)s.")
        else:
            message = _("An incident on this aircraft has been open since %(time)s.")
        values = {"hex_id": each.hex_id, "time": moment(each.opened_at, "UTC")}
        yield Caution("open_incident", _("Open incident"), message % values, each.id)


def _of_aircraft(card: Card) -> Iterator[Caution]:
    mark = card.aircraft["mark"] if card.aircraft else ""
    if mark and (coded := coded_for_another(card)):
        message = _("The ID names %(coded)s, but the record has %(mark)s. It may be in either.")
        values = {"coded": coded, "mark": mark}
        title = _("Miscoded") if card.miscoded else _("Coded for another aircraft")
        yield Caution("coded_for_another", title, message % values)
    elif card.miscoded:
        message = _("Its ID is known to be wrong, so an alert may misstate its country or kind.")
        yield Caution("miscoded", _("Miscoded"), message)
    if card.alerted_aircraft:
        message = _("The alert names %(coded)s, but the record has %(mark)s. It may be in either.")
        values = {"coded": card.alerted_aircraft, "mark": mark}
        yield Caution("alert_differs", _("The alert names another aircraft"), message % values)
    filed = (each.aircraft["mark"] for each in card.submissions_beside if each.aircraft)
    if moved := [each for each in dict.fromkeys(filed) if mark_key(each) != card.mark_key]:
        message = _("An unverified submission puts this beacon in %(mark)s.")
        yield Caution("moved", _("Perhaps moved"), message % {"mark": ", ".join(moved)})
    for each in card.related(Relation.ENTERED):
        message = _("The register still has it with %(owner)s (%(mark)s).")
        values = {"owner": each.owner["name"], "mark": each.mark or _("No aircraft")}
        yield Caution("entered_elsewhere", _("Entered with other details"), message % values)


def _of_other_people(card: Card, calls: list[Call]) -> Iterator[Caution]:
    for each in card.related(Relation.RIVAL):
        message = _(
            "%(owner)s also has a live beacon on %(mark)s. It may have been sold: ring both."
        )
        values = {"owner": each.owner["name"], "mark": each.mark}
        yield Caution("two_holders", _("Two holders"), message % values)
    if any(adds_numbers(each, card) for each in card.related(Relation.HOLDER)):
        message = _("This aircraft is entered with other contacts. Ring this one first:")
        first = f"{telephone(calls[0].phones[0])} {calls[0].name}"
        yield Caution("other_contacts", _("Other contacts"), f"{message} {first}")
    for each in card.related(Relation.FILED):
        if adds_numbers(each, card):
            message = _("An unverified submission gives %(owner)s as the holder of %(mark)s.")
            values = {"owner": each.owner["name"], "mark": each.mark}
            yield Caution("newer_filing", _("Newer submission"), message % values)


def _of_reports(card: Card, calls: list[Call]) -> Iterator[Caution]:
    for report in card.reports:
        if report.text:
            who = ", ".join(filter(None, (report.centre, _day(report.opened_at))))
            quoted = Truncator(" ".join(report.text.split())).chars(QUOTED)
            yield Caution("reported_wrong", _("Reported wrong"), f"“{quoted}” ({who})")
    dead = dict.fromkeys(phone for call in calls if call.dead for phone in call.phones)
    if dead:
        message = _("Reported by a rescue centre, and so rung last: %(phones)s.")
        phones = ", ".join(map(telephone, dead))
        yield Caution("dead_number", _("Dead number"), message % {"phones": phones})


def _concerns_the_desk(finding: Finding) -> bool:
    is_a_rule = finding.clause or finding.code == "required" or finding.level is Level.NOTE
    return finding.code in _OF_READING or not is_a_rule


def _of_import(card: Card) -> Iterator[Caution]:
    for finding in dict.fromkeys(filter(_concerns_the_desk, card.import_findings)):
        if finding.code == "same_id_twice":
            yield Caution(finding.code, _("Imported twice"), say(finding.message))
        elif finding.code == "perhaps_ended":
            yield Caution(finding.code, _("Perhaps ended"), say(finding.message))
        else:
            yield Caution("import_doubt", _("Doubt from the import"), say(finding.message))


def _of_misreading(calls: list[Call]) -> Iterator[Caution]:
    for call in calls:
        for phone in call.phones:
            if (suspicion := suspicion_of(phone, call.name)) and suspicion.is_strong:
                likely = ", ".join(map(telephone, suspicion.likely))
                message = (
                    f"{telephone(phone)}. {say(suspicion.reason)} {_('Perhaps meant:')} {likely}"
                )
                yield Caution("misread_number", _("Number perhaps misread"), message)


def _of_no_number(calls: list[Call]) -> Iterator[Caution]:
    if not calls:
        message = _("The record holds no telephone number.")
        yield Caution("no_telephone", _("Nobody to ring"), message)


def _of_ending(card: Card) -> Iterator[Caution]:
    if card.status == Status.ACTIVE or card.is_pending:
        return
    values = {"date": _day(card.ended_at), "hex_id": card.replaced_by}
    if card.reason == Reason.STOLEN:
        message = _("The beacon may no longer be with this aircraft or owner.")
        yield Caution("stolen", _("Stolen"), message)
    if card.status == Status.REPLACED:
        message = _("On %(date)s, by %(hex_id)s. These are its last known details.")
        yield Caution("replaced", _("Replaced"), message % values)
    else:
        values["reason"] = str(REASONS.get(card.reason, REASONS[Reason.OTHER]))
        message = _("On %(date)s (%(reason)s). These are its last known details.")
        yield Caution("deregistered", _("De-registered"), message % values)
    if card.erased:
        message = _("The retention period has ended, so no contacts remain.")
        yield Caution("erased", _("Personal data erased"), message)


def _of_claims(card: Card) -> Iterator[Caution]:
    if card.is_pending:
        message = _("These details were filed, but staff have not yet checked them.")
        yield Caution("unverified", _("Unverified"), message)
    elif card.unverified:
        message = _("A submission for this beacon awaits staff. Its details are shown separately.")
        yield Caution("unverified", _("Unverified submission"), message)
    if card.reason != Reason.STOLEN and any(s.reason == Reason.STOLEN for s in card.unverified):
        message = _("An unverified submission reports this beacon stolen.")
        yield Caution("stolen", _("Stolen"), message)
    if any(submission.rival for submission in card.unverified):
        message = _("More than one party claims this beacon. Be ready to ring each of them.")
        yield Caution("rival_claim", _("Rival claim"), message)
    for change in card.outstanding_changes:
        message = _("%(change)s, dated %(date)s, has no form yet. The details may be out of date.")
        nature = OutstandingChange.Nature(change["nature"]).label
        values = {"change": nature, "date": _day(change["changed_at"])}
        yield Caution("change_outstanding", _("Change outstanding"), message % values)


def _of_listing(card: Card) -> Iterator[Caution]:
    if (listing := card.listing) is None or card.aircraft is None:
        return
    values = {"date": day(listing.dated), "mark": card.aircraft["mark"]}
    if Discrepancy.Kind.AIRCRAFT_LEFT in listing.kinds:
        message = _(
            "%(mark)s is not on the aircraft register of %(date)s. It may have been exported, "
            "scrapped or given another mark."
        )
        yield Caution("not_listed", _("Not on the aircraft register"), message % values)
    if Discrepancy.Kind.OWNER_DIFFERS in listing.kinds:
        message = _("The aircraft register of %(date)s has %(mark)s with %(owner)s.")
        message %= values | {"owner": listing.owner}
        yield Caution("listed_owner_differs", _("Different owner"), message)
    if Discrepancy.Kind.ADDRESS_DIFFERS in listing.kinds:
        message = _(
            "The aircraft register of %(date)s gives %(mark)s the address %(address)s. The beacon "
            "may be in another aircraft."
        )
        message %= values | {"address": listing.address}
        yield Caution("listed_address_differs", _("Different 24-bit address"), message)


def _of_upkeep(card: Card) -> Iterator[Caution]:
    if not (card.look_for or card.ended_at) and card.beacon["type"] != BeaconType.PERSONAL:
        message = _("No aircraft is recorded. The beacon may have been fitted since.")
        yield Caution("in_store", _("In store"), message)
    if card.beacon["rented_out"]:
        message = _("Ask the owner who has it now.")
        yield Caution("rented_out", _("Rented out"), message)
    if card.status == Status.ACTIVE and card.confirmed_at:
        age = timezone.now() - card.confirmed_at
        if age >= (stale_after := current_state().stale_after):
            message = _("The owner last confirmed these details on %(date)s.")
            values = {"date": _day(card.confirmed_at)}
            is_usual = stale_after == TWO_YEARS
            title = _("Not confirmed for two years") if is_usual else _("Not confirmed in time")
            yield Caution("unconfirmed", title, message % values)
