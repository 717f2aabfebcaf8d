"""Why a card is shown, in words."""

from datetime import UTC

from django.utils.translation import gettext as _

from beacons.marks import mark_key
from registry.records.answers.items import ITEMS, Shape
from registry.records.lookup.cards import Card, Clue, Evidence, KnownAircraft
from registry.records.lookup.same_aircraft import coded_for_another
from registry.site.formats import day, telephone


def reason_of(found: Card | KnownAircraft) -> str:
    if found.evidence:
        reasons = list(map(_worded, found.evidence))
        if isinstance(found, Card) and found.clue is Clue.FORMER_MARK:
            former = found.evidence[0].words
            if mark_key(coded_for_another(found)) == mark_key(former):
                reasons.append(_("Its ID is coded for %(asked)s") % {"asked": former})
        return "; ".join(reasons)
    is_linked = isinstance(found, Card) and any(
        mark_key(mark) == mark_key(found.asked) for mark in found.beacon["linked_marks"]
    )
    if found.clue is Clue.MARK and is_linked:
        return _("Also carried in %(asked)s") % {"asked": found.asked}
    wording = {
        Clue.HEX_ID: _("Its hex ID"),
        Clue.MARK: _("Mark %(asked)s"),
        Clue.ADDRESS: _("24-bit address %(asked)s"),
        Clue.OPERATOR: _("Operator %(asked)s"),
        Clue.CALL_SIGN: _("Operator of flight %(asked)s"),
        Clue.CODED_MARK: _("Its ID is coded for %(asked)s"),
        Clue.SIMILAR_MARK: _("Mark similar to %(asked)s"),
        Clue.PART_OF_MARK: _("Mark that fits “%(asked)s”"),
        Clue.FORMER_ID: _("Its ID was %(asked)s until staff corrected it"),
        Clue.ONE_WRONG: _("One character differs"),
        Clue.SWAPPED: _("Two neighbours are swapped"),
        Clue.DROPPED: _("One character was left out"),
        Clue.ADDED: _("One character too many"),
        Clue.TWO_WRONG: _("Two characters differ"),
    }
    return wording.get(found.clue, "") % {"asked": found.asked}


def _worded(evidence: Evidence) -> str:
    item = ITEMS.get(evidence.path)
    words = evidence.words
    if item and item.shape is Shape.PHONE:
        words = telephone(words)
    elif item and item.options:
        words = str(item.options.get(words, words))
    values = {"label": _label(evidence), "words": words}
    if evidence.until:
        values["date"] = day(evidence.until.astimezone(UTC).date())
        return _("%(label)s “%(words)s”, until %(date)s") % values
    if evidence.unverified:
        return _("%(label)s “%(words)s”, in an unverified submission") % values
    return _("%(label)s “%(words)s”") % values


def _label(evidence: Evidence) -> str:
    path, item = evidence.path, ITEMS.get(evidence.path)
    if item is None:
        return _("From the import")
    if item.shape is Shape.PHONE:
        return _("Former number") if evidence.until else _("Telephone")
    if evidence.until:
        former = {
            "aircraft.mark": _("Former mark"),
            "owner.name": _("Former owner"),
            "aircraft.operator": _("Former operator"),
        }
        return former.get(path, _("Former contact"))
    short = {"owner.name": _("Owner"), "contacts.name": _("Contact"), "beacon.hex_id": _("Hex ID")}
    return short.get(path, str(item.label))
