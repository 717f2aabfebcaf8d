from django.urls import reverse

from registry.records.casework.invitations import invite_owner
from registry.records.models import Channel, OutstandingChange, Submission
from tests import cast
from tests.owners.visit import CONTACT, Visit

SELLERS = ("Aeroclube", "Piloto de Exemplo", "000 0002", "cauda azul", "Cessna")


def claim(registration, by):
    return cast.file(by, cast.change(registration, "ownership_change", **cast.BUYER))


def test_a_taken_id_leads_to_a_claim_and_reveals_nothing(client_of, outsider, registration):
    visit = Visit(client_of(outsider), "register")
    seen = visit.send(aircraft_mark="CS-DZZ", beacon_hex_id=registration.hex_id).html
    assert "I have bought this ELT" in visit.text
    for typed in (
        {"switch": "ownership_change"},
        {},
        {"aircraft_home_airport": "LPPR"},
        CONTACT,
        {"licence_later": "on"},
    ):
        seen += visit.send(**typed).html
    sent = Submission.objects.get(status="pending")
    assert (sent.kind, sent.contests) == ("ownership_change", True)
    assert sent.details["aircraft"]["model"] == "172S"
    seen += Visit(visit.client, "home").html + Visit(visit.client, "submissions").html
    assert [secret for secret in SELLERS if secret in seen] == []


def test_the_holder_objects_without_learning_who_claims(client, outsider, registration):
    claimed = claim(registration, outsider)
    seen = Visit(client, "home").html + Visit(client, "beacon", registration.hex_id).html
    visit = Visit(client, "objection", claimed.reference)
    assert "Somebody else claims" in seen
    assert "Fictíci" not in seen + visit.html
    visit.send(reason="I never sold it.")
    claimed.refresh_from_db()
    assert claimed.objection == "I never sold it."


def test_a_seller_names_the_buyer_of_a_whole_aircraft(client, owner, staff, registration):
    cast.register(owner, staff, cast.answers(elt_number=1))
    visit = Visit(client, "sell", registration.hex_id)
    assert "buyer_phone" in visit.send(buyer_name="Comprador", buyer_phone="12").errors
    visit.send(buyer_phone="220000009")
    assert OutstandingChange.objects.filter(nature="sale", buyer_name="Comprador").count() == 2

    visit = Visit(client, "transfer", registration.hex_id)
    assert visit.fields.values["owner_name"] == "Comprador"
    visit.send(**CONTACT).send(licence_later="on")
    sales = Submission.objects.filter(kind="ownership_change")
    assert [each.details["owner"]["name"] for each in sales] == ["Comprador"] * 2
    assert not OutstandingChange.objects.open().exists()
    records = [cast.approve(each, by=staff, note="Checked.").registration for each in sales]
    assert records[0].aircraft == records[1].aircraft


def test_each_side_of_a_sale_reads_only_its_own_history(
    client, client_of, outsider, staff, registration
):
    cast.approve(claim(registration, outsider), by=staff, note="Checked.")
    assert "Fictíci" not in Visit(client, "history", registration.hex_id).html
    buyers = Visit(client_of(outsider), "history", registration.hex_id)
    assert "Ownership changed" in buyers.text
    assert "Aeroclube" not in buyers.html


def test_an_invitation_claims_paper_records_once(client, staff):
    record = cast.register(staff, staff, channel=Channel.POST)
    invite_owner(record.owner, by=staff, email="owner@example.org")
    token = cast.fresh(record).owner.invitation
    assert "1 ELT is registered to Aeroclube" in Visit(client, "claim", token).text
    assert "CS-DZZ" in Visit(client).press("claim", token).text
    assert client.get(reverse("owners:claim", args=[token])).status_code == 404


def test_a_named_buyer_takes_over_all_the_elts_of_an_aircraft_with_one_form(
    client, client_of, owner, outsider, staff, registration
):
    second = cast.register(owner, staff, cast.answers(elt_number=1))
    elsewhere = cast.register(owner, staff, cast.answers("DZY"))
    for sold in (registration, elsewhere):
        page = Visit(client, "aircraft", sold.aircraft_id)
        assert reverse("owners:sell", args=[sold.hex_id]) in page.html
        Visit(client, "sell", sold.hex_id).send(buyer_name="B", buyer_email=outsider.email.upper())
    visit = Visit(client_of(outsider), "home")
    assert visit.text.count("You are named as the buyer") == 3
    seen = visit.html
    visit.open(reverse("owners:buy", query={"hex_id": registration.hex_id}))
    seen += visit.send(aircraft_mark="CS-DZZ").send().send(**CONTACT).html
    assert visit.fields.values["also"] == [second.hex_id]
    assert [secret for secret in SELLERS if secret in seen] == []
    visit.send(licence_later="on")
    for each in Submission.objects.filter(status="pending"):
        cast.approve(each, by=staff, note="Checked.")
    first, second = cast.fresh(registration), cast.fresh(second)
    assert second.is_held_by(outsider)
    assert (second.aircraft, second.contacts) == (first.aircraft, first.contacts)
    assert Visit(visit.client, "home").text.count("You are named as the buyer") == 1


def test_a_claimant_who_was_not_named_learns_of_no_other_elt(
    client, client_of, owner, outsider, staff, registration
):
    second = cast.register(owner, staff, cast.answers(elt_number=1))
    Visit(client, "sell", registration.hex_id).send(buyer_name="B", buyer_email="b@example.org")
    visit = Visit(client_of(outsider), "buy")
    visit.send(aircraft_mark="CS-DZZ", beacon_hex_id=registration.hex_id).send().send(**CONTACT)
    assert visit.page == "check"
    assert second.hex_id not in visit.html + Visit(visit.client, "home").html


def test_the_buyers_mail_opens_the_form_with_the_id(
    client, client_of, outsider, registration, sweep, mailoutbox
):
    Visit(client, "sell", registration.hex_id).send(buyer_name="B", buyer_email=outsider.email)
    sweep()
    [mail] = [each for each in mailoutbox if each.to == [outsider.email]]
    [link] = [word for word in mail.body.split() if "/owner/" in word]
    visit = Visit(client_of(outsider)).open(link)
    assert visit.fields.values["beacon_hex_id"] == registration.hex_id
