"""Two officers and two beacons of one aircraft: each finds what the other did."""

import html
import re
from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from accounts.models import Role, User
from registry.incidents.alert_intake import receive_alerts, receive_unattended
from registry.incidents.officer_actions import (
    add_note,
    close_incident,
    log_call,
    open_incident,
    tick_step,
)
from registry.incidents.statistics import figures_of
from registry.records.casework.record_actions import report_wrong_record
from registry.records.models import AccessLog, StaffTask
from tests import cast
from tests.rescue.scenes import FOREIGN, HEX_ID, NOON, TRACKER, airliner, alert, burst, enter, words

FIRST, SECOND = (contact["phone"] for contact in cast.CONTACTS)
FIXED = cast.answers("TNP")["beacon"]["hex_id"]
FLIGHT = burst(0, "38 10.00N 009 10.00W") + burst(60, "38 16.00N 009 10.00W")
IMPACT = alert(FIXED, "DOA - 38 21.0N 009 09.0W", seconds=200)
A_YEAR = timedelta(days=365)


@pytest.fixture
def relief(officer):
    return User.objects.create_user("night@example.org", None, role=Role.RCC, centre=officer.centre)


def incident_of(text, by):
    return receive_alerts(text, by=by).alerts[0].incident


def dead():
    return list(StaffTask.objects.open().values_list("dead_phone", flat=True))


def address(page, name):
    return html.unescape(re.search(f'data-{name}="(.*?)"', page.text)[1])


def test_each_beacons_page_has_the_calls_and_notes_of_both(owner, staff, desk, relief):
    for filed in (airliner(), cast.answers("TNP")):
        cast.register(owner, staff, filed)
    flight, impact = incident_of(FLIGHT, relief), incident_of(IMPACT, relief)
    add_note(incident_of(alert(FOREIGN), relief), by=relief, text="A yacht")
    news = reverse("rescue:news", args=[impact.pk])
    before = desk.get(news).json()
    log_call(flight, by=relief, phone=FIRST, result="no_answer")
    add_note(flight, by=relief, text="Tower lost contact")

    page = desk.get(impact.get_absolute_url())
    assert desk.get(news).json() != before
    assert page.context["rung"][FIRST].by == relief
    assert f"Incident {flight.pk} Note Tower lost contact" in words(page)
    assert "A yacht" not in page.text
    assert "Moving when last heard" in desk.get(flight.get_absolute_url()).text


def test_an_operator_without_a_designator_is_not_called_unknown(owner, staff, desk):
    cast.register(owner, staff, airliner() | {"aircraft": cast.answers("TNP")["aircraft"]})
    assert "Operator and flag State Aeroclube de Exemplo Portugal" in words(enter(desk, FLIGHT))


def test_a_paste_of_several_beacons_logs_calls_and_keeps_up(registration, desk):
    page = enter(desk, FLIGHT + alert())
    incident = page.context["situations"][1].incident
    assert f'value="no_answer|{FIRST}|{HEX_ID}|' in page.text
    pressed = {"call": f"no_answer|{FIRST}|{HEX_ID}|", "pasted": page.context["named"]}
    page = desk.post(reverse("rescue:call", args=[incident.pk]), pressed, follow=True)
    assert "Alerts for 2 beacons" in page.text and page.text.count('class="call-last"') == 1

    look_ups = AccessLog.objects.count()
    assert desk.get(address(page, "news")).json()["version"] == page.context["version"]
    receive_unattended(burst(120, "38 22.00N 009 10.00W"))
    assert desk.get(address(page, "news")).json()["version"] != page.context["version"]
    assert AccessLog.objects.count() == look_ups
    fresh = words(desk.get(address(page, "refresh")))
    assert "1 new message has come" in fresh and "38 22.00N" in fresh
    assert desk.get(reverse("rescue:pasted"), {"alerts": "x" + "9" * 30}).status_code == 404


@pytest.mark.parametrize("result", ["answered", "no_answer"])
def test_a_slip_on_wrong_number_is_taken_back(registration, desk, officer, result):
    press = reverse("rescue:call", args=[incident_of(alert(), officer).pk])
    desk.post(press, {"call": f"wrong_number|{FIRST}"})
    again = {"call": f"{result}|{FIRST}", "contacts_accuracy": "inaccurate"}
    page = desk.post(press, again, follow=True)
    assert not dead() and "Dead number" not in page.text
    assert not page.context["close_form"]["contacts_accuracy"].value()


def test_only_an_answer_revives_a_number_later(registration, officer, relief, time_machine):
    incident = incident_of(alert(), officer)
    for phone in (FIRST, SECOND):
        log_call(incident, by=officer, phone=phone, result="wrong_number")
    log_call(incident, by=relief, phone=FIRST, result="no_answer")
    time_machine.move_to(timezone.now() + timedelta(minutes=20))
    log_call(incident, by=officer, phone=FIRST, result="no_answer")
    assert sorted(dead()) == [FIRST, SECOND]
    log_call(incident, by=relief, phone=FIRST, result="answered")
    assert dead() == [SECOND]
    report_wrong_record(HEX_ID, by=officer, phone=SECOND, text="Now a bakery")
    log_call(incident, by=relief, phone=SECOND, result="answered")
    assert StaffTask.objects.open().get().text == "Now a bakery"


@pytest.mark.parametrize("by_hand", [False, True])
def test_a_new_activation_starts_with_no_ticks_or_calls(officer, client_of, time_machine, by_hand):
    if by_hand:
        incident = open_incident(by=officer, occasion="telephone", hex_id=TRACKER)
    else:
        incident = incident_of(FLIGHT, officer)
    for step in ("read", "ats"):
        tick_step(incident, by=officer, step=step, done=True)
    log_call(incident, by=officer, phone=FIRST, result="answered")
    time_machine.move_to(timezone.now() + A_YEAR)
    assert incident_of(burst(A_YEAR.total_seconds(), "40 10.00N 009 10.00W"), officer) == incident
    assert incident.steps_done == []
    assert client_of(officer).get(incident.get_absolute_url()).context["rung"] == {}
    assert tick_step(incident, by=officer, step="ats", done=True).steps_done == ["ats"]


def test_the_people_of_one_crash_are_counted_once(officer):
    again = alert(FIXED, seconds=30 * 86400)
    for text, rescued in ((FLIGHT, 4), (IMPACT, 4), (alert(seconds=200), 2), (again, 1)):
        incident = incident_of(text, officer)
        close_incident(incident, by=officer, outcome="distress", people_rescued=rescued)
    assert figures_of(NOON.year).people_rescued == 7
