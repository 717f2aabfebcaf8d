"""Which alert speaks for a beacon: time, information, and the aircraft's other beacons."""

from datetime import timedelta

import pytest

from registry.incidents.aerodromes import aerodrome_named, nearest_aerodrome
from registry.incidents.alert_intake import receive_alerts
from registry.incidents.geography import Place
from registry.incidents.models import Alert, Incident
from registry.incidents.officer_actions import close_incident, open_incident
from registry.incidents.situation import Situation
from tests import cast
from tests.rescue.scenes import FOREIGN, HEX_ID, NOON, airliner, alert, burst, enter, words
from tests.sit185.test_whole_paste import US

HERE, THERE = "38 10.00N 009 10.00W", "39 40.00N 009 10.00W"
A_YEAR = 365 * 24 * 3600
STATUS_REPORT = """/00009 00000/3660/26 063 1300
/176/366X
**** 406 BEACON NO DETECTION/SITE STATUS REPORT ****
BEACON ID: 20F22 4A8E8 3FDFF   SITE ID: 20002
STATUS: CLOSED - TIMEOUT
**** MCC REFERENCE POSITION ****
LATITUDE LONGITUDE DURATION
41 00.0N 008 00.0W 000.9 HRS
QQQQ"""


@pytest.fixture(autouse=True)
def afternoon(time_machine):
    time_machine.move_to(NOON + timedelta(minutes=85), tick=False)


@pytest.fixture
def paste(officer):
    """Pastes each text in turn, and gives the situation of the last one's incident."""

    def of(*texts):
        incident = [receive_alerts(text, by=officer).alerts[0] for text in texts][-1].incident
        return Situation.of(incident.alerts.all(), by=officer, channel="web")

    return of


def undated(text):
    return text.replace("04 MAR 26", "?? ??? ??")


def north(situation):
    return [round(position.latitude, 2) for position in situation.positions]


def said(situation):
    return " ".join(map(str, situation.warnings))


@pytest.mark.parametrize("spoil", [undated, lambda text: text.replace("04 MAR", "14 MAR")])
def test_an_alert_without_a_usable_time_never_outranks_a_dated_one(paste, spoil):
    situation = paste(burst(60, THERE), spoil(burst(0, HERE, title="USER CANCELLATION")))
    listed = Incident.objects.listed().get()
    assert (north(situation), situation.is_cancelled, listed.cancelled) == ([39.67], False, False)
    assert (listed.detected_at, len(situation.track)) == (NOON + timedelta(seconds=60), 1)
    assert [round(each.latitude, 2) for each in situation.undated_positions] == [38.17]
    assert "taken to be still transmitting" in said(situation)


def test_an_undated_alert_casts_doubt_on_a_cancellation(paste):
    situation = paste(burst(0, HERE, title="USER CANCELLATION"), undated(burst(60, THERE)))
    assert situation.is_cancelled and "may still be transmitting" in said(situation)


def test_a_position_is_shown_with_its_time_and_age(desk):
    assert "12:00 UTC (1 h 25 min ago)" in words(enter(desk, alert(HEX_ID, f"DOA - {HERE}")))
    assert "Time unknown" in words(enter(desk, undated(alert(FOREIGN, f"DOA - {HERE}"))))
    ahead = words(enter(desk, burst(3 * 3600, HERE)))
    assert "was in the future" in ahead and "In the future" in ahead


@pytest.mark.parametrize("order", [1, -1])
def test_last_years_flight_lends_nothing_to_todays_alert(paste, order):
    old = burst(-A_YEAR, HERE) + burst(60 - A_YEAR, THERE, title="USER CANCELLATION")
    situation = paste(*[old, burst(0, "NIL")][::order])
    assert (situation.positions, situation.track, situation.cancellation) == ([], [], None)
    assert "earlier activation, last on 2025-03-04" in said(situation)


def test_nor_to_an_undated_alert_that_comes_a_year_later(paste, time_machine):
    paste(burst(0, HERE, title="USER CANCELLATION"))
    time_machine.shift(A_YEAR)
    situation = paste(undated(burst(0, THERE)))
    assert (north(situation), situation.is_cancelled) == ([39.67], False)


def test_a_caution_goes_with_its_position_and_a_conflict_is_measured(paste):
    image = alert(HEX_ID, f"DOPPLER A - {HERE}", details="THE A POSITION IS LIKELY TO BE AN IMAGE")
    assert "likely an image" in said(paste(image, alert(seconds=30)))
    later = paste(alert(HEX_ID, f"DOA - {HERE}", f"GNSS - {THERE}", seconds=60))
    assert said(later) == "These positions conflict: they are 90 NM apart."


def test_an_unlocated_alert_falls_back_on_the_positions_that_it_repeats(paste):
    text = US.replace("/30 063", "/26 063").replace("012 D  38 30.0N  009 15.0W", "N/A U N/A")
    [position] = paste(text).positions
    assert (position.latitude, f"{position.at:%H%M}") == (38.6, "0940")


def test_pasting_again_with_the_header_mends_the_year(paste):
    text = US.replace("/30 063", "/24 064")
    assert paste(text[text.index("****") :]).latest.detected_at.year == 2026
    assert [(each.detected_at.year, each.warnings) for each in paste(text).alerts] == [(2024, [])]


def test_the_same_rows_under_another_years_header_are_another_alert(paste):
    old, new = (US.replace("/30 063", f"/{year} 063") for year in (25, 26))
    assert [each.detected_at.year for each in paste(old, new, new, old).alerts] == [2025, 2026]


def test_a_status_report_opens_no_incident_and_is_no_sign_of_life(paste, desk):
    page = words(enter(desk, STATUS_REPORT))
    assert "CLOSED - TIMEOUT" in page and "It opens no incident" in page
    assert not Incident.objects.exists()
    situation = paste(
        burst(0, HERE, title="USER CANCELLATION"), STATUS_REPORT.replace("9 H", "8 H")
    )
    assert (len(situation.alerts), north(situation), situation.is_cancelled) == (3, [38.17], True)
    assert Incident.objects.listed().get().cancelled


def test_a_status_report_joins_an_incident_that_has_just_been_closed(paste, officer):
    incident = close_incident(paste(burst(0, HERE)).incident, by=officer, outcome="test")
    assert paste(STATUS_REPORT).incident == Incident.objects.get() == incident


def test_an_alert_as_0_1_0_stored_it_is_shown(desk):
    enter(desk, alert())
    data = {"kind": "doa", "latitude": 38.5, "longitude": -9.25}
    Alert.objects.update(position_data=[data | {"probability": None, "error_nm": 2.0}])
    assert "38 30.00N 009 15.00W" in words(desk.get(Incident.objects.get().get_absolute_url()))


@pytest.mark.parametrize("registered", [True, False])
def test_a_track_followed_by_the_fixed_elt_is_a_crash_on_both_pages(desk, owner, staff, registered):
    fixed = cast.answers("TNP")
    if registered:
        cast.register(owner, staff, airliner())
        cast.register(owner, staff, fixed)
    enter(desk, burst(0, HERE) + burst(60, "38 16.00N 009 10.00W"))
    enter(desk, alert(fixed["beacon"]["hex_id"], f"DOA - {THERE}", seconds=200))
    enter(desk, alert(HEX_ID, seconds=200))
    flight, wreck, other = (
        words(desk.get(each.get_absolute_url())) for each in Incident.objects.order_by("pk")
    )
    assert "Probable crash" in flight and THERE in flight and "still be flying" not in flight
    assert "Probable crash" in wreck and "38 16.00N 009 10.00W" in wreck
    assert "Probable crash" not in other and "another incident" not in other


@pytest.mark.parametrize(("seconds", "title"), [(-A_YEAR, "INITIAL"), (0, "USER CANCELLATION")])
def test_an_old_or_a_cancelled_flight_is_named_but_is_no_crash(paste, seconds, title):
    fixed = alert(cast.answers("TNP")["beacon"]["hex_id"], seconds=200)
    [other] = paste(burst(seconds, HERE, title=title), fixed).related
    assert (other.suggests_crash, other.is_now) == (False, seconds == 0)


def test_an_overdue_aircraft_learns_of_its_beacons_alert(paste, officer):
    overdue = open_incident(by=officer, occasion="overdue", mark="cs dzz")
    assert [each.incident for each in paste(alert()).related] == [overdue]
    situation = Situation.of([], by=officer, channel="web", incident=overdue)
    assert [each.incident.hex_id for each in situation.related] == [HEX_ID]


def test_the_nearest_aerodrome_and_the_distance_from_base(desk, owner, staff):
    cast.register(owner, staff, cast.answers(aircraft={"home_airport": "LPPR"}))
    page = words(enter(desk, alert(HEX_ID, "DOA - 37 00.9N 008 04.0W")))
    assert "4.8 NM on 270° true from Faro" in page and "256 NM on 173° true" in page
    assert nearest_aerodrome(Place(-16.7, 179.999)).country == "FJ"


@pytest.mark.parametrize(
    ("typed", "code"),
    [
        *(("lpcs", "LPCS"), ("Aeródromo de Cascais", "LPCS"), ("Tires (LPCS)", "LPCS")),
        *(("FARO", "LPFR"), ("OPO", "LPPR"), ("LEMD", "LEMD"), ("Madrid LEMD", "LEMD")),
        *(("Quinta do Lago", None), ("LPPT ou LPCS", None), ("aeroporto", None)),
    ],
)
def test_a_base_is_found_by_code_or_name_and_never_guessed(typed, code):
    assert getattr(aerodrome_named(typed, "PT"), "code", None) == code
