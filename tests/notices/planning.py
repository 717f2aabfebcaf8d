"""A fictitious test, by the clock that the notices' tests keep."""

from datetime import UTC, datetime

from registry.notices.filing import file_notice

NOW = datetime(2030, 3, 1, 9, 30, tzinfo=UTC)
START = datetime(2030, 3, 4, 10, 1, tzinfo=UTC)
HEX_ID, TEST_ID = "99ADD13370401C1", "99BFD2B47B44D57"
ANSWERS = {
    "hex_id": HEX_ID,
    "kind": "cockpit",
    "starts_at": START,
    "duration_seconds": 5,
    "homing_on": False,
    "objective": "Check the cockpit switch",
    "description": "One activation, on the ground",
    "latitude": 50.9,
    "longitude": 4.48,
    "address": "Hangar 1, EBBR",
    "contact_name": "Example Maintenance",
    "contact_phone": "+3222000001",
}
OPERATIONAL = {"kind": "operational", "hex_id": TEST_ID}
UNMODIFIED = {"kind": "operational_unmodified", "duration_seconds": 600, "homing_on": True}


def notice(by, **changes):
    return file_notice(ANSWERS | changes, by=by)
