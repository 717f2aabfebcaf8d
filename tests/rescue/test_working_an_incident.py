from xml.etree import ElementTree

import pytest
from django.urls import reverse

from registry.clocks.leftovers import erase_leftovers
from registry.incidents.alert_intake import receive_alerts
from registry.incidents.models import Entry, Incident
from registry.incidents.officer_actions import add_note, close_incident, log_call, open_incident
from registry.records.models import AccessLog, StaffTask
from tests import cast
from tests.rescue.scenes import FOREIGN, HEX_ID, alert, burst, enter, words

FIRST, SECOND = (contact["phone"] for contact in cast.CONTACTS)
HERE = "38 10.00N 009 10.00W"


@pytest.fixture
def incident(officer):
    return receive_alerts(alert(), by=officer).alerts[0].incident


@pytest.fixture
def press(desk, incident):
    def button(name, **data):
        return desk.post(reverse(f"rescue:{name}", args=[incident.pk]), data, follow=True)

    return button


def rest(incident, action=""):
    return f"/api/v1/incidents/{incident.pk}/{action}"


def test_the_next_shift_reads_who_was_rung(registration, incident, press, api):
    page = press("call", call=f"no_answer|{SECOND}|{HEX_ID}|Piloto | de Exemplo")
    assert f'value="answered|{FIRST}|{HEX_ID}|Operações de Exemplo"' in page.text
    assert "No answer: Piloto | de Exemplo +351 21 000 0003" in words(page)
    assert page.text.count('class="call-last"') == 1
    assert not StaffTask.objects.exists()

    api.post(rest(incident, "calls/"), {"phone": "210 000 002", "result": "wrong_number"})
    [card] = api.get(rest(incident)).json()["lookup"]["matches"]
    assert (StaffTask.objects.get().dead_phone, card["calls"][-1]["phone"]) == (FIRST, FIRST)
    assert press("seen").context["close_form"]["contacts_accuracy"].value() == "inaccurate"


def test_a_note_can_be_added_at_any_time(incident, press, api):
    assert "Write the note first" in words(press("note", text=" "))
    assert "x" * 4001 in press("note", text="x" * 4001).text
    assert press("note", text="<b>Rang</b> ATS").text.count("&lt;b&gt;Rang") == 1
    press("close", outcome="test")
    answer = api.post(rest(incident, "notes/"), {"text": "The owner rang back"}).json()
    notes = [entry["note"] for entry in answer["entries"] if entry["action"] == "note"]
    assert notes == ["<b>Rang</b> ATS", "The owner rang back"]


@pytest.mark.parametrize(
    ("button", "data"),
    [("step", {"step": "ats", "done": "true"}), ("call", {"call": "answered|1"}), ("seen", {})],
)
def test_typed_text_survives_any_button(press, button, data):
    page = press(button, text="Half a note", note="Half a remark", outcome="test", **data)
    assert "Half a note" in page.text and "Half a remark" in page.text
    assert page.context["close_form"]["outcome"].value() == "test"
    assert not Entry.objects.exclude(note="").exists()


def test_a_paste_survives_signing_in_again(client, officer):
    assert "sign-in" in client.post(reverse("rescue:desk"), {"q": alert()})["Location"]
    assert not Incident.objects.exists()
    client.force_login(officer)
    client.get(reverse("rescue:desk"), headers={"X-Requested-With": "fetch"})  # another tab
    assert f"HEX ID {HEX_ID}" in client.get(reverse("rescue:desk")).text


def test_an_open_page_can_tell_that_it_is_out_of_date(incident, desk, officer):
    def version():
        return desk.get(reverse("rescue:news", args=[incident.pk])).json()["version"]

    versions = [version()]
    receive_alerts(alert(FOREIGN), by=officer)
    assert version() == versions[0] and not AccessLog.objects.exists()
    for change in (
        lambda: add_note(incident, by=officer, text="Rang ATS"),
        lambda: receive_alerts(alert(seconds=60), by=officer),
        lambda: receive_alerts(alert(cast.answers(elt_number=1)["beacon"]["hex_id"]), by=officer),
        lambda: close_incident(incident, by=officer, outcome="test"),
        lambda: receive_alerts(alert(seconds=90), by=officer),
    ):
        change()
        versions.append(version())
    assert len(set(versions)) == 6
    assert "A later incident" in words(desk.get(incident.get_absolute_url()))


def test_closing_over_an_unseen_alert_is_refused(incident, press, api, officer):
    receive_alerts(alert(seconds=60), by=officer)
    assert "1 new message has come" in words(press("note", text="Rang ATS", alerts_seen=1))
    refused = press("close", outcome="test", note="In the hangar", alerts_seen=1)
    assert "A new alert has come" in words(refused) and "In the hangar" in refused.text
    assert 'name="alerts_seen" value="2"' in refused.text

    def close(**more):
        return api.post(rest(incident, "close/"), {"outcome": "test"} | more).status_code

    assert (close(alerts_seen=1), close(alerts_seen=0), close(alerts_seen=2)) == (409, 409, 200)
    api.post(rest(incident, "reopen/"))
    assert close() == 200


@pytest.mark.parametrize(
    ("answers", "fault"),
    [
        ({"outcome": "distress", "cause": "switch"}, "cause that fits"),
        ({"outcome": "test", "people_rescued": 1}, "only for a distress"),
        ({"outcome": "distress", "people_in_distress": 1, "people_rescued": 2}, "More people"),
        ({"outcome": "undetermined", "actual_position": "by the lake"}, "Write the position"),
    ],
)
def test_answers_that_do_not_fit_are_refused(incident, press, api, answers, fault):
    assert fault in words(press("close", **answers))
    assert fault in api.post(rest(incident, "close/"), answers).json()["detail"]
    assert Incident.objects.get().closed_at is None


def test_closing_gives_the_report_and_tells_staff_of_a_wrong_record(registration, press, incident):
    page = press(
        "close",
        outcome="distress",
        cause="automatic",
        owner_accuracy="inaccurate",
        contacts_accuracy="accurate",
        people_in_distress=2,
        people_rescued=0,
        actual_position="38.685, -9.355",
        note="Piloto João a salvo",
    )
    assert set(page.context["report"].splitlines()) >= {
        f"BEACON ID: {HEX_ID}",
        "FIRST DETECTED: 2026-03-04 1200 UTC",
        "OUTCOME: DISTRESS",
        "CAUSE: ACTIVATED AUTOMATICALLY",
        "ACTUAL POSITION: 38 41.10N 009 21.30W",
        "PEOPLE RESCUED: 0",
        "OWNER'S DETAILS: INACCURATE",
        "AIRCRAFT'S DETAILS: UNVERIFIED",
        "REMARKS: PILOTO JOAO A SALVO",
    }
    assert StaffTask.objects.get().text == "Found wrong during an incident: Owner's details."
    press("reopen")
    assert "PEOPLE" not in press("close", outcome="undetermined").context["report"]


def test_an_incident_is_opened_by_hand(registration, desk, api):
    def opening(**data):
        return desk.post(
            reverse("rescue:open_incident"), {"occasion": "overdue"} | data, follow=True
        )

    assert "mark, or a hex ID" in words(opening(note="Overdue at Faro"))
    assert "already passed" in words(opening(mark="CS-DZZ", at="2199-01-01T00:00"))
    assert "Write the position" in words(opening(mark="CS-DZZ", position="Sintra"))
    assert not Incident.objects.exists()
    page = words(opening(mark="csdzz", position="3841N00921W", at="2026-03-04T11:00", note="FPL"))
    assert all(said in page for said in ("Operações de Exemplo", "38 41.00N", "11:00 UTC", "FPL"))
    opening(mark="CS-DZZ")
    assert "G-ABCD" in words(opening(mark="G-ABCD"))

    by_telephone = api.post("/api/v1/incidents/", {"occasion": "telephone", "hex_id": HEX_ID})
    situation = api.get(f"/api/v1/incidents/{by_telephone.json()['id']}/").json()
    assert (situation["alerts"], situation["lookup"]["matches"][0]["hex_id"]) == ([], HEX_ID)
    enter(desk, alert())
    assert [each.alerts.count() for each in Incident.objects.order_by("pk")] == [1, 0, 1]


def test_the_list_is_searched_and_filtered(registration, incident, officer, desk, api):
    overdue = open_incident(by=officer, occasion="overdue", mark="G-ABCD", note="Left Faro at ten")
    log_call(incident, by=officer, phone=FIRST, result="answered")
    close_incident(incident, by=officer, outcome="false_alert", cause="water")
    for query, found in (
        ({"q": "cs-dzz"}, [incident]),
        ({"q": "a0edd 244d6"}, [incident]),
        ({"q": "210 000 002"}, [incident]),
        ({"q": "gabcd"}, [overdue]),
        ({"q": "left faro"}, [overdue]),
        ({"q": overdue.pk}, [overdue]),
        ({"state": "open"}, [overdue]),
        ({"cause": "water"}, [incident]),
        ({"until": "2020-01-01"}, []),
    ):
        assert list(desk.get(reverse("rescue:incidents"), query).context["page"]) == found, query
        results = api.get("/api/v1/incidents/", query).json()["results"]
        assert [each["id"] for each in results] == [each.pk for each in found], query


def test_the_positions_come_as_gpx_and_kml(desk, api):
    enter(desk, burst(0, HERE) + burst(60, "38 15.00N 009 15.00W"))
    incident = Incident.objects.get()
    gpx = ElementTree.fromstring(desk.get(f"{incident.get_absolute_url()}positions.gpx").content)
    [last] = gpx.findall("{http://www.topografix.com/GPX/1/1}wpt")
    assert last.attrib == {"lat": "38.250000", "lon": "-9.250000"}
    assert last.findtext("{*}time") == "2026-03-04T12:01:00Z"
    assert [point.get("lat") for point in gpx.findall(".//{*}trkpt")] == ["38.166667", "38.250000"]
    kml = ElementTree.fromstring(api.get(rest(incident, "positions.kml")).content)
    assert [each.text for each in kml.findall(".//{*}coordinates")] == [
        "-9.250000,38.250000",
        "-9.166667,38.166667 -9.250000,38.250000",
    ]


def test_calls_are_in_the_owners_download_until_they_are_erased(
    registration, incident, officer, owner, outsider, api_of, time_machine
):
    def held(user):
        return api_of(user).get("/api/v1/my-data/").json()["calls_from_rescue_centres"]

    for phone in (FIRST, "+351220000009"):
        log_call(incident, by=officer, phone=phone, name="Ana", result="answered")
    assert ([call["phone"] for call in held(owner)], held(outsider)) == ([FIRST], [])
    close_incident(incident, by=officer, outcome="test")
    time_machine.move_to("2100-01-01")
    erase_leftovers()
    calls = Entry.objects.filter(action="call")
    assert set(calls.values_list("phone", "name", "result")) == {("", "", "answered")}
