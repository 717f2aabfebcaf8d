"""The other ELTs that one form can speak for: an aircraft sold whole, or new contacts for many."""

from typing import Any

from django import forms
from django.utils.translation import gettext as _

from beacons.filing import Kind
from beacons.marks import mark_key, normalise_mark
from registry.owners.form.draft_progress import Filling
from registry.owners.form.pages import MARK
from registry.owners.holdings import fleet, on_same_aircraft, purchases
from registry.records.answers.numbers import slots_in
from registry.records.answers.reading import Answers
from registry.records.assessment.people import others_changed
from registry.records.models import Registration
from registry.shared_pages.answer_fields import CONTACTS

ALSO, SCOPE = "also", "scope"


def other_elts_field(record: Registration, *, ticked: bool) -> forms.Field | None:
    others = {
        each.hex_id: f"{each.hex_id} – {each.get_type_display()}"
        for each in on_same_aircraft(record)
    }
    return _also_field(str(record.aircraft), others, ticked=ticked)


def _bought_with_it(filling: Filling) -> forms.Field | None:
    mark = filling.typed.get(MARK, "")
    bought = purchases(filling.draft.user).filter(mark_key=mark_key(mark)).exclude(mark_key="")
    others = bought.exclude(pk__in=bought.for_hex(filling.draft.hex_id))
    labels = {each.hex_id: each.hex_id for each in others}
    return _also_field(normalise_mark(mark), labels, ticked=True)


def _also_field(mark: str, others: dict[str, str], *, ticked: bool) -> forms.Field | None:
    if not others:
        return None
    return forms.MultipleChoiceField(
        label=_("The same goes for these other ELTs of %(mark)s") % {"mark": mark},
        choices=others,
        initial=list(others) if ticked else [],
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )


def companion_fields(filling: Filling) -> dict[str, forms.Field]:
    draft, record = filling.draft, filling.draft.registration
    if draft.correcting:
        return {}
    if record is None:
        field = _bought_with_it(filling) if draft.is_claim else None
        return {ALSO: field} if field else {}
    if draft.kind != Kind.INFORMATION_CHANGE:
        goes_whole = draft.is_sale or filling.typed.get("reason") == "sold_abroad"
        field = other_elts_field(record, ticked=goes_whole)
        return {ALSO: field} if field else {}
    offered = _offered_scopes(filling)
    field = forms.ChoiceField(
        label=_("Which ELTs get these contacts?"),
        choices=[
            ("one", _("Only this ELT")),
            *((key, label) for key, (label, _elts) in offered.items()),
        ],
        initial="one",
        required=False,
        widget=forms.RadioSelect,
    )
    return {SCOPE: field} if offered else {}


def _offered_scopes(filling: Filling) -> dict[str, tuple[str, list[Registration]]]:
    if filling.draft.correcting or filling.draft.kind != Kind.INFORMATION_CHANGE:
        return {}
    labels = {
        "aircraft": _("All %(count)s ELTs of this aircraft"),
        "alike": _("All %(count)s ELTs that now have the same contacts as this one"),
        "owner": _("All %(count)s ELTs of this owner"),
        "fleet": _("All your %(count)s ELTs"),
    }
    scopes = _scopes(filling)
    if "owner" in scopes:
        labels["fleet"] = _("All %(count)s ELTs in this account, other owners’ too")
    offered: dict[str, tuple[str, list[Registration]]] = {}
    for scope, others in scopes.items():
        if others and all(others != same for _label, same in offered.values()):
            offered[scope] = labels[scope] % {"count": len(others) + 1}, others
    return offered


def _scopes(filling: Filling) -> dict[str, list[Registration]]:
    record = filling.draft.registration
    if record is None or CONTACTS not in filling.answers:
        return {}
    others = list(fleet(filling.draft.user).exclude(pk=record.pk).order_by("pk"))
    owners = [each for each in others if each.owner_id == record.owner_id]
    return {
        "aircraft": [each for each in others if each.aircraft and each.aircraft == record.aircraft],
        **({"owner": owners} if owners != others else {}),
        "fleet": others,
        "alike": [each for each in others if each.contacts == record.contacts],
    }


def reach(filling: Filling) -> dict[str, Any]:
    """For the check page: every other ELT that the form will change, or can be told to."""
    user, proposal = filling.draft.user, filling.assessment.proposal
    offered = _offered_scopes(filling)
    return {
        "others": others_changed(proposal, user.organisation_id).select_related("aircraft"),
        "scopes": [(label, others) for label, others in offered.values()],
        "numbers_left": sorted(_numbers_left(filling)),
    }


def _numbers_left(filling: Filling) -> set[str]:
    """Those that the form takes out of one place, while the account has them in another."""
    record, after = filling.draft.registration, filling.assessment.proposal.details
    if record is None or filling.draft.kind != Kind.INFORMATION_CHANGE:
        return set()
    kept = {(slot.section, slot.number) for slot in slots_in(after)}
    gone = {s.number for s in slots_in(record.details()) if (s.section, s.number) not in kept}
    elsewhere = {number for _section, number in kept}
    for other in fleet(filling.draft.user).exclude(pk=record.pk) if gone else ():
        shared = {
            "owner": other.owner == record.owner,
            "aircraft": other.aircraft == record.aircraft,
        }
        elsewhere |= {s.number for s in slots_in(other.details()) if not shared.get(s.section)}
    return gone & elsewhere


def companion_answers(filling: Filling, chosen: dict[str, Any]) -> list[Answers]:
    return [filling.answers | {"beacon": {"hex_id": hex_id}} for hex_id in chosen.get(ALSO, [])]


def sharing_contacts(filling: Filling, chosen: dict[str, Any]) -> list[str]:
    """The hex IDs of the other ELTs that are to get this form's contacts."""
    scope = chosen.get(SCOPE)
    return [each.hex_id for each in _scopes(filling).get(scope, [])] if scope else []
