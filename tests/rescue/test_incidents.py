import textwrap

import pytest
from django.core.exceptions import PermissionDenied

from registry.incidents.alert_intake import receive_alerts
from registry.incidents.demo_alerts import load_specimen_alerts
from registry.incidents.models import Alert, Incident
from registry.incidents.officer_actions import close_incident, reopen_incident, tick_step
from registry.incidents.situation import Situation
from registry.records.errors import Conflict, Refused
from tests import cast
from tests.rescue.scenes import FOREIGN, HEX_ID, SECOND_GENERATION, TRACKER, airliner, alert, burst


@pytest.fixture
def situation(officer):
    def of(*texts):
        return Situation.of(
            receive_alerts("".join(texts), by=officer).alerts, by=officer, channel="web"
        )

    return of


@pytest.fixture
def incident(officer):
    return receive_alerts(alert(), by=officer).alerts[0].incident


def test_alerts_for_one_beacon_form_one_incident(officer):
    receive_alerts(alert(SECOND_GENERATION) + alert(), by=officer)
    receive_alerts(alert(SECOND_GENERATION[:15], seconds=60), by=officer)
    assert {each.hex_id: each.alerts.count() for each in Incident.objects.all()} == {
        SECOND_GENERATION: 2,
        HEX_ID: 1,
    }
    assert {each.centre for each in Incident.objects.all()} == {officer.centre}


def test_the_same_alert_pasted_again_is_one_alert_kept_as_it_first_came(officer):
    text = "  " + alert().replace("\n", "\r\n")
    receive_alerts(text, by=officer)
    paste = receive_alerts(textwrap.indent(alert().lower() * 2, "> "), by=officer)
    assert (paste.repeats, Alert.objects.get().text) == (2, text)


def test_line_noise_is_stored(officer):
    receive_alerts(alert() + "\x00\ud800", by=officer)
    assert Alert.objects.get().text.endswith("\ufffd\ufffd")


def test_a_paste_of_too_many_beacons_is_refused(officer):
    with pytest.raises(Refused, match="over 50 beacons"):
        receive_alerts("".join(alert(f"A0EDD244D680{n:03}") for n in range(51)), by=officer)


def test_only_a_new_alert_opens_an_incident_after_closing(incident, officer):
    close_incident(incident, by=officer, outcome="false_alert")
    assert receive_alerts(alert(), by=officer).alerts[0].incident == incident
    assert receive_alerts(alert(seconds=60), by=officer).alerts[0].incident != incident
    with pytest.raises(Conflict, match="later incident"):
        reopen_incident(incident, by=officer)


def test_an_incident_is_closed_once_and_can_be_reopened(incident, officer, staff):
    with pytest.raises(PermissionDenied):
        close_incident(incident, by=staff, outcome="test")
    close_incident(incident, by=officer, outcome="test", note="Rang the hangar.")
    with pytest.raises(Conflict):
        close_incident(incident, by=officer, outcome="distress")
    assert reopen_incident(incident, by=officer).outcome == ""
    assert [(e.action, e.outcome, e.note) for e in incident.entries.all()] == [
        ("closed", "test", "Rang the hangar."),
        ("reopened", "", ""),
    ]


def test_steps_are_ticked_one_by_one(incident, officer):
    for step, done in (("ats", True), ("ats", True), ("read", True), ("ats", False)):
        tick_step(incident, by=officer, step=step, done=done)
    assert (incident.steps_done, incident.entries.count()) == (["read"], 3)


def test_a_flight_is_a_moving_target_in_whatever_order_it_is_pasted(situation):
    flight = situation(burst(60, "38 16.00N 009 10.00W"), burst(0, "38 10.00N 009 10.00W"))
    assert (flight.motion.moving, flight.motion.course, flight.motion.knots) == (True, 0, 360)
    assert round(flight.positions[0].latitude, 3) == 38.267


def test_a_target_is_fixed_only_after_a_minute_without_movement(situation):
    flown = burst(0, "38 10.00N 009 10.00W"), burst(60, "38 16.00N 009 10.00W")
    assert situation(flown[0]).motion is None
    assert situation(flown[1], burst(65, "38 16.07N 009 10.00W")).motion is None
    assert not situation(*flown, burst(120, "38 16.07N 009 10.00W")).motion.moving


def test_a_half_degree_burst_neither_moves_the_target_nor_becomes_its_position(situation):
    still = burst(0, "38 40.00N 009 26.33W"), burst(70, "38 40.00N 009 26.33W")
    wreck = situation(*still, burst(75, "38 30.00N 009 30.00W"))
    assert (wreck.motion.moving, round(wreck.positions[0].latitude, 2)) == (False, 38.67)
    much_later = situation(*still, burst(900, "39 30.00N 009 30.00W"))
    assert (much_later.motion, much_later.is_coarse) == (None, True)


def test_a_cancellation_closes_nothing_and_a_later_alert_overrides_it(situation):
    here = "38 10.00N 009 10.00W"
    texts = burst(0, here, title="USER CANCELLATION"), burst(0, here)
    assert situation(*texts).is_cancelled
    assert Incident.objects.get().closed_at is None
    again = situation(*texts, burst(30, here))
    assert again.cancellation and not again.is_cancelled


def test_an_elt_dt_is_known_by_its_id_when_the_message_does_not_say(situation):
    tracked = situation(alert(TRACKER))
    assert (tracked.distress_tracking, tracked.flag_state.code) == (True, "PT")
    assert not situation(alert()).distress_tracking


def test_the_alerts_designator_finds_the_desk_of_an_unregistered_aircraft(owner, staff, situation):
    cast.register(owner, staff, airliner())
    unknown = situation(alert(FOREIGN, tracking=True, details="AIRCRAFT OPERATOR DESIGNATOR TAP"))
    assert unknown.operator["phone"] == "+351210000024"


def test_the_specimens_show_a_flight_two_candidates_and_a_closed_incident(officer):
    load_specimen_alerts(
        by=officer, near=(38.7, -9.1), located=HEX_ID, false_alert=HEX_ID, tracked=TRACKER
    )
    closed, located, tracked = (
        Situation.of(each.alerts.all(), by=officer, channel="web")
        for each in Incident.objects.order_by("pk")
    )
    assert closed.latest.incident.outcome == "false_alert"
    assert (len(located.positions), len(tracked.track), tracked.motion.moving) == (2, 8, True)
