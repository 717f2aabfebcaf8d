from registry.incidents.alert_intake import receive_alerts
from registry.incidents.officer_actions import close_incident
from tests import cast
from tests.access.routes import ADMIN, RCC, STAFF, Route
from tests.rescue.scenes import HEX_ID, TRACKER, airliner, alert, burst

DESK = RCC | STAFF


def flight(owner, staff, officer):
    cast.register(owner, staff, airliner())
    text = burst(0, "38 10.00N 009 10.00W") + burst(60, "38 16.00N 009 10.00W")
    return receive_alerts(text, by=officer).alerts[0].incident


def incident(owner, staff, officer):
    return [flight(owner, staff, officer).pk]


def closed_incident(owner, staff, officer):
    return [close_incident(flight(owner, staff, officer), by=officer, outcome="test").pk]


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
    Route("rescue:desk", get=DESK, post=DESK, args=with_incident, data={"q": alert(TRACKER)}),
    Route("rescue:desk", get=DESK, post=DESK, query=disputed),
    Route("rescue:desk", get=DESK, post=DESK, args=with_incident, query={"q": "20F224A8E93FDFF"}),
    Route("rescue:incidents", get=RCC, args=with_incident),
    Route("rescue:incident", get=RCC, args=incident),
    Route("rescue:step", post=RCC, args=incident, data={"step": "ats", "done": "true"}),
    Route("rescue:close", post=RCC, args=incident, data={"outcome": "test"}),
    Route("rescue:reopen", post=RCC, args=closed_incident),
    Route("rescue:history", get=DESK, args=beacon, query={"at": "2100-01-01T00:00"}),
    Route("rescue:report", get=DESK, post=DESK, args=[HEX_ID], data={"text": "No answer"}),
    Route("rescue:access_log", get=ADMIN),
    Route("api:lookup", get=DESK, query=disputed),
    Route("api:wrong-records", post=DESK, data={"hex_id": HEX_ID, "text": "No answer"}),
    Route("api:alerts", post=RCC, data={"text": alert()}),
    Route("api:incidents", get=RCC),
    Route("api:incident", get=RCC, args=incident),
    Route("api:close-incident", post=RCC, args=incident, data={"outcome": "test"}),
    Route("api:reopen-incident", post=RCC, args=closed_incident),
    Route("api:incident-steps", post=RCC, args=incident, data={"step": "ats"}),
    Route("api:access-log", get=ADMIN),
]
