from registry.incidents.alert_intake import receive_alerts, receive_unattended
from registry.incidents.models import Alert
from registry.incidents.officer_actions import add_note, close_incident, log_call
from tests import cast
from tests.access.routes import ADMIN, RCC, STAFF, Route
from tests.rescue.scenes import HEX_ID, NOON, TRACKER, airliner, alert, burst

DESK = RCC | STAFF


def flight(owner, staff, officer):
    cast.register(owner, staff, airliner())
    text = burst(0, "38 10.00N 009 10.00W") + burst(60, "38 16.00N 009 10.00W")
    return receive_alerts(text, by=officer).alerts[0].incident


def incident(owner, staff, officer):
    return [flight(owner, staff, officer).pk]


def closed_incident(owner, staff, officer):
    return [close_incident(flight(owner, staff, officer), by=officer, outcome="test").pk]


def crash(owner, staff, officer):
    """An ELT(DT)'s flight, then the aircraft's fixed ELT, and the first calls."""
    flight(owner, staff, officer)
    fixed = cast.register(owner, staff, cast.answers("TNP", aircraft={"home_airport": "LPPT"}))
    candidates = "DOPPLER A - 38 21.0N 009 09.0W PROB 71", "DOPPLER B - 37 02.0N 011 30.0W PROB 29"
    image = "THE B POSITION IS LIKELY TO BE AN IMAGE POSITION"
    text = alert(fixed.hex_id, *candidates, seconds=200, details=image)
    incident = receive_alerts(text, by=officer).alerts[0].incident
    log_call(incident, by=officer, result="no_answer", **_first_contact(fixed))
    add_note(incident, by=officer, text="Tower lost contact at 12:02.")
    return [incident.pk]


def _first_contact(registration):
    return {key: registration.contacts[0][key] for key in ("name", "phone")}


def positions(owner, staff, officer):
    return [*incident(owner, staff, officer), "gpx"]


def stray(db):
    receive_unattended(alert())
    return [receive_unattended("1. DISTRESS COSPAS-SARSAT INITIAL ALERT").alerts[0].pk]


def two_beacons(owner, staff, officer):
    crash(owner, staff, officer)
    return {"alerts": "-".join(str(each.pk) for each in Alert.objects.order_by("pk"))}


def with_unseen(db):
    stray(db)
    return []


def with_closed_incident(owner, staff, officer):
    feedback = {"cause": "switch", "contacts_accuracy": "accurate"}
    close_incident(flight(owner, staff, officer), by=officer, outcome="false_alert", **feedback)
    return []


def with_incident(owner, staff, officer):
    flight(owner, staff, officer)
    return []


def beacon(registration, owner, staff):
    cast.register(owner, staff, cast.change(registration, aircraft={"colour": "Amarelo"}))
    return [HEX_ID]


def disputed(registration, outsider):
    cast.file(outsider, cast.change(registration, "ownership_change", **cast.BUYER))
    return {"q": HEX_ID}


ROUTES = [
    Route("rescue:standby", get=DESK, post=DESK),
    Route("rescue:desk", get=DESK, post=DESK, args=with_incident, data={"q": alert(TRACKER)}),
    Route("rescue:desk", get=DESK, post=DESK, query=disputed),
    Route("rescue:desk", get=DESK, post=DESK, args=with_incident, query={"q": "20F224A8E93FDFF"}),
    Route("rescue:incidents", get=RCC, args=with_incident),
    Route("rescue:incident", get=RCC, args=incident),
    Route("rescue:incident", get=RCC, args=crash),
    Route("rescue:incident", get=RCC, args=closed_incident),
    Route("rescue:desk", get=DESK, post=DESK, args=with_unseen),
    Route("rescue:open_incident", get=RCC, post=RCC, data={"occasion": "overdue", "mark": "CSDZZ"}),
    Route("rescue:note", post=RCC, args=incident, data={"text": "Rang the tower"}),
    Route("rescue:call", post=RCC, args=incident, data={"call": "answered|+351210000024"}),
    Route("rescue:seen", post=RCC, args=incident, data={"seen": "2"}),
    Route("rescue:pasted", get=RCC, query=two_beacons),
    Route("rescue:news", get=RCC, args=incident),
    Route("rescue:positions", get=RCC, args=positions),
    Route("rescue:dismiss", post=RCC, args=stray),
    Route("rescue:statistics", get=DESK, args=with_closed_incident, query={"year": NOON.year}),
    Route("rescue:statistics_sheet", get=DESK, args=["xlsx"]),
    Route("rescue:step", post=RCC, args=incident, data={"step": "ats", "done": "true"}),
    Route("rescue:close", post=RCC, args=incident, data={"outcome": "test"}),
    Route("rescue:reopen", post=RCC, args=closed_incident),
    Route("rescue:history", get=DESK, args=beacon, query={"at": "2100-01-01T00:00"}),
    Route("rescue:report", get=DESK, post=DESK, args=[HEX_ID], data={"text": "No answer"}),
    Route("rescue:access_log", get=ADMIN),
    Route("api:lookup", get=DESK, query=disputed),
    Route("api:wrong-records", post=DESK, data={"hex_id": HEX_ID, "text": "No answer"}),
    Route("api:alerts", post=RCC, data={"text": alert()}),
    Route("api:incidents", get=RCC, post=RCC, data={"occasion": "overdue", "mark": "CSDZZ"}),
    Route("api:incident-notes", post=RCC, args=incident, data={"text": "Rang the tower"}),
    Route("api:incident-calls", post=RCC, args=incident, data={"phone": "1", "result": "answered"}),
    Route("api:incident-positions", get=RCC, args=positions),
    Route("api:statistics", get=DESK),
    Route("api:statistics-sheet", get=DESK, args=["csv"]),
    Route("api:incident", get=RCC, args=incident),
    Route("api:close-incident", post=RCC, args=incident, data={"outcome": "test"}),
    Route("api:reopen-incident", post=RCC, args=closed_incident),
    Route("api:incident-steps", post=RCC, args=incident, data={"step": "ats"}),
    Route("api:access-log", get=ADMIN),
]
