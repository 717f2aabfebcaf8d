import pytest
from django.urls import reverse

from registry.records.answers.misread_numbers import suspicion_of
from registry.records.models import Owner
from tests import cast


@pytest.mark.parametrize(
    ("stored", "person", "likely"),
    [
        ("+49891234564267", "Hans Beispiel", ("+4989123456",)),
        ("+49891234564267", "Somebody Else", ()),
        ("+43151234564663", "", ("+4315123456",)),
        ("+46812345624", "", ("+468123456",)),
        ("+46812345657", "", ("+468123456", "+468123457")),
        ("+351912000001;ext=962000002", "", ("+351912000001", "962000002")),
    ],
)
def test_a_misread_number_is_suspected(stored, person, likely):
    assert suspicion_of(stored, person).likely == likely


@pytest.mark.parametrize(
    "stored",
    ["+351912000024", "+351210000001;ext=23", "+4989123456", "+4915123456780", "+46701234524"],
)
def test_a_sound_number_is_not(stored):
    assert suspicion_of(stored, "Hans") is None


def test_staff_get_the_list_and_nothing_is_changed(registration, owner, staff, api_of, client_of):
    sister = cast.register(owner, staff, cast.answers(elt_number=1))
    Owner.objects.update(phone_home="+43151234564663")

    (listed,) = api_of(staff).get("/api/v1/telephones/suspect/").json()["results"]

    assert listed["hex_ids"] == [registration.hex_id, sister.hex_id]
    assert "may be the note “home”" in client_of(staff).get("/staff/numbers/").text
    assert Owner.objects.get().phone_home == "+43151234564663"


def test_the_card_shows_a_note_and_warns_of_a_misread_number(owner, staff, officer, client_of):
    contacts = [cast.CONTACTS[0] | {"phone": "912 000 001 (filho)"}]
    record = cast.register(owner, staff, cast.answers(contacts=contacts))
    Owner.objects.update(phone_home="+43151234564663")
    card = client_of(officer).get(reverse("rescue:desk"), {"q": record.hex_id}, follow=True).text
    assert "filho" in card
    assert "Number perhaps misread" in card
    assert 'href="tel:+4315123456"' in card
