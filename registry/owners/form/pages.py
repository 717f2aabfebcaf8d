"""Which items stand on which page. Those that few owners need are folded away."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from django.utils.translation import gettext_lazy as _

from beacons.filing import BeaconType, Kind
from beacons.rules.miscoding import MISCODED
from registry.owners.form.whose import WHOSE
from registry.owners.models import Draft
from registry.shared_pages.answer_fields import CONTACTS, Typed
from registry.state import current_state

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

CHECK = "check"
NO_AIRCRAFT = "no_aircraft"
LICENCE = "licence"
HEX_ID, AGAIN = "beacon.hex_id", "hex_id_again"
MARK, ADDRESS = "aircraft.mark", "aircraft.address"


@dataclass(frozen=True)
class Group:
    name: str
    paths: list[str]
    summary: "StrOrPromise" = ""  # if it has one, the group is folded away under it


@dataclass(frozen=True)
class Page:
    name: str
    title: "StrOrPromise"
    groups: list[Group]

    @property
    def paths(self) -> list[str]:
        return [path for group in self.groups for path in group.paths]


def pages_of(draft: Draft, typed: Typed, *, asks_whose: bool = False) -> list[Page]:
    if draft.kind == Kind.DEREGISTRATION:
        paths = ["reason", "remarks", "changed_at"]
        pages = [Page("reason", _("Why is the ELT leaving the register?"), [Group("why", paths)])]
    elif draft.is_sale:
        pages = [_people(_("The buyer and their emergency contacts"))]
    else:
        pages = [_place() if draft.registration_id else _id(draft)]
        if asks_whose:
            title = _("Whose ELT is it?") if typed.get(NO_AIRCRAFT) else _("Whose aircraft is it?")
            pages.append(Page(WHOSE, title, [Group(WHOSE, [WHOSE])]))
        if _is_miscoded(typed):
            pages.append(Page(MISCODED, _("A miscoded ELT"), [Group("again", [AGAIN])]))
        if not draft.is_claim:
            pages.append(_elt(draft, typed))
        if not typed.get(NO_AIRCRAFT):
            pages.append(_aircraft(draft, typed))
        pages.append(_people(_("Owner and emergency contacts")))
    return [*pages, _check(draft, typed)]


def needs_licence(draft: Draft, typed: Typed) -> bool:
    is_entering = draft.kind == Kind.NEW and not typed.get(NO_AIRCRAFT)
    is_expected = is_entering or draft.kind == Kind.OWNERSHIP_CHANGE
    return current_state().needs_radio_licence and is_expected


def _is_miscoded(typed: Typed) -> bool:
    return typed.get(MISCODED) == "yes"


def _of(section: str, names: str) -> list[str]:
    return [f"{section}.{name}" for name in names.split()]


def _address() -> Group:
    return Group("address", [ADDRESS], _("Give the aircraft's 24-bit address"))


def _id(draft: Draft) -> Page:
    groups = [Group("id", [MARK, NO_AIRCRAFT, HEX_ID])]
    if draft.is_claim:
        return Page("id", _("Which ELT have you bought?"), [*groups, _address()])
    replaces = Group("replaces", ["replaces"], _("This ELT replaces another"))
    is_successor = draft.typed.get("replaces")
    title = _("Which is the new ELT?") if is_successor else _("Which ELT are you registering?")
    if BeaconType.PERSONAL in current_state().beacon_types and not is_successor:
        title = _("Which ELT or PLB are you registering?")
    return Page("id", title, [*groups, replaces, _address()])


def _place() -> Page:
    group = Group("place", [MARK, NO_AIRCRAFT, "beacon.whereabouts"])
    return Page("place", _("Where is the ELT now?"), [group, _address()])


def _elt(draft: Draft, typed: Typed) -> Page:
    main = _of(
        "beacon",
        "manufacturer model type_approval serial_number type homing_121_5 transmits_position "
        "battery_expires_on",
    )
    is_plb = typed.get("beacon.type") == BeaconType.PERSONAL
    more = [] if is_plb else ["beacon.additional_serial_number"]
    (main if typed.get(NO_AIRCRAFT) else more).append("beacon.whereabouts")
    if BeaconType.PERSONAL in current_state().beacon_types:
        (main if is_plb else more).extend(_of("beacon", "linked_marks rented_out"))
    coding = _of("beacon", "coded_serial" if is_plb else "coded_serial elt_number")
    if current_state().uses_inac_form:
        coding.insert(0, "beacon.encoding")
    groups = [
        Group("elt", main),
        Group("encoding", coding, _("How it is coded")),
        Group("notes", _of("beacon", "notes notes_until"), _("Notes for searchers (optional)")),
        Group("more", more, _("More about the ELT (optional)")),
    ]
    if draft.kind == Kind.NEW:
        checks = _("I have the label's checksum or a tester's read-out")
        groups[:0] = [
            Group("again", [] if _is_miscoded(typed) else [AGAIN]),
            Group("checks", ["checksum", "tester_readout"], checks),
        ]
    return Page("elt", _("About the ELT"), [group for group in groups if group.paths])


def _aircraft(draft: Draft, typed: Typed) -> Page:
    main = _of("aircraft", "manufacturer model operator home_airport max_persons colour")
    equipment = _of("aircraft", "navigation communication selcal ssr emergency_equipment")
    more = ["aircraft.usage"]
    tracking = _of("aircraft", "operator_designator operations_contact operations_phone")
    (main if typed.get("beacon.type") == BeaconType.DISTRESS_TRACKING else more).extend(tracking)
    if current_state().has_carriage_rules:
        carriage = "category first_registered_on air_operator_certificate fixed_elt_121_5"
        main += _of("aircraft", f"max_takeoff_mass_kg {carriage}")
    else:
        more.append("aircraft.max_takeoff_mass_kg")
    if draft.registration_id:
        more.append(ADDRESS)
    for optional in (equipment, more):
        main += [path for path in optional if path in current_state().required_items]
        optional[:] = [path for path in optional if path not in main]
    groups = [
        Group("aircraft", main),
        Group("equipment", equipment, _("Radios and survival equipment (optional)")),
        Group("more", more, _("Usage and other details (optional)")),
    ]
    if needs_licence(draft, typed):
        groups.append(Group("licence", [LICENCE]))
    return Page("aircraft", _("About the aircraft"), groups)


def _people(title: "StrOrPromise") -> Page:
    owner = _of("owner", "name address postal_code city country phone_home phone_work email")
    groups = [
        Group("owner", owner),
        Group("fax", ["owner.fax"], _("Add a fax number")),
        Group("contacts", [CONTACTS]),
    ]
    return Page("people", title, groups)


def _check(draft: Draft, typed: Typed) -> Page:
    groups = []
    if draft.kind != Kind.DEREGISTRATION:
        if draft.kind != Kind.NEW or typed.get("replaces"):
            groups.append(Group("when", ["changed_at"]))
        # Staff's question may want an answer in words.
        summary = "" if draft.question else _("Add remarks (optional)")
        groups.append(Group("remarks", ["remarks"], summary))
    return Page(CHECK, _("Check your answers"), [*groups, Group("signature", ["signed_by"])])
