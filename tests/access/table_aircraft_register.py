from registry.records.models import Discrepancy
from tests.access.routes import STAFF, Route
from tests.aircraft_register.steps import AGREES, BARE, load, stage


def discrepancies(registration):
    load(AGREES.replace("49135A", "490002").replace("AEROCLUBE DE", "AERO"), BARE, "CS-DZB")
    return []


def one(registration):
    discrepancies(registration)
    return [Discrepancy.objects.get(kind="owner_differs").pk]


def preview(registration):
    discrepancies(registration)
    return [stage(BARE, "Total", headers="mark,address,make,model,owner,tel,email,street,kg").pk]


ROUTES = [
    Route("staff:discrepancies", get=STAFF, post=STAFF, args=discrepancies),
    Route(
        "staff:dismiss",
        get=STAFF,
        post=STAFF,
        query=lambda registration: {"ticked": one(registration)},
    ),
    Route("staff:load_aircraft", get=STAFF, post=STAFF, args=discrepancies),
    Route("staff:aircraft_load", get=STAFF, post=STAFF, args=preview),
    Route("api:aircraft_loads", get=STAFF, post=STAFF),
    Route("api:use_aircraft_load", post=STAFF, args=preview),
    Route("api:discrepancies", get=STAFF),
    Route("api:mail_letters", post=STAFF),
    Route("api:print_letters", post=STAFF),
    Route("api:dismiss", post=STAFF, args=one),
    Route("api:start_clock", post=STAFF, args=one),
]
