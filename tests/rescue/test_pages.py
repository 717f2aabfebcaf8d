import re
from datetime import timedelta

import pytest
import time_machine
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from registry.incidents.demo_alerts import specimen_alert
from registry.incidents.models import Incident
from registry.records.models import AccessLog, RegistrationEvent, StaffTask
from tests import cast
from tests.notices.planning import notice
from tests.rescue.scenes import FOREIGN, HEX_ID, airliner, alert, burst, enter, words

CAUTION = "never a reason to ignore an alert"


def test_the_card_gives_whom_to_ring_in_order_and_what_to_look_for(registration, desk):
    page = enter(desk, "cs dzz")
    assert re.findall(r'href="tel:([^"]+)"', page.text) == [
        "+351210000002",
        "+351210000003",
        "+351210000001",
    ]
    assert "Piloto de Exemplo Usually aboard" in words(page)
    assert "Branco com cauda azul" in words(page)
    assert "no-store" in page["Cache-Control"]


def test_warnings_lead_and_a_claimant_comes_after_the_holder(registration, outsider, desk):
    cast.file(outsider, cast.change(registration, "ownership_change", **cast.BUYER))
    text = words(enter(desk, HEX_ID))
    assert text.index("Rival claim") < text.index("Operações") < text.index("Irmã Fictícia")


def test_a_strangers_new_beacon_does_not_change_whom_to_ring_first(registration, outsider, desk):
    filed = cast.file(outsider, cast.answers(elt_number=1, **cast.BUYER))
    assert re.search(r'href="tel:([^"]+)"', enter(desk, filed.hex_id).text)[1] == "+351210000002"


def test_another_beacons_card_says_so_on_the_page_and_as_text(registration, desk):
    text = words(enter(desk, "A0EDD244D6821C1"))
    assert "another beacon on the aircraft" in text and "Operações de Exemplo" in text
    assert "HEX ID A0EDD244D6821C1 IS NOT REGISTERED" in text


def test_a_telephone_number_as_long_as_an_id_is_not_called_a_bad_id(registration, desk):
    text = words(enter(desk, "00351 210 000 003"))
    assert "Ring, in this order" in text and "Not a valid hex ID" not in text


def test_a_near_match_never_gets_the_card(registration, desk):
    page = enter(desk, "A0EDD244E6801C1")
    assert "not the beacon that you asked for" in words(page)
    assert "<mark>D</mark>" in page.text
    assert "Ring, in this order" not in words(page)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (FOREIGN, "The country to ask is Sweden"),
        ("A0EDD244D6801", "Nothing matches"),
        ("A0EDD244D6801C", "This has 14"),
        (HEX_ID, "Try the aircraft register"),
        ("  ", "Type what you know"),
        ("hello " * 400, "No hex ID could be read"),
        ("x" * (1024 * 1024 + 1), "over 1 MB"),
    ],
    ids=range(7),
)
def test_there_is_never_a_dead_end(desk, text, said):
    assert said in words(enter(desk, text))


def test_a_swedish_plb_says_where_it_is_and_is_found_by_each_aircraft(settings, staff, desk):
    settings.ELT_STATE = "SE"
    plb = {"hex_id": "214E7A89A4FFBFF", "type": "PLB", "linked_marks": ["SE-XYZ"]}
    plb |= {"rented_out": True, "whereabouts": "Lent to Exempelklubben"}
    cast.register(staff, staff, cast.answers(beacon=plb, aircraft=None), override_reason="Seen")
    text = words(enter(desk, "sexyz"))
    assert "Where the beacon is nowLent to Exempelklubben" in text
    assert "Rented out" in text and "In store" not in text


def test_a_pasted_alert_leads_to_the_telephone_number_and_both_candidates(registration, desk):
    page = enter(desk, alert(HEX_ID, "DOPPLER A - 38 30.0N 009 15.0W", "DOPPLER B - 36 0N 20 0W"))
    assert page.redirect_chain == [(Incident.objects.get().get_absolute_url(), 302)]
    assert 'href="tel:+351210000002"' in page.text
    assert "38.5000, -9.2500" in page.text and "36 00.00N 020 00.00W" in page.text
    assert page.text.count("chart-pin-doppler") == 2
    assert "still be flying" not in words(page)
    assert "Earlier alerts None" not in words(enter(desk, HEX_ID))


def test_an_elt_dt_alert_says_what_it_means(owner, staff, desk):
    cast.register(owner, staff, airliner())
    flight = burst(0, "38 10.00N 009 10.00W") + burst(60, "38 16.00N 009 10.00W")
    text = words(enter(desk, flight))
    for said in ("still be flying", "no 121.5 MHz homing", "Centro de Operações", "Portugal"):
        assert said in text
    assert "000° true, about 360 kt" in text
    text = words(enter(desk, burst(90, "38 19.00N 009 10.00W", title="USER CANCELLATION")))
    assert "Cancellation received, 4 Mar 2026, 12:01 UTC" in text
    assert "Cancellation received" in words(desk.get(reverse("rescue:desk")))


def test_several_beacons_are_each_looked_up_and_an_unread_message_is_shown(registration, desk):
    text = words(enter(desk, alert() + alert("A0EDD", seconds=1) + alert(FOREIGN)))
    for said in ("Alerts for 2 beacons", "Operações de Exemplo", "Sweden", "No hex ID could be"):
        assert said in text
    assert Incident.objects.count() == 2


def test_staff_can_look_an_alert_up_but_open_no_incident(registration, staff, client_of):
    text = words(enter(client_of(staff), alert()))
    assert "Operações de Exemplo" in text and "not saved" in text
    assert not Incident.objects.exists()


def test_an_officer_ticks_closes_and_reopens_without_touching_the_register(registration, desk):
    enter(desk, alert(tracking=True))
    number = Incident.objects.get().pk

    def post(route, **data):
        return desk.post(reverse(route, args=[number]), data, follow=True)

    assert post("rescue:step", step="ats", done="true").text.count('aria-pressed="true"') == 1
    unchosen = words(post("rescue:close", note="Rang the pilot"))
    assert "Choose what the incident" in unchosen and "Rang the pilot" in unchosen
    assert "Closed: False alert" in words(post("rescue:close", outcome="false_alert"))
    assert "already closed" in words(post("rescue:close", outcome="test"))
    assert "Closed: False alert" in words(desk.get(reverse("rescue:incidents")))
    assert "Incident reopened" in words(post("rescue:reopen"))
    assert RegistrationEvent.objects.count() == 1


def test_an_announced_test_shows_on_the_desk_the_card_and_alerts_in_its_window(owner, desk):
    test = notice(owner, hex_id=HEX_ID)
    with time_machine.travel(test.starts_at - timedelta(minutes=1)):
        desk.force_login(desk.officer)
        assert CAUTION in words(desk.get(reverse("rescue:desk")))
        assert CAUTION in words(enter(desk, HEX_ID))
    with time_machine.travel(test.starts_at + timedelta(days=3)):
        assert CAUTION not in words(enter(desk, specimen_alert(HEX_ID, timezone.now())))
        assert CAUTION in words(enter(desk, specimen_alert(HEX_ID, test.starts_at)))


def test_history_shows_changes_and_the_record_at_a_past_time(owner, staff, desk):
    with time_machine.travel("2025-07-01T10:00:30Z", tick=False):
        registration = cast.register(owner, staff)
    cast.register(owner, staff, cast.change(registration, aircraft={"colour": "Amarelo"}))
    address = reverse("rescue:history", args=[HEX_ID])
    assert "Branco com cauda azulAmarelo" in words(desk.get(address))
    past = desk.get(address, {"at": "2025-07-01T10:00"})
    assert "Aircraft colourBranco com cauda azul" in words(past).split("Details changed")[0]
    assert "had not been entered" in words(desk.get(address, {"at": "2025-07-01T09:59"}))
    assert "valid date" in words(desk.get(address, {"at": "0001-01-01T00:00"}))
    assert AccessLog.objects.filter(action="history", hex_ids=HEX_ID).count() == 4


def test_a_report_opens_a_task_for_staff(registration, officer, desk):
    address = reverse("rescue:report", args=[HEX_ID])
    assert "Say what is wrong" in words(desk.post(address, {"text": " "}))
    assert "Staff now have a task" in words(desk.post(address, {"text": "No answer"}, follow=True))
    task = StaffTask.objects.get()
    assert (task.registration, task.opened_by, task.text) == (registration, officer, "No answer")


def test_an_administrator_filters_the_log(registration, desk, admin, client_of):
    enter(desk, "cs-dzz")
    enter(client_of(admin), "nobody")

    def queries(**filters):
        page = client_of(admin).get(reverse("rescue:access_log"), filters)
        return [entry.query for entry in page.context["page"]]

    today = timezone.now().date()
    assert queries() == queries(since=today, until=today) == ["nobody", "cs-dzz"]
    assert queries(what="a0edd 244d6") == queries(who="RCC@") == ["cs-dzz"]
    assert queries(centre=desk.officer.centre_id) == ["cs-dzz"]
    assert queries(until=today - timedelta(days=1)) == queries(until="9999-12-31") == []


def test_what_people_typed_stays_text(owner, desk):
    cast.file(owner, cast.answers(aircraft={"colour": "<img src=x>"}))
    assert "<img src=x" not in enter(desk, alert() + "<img src=x>").text


def test_queries_do_not_grow_with_matches_or_alerts(owner, staff, desk):
    def grown_to(marks):
        for letters in marks:
            cast.register(owner, staff, cast.answers(letters))
            enter(desk, alert(seconds=ord(letters[0])))
        incident = Incident.objects.get().get_absolute_url()
        with CaptureQueriesContext(connection) as queries:
            for address in ("/rescue/", "/rescue/?q=exemplo", incident):
                desk.get(address)
        return len(queries)

    assert grown_to(["DZZ", "BBB"]) == grown_to(["CCC", "EEE", "FFF"])


def test_an_elt_dt_has_the_operators_desk_rung_first(owner, staff, desk):
    cast.register(owner, staff, airliner())
    text = words(enter(desk, burst(0, "38 10.00N 009 10.00W")))
    assert "Ring, in this order +351 21 000 0024" in text
    assert "POSITION GNSS: 38 10.00N 009 10.00W AT 2026-03-04 1200 UTC" in text


def test_an_ordinary_alert_has_its_position_on_the_card(registration, desk):
    text = words(enter(desk, alert(HEX_ID, "DOA - 38 30.0N 009 15.0W")))
    assert text.index("38 30.00N 009 15.00W") < text.index("Colour")


def test_a_closed_incident_no_longer_says_that_the_aircraft_may_be_flying(desk):
    opened = words(enter(desk, burst(0, "38 10.00N 009 10.00W", title="USER CANCELLATION")))
    url = reverse("rescue:close", args=[Incident.objects.get().pk])
    closed = words(desk.post(url, {"outcome": "false_alert"}, follow=True))
    for warning in ("still be flying", "does not close"):
        assert warning in opened and warning not in closed


@pytest.mark.parametrize(
    ("phone", "links"), [("46 10 000 00 00", ["+46100000000"]), ("010 000", [])]
)
def test_a_foreign_alert_gives_the_number_of_its_registry(desk, phone, links):
    details = f"REGISTRATION AT SPECIMEN MCC\nAFTN: ZZZZZSZX\nPHONE: {phone}"
    page = enter(desk, alert(FOREIGN, details=details))
    assert re.findall(r'href="tel:([^"]+)"', page.text) == links


def test_a_garbled_id_names_no_country_to_ask(desk):
    text = words(enter(desk, alert("D4EB2A9A69A68B6", details="UNRELIABLE BEACON MESSAGE")))
    assert "too damaged" in text and "country to ask" not in text


def test_a_second_id_in_the_box_is_not_dropped_in_silence(registration, desk):
    text = words(enter(desk, f"{HEX_ID}\n{FOREIGN}"))
    assert "Ring, in this order" in text and f"one at a time: {FOREIGN}" in text


def test_the_earlier_positions_of_a_us_message_make_a_track(desk):
    message = """/00001 00000/3660/26 063 1203
        **** 406 BEACON ENCODED POSITION UPDATE ****
        BEACON ID: 20F22 4A8E8 3FDFF SITE ID: 1
        N/A N/A E 38 16.00N 009 10.00W 04 120100 MAR G16 001 MD1 SPECIMEN
        PREVIOUS MESSAGE INFORMATION:
        N/A N/A E 38 10.00N 009 10.00W 04 120000 MAR G16 001 MD1 SPECIMEN
        N/A N/A D 30 00.00N 020 10.00W 04 120030 MAR G16 001 MD1 SPECIMEN"""
    text = words(enter(desk, message))
    assert "Last known position 38 16.00N" in text and "000° true, about 360 kt" in text
