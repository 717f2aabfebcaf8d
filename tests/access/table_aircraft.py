from registry.records.aircraft.carriage import grant_exemption
from tests.access.routes import HOLDER, OWNERS, STAFF, Route
from tests.aircraft.steps import list_aircraft, register_raft


def in_sweden(settings):
    settings.ELT_STATE = "SE"
    return []


def aircraft(settings, owner, staff):
    in_sweden(settings)
    listed = list_aircraft(owner)
    grant_exemption(listed, by=staff, grounds="Decision 17")
    return [listed.pk]


def raft(settings, owner):
    in_sweden(settings)
    return [register_raft(owner, None, "SE-ZZA").hex_id]


def fleet(settings, owner, staff):
    in_sweden(settings)
    list_aircraft(owner, "SE-ZZB", fixed_elt_121_5=True)
    register_raft(owner, staff, "SE-ZZB")
    return []


ROUTES = [
    Route("owners:aircraft_list", get=OWNERS, args=fleet),
    Route("owners:add_aircraft", get=OWNERS, post=OWNERS, args=in_sweden),
    Route("owners:aircraft", get=HOLDER, args=aircraft),
    Route("owners:change_aircraft", get=HOLDER, post=HOLDER, args=aircraft),
    Route("owners:aircraft_departure", get=HOLDER, post=HOLDER, args=aircraft),
    Route("owners:portables", get=OWNERS, args=fleet),
    Route("owners:place_beacon", get=HOLDER, post=HOLDER, args=raft),
    Route("staff:aircraft_list", get=STAFF, args=fleet),
    Route("staff:aircraft", get=STAFF, post=STAFF, args=aircraft),
    Route("staff:withdraw_exemption", post=STAFF, args=aircraft),
    Route("staff:aircraft_departure", get=STAFF, post=STAFF, args=aircraft),
    Route("api:aircraft_list", get=OWNERS | STAFF, post=OWNERS, args=fleet),
    Route("api:aircraft", get=HOLDER | STAFF, patch=HOLDER | STAFF, args=aircraft),
    Route("api:exemption", put=STAFF, delete=STAFF, args=aircraft),
    Route("api:aircraft_departure", post=HOLDER | STAFF, args=aircraft),
    Route("api:portables", get=OWNERS | STAFF, args=fleet),
    Route("api:place_beacon", post=HOLDER | STAFF, args=raft),
]
