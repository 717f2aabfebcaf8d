"""Every one-character slip, in every coding that each State accepts."""

import pytest

from beacons.codec import checksum, encode_user_mark
from beacons.findings import Level
from tests.states.codings import codings
from tests.states.filings import BE, PT, SE, filing, finding, serious
from tests.states.test_slips import slips_of

CODINGS = {f"{state.code} {name}": (state, *rest) for state, name, *rest in codings()}
NAMING_THEIR_AIRCRAFT = [
    name for name, (state, true, form) in CODINGS.items() if not state.needs_retyping(form(true))
]
UNANSWERED = dict.fromkeys(("type_approval", "coded_serial", "elt_number", "homing_121_5"))
# The characters at which a slip can give another ID that fits all the same answers.
OPEN_TO_SLIPS = {
    "elt_dt_operator DT": {1},  # a national coding, of which nothing can be compared
    "elt_dt_serial DT": {1},
    "national_location AF": {1},
    "rls PLB": {5},  # an MMSI in place of the serial number
    "rls_mmsi PLB": set(range(6, 12)),  # the form has no MMSI
    "second_generation_mmsi PLB": set(range(12, 24)),
    "second_generation_address AF": {12},  # another kind of aircraft ID
    "second_generation_zga DT": {12},
    "second_generation_mark AF": {12},
    "second_generation_operator S": {12, 16, 17, 18, 19},  # nor the operator's own number
    "user_mark/5 S": {14},  # 0 is every raft's ELT number bits; the register sees a gap
    "user_mark/3 AF": {14},  # ELT number 2 is /2 as well
}


def single_slips(hex_id):
    return [(typed, at[0]) for typed, at in slips_of(hex_id) if len(at) == 1]


def verdict(state, form):
    findings = state.assess(form)
    if any(each.level is not Level.NOTE for each in findings):
        return "warned"
    return "unconfirmed" if any(f.code == "hex_id_unconfirmed" for f in findings) else "silent"


@pytest.mark.parametrize("name", CODINGS)
def test_a_true_id_draws_no_warning_and_no_slip_passes_in_silence(name):
    state, hex_id, form = CODINGS[name]
    assert serious(state, form(hex_id)) == {}
    verdicts = {(verdict(state, form(typed)), at) for typed, at in single_slips(hex_id)}
    missed = {each for each in verdicts if each[0] != "warned"}
    places = OPEN_TO_SLIPS.get(name[3:], set()) | ({3} if state.code == "FR" else set())  # 226
    assert missed == {("unconfirmed", at) for at in places}


@pytest.mark.parametrize("name", NAMING_THEIR_AIRCRAFT)
def test_the_last_five_characters_are_enough_where_the_form_asks_no_more(name):
    state, hex_id, form = CODINGS[name]
    for typed, at in single_slips(hex_id):
        if at <= 10 and not state.needs_retyping(
            sent := form(typed, UNANSWERED, hex_id_again=hex_id[-5:])
        ):
            assert serious(state, sent), typed


@pytest.mark.parametrize("name", ["PT user_serial S", "SE second_generation_mmsi PLB"])
def test_a_checksum_or_a_read_out_vouches_for_the_whole_id(name):
    state, hex_id, form = CODINGS[name]
    assert verdict(state, form(hex_id, UNANSWERED)) == "unconfirmed"
    for witness in ({"checksum": checksum(hex_id)}, {"tester_readout": f"ID {hex_id}"}):
        assert verdict(state, form(hex_id, UNANSWERED, **witness)) == "silent"
    assert checksum(hex_id) not in {checksum(typed) for typed, _at in single_slips(hex_id)}


def by_mark(state, coded):
    return encode_user_mark(country_code=state.country_codes[0], registration_mark=coded)


@pytest.mark.parametrize("number", [None, 0])
def test_a_slip_in_the_padding_before_a_mark_is_pointed_at(number):
    found = finding(
        BE, filing("99A646238EF9EA1", "OO-VMR", beacon={"elt_number": number}), "mark_irregular"
    )
    assert found.level is Level.WARNING


@pytest.mark.parametrize(("suffix", "number"), [("/T", None), ("/T", 0), ("/8", 5), ("/9", 5)])
def test_a_first_rafts_suffix_is_not_mistyped_unseen(suffix, number):
    raft = {"type": "S", "elt_number": number}
    assert serious(SE, filing(by_mark(SE, "SEKRM/5"), "SE-KRM", beacon=raft)) == {}
    assert serious(SE, filing(by_mark(SE, f"SEKRM{suffix}"), "SE-KRM", beacon=raft))


@pytest.mark.parametrize(
    ("state", "coded", "mark", "answers"),
    [
        (SE, "SEKRM/2", "SE-KRM", {"beacon": {"elt_number": 2}}),
        (SE, "SEKRM/2", "SE-KRM", {"beacon": {"elt_number": 0}}),
        (SE, "SEKRM/4", "SE-KRM", {"beacon": {"elt_number": 4}}),
        (SE, "SEKRM/9", "SE-KRM", {"beacon": {"type": "S", "elt_number": 9}}),
        (BE, "OOVMR/2", "OO-VMR", {"beacon": {"elt_number": 2}}),
    ],
)
def test_an_elt_may_be_numbered_by_its_suffix(state, coded, mark, answers):
    assert serious(state, filing(by_mark(state, coded), mark, **answers)) == {}


@pytest.mark.parametrize(
    ("name", "beacon", "aircraft"),
    [
        ("SE rls PLB", {"type_approval": 112}, {}),
        ("SE second_generation_zga DT", {}, {"operator_designator": ""}),
        ("SE second_generation_zga DT", {}, {"operator_designator": "ZGB"}),
        ("PT second_generation_zga DT", {}, {"operator_designator": "TAP"}),
        ("BE location_address AF", {"transmits_position": False}, {}),
    ],
)
def test_other_true_answers_draw_no_warning(name, beacon, aircraft):
    state, hex_id, form = CODINGS[name]
    assert serious(state, form(hex_id, beacon, aircraft)) == {}


@pytest.mark.parametrize("address", ["", "49135A"])
def test_no_finding_gives_away_the_address_in_a_mistyped_id(address):
    for typed in ("A0EDD244D6401C1", "A0EDD244D7C01C1", "A0EDD344D6801C1"):
        coded = f"{int(typed, 16) >> 18 & 0xFFFFFF:06X}"
        findings = PT.assess(filing(typed, aircraft={"address": address}))
        assert findings
        assert not any(coded in str(each.message) for each in findings)
        assert PT.needs_retyping(filing(typed, aircraft={"address": coded}))


def test_the_error_for_another_aircraft_has_two_sentences():
    message = str(finding(PT, filing("A0EDD244D6401C1"), "aircraft_mismatch").message)
    assert message.count(". ") == 1
    assert len(message.split()) < 35
