import io
from datetime import timedelta

import pytest
from django.urls import reverse
from openpyxl import load_workbook

from registry.incidents.alert_intake import receive_alerts
from registry.incidents.officer_actions import add_note, close_incident, open_incident
from tests import cast
from tests.rescue.scenes import FOREIGN, HEX_ID, NOON, TRACKER, airliner, alert, words


@pytest.fixture
def year(owner, staff, officer, time_machine):
    def incident(hex_id, days=0, **closing):
        opened = receive_alerts(alert(hex_id, seconds=days * 86400), by=officer).alerts[0].incident
        return close_incident(opened, by=officer, **closing) if closing else opened

    time_machine.move_to(NOON + timedelta(days=60))
    cast.register(owner, staff, cast.answers())
    cast.register(owner, staff, airliner())
    late = cast.answers("DZY")
    incident(HEX_ID, -100, outcome="test")
    incident(HEX_ID, outcome="false_alert", cause="switch", contacts_accuracy="accurate")
    incident(HEX_ID, 30, outcome="false_alert", register_use="primary")
    incident(TRACKER, outcome="distress", contacts_accuracy="inaccurate", people_rescued=3)
    incident(late["beacon"]["hex_id"], outcome="undetermined", register_use="not_used")
    cast.register(owner, staff, late)
    add_note(incident(FOREIGN), by=officer, text="Spoke to Ana")
    open_incident(by=officer, occasion="overdue", mark="G-ABCD")


def counted(counts):
    return {key: count for key, count in counts.items() if count}


def test_a_years_figures(year, api_of, staff):
    api = api_of(staff)
    figures = api.get("/api/v1/statistics/").json()
    assert counted(figures["beacons_by_type"]) == {"AF": 2, "DT": 1}
    assert counted(figures["incidents_by_outcome"]) == {
        "distress": 1, "false_alert": 2, "undetermined": 1, "open": 2
    }  # fmt: skip
    assert counted(figures["incidents_by_cause"]["false_alert"]) == {"switch": 1, "not_stated": 1}
    assert figures["incidents_by_month"][:6] == [0, 0, 4, 1, 1, 0]
    assert figures["registered"] == {"count": 2, "of": 4, "share": 0.5}
    assert (figures["own_registered"]["of"], figures["people_rescued"]) == (3, 3)
    assert figures["right_contacts"]["share"] == figures["register_helped"]["share"] == 0.5

    before = api.get("/api/v1/statistics/", {"year": 2025}).json()
    assert (before["incidents"], before["beacons"], before["right_contacts"]["share"]) == (
        1,
        0,
        None,
    )
    for bad in ("soon", "0", "99999"):
        assert api.get("/api/v1/statistics/", {"year": bad}).status_code == 400


def test_the_page_and_the_spreadsheet_agree_and_name_nobody(year, client_of, staff):
    client = client_of(staff)
    page = words(client.get(reverse("rescue:statistics"), {"year": 2026}))
    assert "50% Alerting beacons that were registered" in page and "hard landing" in page
    text = client.get(reverse("rescue:statistics_sheet", args=["csv"])).text
    for private in ("Ana", "CS-DZZ", "G-ABCD", HEX_ID[5:10]):
        assert private not in page + text
    file = client.get(reverse("rescue:statistics_sheet", args=["xlsx"])).content
    rows = list(load_workbook(io.BytesIO(file)).active.values)
    assert (2026, "Shares", "Alerting beacons that were registered", 2, 4, 50) in rows
    assert len(rows) == len(text.splitlines())
