"""Whom to ring, in order."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from beacons.filing import BeaconType
from registry.records.answers.sections import by_name
from registry.records.lookup import Card, Unverified


@dataclass(frozen=True)
class Call:
    name: str
    phones: list[str]
    role: str = ""
    usually_aboard: bool = False


def calls_of(record: Card | Unverified) -> list[Call]:
    """The contacts in their order; then the operator's desk and the owner, if not yet rung.

    For an ELT(DT) the desk comes first, since it follows the flight.
    """
    calls = [
        Call(
            c["name"],
            list(filter(None, (c["phone"], c["other_phone"]))),
            "",
            bool(c["usually_aboard"]),
        )
        for c in record.contacts
    ]
    aircraft, owner = by_name(record.aircraft), record.owner
    desk = aircraft.get("operations_contact") or aircraft.get("operator", "")
    for name, phones, role in (
        (desk, [aircraft.get("operations_phone")], _("24-hour operations contact")),
        (owner["name"], [owner["phone_work"], owner["phone_home"]], _("Owner")),
    ):
        rung = {phone for call in calls for phone in call.phones}
        if new := [phone for phone in dict.fromkeys(phones) if phone and phone not in rung]:
            calls.append(Call(name, new, role))
    if record.beacon["type"] == BeaconType.DISTRESS_TRACKING:
        calls.sort(key=lambda call: aircraft.get("operations_phone") not in call.phones)
    return calls
