import pytest
from django.core.exceptions import ValidationError
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from registry.notices.forms import CoordinateField
from registry.notices.models import Notice
from tests import cast
from tests.notices.planning import ANSWERS, START, UNMODIFIED, notice

NEW = reverse("notices:new", args=["cockpit"])
TYPED = ANSWERS | {"starts_at": "2030-03-04T11:01", "latitude": "50° 54′ N", "longitude": "4,48"}


@pytest.mark.parametrize(("state", "standing"), [("BE", "are binding"), ("PT", "are advice")])
def test_anyone_can_read_the_five_cases(client, db, settings, state, standing):
    settings.ELT_STATE = state
    page = client.get(reverse("notices:conditions")).text
    assert standing in page
    assert all(f"§ {section}" in page for section in ("3.1", "3.2 a", "5 b", "6 b", "7 c"))


def test_a_notice_is_checked_then_sent(owner, client_of):
    browser = client_of(owner)
    check = browser.post(NEW, TYPED)
    assert "4 Mar 2030, 10:01 UTC" in check.text
    assert not Notice.objects.exists()
    receipt = browser.post(NEW, TYPED | {"send": ""}, follow=True)
    filed = Notice.objects.get()
    assert filed.reference in receipt.text
    assert (filed.starts_at, filed.latitude, filed.longitude) == (START, 50.9, 4.48)


def test_a_forbidden_time_is_refused_with_slots_near_it(owner, client_of):
    page = client_of(owner).post(NEW, TYPED | {"starts_at": "2030-03-04T11:20", "send": ""})
    assert "first five minutes" in page.context["form"].errors["starts_at"][0]
    assert 'name="slot" value="2030-03-04T12:00"' in page.text
    assert "Hangar 1, EBBR" in page.text
    assert not Notice.objects.exists()


def test_choosing_a_slot_keeps_the_answers_and_finds_no_fault(owner, client_of):
    page = client_of(owner).post(NEW, {"address": "Hangar 9", "slot": "2030-03-04T12:00"})
    form = page.context["form"]
    assert (form["starts_at"].value(), form["address"].value()) == ("2030-03-04T12:00", "Hangar 9")
    assert not form.errors


@pytest.mark.parametrize(
    "changes",
    [
        {"starts_at": "0001-01-01T00:00"},
        {"starts_at": "9999-12-31T23:59"},
        {"duration_seconds": "9" * 30},
        {"address": "a\x00"},
        {"latitude": "91"},
        {"hex_id": "A" * 5000},
    ],
)
def test_a_wild_answer_gets_a_message_at_its_field(owner, client_of, changes):
    page = client_of(owner).post(NEW, TYPED | changes | {"send": ""})
    assert page.context["form"].errors.keys() == changes.keys()


@pytest.mark.parametrize(
    ("typed", "degrees"),
    [("-9,134", -9.134), ("9.134 w", -9.134), ("W 009° 08' 24\"", -9.14), ("4 30.6 E", 4.51)],
)
def test_coordinates_as_people_type_them(typed, degrees):
    assert CoordinateField("EW").clean(typed) == degrees


@pytest.mark.parametrize("typed", ["-9 W", "9 61", "9 N", "9 O", "nan", "1e5"])
def test_doubtful_coordinates_are_refused(typed):
    with pytest.raises(ValidationError):
        CoordinateField("EW").clean(typed)


def test_filing_reveals_nothing_of_the_record(registration, outsider, client_of):
    typed = TYPED | {"hex_id": registration.hex_id}
    browser = client_of(outsider)
    for page in (browser.post(NEW, typed), browser.post(NEW, typed | {"send": ""}, follow=True)):
        assert registration.hex_id in page.text
        assert not any(fact in page.text for fact in (cast.OWNER["name"], "Cessna", "210 000"))


def test_another_organisation_cannot_reach_a_notice(owner, outsider, client_of):
    reference, browser = notice(owner).reference, client_of(outsider)
    assert reference not in browser.get(reverse("notices:list")).text
    assert browser.get(reverse("notices:detail", args=[reference])).status_code == 404
    assert browser.get(reverse("notices:annex", args=[reference])).status_code == 404
    assert browser.post(reverse("notices:cancel", args=[reference])).status_code == 404


def test_staff_record_the_answer_once(owner, staff, client_of):
    filed, browser = notice(owner, **UNMODIFIED), client_of(staff)
    decide = reverse("notices:decide", args=[filed.reference])
    assert filed.reference in browser.get(reverse("notices:list"), {"show": "awaiting"}).text
    assert "approved" in browser.post(decide).context["form"].errors
    page = browser.post(decide, {"approved": "True", "note": "Message 42"}, follow=True)
    assert "Message 42" in page.text
    assert "is not waiting" in browser.post(decide, {"approved": "False"}, follow=True).text
    assert Notice.objects.get().status == "approved"


def test_the_filer_cancels(owner, client_of):
    client_of(owner).post(reverse("notices:cancel", args=[notice(owner).reference]))
    assert Notice.objects.get().status == "cancelled"


def test_the_list_takes_no_more_queries_as_it_grows(owner, officer, client_of):
    browser, counts = client_of(officer), []
    for seconds in (1, 2, 3):
        notice(owner, duration_seconds=seconds)
        with CaptureQueriesContext(connection) as queries:
            browser.get(reverse("notices:list"))
        counts.append(len(queries))
    assert counts[1] == counts[2]
