import pytest

from registry.api.notices import EXAMPLE
from registry.notices.models import Notice
from tests.notices.planning import HEX_ID, OPERATIONAL, UNMODIFIED, notice

NOTICES = "/api/v1/test-notices/"
BODY = EXAMPLE.value


def test_filing_gives_the_notice_back(owner, api_of):
    api = api_of(owner)
    response = api.post(NOTICES, BODY)
    filed = response.json()
    assert (response.status_code, filed["status"], filed["findings"]) == (201, "notified", [])
    assert (filed["location"], filed["starts_at"]) == (BODY["location"], BODY["starts_at"])
    assert api.get(f"{NOTICES}{filed['reference']}/").json() == filed


@pytest.mark.parametrize(
    ("changes", "field", "code"),
    [
        ({"homing_on": True}, "homing_on", "homing_on"),
        ({"kind": "operational"}, "hex_id", "not_test_coded"),
        ({"hex_id": "99ADD"}, "hex_id", "unreadable_id"),
        ({"kind": "surprise"}, "kind", "invalid"),
        ({"duration_seconds": 0}, "duration_seconds", "invalid"),
        ({"starts_at": "0001-01-01T00:00:00Z"}, "starts_at", "invalid"),
        ({"contact": {"name": "Example"}}, "contact.phone", "required"),
        ({"contact": None}, "contact", "required"),
        ({"location": {"latitude": "nan", "longitude": 4}}, "location.latitude", "invalid"),
        ({"objective": "a\x00"}, "objective", "invalid"),
    ],
)
def test_a_refusal_has_findings(owner, api_of, changes, field, code):
    response = api_of(owner).post(NOTICES, BODY | changes)
    assert response.status_code == 400
    assert [(each["field"], each["code"]) for each in response.json()["findings"]] == [
        (field, code)
    ]


def test_a_check_gives_conditions_and_slots_and_stores_nothing(owner, api_of):
    api = api_of(owner, read_only=True)
    answer = api.post(f"{NOTICES}check/", BODY | {"starts_at": "2030-03-04T10:30:00Z"}).json()
    assert [each["code"] for each in answer["findings"]] == ["outside_first_five_minutes"]
    assert (answer["binding"], len(answer["conditions"])) == (True, 4)
    assert answer["next_slots"][1]["opens_at"] == "2030-03-04T11:00:00Z"
    assert not Notice.objects.exists()


def test_each_role_lists_what_it_may_see(owner, outsider, officer, api_of):
    notice(owner)
    notice(outsider, **OPERATIONAL)
    assert [each["hex_id"] for each in api_of(owner).get(NOTICES).json()["results"]] == [HEX_ID]
    assert len(api_of(officer).get(NOTICES).json()["results"]) == 2
    assert len(api_of(officer).get(NOTICES, {"hex_id": HEX_ID.lower()}).json()["results"]) == 1


@pytest.mark.parametrize(("action", "status"), [("approve", "approved"), ("refuse", "refused")])
def test_only_staff_record_the_answer(owner, staff, api_of, action, status):
    url = f"{NOTICES}{notice(owner, **UNMODIFIED).reference}/{action}/"
    assert api_of(owner).post(url, {}).status_code == 403
    answer = api_of(staff).post(url, {"note": "Message 42"}).json()
    assert (answer["status"], answer["decision_note"]) == (status, "Message 42")
    assert api_of(staff).post(url, {}).status_code == 409


@pytest.mark.needs_pango
def test_the_filer_fetches_the_form_and_cancels(owner, outsider, api_of):
    url = f"{NOTICES}{notice(owner).reference}/"
    assert api_of(outsider).get(f"{url}annex.pdf").status_code == 404
    assert api_of(outsider).post(f"{url}cancel/").status_code == 404
    assert api_of(owner).get(f"{url}annex.pdf").content.startswith(b"%PDF")
    assert api_of(owner).post(f"{url}cancel/").json()["status"] == "cancelled"
