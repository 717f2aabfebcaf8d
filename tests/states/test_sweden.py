from datetime import date

import pytest

from beacons import codec
from beacons.filing import Aircraft, Beacon, Contact
from beacons.findings import Level
from tests.states.filings import CONTACTS, PT, SE, filing, finding, serious

ERROR, WARNING, NOTE = Level
PLB_ID = "214E7A89A4FFBFF"
PLB_ANSWERS = {"type": "PLB", "type_approval": 245, "transmits_position": True}


def by_mark(coded, country_code=265, **values):
    return codec.encode_user_mark(country_code=country_code, registration_mark=coded, **values)


def swedish(hex_id, type="AF", **items):
    return filing(hex_id, "SE-LFV", beacon={"type": type}, **items)


@pytest.mark.parametrize(
    ("hex_id", "type", "expected"),
    [
        *((by_mark(f"SELFV{s}"), "AF", None) for s in ("", "/2", "/3", "/4")),
        *((by_mark(f"SELFV/{n}"), "S", None) for n in range(5, 10)),
        (by_mark("SELFV/0"), "AF", "suffix_forbidden"),
        (by_mark("SELFV/1"), "S", "suffix_forbidden"),
        (by_mark("SELFV/5"), "AF", "suffix_not_prescribed"),
        (by_mark("SELFV/4"), "S", "suffix_not_prescribed"),
        (by_mark("SELFV"), "S", "suffix_not_prescribed"),
        (by_mark("SE-LFV"), "AF", "hyphen_coded"),
        (by_mark("SELFV", 266), "AF", "country_code_not_prescribed"),
        ("A12DD2AC35801C1", "AF", None),
        ("21269561ACFFBFF", "AF", None),
        ("A12CF4E3402A1C1", "S", None),
        ("212B4C5054FFBFF", "S", None),
        ("A12CF4E3402A1C1", "AF", "coding_not_prescribed"),
    ],
)
def test_codings(hex_id, type, expected):
    assert serious(SE, swedish(hex_id, type)) == ({expected: WARNING} if expected else {})


def test_another_aircrafts_mark_is_an_error():
    found = finding(SE, swedish(by_mark("SELFW/2")), "aircraft_mismatch")
    assert found.level is ERROR
    assert "belongs to SE-LFW" in str(found.message)


def test_a_plb_has_code_266_a_location_protocol_and_gps():
    def plb(hex_id, **answers):
        return serious(SE, filing(hex_id, "SE-LFV", beacon=PLB_ANSWERS | answers))

    unit = {"type_approval": 245, "serial_number": 1234, "beacon_type": "PLB"}
    assert plb(PLB_ID, linked_marks=("SE-ABC",)) == {}
    assert "plb_without_gps" in plb(PLB_ID, transmits_position=False)
    assert plb(codec.encode_location_serial(country_code=265, **unit)) == {
        "country_code_not_prescribed": WARNING
    }
    assert plb(codec.encode_user_serial(country_code=266, **unit)) == {
        "coding_not_prescribed": WARNING
    }


def test_only_a_plb_is_linked_to_several_aircraft():
    shared = filing(by_mark("SELFV"), "SE-LFV", beacon={"linked_marks": ("SE-ABC",)})
    assert serious(SE, shared) == {"only_plb_is_shared": ERROR}


def test_two_whole_contacts_are_required():
    def levels(*contacts):
        return serious(SE, swedish(by_mark("SELFV"), contacts=contacts))

    homeless = Contact(name="C", phone="+46701740605")
    assert levels(CONTACTS[0]) == {"too_few_contacts": ERROR}
    assert levels(CONTACTS[0], CONTACTS[0]) == {"too_few_contacts": ERROR}
    assert levels(CONTACTS[0], homeless) == {"required": ERROR}
    assert levels(*CONTACTS, homeless) == {"required": WARNING}


def test_the_colour_is_required_with_an_elt_but_not_a_plb():
    found = finding(SE, swedish(by_mark("SELFV"), aircraft={"colour": ""}), "required")
    assert (found.level, found.field, found.clause) == (
        ERROR,
        "aircraft.colour",
        "LFS 2007:30 § 22",
    )
    assert serious(SE, filing(PLB_ID, "SE-LFV", beacon=PLB_ANSWERS, aircraft={"colour": ""})) == {}


def test_a_beacon_without_homing_warns():
    silent = filing(by_mark("SELFV", homing="none"), "SE-LFV", beacon={"homing_121_5": False})
    assert serious(SE, silent) == {"homing_required": WARNING}


def test_only_a_beacon_coded_as_a_life_raft_is_kept_by_its_owner():
    assert SE.is_self_kept(swedish(by_mark("SELFV/5"), "S"))
    assert SE.is_self_kept(swedish("A12CF4E3402A1C1", "S"))
    assert not SE.is_self_kept(swedish(by_mark("SELFV"), "S"))
    assert not SE.is_self_kept(swedish(by_mark("SELFV/5"), "AF"))
    assert not SE.is_self_kept(swedish(by_mark("SELFV/5"), "S", kind="ownership_change"))
    assert not PT.is_self_kept(filing("A0EC40C0E4001C1", beacon={"type": "S"}))


ELT, PLB = Beacon(type="AF"), Beacon(type="PLB", transmits_position=True)
BEFORE, FROM = date(2008, 6, 30), date(2008, 7, 1)


@pytest.mark.parametrize(
    ("mass", "registered", "elt_121_5", "beacons", "verdict", "section"),
    [
        (500, FROM, False, [PLB], "complies", "§ 10"),
        (500, BEFORE, True, [], "falls_short", "§ 10"),
        (500, BEFORE, False, [Beacon(type="PLB")], "falls_short", "§ 10"),
        (501, BEFORE, False, [PLB], "falls_short", "§ 8"),
        (501, BEFORE, True, [PLB], "complies", "§ 8"),
        (501, BEFORE, True, [], "falls_short", "§ 8"),
        (501, FROM, True, [PLB], "falls_short", "§ 9"),
        (501, FROM, False, [], "falls_short", "§ 9"),
        (501, None, True, [PLB], "unknown", "§ 9"),
        (501, None, False, [], "falls_short", "§ 8"),
        (1999, BEFORE, True, [PLB], "complies", "§ 8"),
        (2000, BEFORE, True, [PLB], "falls_short", "§ 7"),
        (2000, FROM, False, [Beacon(type="S"), Beacon(type="DT")], "falls_short", "§ 7"),
        (2000, FROM, False, [ELT], "complies", "§ 7"),
        (None, None, False, [ELT], "complies", "§ 10"),
        (None, None, False, [PLB], "unknown", "§ 10"),
        (None, None, True, [], "falls_short", "§ 10"),
    ],
)
def test_carriage(mass, registered, elt_121_5, beacons, verdict, section):
    aircraft = Aircraft(
        max_takeoff_mass_kg=mass, first_registered_on=registered, fixed_elt_121_5=elt_121_5
    )
    carriage = SE.carriage(aircraft, beacons)
    assert carriage.verdict == verdict
    assert carriage.clause.endswith(section)


def test_gliders_air_operators_and_exempt_aircraft_do_not_fall_short():
    def judged(exempt=False, **facts):
        carriage = SE.carriage(Aircraft(max_takeoff_mass_kg=600, **facts), [], exempt=exempt)
        return carriage.verdict, carriage.clause

    assert judged(category="glider") == ("not_required", "LFS 2007:30 § 1")
    assert judged(air_operator_certificate=True) == ("not_required", "LFS 2007:30 § 3")
    assert judged(exempt=True) == ("exempt", "LFS 2007:30 § 34")
    assert judged(category="ultralight")[0] == "falls_short"
    assert PT.carriage(Aircraft(), []) is None
