import pytest
from django.db import connection

from registry.incidents.models import Incident
from registry.records.models import AccessLog
from tests.rescue.scenes import HEX_ID, alert, enter, words


@pytest.fixture
def read_only(registration, desk, api):
    enter(desk, alert())
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SET CONSTRAINTS ALL IMMEDIATE; SET TRANSACTION READ ONLY")
            yield
        else:
            cursor.execute("PRAGMA query_only = ON")
            yield
            cursor.execute("PRAGMA query_only = OFF")


def test_a_look_up_answers_and_goes_to_the_process_log_without_the_name(read_only, api, caplog):
    answer = api.get("/api/v1/lookup/", {"q": "Piloto"})
    assert answer.json()["matches"][0]["hex_id"] == HEX_ID
    assert AccessLog.objects.count() == 1
    [record] = [each for each in caplog.records if each.name.endswith("access_log")]
    assert HEX_ID in str(vars(record)) and "Piloto" not in str(vars(record))


def test_an_alert_still_leads_to_the_card_and_the_map(read_only, desk, api):
    text = alert(HEX_ID, "DOA - 38 30.0N 009 15.0W", seconds=60)
    page = words(enter(desk, text))
    assert all(said in page for said in ("Operações de Exemplo", "38 30.00N", "not saved"))
    receipt = api.post("/api/v1/alerts/", {"text": text}).json()
    assert (receipt["stored"], receipt["alerts"][0]["matches"][0]["hex_id"]) == (False, HEX_ID)


def test_closing_says_that_it_was_not_saved_and_keeps_the_card(read_only, desk):
    page = desk.post(f"{Incident.objects.get().get_absolute_url()}close/", {"outcome": "test"})
    assert "was not saved" in words(page) and "Operações de Exemplo" in words(page)
