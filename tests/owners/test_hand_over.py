import json

import pytest
from django.core.serializers.json import DjangoJSONEncoder

from accounts import members
from accounts.models import Role, User
from registry.owners.models import Draft
from registry.records.casework.announced_changes import announce_change
from registry.records.casework.decide import approve
from registry.records.casework.hand_over import offer_records
from registry.records.casework.invitations import invited_owner
from registry.records.models import Registration, Submission
from registry.records.privacy.held_data import data_held_on
from tests import cast
from tests.owners.visit import Visit


@pytest.fixture
def customers(owner, staff):
    return cast.register(owner, staff, cast.answers("DZY", **cast.BUYER))


def download(user):
    user.refresh_from_db()
    return json.dumps(data_held_on(user, channel="web"), cls=DjangoJSONEncoder, ensure_ascii=False)


def offer(record, by):
    return offer_records(record.owner, by=by, email="buyer@example.org").invitation


def test_a_workshop_hands_over_one_customer(
    registration, customers, owner, outsider, staff, client_of, sweep
):
    waiting = cast.file(owner, cast.change(customers, aircraft={"colour": "Verde"}))
    sweep()
    Visit(client_of(owner), "hand_over", customers.owner_id).send(email=outsider.email)
    token = cast.fresh(customers).owner.invitation
    assert [mail.to for mail in sweep() if token in mail.body] == [[outsider.email]]
    assert Registration.objects.visible_to(owner).count() == 2

    Visit(client_of(outsider)).press("claim", token)

    assert list(Registration.objects.visible_to(outsider)) == [customers]
    assert list(Registration.objects.visible_to(owner)) == [registration]
    assert Submission.objects.visible_to(outsider).count() == 2
    assert cast.OWNER["address"] not in download(outsider)
    assert cast.BUYER["owner"]["name"] not in download(owner)
    assert approve(waiting, by=staff).registration.aircraft.colour == "Verde"


def test_the_workshop_does_not_use_up_the_link_but_can_withdraw_it(customers, owner, api_of):
    api, url = api_of(owner), f"/api/v1/owners/{customers.owner_id}/hand-over/"
    assert api.post(url, {"email": "buyer@example.org"}).status_code == 200
    token = cast.fresh(customers).owner.invitation
    assert api.post("/api/v1/invitations/accept/", {"token": token}).status_code == 409
    assert invited_owner(token)
    api.post(f"{url}withdraw/")
    assert not invited_owner(token)


def test_an_account_lists_only_its_own_owners(customers, outsider, staff, api_of):
    own = cast.register(outsider, staff)
    listed = api_of(outsider).get("/api/v1/owners/").json()["results"]
    assert [each["id"] for each in listed] == [own.owner_id]


def test_nothing_follows_a_member_out_of_the_account(customers, owner):
    member = User.objects.create_user(
        "m@example.org", role=Role.OWNER, organisation=owner.organisation
    )
    announce_change(customers, by=member, nature="sale", buyer_name="Secret Buyer")
    Draft.objects.create(user=member, kind="new", typed={"owner.name": "Secret Customer"})
    token = offer(customers, member)

    members.remove_member(member, by=owner)

    assert "Secret" not in download(member)
    assert "Secret Buyer" in download(owner)
    assert not invited_owner(token)


def test_the_workshop_is_told_when_its_customer_accepts(customers, owner, outsider, api_of, sweep):
    token = offer(customers, owner)
    sweep()
    api_of(outsider).post("/api/v1/invitations/accept/", {"token": token})
    (mail,) = sweep()
    assert mail.to == [owner.email]
    assert mail.subject == "The records of Comprador Fictício have been handed over"
    assert ("buyer@example.org" in mail.body, outsider.email in mail.body) == (True, False)
