import pytest

from registry.owners.models import Draft
from registry.records.casework.decide import approve
from registry.records.casework.number_change import replace_number
from registry.records.errors import Refused
from registry.records.models import Registration
from tests import cast
from tests.owners.visit import Visit

OLD, NEW = cast.CONTACTS[0]["phone"], "+351210000099"


def airliner(letters):
    desk = {"operations_phone": f"{OLD} (24h)", "operations_contact": "OCC"}
    return cast.answers(letters, aircraft=desk, owner={"phone_home": f"{OLD} ext. 7"})


def replace(old, new, user):
    return replace_number(old, new, by=user, channel="api")


@pytest.fixture
def fleet(owner, staff):
    return [cast.register(owner, staff, airliner(letters)) for letters in ("DZA", "DZB")]


def test_a_number_is_replaced_as_owner_contact_and_desk(fleet, owner, outsider, staff, client_of):
    theirs = cast.register(outsider, staff, airliner("DZC"))
    visit = Visit(client_of(owner), "change_number")
    visit.open(f"{visit.url}?old=21+000+0002")
    assert all(mark in visit.text for mark in ("CS-DZA", "CS-DZB"))
    assert "CS-DZC" not in visit.text

    client_of(owner).post(f"{visit.url}?old=21+000+0002", {"new": "210 000 099"})

    for record in map(cast.fresh, fleet):
        assert [each["phone"] for each in record.contacts] == [NEW, cast.CONTACTS[1]["phone"]]
        assert (record.aircraft.operations_phone, record.aircraft.operations_phone_note) == (
            NEW,
            "24h",
        )
        assert record.owner.phone_home == f"{NEW};ext=7"
        assert NEW[1:] in record.search_text
        assert OLD[1:] not in record.search_text
        assert [event.action for event in record.events.order_by("pk")] == ["registered", "changed"]
    assert cast.fresh(theirs).details() == theirs.details()


def test_one_extension_is_replaced_alone(fleet, owner, api_of):
    body = {"old": f"{OLD} ramal 7", "new": f"{NEW} (Rui)"}
    answer = api_of(owner).post("/api/v1/telephones/replace/", body).json()
    assert [use["hex_ids"] for use in answer["results"]] == [[each.hex_id for each in fleet]]
    record = cast.fresh(fleet[0])
    assert (record.owner.phone_home, record.owner.phone_home_note) == (NEW, "Rui")
    assert record.contacts[0]["phone"] == OLD


def test_a_form_that_waits_does_not_bring_the_old_number_back(fleet, owner, staff):
    further = cast.file(owner, airliner("DZC"))
    contacts = [cast.CONTACTS[0], *cast.BUYER["contacts"]]
    change = cast.file(owner, cast.change(fleet[0], contacts=contacts, aircraft={"colour": "Red"}))

    replace(OLD, NEW, owner)

    for waiting in (further, change):
        waiting.refresh_from_db()
        assert OLD not in str(waiting.details)
        approve(waiting, by=staff, note="Seen.")
    assert OLD not in str([each.details() for each in Registration.objects.all()])
    assert len(cast.fresh(fleet[0]).contacts) == 3


@pytest.mark.parametrize(
    ("old", "new", "field"),
    [("210000055", NEW, "old"), ("x", NEW, "old"), (OLD, "", "new"), (OLD, OLD, "new")],
)
def test_what_cannot_be_done_is_said(registration, owner, old, new, field):
    with pytest.raises(Refused) as refusal:
        replace(old, new, owner)
    assert refusal.value.findings[0].field == field


def test_a_draft_does_not_bring_the_old_number_back(registration, owner, client_of):
    visit = Visit(client_of(owner), "change", registration.hex_id, "people")
    visit.send(contacts_1_name="Piloto Novo", owner_phone_home="21 000 0002 ramal 7 (noite)")
    replace(OLD, NEW, owner)
    visit.go_to("check").send(signed_by="Oficina")
    record = cast.fresh(registration)
    assert [(each["name"], each["phone"]) for each in record.contacts] == [
        (cast.CONTACTS[0]["name"], NEW),
        ("Piloto Novo", cast.CONTACTS[1]["phone"]),
    ]
    assert (record.owner.phone_home, record.owner.phone_home_note) == (f"{NEW};ext=7", "noite")


def test_only_the_accounts_drafts_change_and_their_mistakes_stay(registration, owner, outsider):
    typed = {"aircraft.operations_phone": "210000002 / 912000001", "owner.fax": "12"}
    own, theirs = (Draft.objects.create(user=user, typed=typed) for user in (owner, outsider))
    replace(OLD, NEW, owner)
    retyped = typed | {"aircraft.operations_phone": "+351 21 000 0099 / 912000001"}
    assert [Draft.objects.get(pk=each.pk).typed for each in (own, theirs)] == [retyped, typed]
