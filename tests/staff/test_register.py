import re
from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from registry.records.casework.announced_changes import announce_change
from registry.records.casework.record_actions import add_note, report_wrong_record
from registry.records.models import AccessLog, Proof
from tests import cast
from tests.staff.steps import as_typed


def found(desk, **query):
    return desk.get(reverse("staff:register"), query).context["records"]


def page_of(desk, name, registration, **query):
    return desk.get(reverse(f"staff:{name}", args=[registration.hex_id]), query)


@pytest.fixture
def other(outsider, staff):
    answers = cast.answers("AAA", type_approval=300, aircraft={"operator": ""}) | cast.BUYER
    return cast.register(outsider, staff, answers)


def test_search_takes_what_staff_have_to_hand(desk, registration, other):
    reference = registration.submissions.get().reference
    for typed in (
        "a0edd 244d6 8o1c1", "244D6 801", "cs dzz", "49135a", "OPERACOES exemplo",
        "21 000 0003", "00351210000003", "002024 aeroclube", reference.lower(),
    ):  # fmt: skip
        assert found(desk, q=typed) == [registration], typed
    for typed in ("nobody", "%", "_", "a\0b", "x" * 500):
        assert found(desk, q=typed) == [], typed
    assert AccessLog.objects.get(query="cs dzz").hex_ids == registration.hex_id


def test_the_list_is_exported_as_filtered(desk, registration, other):
    page = desk.get(reverse("staff:register"), {"q": "CS-AAA", "page": 1})
    (link,) = re.findall(r'href="([^"]*)">CSV<', page.text)

    exported = desk.get(link).getvalue().decode()

    assert other.hex_id in exported
    assert registration.hex_id not in exported


def test_search_shows_what_is_not_yet_entered(desk, submission):
    assert submission.reference in desk.get(reverse("staff:register"), {"q": "CS-DZZ"}).text


def test_filters(desk, staff, officer, registration, other):
    announce_change(registration, by=staff, nature="sale")
    report_wrong_record(other.hex_id, by=officer, text="No answer")
    cast.register(staff, staff, cast.change(other, beacon={"battery_expires_on": "2020-01-01"}))
    today = timezone.localdate()

    assert found(desk, attention="change_outstanding") == [registration]
    assert found(desk, attention="open_task") == found(desk, attention="battery") == [other]
    assert found(desk, attention="no_approval", type="AF") == [other, registration]
    assert found(desk, entered_from=today - timedelta(1), entered_to="9999-12-31")
    for query in ("unconfirmed", "no_aircraft", "no_account", "nonsense"):
        assert found(desk, attention=query) == []
    assert found(desk, status="replaced") == found(desk, entered_to="0001-01-01") == []


def test_the_record_page_is_logged(desk, staff, registration):
    page = page_of(desk, "beacon", registration)

    assert "Piloto de Exemplo" in page.text
    entry = AccessLog.objects.get()
    assert (entry.user, entry.action, entry.hex_ids) == (staff, "record", registration.hex_id)


def test_an_id_that_is_only_filed_leads_to_its_submission(desk, submission):
    assert submission.reference in page_of(desk, "beacon", submission).url


def test_each_registration_of_a_returning_id_can_be_read(desk, owner, staff, registration):
    successor = cast.register(owner, staff, cast.answers(replaces=registration.hex_id))

    assert page_of(desk, "beacon", registration).context["registration"] == successor
    url = reverse("staff:beacon", args=[registration.hex_id])
    earlier = desk.get(url, {"registration": registration.pk})
    assert "Replaced by" in earlier.text
    assert "ELT de-registration" not in earlier.text


def test_history_and_the_record_as_it_stood(desk, owner, staff, registration, time_machine):
    entered = timezone.now()
    time_machine.move_to(entered + timedelta(minutes=10))
    change = cast.change(registration, aircraft={"colour": "Amarelo"})
    cast.register(staff, staff, change, channel="fax")
    cast.register(owner, staff, cast.change(registration, "deregistration", reason="lost"))

    history = page_of(desk, "history", registration)
    then = page_of(desk, "history", registration, at=as_typed(entered))
    before = page_of(desk, "history", registration, at="2001-01-01T00:00")

    for expected in ("Example Clerk", "Fax", "Branco com cauda azul", "Amarelo", "Lost"):
        assert expected in history.text
    assert "Branco com cauda azul" in then.text
    assert "Amarelo" not in then.text
    assert "not yet in the register" in before.text
    assert "Check the year" in page_of(desk, "history", registration, at="9999-12-31T23:59").text
    assert AccessLog.objects.filter(action="history").count() == 4


def test_query_counts_do_not_grow_with_the_register(desk, owner, staff, officer, registration):
    lists = ("queue", "submissions", "register", "changes", "tasks", "proofs", "dashboard")
    urls = [reverse(f"staff:{name}") for name in lists]
    urls += [reverse(f"staff:{name}", args=[registration.hex_id]) for name in ("beacon", "history")]

    def grow_and_count(*marks):
        for letters in marks:
            record = cast.register(staff, staff, cast.answers(letters, owner={"name": letters}))
            cast.file(owner, cast.change(registration, aircraft={"colour": letters}))
            cast.register(owner, staff, cast.change(registration, owner={"city": letters}))
            add_note(registration, by=staff, text=letters)
            for each in (record, registration):
                announce_change(each, by=staff, nature="sale")
                report_wrong_record(each.hex_id, by=officer, text="Wrong")
        Proof.objects.update(by_post=True)
        counts = {}
        for url in urls:
            with CaptureQueriesContext(connection) as queries:
                assert desk.get(url).status_code == 200
            counts[url] = len(queries)
        return counts

    desk.get(urls[0])
    assert grow_and_count("AAA") == grow_and_count("BBB", "CCC")


def test_a_past_record_is_not_headed_by_todays_holder(desk, outsider, staff, registration):
    then = registration.events.get().at
    cast.register(outsider, staff, cast.change(registration, "ownership_change", **cast.BUYER))

    page = desk.get(reverse("staff:history", args=[registration.hex_id]), {"at": then.isoformat()})

    assert cast.OWNER["name"] in page.text
    assert cast.BUYER["owner"]["name"] not in page.text
