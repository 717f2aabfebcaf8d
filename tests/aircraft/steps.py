"""Fictitious Swedish aircraft, life rafts and PLBs."""

from beacons import codec
from registry.records.aircraft.listing import add_aircraft
from tests import cast


def list_aircraft(by, mark="SE-ZZA", **facts):
    given = {"mark": mark, "max_takeoff_mass_kg": 750, "first_registered_on": "1990-01-01"} | facts
    return add_aircraft({"owner": cast.OWNER, "aircraft": given}, by=by, channel="web")


def _register(by, staff, hex_id, mark, **beacon):
    answers = cast.answers(beacon={"hex_id": hex_id, **beacon})
    answers["aircraft"] = {"mark": mark} if mark else None
    return cast.register(by, staff, answers)


def register_raft(by, staff, mark, serial=42, coded_mark=""):
    if coded_mark:
        hex_id = codec.encode_user_mark(country_code=265, registration_mark=coded_mark)
    else:
        hex_id = codec.encode_user_operator(
            country_code=265, operator_designator="ZZZ", serial_number=serial, type_approval=112
        )
    return _register(by, staff, hex_id, mark, type="S")


def register_plb(by, staff, mark, serial=1, **beacon):
    hex_id = codec.encode_location_serial(
        country_code=266, type_approval=112, serial_number=serial, beacon_type="PLB"
    )
    return _register(by, staff, hex_id, mark, type="PLB", transmits_position=True, **beacon)
