import pytest

from registry.api.lookup import CardSerializer, LookupSerializer, UnverifiedSerializer
from registry.incidents.demo_alerts import specimen_alert
from registry.records.models import StaffTask
from tests import cast
from tests.notices.planning import notice
from tests.rescue.scenes import HEX_ID, TRACKER, airliner, alert, burst


def test_a_look_up_gives_the_card_as_the_schema_describes_it(registration, outsider, api):
    claim = cast.file(outsider, cast.change(registration, "ownership_change", **cast.BUYER))
    body = api.get("/api/v1/lookup/", {"q": HEX_ID.lower()}).json()
    [card] = body["matches"]
    assert body["decoded"]["aircraft_address"] == "49135A"
    assert (card["match"], card["status"], card["replaced_by"]) == ("exact", "active", None)
    assert card.items() >= registration.details().items()
    assert [each["reference"] for each in card["unverified"]] == [claim.reference]
    assert set(body) == set(LookupSerializer().fields)
    assert set(card) == set(CardSerializer().fields)
    assert set(card["unverified"][0]) == set(UnverifiedSerializer().fields)


@pytest.mark.parametrize("query", [{}, {"q": " "}, {"q": "a" * 1001}], ids=range(3))
def test_an_empty_or_endless_query_is_refused(api, query):
    answer = api.get("/api/v1/lookup/", query)
    assert (answer.status_code, answer.json()["findings"][0]["field"]) == (400, "q")


def test_an_owner_is_refused_and_a_look_up_is_never_limited(settings, owner, staff, api_of):
    settings.ELT_USER_RATE_LIMIT = 1
    assert api_of(owner).get("/api/v1/lookup/", {"q": HEX_ID}).status_code == 403
    client = api_of(staff, read_only=True)
    assert {client.get("/api/v1/lookup/", {"q": HEX_ID}).status_code for _ in range(3)} == {200}


def test_posted_alerts_come_back_with_their_cards(registration, api):
    text = alert(HEX_ID, "DOA - 38 30.0N 009 15.0W") + alert("?", seconds=1)
    answer = api.post("/api/v1/alerts/", {"text": text})
    read, unread = answer.json()["alerts"]
    assert answer.status_code == 201
    assert (read["hex_id"], read["detected_at"]) == (HEX_ID, "2026-03-04T12:00:00Z")
    assert (read["distress_tracking"], read["cancellation"]) == (False, False)
    assert [(p["kind"], p["latitude"], p["longitude"]) for p in read["positions"]] == [
        ("doa", 38.5, -9.25)
    ]
    assert read["matches"][0]["contacts"] == registration.contacts
    assert (unread["hex_id"], unread["matches"], unread["incident"]) == ("", [], None)
    assert read["text"] + unread["text"] == text


@pytest.mark.parametrize("text", ["", "good evening", None, 7, ["x"], "x" * 2**21], ids=range(6))
def test_a_paste_without_an_id_is_refused(api, text):
    answer = api.post("/api/v1/alerts/", {"text": text})
    assert (answer.status_code, answer.json()["findings"][0]["field"]) == (400, "text")


def test_only_an_alert_in_a_tests_window_carries_its_notice(owner, api):
    test = notice(owner, hex_id=HEX_ID)
    text = specimen_alert(HEX_ID, test.starts_at) + alert()
    within, outside = api.post("/api/v1/alerts/", {"text": text}).json()["alerts"]
    assert [each["reference"] for each in within["test_notices"]] == [test.reference]
    assert outside["test_notices"] == []


def test_an_incident_is_followed_and_closed(owner, staff, api):
    cast.register(owner, staff, airliner())
    text = burst(0, "38 10.00N 009 10.00W") + burst(60, "38 16.00N 009 10.00W") + alert()
    number = api.post("/api/v1/alerts/", {"text": text}).json()["alerts"][0]["incident"]
    address = f"/api/v1/incidents/{number}/"
    seen = api.get(address).json()
    assert (seen["motion"]["knots"], len(seen["track"]), seen["flag_state"]) == (360, 2, "PT")
    assert (seen["operator"]["phone"], seen["cancelled"]) == ("+351210000024", False)
    assert seen["lookup"]["matches"][0]["hex_id"] == TRACKER

    assert api.post(f"{address}steps/", {"step": "ats"}).json()["steps_done"] == ["ats"]
    assert api.post(f"{address}close/", {"outcome": "distress"}).json()["outcome"] == "distress"
    assert api.post(f"{address}close/", {"outcome": "test"}).status_code == 409

    def listed(**filters):
        return [each["hex_id"] for each in api.get("/api/v1/incidents/", filters).json()["results"]]

    assert (listed(open="true"), listed(hex_id=TRACKER.lower())) == ([HEX_ID], [TRACKER])
    assert api.post(f"{address}reopen/").json()["closed_at"] is None


def test_a_wrong_record_is_reported(registration, api):
    assert api.post("/api/v1/wrong-records/", {"hex_id": "?", "text": "x"}).status_code == 400
    answer = api.post("/api/v1/wrong-records/", {"hex_id": HEX_ID.lower(), "text": "No answer"})
    assert StaffTask.objects.get(pk=answer.json()["id"]).registration == registration


def test_an_administrator_reads_the_log(registration, api, admin, api_of):
    api.get("/api/v1/lookup/", {"q": "CS-DZZ"})
    api.get("/api/v1/lookup/", {"q": "nobody"})
    [entry] = api_of(admin).get("/api/v1/access-log/", {"what": HEX_ID}).json()["results"]
    assert (entry["user"], entry["centre"]) == ("rcc@example.org", "Example RCC")
    assert (entry["channel"], entry["hex_ids"]) == ("api", [HEX_ID])
