from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from registry.records.casework.decide import return_with_question
from registry.records.models import Attachment, Owner, Registration, Submission
from tests import cast
from tests.staff.steps import as_typed, controls, copied, pdf, review_page, said, send


@pytest.fixture
def blank(desk):
    return desk.get(reverse("staff:paper"))


def from_record(desk, registration, start):
    return desk.get(reverse("staff:paper_for", args=[registration.hex_id, start]))


def test_a_fax_is_filed_and_entered_in_one_step(desk, blank):
    arrived = (timezone.now() - timedelta(hours=5)).replace(second=0, microsecond=0)
    fax = copied(cast.answers(), received_at=as_typed(arrived), scan=pdf(), licence=pdf())

    send(desk, blank, action="enter", **fax)

    filed = Submission.objects.get()
    assert (filed.status, filed.channel, filed.received_at) == ("entered", "fax", arrived)
    assert {file.purpose for file in filed.attachments.all()} == {"scan", "licence"}
    record = filed.registration
    assert record.owner.organisation is None
    assert record.aircraft.navigation == ["VOR", "GPS"]
    assert [contact["usually_aboard"] for contact in record.contacts] == [False, True]


@pytest.mark.parametrize("state", ["SE", "BE"])
def test_other_states_take_paper_too(desk, settings, state):
    settings.ELT_STATE = state
    page = desk.get(reverse("staff:paper"))

    send(desk, page, action="enter", note="Seen.", **copied(cast.answers()))

    assert Registration.objects.live().count() == 1
    assert ("aircraft_category" in controls(page)) == (state == "SE")


def test_item_1_8_is_taken_in_binary(desk, blank):
    binary = {"aircraft_address": f"{0x49135A:024b}", "beacon_elt_number": "000010"}

    send(desk, blank, action="file", **copied(cast.answers(elt_number=2), **binary))

    answers = Submission.objects.get().answers
    assert (answers["aircraft"]["address"], answers["beacon"]["elt_number"]) == ("49135A", 2)


def test_nothing_typed_or_uploaded_is_lost_on_an_error(desk, blank):
    fax = copied(cast.answers(), owner_email="not an address", scan=pdf(), licence=pdf())
    page = send(desk, blank, action="enter", **fax)
    assert list(page.context["form"].errors) == ["owner_email"]
    page = send(desk, page, arrange="add")
    page = send(desk, page, action="find", find_owner="nobody")

    send(desk, page, action="enter", owner_email="owner@example.org")

    filed = Submission.objects.get(status="entered")
    assert filed.attachments.count() == Attachment.objects.count() == 2
    assert filed.answers["beacon"] == cast.answers()["beacon"]
    assert filed.answers["aircraft"]["navigation"] == ["VOR", "GPS"]
    assert len(filed.answers["contacts"]) == 2


def test_a_colleagues_loose_file_cannot_be_taken(desk, blank, client_of, admin):
    client_of(admin).post(reverse("staff:paper"), {"scan": pdf()})

    send(
        desk, blank, action="file", kept_scan=Attachment.objects.get().pk, **copied(cast.answers())
    )

    assert not Submission.objects.get().attachments.exists()


def test_entering_with_warnings_needs_a_note_and_files_nothing_without(desk, blank):
    page = send(desk, blank, action="enter", **copied(cast.answers(), scan=pdf()))

    assert "radio licence is missing" in page.text
    assert list(page.context["form"].errors) == ["note"]
    assert not Submission.objects.exists()
    send(desk, page, action="enter", note="Licence to follow.")
    assert Submission.objects.get(status="entered").attachments.count() == 1


def test_checking_files_nothing_and_a_note_waits_for_the_reviewer(desk, blank):
    page = send(desk, blank, action="check", **copied(cast.answers(), note="Rang the owner."))
    assert not Submission.objects.exists()

    send(desk, page, action="file")

    assert controls(review_page(desk, Submission.objects.get()))["note"] == "Rang the owner."


def test_an_error_is_overridden_with_a_reason(desk, blank):
    miscoded = cast.answers(beacon={"hex_id": cast.answers("DZY")["beacon"]["hex_id"]})
    page = send(desk, blank, action="enter", **copied(miscoded))
    assert controls(page)["override_reason"] == ""

    send(desk, page, action="enter", override_reason="The label says so.")

    assert Submission.objects.get(status="entered").override_reason == "The label says so."


@pytest.mark.parametrize(
    ("field", "typed"),
    [
        ("beacon_hex_id", "A0ED"),
        ("received_at", "2199-01-01T10:00"),
        ("received_at", "0001-01-01T00:00"),
        ("received_at", ""),
        ("kind", ""),
        ("find_owner", "a\0b"),
        ("known_owner", "9" * 30),
    ],
)
def test_what_no_reason_overrides(desk, blank, field, typed):
    fax = copied(cast.answers(), override_reason="Please") | {field: typed}

    page = send(desk, blank, action="enter", **fax)

    assert field in page.context["form"].errors
    assert not Submission.objects.exists()


def test_a_second_press_files_nothing_twice(desk, blank):
    for _press in range(2):
        response = send(desk, blank, action="enter", note="Seen.", **copied(cast.answers()))

    assert Submission.objects.get().reference in response.url


def test_a_known_owner_is_chosen_and_not_typed_again(desk, blank, registration):
    answers = cast.answers("AAA")
    del answers["owner"]
    page = send(desk, blank, action="find", find_owner="aeroclube", **copied(answers))
    assert page.context["form"].owners_found == [registration.owner]
    assert "There is a problem" not in page.text

    send(desk, page, action="enter", note="Seen.", known_owner=registration.owner_id)

    assert Owner.objects.get().registrations.count() == 2


@pytest.mark.parametrize("is_theirs", [True, False])
def test_staff_choose_before_a_form_joins_an_account(desk, blank, registration, is_theirs):
    page = send(desk, blank, action="enter", note="Seen.", **copied(cast.answers("AAA")))
    assert "known_owner" in page.context["form"].errors
    assert "in the account “Example Owner, owner@example.org”" in page.text

    send(desk, page, action="enter", known_owner=registration.owner_id if is_theirs else "new")

    assert (Submission.objects.latest("pk").owner == registration.owner) is is_theirs


def test_empty_lines_of_a_change_on_paper_change_nothing(desk, blank, registration):
    before = registration.details()
    change = cast.change(registration, aircraft={"colour": "Amarelo"})

    send(desk, blank, action="enter", **copied(change))

    before["aircraft"]["colour"] = "Amarelo"
    assert cast.fresh(registration).details() == before


def test_an_old_form_does_not_undo_a_newer_change_and_staff_are_told(desk, blank, registration):
    change = cast.change(registration, aircraft={"colour": "Amarelo"}, changed_at=None)
    yesterday = as_typed(timezone.now() - timedelta(days=1))

    response = send(desk, blank, action="enter", **copied(change, received_at=yesterday))

    assert "The newer ones were kept" in said(response)


def test_a_change_from_the_record_files_only_what_was_edited(desk, owner, registration):
    page = from_record(desk, registration, "information_change")
    cast.file(owner, cast.change(registration, owner={"city": "Faro"}))

    send(desk, page, action="enter", **copied({}, aircraft_home_airport="", note="Seen."))

    record = cast.fresh(registration)
    assert (record.owner.city, record.aircraft.home_airport) == ("Faro", "")
    answers = Submission.objects.get(channel="fax").answers
    assert answers["aircraft"] == {"home_airport": ""}
    assert not {"owner", "contacts"} & set(answers)


def test_an_elt_is_taken_off_its_aircraft(desk, registration):
    page = from_record(desk, registration, "information_change")

    send(desk, page, action="enter", **copied({}, no_aircraft="on", note="Seen."))

    assert cast.fresh(registration).aircraft is None


def test_a_sale_from_the_record(desk, registration):
    page = from_record(desk, registration, "ownership_change")

    send(desk, page, action="enter", **copied(cast.BUYER, licence=pdf()))

    record = cast.fresh(registration)
    assert (record.owner.name, record.owner.phone_work) == (cast.BUYER["owner"]["name"], "")
    assert record.aircraft.mark == "CS-DZZ"


def test_a_deregistration_from_the_record(desk, registration):
    page = from_record(desk, registration, "deregistration")

    send(desk, page, action="enter", **copied({"reason": "stolen"}))

    assert cast.fresh(registration).end_reason == "stolen"


def test_a_replacement_from_the_record(desk, registration):
    page = from_record(desk, registration, "replacement")
    beacon = cast.answers(type_approval=113)["beacon"]

    send(desk, page, action="enter", **copied({"beacon": beacon}, licence=pdf()))

    successor = cast.fresh(registration).replaced_by
    assert (successor.hex_id, successor.contacts) == (beacon["hex_id"], registration.contacts)


def test_a_returned_form_is_corrected_under_its_reference(desk, staff):
    filed = cast.file(staff, channel="post")
    return_with_question(filed, by=staff, question="Which colour?")
    page = desk.get(reverse("staff:correct", args=[filed.reference]))

    send(desk, page, action="enter", aircraft_colour="Verde", licence=pdf())

    filed = Submission.objects.get(reference=filed.reference)
    assert (filed.status, filed.channel) == ("entered", "post")
    assert filed.registration.aircraft.colour == "Verde"
    assert "status is now" in send(desk, page, action="enter").text
