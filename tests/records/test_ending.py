import pytest

from registry.records.casework.decide import approve
from registry.records.casework.record_actions import confirm_details
from registry.records.entering.proofs import current_proof
from registry.records.errors import Conflict, Refused
from registry.records.models import Registration
from tests import cast


def deregistration(registration, **given):
    return cast.change(registration, "deregistration", **given or {"reason": "destroyed"})


def test_a_deregistered_beacon_keeps_its_last_contacts(registration, owner, staff):
    ended = cast.register(owner, staff, deregistration(registration))
    assert (ended.status, ended.end_reason) == ("deregistered", "destroyed")
    assert ended.contacts == registration.contacts
    assert current_proof(ended) is None


@pytest.mark.parametrize(
    ("remarks", "reason"),
    [("Stolen from the hangar", "stolen"), ("sold abroad", "sold_abroad"), ("Not stolen", "other")],
)
def test_the_reason_may_stand_in_the_remarks(registration, owner, staff, remarks, reason):
    ended = cast.register(owner, staff, deregistration(registration, remarks=remarks))
    assert (ended.end_reason, ended.end_remarks) == (reason, remarks)


def test_a_reason_is_needed(registration, owner):
    with pytest.raises(Refused, match="why"):
        cast.file(owner, deregistration(registration, remarks=""))


def test_only_a_new_registration_revives_it(registration, owner, staff):
    edit = cast.change(registration, aircraft={"colour": "Azul"})
    pending = cast.file(owner, edit)
    cast.register(owner, staff, deregistration(registration))
    with pytest.raises(Conflict):
        approve(pending, by=staff, note="Overlooked.")
    with pytest.raises(Refused):
        cast.file(owner, edit)
    with pytest.raises(Conflict):
        confirm_details(registration, by=owner, channel="web")
    revived = cast.register(owner, staff)
    assert list(Registration.objects.for_hex(revived.hex_id)) == [revived, registration]


@pytest.mark.parametrize("type_approval", [112, 113], ids=["same ID", "another ID"])
def test_a_replaced_record_points_to_its_successor(registration, owner, staff, type_approval):
    beacon = cast.answers(type_approval=type_approval)["beacon"]
    successor = cast.register(owner, staff, {"beacon": beacon, "replaces": registration.hex_id})
    old = cast.fresh(registration)
    assert (old.status, old.replaced_by, successor.status) == ("replaced", successor, "active")
    assert (successor.aircraft, successor.contacts) == (old.aircraft, old.contacts)
    assert old.events.last().after["replaced_by"] == successor.hex_id


def test_a_replacement_does_not_undo_contacts_entered_since(registration, owner, staff):
    filed = cast.file(owner, cast.answers(replaces=registration.hex_id))
    contacts = [{"name": "Torre de Exemplo", "phone": "+351210000004"}]
    cast.file(owner, cast.change(registration, contacts=contacts))
    successor = approve(filed, by=staff, note="Fine.").registration
    assert successor.contacts[0]["name"] == "Torre de Exemplo"


def test_a_stranger_cannot_replace_anothers_elt(registration, outsider):
    with pytest.raises(Refused, match="not registered to your organisation"):
        cast.file(outsider, cast.answers("DZY", replaces=registration.hex_id))


def test_the_holder_is_told_that_its_id_is_already_registered(registration, owner):
    with pytest.raises(Refused, match="already registered to you"):
        cast.file(owner)
