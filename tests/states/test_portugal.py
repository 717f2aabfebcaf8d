import pytest

from beacons import codec
from beacons.filing import Contact, Owner
from beacons.findings import Level
from tests.states.filings import CONTACTS, PT, filing, finding, serious

ERROR, WARNING, NOTE = Level
ELT_DT, SECOND_GENERATION = "20F224A8E83FDFF", "A0F4BB8423D44951D00E1A0"
OPERATIONS = {"operator_designator": "TAP", "operations_phone": "+351210000009"}


def by_address(address="49135A", country_code=263, **values):
    return codec.encode_user_address(
        country_code=country_code, aircraft_address=address, **{"type_approval": 112} | values
    )


def test_an_elt_coded_as_prescribed_raises_nothing():
    assert PT.assess(filing()) == []


@pytest.mark.parametrize(
    ("hex_id", "expected"),
    [
        ("", {"required": ERROR}),
        ("A0EDD244D6801C", {"hex_id_unreadable": ERROR}),
        (codec.encode_user_test(country_code=263), {"test_coded": ERROR}),
        ("A0ED40C0E4001C1", {"kind_not_registered": ERROR}),  # a serial EPIRB
        (by_address(country_code=999), {"foreign_country": ERROR}),
        (by_address(country_code=255), {"country_code_not_prescribed": WARNING}),
        (by_address(type_approval=113), {"type_approval_differs": WARNING}),
        (by_address(elt_number=1), {"elt_number_differs": WARNING}),
        (by_address(homing="none"), {"homing_121_5_differs": WARNING}),
        (by_address("4951D0"), {"aircraft_mismatch": ERROR}),
        (by_address("497C01"), {"address_off_formula": WARNING}),
        (by_address("3C6444"), {"aircraft_mismatch": ERROR}),
        (by_address(type_approval=None), {}),
        ("A0ED9244D6801C1", {"unused_bits_set": WARNING}),
        ("A0EC40C0E4001C1", {"coding_not_prescribed": WARNING}),
        (
            codec.encode_location_address(country_code=263, aircraft_address="49135A"),
            {"coding_not_prescribed": WARNING},
        ),
        (
            codec.encode_user_mark(country_code=263, registration_mark="CS-DZY"),
            {"coding_not_prescribed": WARNING, "aircraft_mismatch": ERROR},
        ),
    ],
)
def test_levels_of_findings_about_the_id(hex_id, expected):
    assert serious(PT, filing(hex_id)) == expected
    assert all(each.clause for each in PT.assess(filing(hex_id)))


def test_a_foreign_id_names_its_country_and_the_next_step():
    found = finding(PT, filing(by_address(country_code=227)), "foreign_country")
    assert found.level is ERROR
    assert "France" in str(found.message)
    assert "recode it with country code 263" in str(found.message)


def test_plbs_are_not_registered():
    plb = codec.encode_location_serial(
        country_code=263, type_approval=112, serial_number=1, beacon_type="PLB"
    )
    assert serious(PT, filing(plb, beacon={"type": "PLB"})) == {
        "kind_not_registered": ERROR,
        "type_not_registered": ERROR,
    }


def test_a_survival_elt_is_coded_with_its_serial_number():
    assert serious(PT, filing("A0EC40C0E4001C1", beacon={"type": "S"})) == {}
    assert "6.5.1 b)" in finding(PT, filing(beacon={"type": "S"}), "coding_not_prescribed").clause


@pytest.mark.parametrize(
    ("answer", "code"),
    [
        ({"type": "DT"}, "type_differs"),
        ({"encoding": "serial"}, "encoding_differs"),
        ({"homing_121_5": False}, "homing_121_5_differs"),
    ],
)
def test_an_answer_that_differs_from_the_id_warns(answer, code):
    assert serious(PT, filing(beacon=answer, aircraft=OPERATIONS)) == {code: WARNING}


def test_a_real_address_off_the_formula_only_warns():
    off = filing(by_address("4951D0"), aircraft={"address": "4951D0"})
    assert serious(PT, off) == {"address_off_formula": WARNING}
    assert "CS-TNP" in str(finding(PT, off, "address_off_formula").message)


def test_an_id_that_contradicts_the_given_address_is_an_error():
    assert serious(PT, filing(aircraft={"address": "497C01"}))["aircraft_mismatch"] is ERROR


def test_an_elt_may_have_no_aircraft():
    findings = PT.assess(filing(mark=None))
    assert {each.level for each in findings} == {NOTE}
    assert "CS-DZZ" in str(finding(PT, filing(mark=None), "aircraft_not_given").message)


def test_a_foreign_mark_warns():
    survival = filing("A0EC40C0E4001C1", "EC-KGG", beacon={"type": "S"})
    assert serious(PT, survival) == {"foreign_aircraft": WARNING}


@pytest.mark.parametrize(
    ("hex_id", "answers"),
    [
        (ELT_DT, {"type": "DT"}),
        (SECOND_GENERATION, {"type": "DT", "type_approval": 12001}),
        (SECOND_GENERATION, {"type_approval": 12001}),
        (SECOND_GENERATION[:15], {"type_approval": 12001}),
    ],
)
def test_beacons_newer_than_the_circular_are_registered(hex_id, answers):
    newer = filing(hex_id, "CS-TNP", beacon=answers, aircraft=OPERATIONS)
    assert serious(PT, newer) == {}
    assert finding(PT, newer, "newer_than_rules")


def test_a_second_generation_id_must_agree_with_the_aircraft():
    other = filing(SECOND_GENERATION, beacon={"type_approval": 12001})
    assert serious(PT, other) == {"aircraft_mismatch": ERROR}


def test_an_elt_dt_is_asked_for_its_operator_and_24_hour_contact():
    findings = PT.assess(filing(ELT_DT, "CS-TNP", beacon={"type": "DT"}))
    assert [(each.level, each.field) for each in findings if each.code == "required"] == [
        (WARNING, "aircraft.operator_designator"),
        (WARNING, "aircraft.operations_phone"),
    ]


def test_somebody_must_be_there_to_telephone():
    assert serious(PT, filing(contacts=())) == {"nobody_to_telephone": ERROR}
    assert serious(PT, filing(contacts=(Contact(name="A"),))) == {"nobody_to_telephone": ERROR}
    owner = Owner(name="A", phone_work="+351210000001")
    assert serious(PT, filing(contacts=(), owner=owner)) == {"required": ERROR}
    assert serious(PT, filing(contacts=(CONTACTS[0], Contact(name="B")))) == {"required": WARNING}


def test_contacts_who_all_fly_get_advice():
    aboard = (Contact(name="A", phone="+351210000002", usually_aboard=True),)
    assert finding(PT, filing(contacts=aboard), "all_contacts_aboard").level is NOTE


def test_only_the_essential_answers_are_errors_when_missing():
    bare = filing(mark="", beacon={"type": "", "model": ""}, owner=Owner())
    errors = {each.field for each in PT.assess(bare) if each.level is ERROR}
    assert errors == {"beacon.type", "owner.name", "aircraft.mark"}
    assert finding(PT, bare, "form_incomplete").level is NOTE


def test_a_miscoded_beacon_can_be_deregistered():
    assert PT.assess(filing(by_address(country_code=227), kind="deregistration", contacts=())) == []


def test_an_elt_dt_filed_as_an_automatic_elt_is_asked_for_its_operator_too():
    fields = {each.field for each in PT.assess(filing("20F224A8E83FDFF", "CS-TNP"))}
    assert {"aircraft.operator_designator", "aircraft.operations_phone"} <= fields
