"""Fictitious filings for the rules' tests."""

from dataclasses import replace

from beacons.filing import Aircraft, Beacon, Contact, Filing, Owner
from beacons.findings import Level
from beacons.states import get_state

PT, SE, BE = map(get_state, ("PT", "SE", "BE"))
HEX_ID = "A0EDD244D6801C1"  # CS-DZZ by its address, as INAC prescribes
CONTACTS = (
    Contact(name="Operações de Exemplo", phone="+351210000002", address="Rua de Exemplo, 1"),
    Contact(name="Piloto de Exemplo", phone="+351210000003", address="Rua de Exemplo, 2"),
)


def filing(hex_id=HEX_ID, mark="CS-DZZ", *, beacon=None, aircraft=None, **items):
    """A fixed ELT's filing. A `mark` of None leaves the aircraft out."""
    unit = Beacon(
        hex_id=hex_id,
        type="AF",
        manufacturer="Example Avionics",
        model="EA-406",
        serial_number="002024",
        type_approval=112,
        elt_number=0,
        homing_121_5=True,
    )
    craft = Aircraft(mark=mark, model="172S", colour="White", max_persons=4, home_airport="LPCS")
    return Filing(
        **{"owner": Owner(name="Aeroclube de Exemplo"), "contacts": CONTACTS} | items,
        beacon=replace(unit, **beacon or {}),
        aircraft=None if mark is None else replace(craft, **aircraft or {}),
    )


def serious(state, filing):
    """The level of each error and warning, by code."""
    return {f.code: f.level for f in state.assess(filing) if f.level is not Level.NOTE}


def finding(state, filing, code):
    (found,) = [each for each in state.assess(filing) if each.code == code]
    return found
