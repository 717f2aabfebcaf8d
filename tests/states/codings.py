"""Every coding that each State accepts, on a form that answers all that the ID holds."""

from beacons import codec
from beacons.codec import decode
from beacons.codings import Particulars
from beacons.marks import address_from_mark, mark_key
from beacons.states import all_states
from tests.states.filings import filing

AIRCRAFT = {"PT": "CS-TNP", "SE": "SE-KRM", "BE": "OO-VMR", "FR": "F-GZZZ"}
SERIAL, OPERATOR = 317, "TAP"


def address_of(state):
    return address_from_mark(AIRCRAFT[state.code]) or "39E739"


def bits(*fields):
    """Hex digits from (value, width) pairs, for the codings that the codec only reads."""
    text = "".join(f"{value:0{width}b}" for value, width in fields)
    return f"{int(text, 2):0{len(text) // 4}X}"


def return_link(country, kind, *identity):
    return bits((0, 1), (country, 10), (0b1101, 4), (kind, 2), *identity, (0x3FDFF, 19))


def _offered(state):
    for coding in state.codings:
        for number in range(len(coding.suffixes) or 1):
            kind = "S" if coding.types[0] == "AF" and "serial" in coding.needs else coding.types[0]
            particulars = Particulars(
                type=kind if kind in coding.types else coding.types[0],
                mark=AIRCRAFT[state.code],
                address=address_of(state),
                type_approval=12001 if coding.protocol == "second_generation" else 112,
                elt_number=number,
                serial=SERIAL,
                operator_designator=OPERATOR,
            )
            name = coding.code + "".join(coding.suffixes[number : number + 1])
            yield name, particulars.type, coding.build(particulars), number


def _others(state):
    """Those that no State's text names, and that are registered all the same."""
    elt, plb = {"country_code": state.codes_for("AF")[0]}, state.codes_for("PLB")[0]
    mark, address = AIRCRAFT[state.code], address_of(state)
    second = elt | {"type_approval": 12001, "serial_number": SERIAL}
    operator = {"operator_designator": OPERATOR}
    yield "rls", "AF", return_link(elt["country_code"], 0, (112, 10), (SERIAL, 14))
    yield (
        "elt_dt_operator",
        "DT",
        codec.encode_elt_dt_operator(**elt, **operator, serial_number=SERIAL),
    )
    yield (
        "elt_dt_serial",
        "DT",
        codec.encode_elt_dt_serial(**elt, type_approval=112, serial_number=SERIAL),
    )
    yield (
        "second_generation_mark",
        "AF",
        codec.encode_second_generation(**second, registration_mark=mark),
    )
    yield (
        "second_generation_operator",
        "S",
        codec.encode_second_generation(**second, **operator, operator_serial_number=9),
    )
    yield (
        "second_generation_zga",
        "DT",
        codec.encode_second_generation(
            **second, aircraft_address=address, operator_designator="ZGA"
        ),
    )
    yield "user_address_no_tac", "AF", codec.encode_user_address(**elt, aircraft_address=address)
    if not state.prescribes_coding:
        yield (
            "user_mark_no_hyphen",
            "AF",
            codec.encode_user_mark(**elt, registration_mark=mark_key(mark)),
        )
        yield "national_location", "AF", codec.encode_national_location(**elt, serial_number=SERIAL)
    if "PLB" in state.beacon_types:
        yield "rls", "PLB", return_link(plb, 2, (112, 10), (SERIAL, 14))
        yield "rls_mmsi", "PLB", return_link(plb, 2, (15, 4), (123456, 20))
        unit = (1, 1), (plb, 10), (0b101, 3), (12001, 16), (SERIAL, 14), (0, 1)
        yield "second_generation_mmsi", "PLB", bits(*unit, (1, 3), (265123456, 30), (10922, 14))


def codings():
    """The State, a name, the true ID, and a function that gives the form for an ID as typed."""
    for state in all_states().values():
        for name, kind, hex_id, *number in (*_offered(state), *_others(state)):
            yield state, f"{name} {kind}", hex_id, _form(state, kind, hex_id, *number)


def _form(state, kind, hex_id, number=0):
    true = decode(hex_id)
    answers = {
        "type": kind,
        "type_approval": true.type_approval or 112,
        "coded_serial": true.serial_number,
        "elt_number": number,
        "transmits_position": kind in ("PLB", "DT") or true.protocol == "rls",
    }
    aircraft = {
        "address": address_of(state),
        "operator_designator": true.operator_designator or OPERATOR,
        "operations_phone": "+351210000009",
    }

    def form(typed, beacon=None, craft=None, **items):
        given = {"beacon": answers | (beacon or {}), "aircraft": aircraft | (craft or {})}
        return filing(typed, AIRCRAFT[state.code], **given, **items)

    return form
