import pytest
from django.urls import reverse

from beacons.codec import encode_elt_dt_address, encode_user_mark, encode_user_serial
from registry.records.answers.items import ITEMS
from registry.records.models import Submission
from registry.shared_pages.answer_fields import field_name
from tests import cast
from tests.owners.visit import AIRCRAFT, CONTACT, ELT, Visit, hex_id, licence, up_to


def test_five_pages_end_on_a_receipt(client):
    visit = up_to("aircraft", client).send(**AIRCRAFT, licence=licence()).send(**CONTACT)
    assert "Step 5 of 5" in visit.text
    assert "010010010001001101011010" in visit.text  # item 1.8, worked out
    visit.send()

    sent = Submission.objects.get()
    assert f"Your reference {sent.reference}" in visit.text
    assert sent.findings == []
    assert sent.answers["beacon"]["type_approval"] == 112
    assert sent.answers["contacts"][0]["phone"] == "+351220000008"
    assert sent.answers["aircraft"]["home_airport"] == "Pista da Quinta"
    assert bytes(sent.attachments.get().content) == cast.PDF


def test_every_numbered_item_is_asked_in_both_languages(client):
    visit, names, html = up_to("check", client), set(), ""
    for page in ("id", "elt", "aircraft", "people", "check"):
        names |= visit.go_to(page).fields.names
        html += visit.html
    numbered = {path for path, item in ITEMS.items() if item.number} - {"kind", "reason"}
    assert {field_name(path.replace("contacts.", "contacts.0.")) for path in numbered} <= names
    assert '1.2</span> <span lang="en">ELT manufacturer</span>' in html
    assert 'lang="pt">/&nbsp;Fabricante do ELT' in html


def test_the_id_is_taken_as_people_type_it(client):
    visit = Visit(client, "register").send(
        aircraft_mark="cs dzz", beacon_hex_id="aOedd-244d6 8o1c1"
    )
    assert visit.page == "elt"
    assert "CS-DZZ" in visit.text  # the explanation, for a browser without JavaScript
    assert "801C1" not in visit.html.upper()
    assert visit.fields.values["beacon_type_approval"] == "112"
    assert visit.fields.values["beacon_homing_121_5"] == ["yes"]


def test_a_slip_against_the_mark_is_marked_on_the_first_page(client):
    visit = Visit(client, "register").send(aircraft_mark="CS-DZZ", beacon_hex_id=hex_id("DZY"))
    assert visit.page == "id"
    assert "belongs to CS-DZY" in visit.errors["beacon_hex_id"][0]
    assert "<mark>" in visit.html


def test_no_slip_gets_past_the_second_page_unremarked(client):
    true = hex_id()
    for place in range(15):
        slip = true[:place] + f"{int(true[place], 16) ^ 4:X}" + true[place + 1 :]
        visit = Visit(client, "register").send(aircraft_mark="CS-DZZ", beacon_hex_id=slip)
        if visit.page == "elt":
            assert "hex_id_again" in visit.send(hex_id_again=true[-5:], **ELT).errors, slip
        else:
            assert visit.response.context["id_findings"]


def test_going_back_to_change_the_mark_is_checked_afresh(client):
    visit = up_to("elt", client).go_to("id").send(aircraft_mark="CS-DZY")
    assert "beacon_hex_id" in visit.send().errors


def test_a_real_address_off_the_formula_is_taken_after_a_warning(client):
    visit = Visit(client, "register")
    visit.send(aircraft_mark="CS-DZY", beacon_hex_id=hex_id(), aircraft_address="49135a")
    assert (visit.page, visit.errors) == ("id", {})
    assert "normally belongs to CS-DZZ" in visit.text
    assert visit.send().page == "elt"


def test_correcting_the_id_corrects_what_it_filled_in(client):
    slip = hex_id(type_approval=113)
    visit = Visit(client, "register").send(aircraft_mark="CS-DZZ", beacon_hex_id=slip)
    visit.send(hex_id_again=hex_id()[-5:], **ELT).go_to("id").send(beacon_hex_id=hex_id())
    assert visit.fields.values["beacon_type_approval"] == "112"
    assert visit.send().page == "aircraft"


@pytest.mark.parametrize(
    ("typed", "told"),
    [("A0EDD", "5 of 15"), ("A0EDD244D6801C1", "Fits CS-DZZ"), ("A0EDD244D6401C1", "CS-DZY")],
)
def test_the_id_is_explained_as_it_is_typed(client, owner, typed, told):
    data = {"aircraft_mark": "CS-DZZ", "beacon_hex_id": typed}
    response = client.post(reverse("owners:register"), data, headers={"HX-Request": "true"})
    assert told in response.text
    assert not owner.drafts.exists()


def test_the_mark_is_needed_unless_there_is_no_aircraft(client):
    visit = Visit(client, "register").send(beacon_hex_id=hex_id())
    assert "aircraft_mark" in visit.errors
    assert visit.fields.values["aircraft_mark"] == ""
    assert "not both" in visit.send(aircraft_mark="CS-DZZ", no_aircraft="on").text


def test_a_survival_elt_in_store_has_its_whole_id_typed_twice(client):
    survival = encode_user_serial(country_code=263, serial_number=2024, type_approval=112)
    visit = Visit(client, "register").send(beacon_hex_id=survival, no_aircraft="on")
    visit.send(hex_id_again=survival[-5:], beacon_type="S", beacon_whereabouts="Hangar 2")
    assert "whole hex ID" in visit.errors["hex_id_again"][0]
    visit.send(hex_id_again=survival).send(**CONTACT).send()
    assert Submission.objects.get().details["aircraft"] is None


def test_an_elt_dt_asks_for_the_operator_and_its_desk(client):
    tracker = encode_elt_dt_address(country_code=263, aircraft_address="49135A")
    visit = Visit(client, "register").send(aircraft_mark="CS-DZZ", beacon_hex_id=tracker)
    visit.send(hex_id_again=tracker)
    unfolded = [field.name for field in next(visit.response.context["form"].groups())["fields"]]
    assert {"aircraft_operator_designator", "aircraft_operations_phone"} <= set(unfolded)


def test_contacts_are_added_reordered_and_removed_without_loss(client):
    visit = up_to("people", client).send(**CONTACT, owner_city="Porto", arrange="add")
    visit.send(contacts_1_name="Segundo", contacts_1_phone="22 0", arrange="up-1")
    assert not visit.errors
    values = visit.fields.values
    assert (values["contacts_0_phone"], values["contacts_1_name"]) == ("22 0", "Irmã Fictícia")
    assert list(visit.send().errors) == ["contacts_0_phone"]
    assert visit.send(arrange="remove-0").send().page == "check"
    assert "Porto" in visit.text
    assert "Segundo" not in visit.text


def test_somebody_must_be_there_to_ring(client):
    assert "nobody to telephone" in up_to("people", client).send().errors["contacts_0_phone"][0]


def test_a_warning_links_to_its_field_and_must_be_acknowledged(client):
    visit = up_to("check", client).go_to("elt").send(beacon_type_approval="113")
    assert '/elt/#div_id_beacon_type_approval"' in visit.html
    assert list(visit.send(licence_later="on").errors) == ["acknowledged"]
    assert list(visit.send(acknowledged="on", seen="another").errors) == ["acknowledged"]
    visit.send()
    assert Submission.objects.get().answers["beacon"]["type_approval"] == 113


def test_the_licence_is_attached_or_promised(client):
    visit = up_to("check", client)
    assert "licence" in visit.send().errors
    assert "not a whole PDF" in visit.send(licence=licence(b"MZ")).errors["licence"][0]
    visit.send(licence=licence())
    assert Submission.objects.get().attachments.count() == 1


def test_a_second_elt_asks_only_about_the_elt(client, owner, staff):
    up_to("check", client).send(licence=licence())
    cast.approve(Submission.objects.get(), by=staff)
    second = hex_id(elt_number=1)
    visit = Visit(client, "register").send(aircraft_mark="CS-DZZ", beacon_hex_id=second)
    assert visit.send(hex_id_again=second[-5:], beacon_type="AP").page == "check"
    visit.send()
    sent = Submission.objects.get(status="pending")
    assert sent.details["beacon"]["model"] == "EA-406"
    assert sent.details["aircraft"]["colour"] == "Branco"
    assert sent.details["contacts"][0]["name"] == "Irmã Fictícia"
    assert sent.attachments.count() == 1


def test_a_replacement_may_have_the_same_id(client, registration, staff):
    visit = Visit(client, "replace", registration.hex_id)
    assert visit.fields.values["aircraft_mark"] == ""
    assert "aircraft_mark" in visit.send(beacon_hex_id=registration.hex_id).errors
    visit.send(aircraft_mark="CS-DZZ")
    visit.send(hex_id_again=registration.hex_id[-5:], beacon_serial_number="9")
    visit.send(licence_later="on")
    cast.approve(Submission.objects.get(status="pending"), by=staff, note="Checked.")
    assert cast.fresh(registration).replaced_by.serial_number == "9"


def test_sweden_asks_for_two_contacts_and_the_carriage_details(client, settings):
    settings.ELT_STATE = "SE"
    visit = Visit(client, "register").send(aircraft_mark="SE-DZZ", beacon_hex_id=hex_id())
    assert 'value="PLB"' in visit.html
    assert 'lang="sv"' not in visit.html[visit.html.index("<main") :]
    visit.send(hex_id_again=hex_id()[-5:], **ELT)
    assert "aircraft_category" in visit.fields.names
    assert "licence" not in visit.fields.names
    assert list(visit.send().errors) == ["aircraft_colour"]
    visit.send(**AIRCRAFT).send(
        contacts_0_name="Påhittad Ett", contacts_0_phone="070-174 06 05", contacts_0_address="Byn"
    )
    assert "at least 2" in visit.errors["contacts_1_phone"][0]
    visit.send(
        contacts_1_name="Påhittad Två", contacts_1_phone="070-174 06 06", contacts_1_address="Byn"
    ).send()
    assert len(Submission.objects.get().answers["contacts"]) == 2


def test_a_swedish_life_raft_is_entered_at_once(client, settings, owner, staff):
    settings.ELT_STATE = "SE"
    cast.register(owner, staff)
    raft = encode_user_mark(country_code=265, registration_mark="SEDZZ/5")
    visit = Visit(client, "register").send(aircraft_mark="SE-DZZ", beacon_hex_id=raft)
    visit.send(hex_id_again=raft[-5:], beacon_type="S").send()
    assert "The register is up to date" in visit.text


def test_a_swedish_plb_is_linked_to_several_aircraft(client, settings, owner, staff):
    settings.ELT_STATE = "SE"
    cast.register(owner, staff)
    plb = "214E380FD0FFBFF"
    visit = Visit(client, "register").send(no_aircraft="on", beacon_hex_id=plb)
    visit.send(whose=str(owner.organisation.owners.get().pk))
    visit.send(hex_id_again=plb, beacon_linked_marks="se-dzz, sedzy").send()
    beacon = Submission.objects.get(status="pending").answers["beacon"]
    assert (beacon["type"], beacon["linked_marks"]) == ("PLB", ["SE-DZY", "SE-DZZ"])


def test_belgium_labels_in_the_readers_language_alone(client, settings):
    settings.ELT_STATE = "BE"
    label = Visit(client, "register").response.context["form"]["aircraft_mark"].label
    assert [f'lang="{code}"' in label for code in ("en", "fr", "nl")] == [True, False, False]


def test_a_sections_number_stands_once_on_its_heading(client):
    visit = up_to("aircraft", client)
    assert "3 Aircraft data / Dados da aeronave Manufacturer / Fabricante Model" in visit.text
    visit.send(aircraft_home_airport="lpcs").send(**CONTACT)
    assert "3 Aircraft data" in visit.text
    assert "Home airport LPCS" in visit.text


def test_the_first_page_names_all_four_kinds(client):
    text = Visit(client, "register").text
    assert "1.1 Kind of registration / Tipo de registo" in text
    for kind in ("Primeiro registo nacional", "Mudança de proprietário", "Mudança de informação"):
        assert f"/ {kind}" in text
    assert "ELT de-registration / Anulação do registo" in text


def test_a_company_is_suggested_as_owner_and_its_member_as_signatory(client, owner):
    owner.organisation.name = "Example Airways"
    owner.organisation.save()
    visit = up_to("people", client)
    assert visit.fields.values["owner_name"] == "Example Airways"
    assert visit.send(**CONTACT).fields.values["signed_by"] == owner.name
