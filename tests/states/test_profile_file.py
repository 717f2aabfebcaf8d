"""`new_state` prints a profile, and a mistake in one is named with its key."""

import io
import re
from datetime import timedelta

import airportsdata
import pytest
from django.core.exceptions import ImproperlyConfigured
from django.core.management import CommandError, call_command

from beacons.codec import country_of_code, encode_user_serial
from beacons.marks import normalise_mark
from beacons.profile_file import ProfileError, load_profile
from beacons.rules.required_items import REQUIRABLE
from registry.operations.demo import invented
from registry.operations.new_profile import new_profile
from registry.records.answers.items import ITEMS
from registry.records.answers.reading import as_filing, read_answers
from registry.settings import environment
from tests.states.filings import filing, finding, serious

SHORTEST = """
code = "GB"
country_codes = [232]
marks = ["G-"]
time_zone = "Europe/London"
emergency_number = "999"
"""


@pytest.fixture
def load(tmp_path):
    def loaded(text, encoding="utf-8"):
        (tmp_path / "state.toml").write_text(text, encoding)
        return load_profile(tmp_path / "state.toml")

    return loaded


def test_every_country_that_has_a_code_gets_a_profile_that_loads(serve, monkeypatch):
    by_country = {}
    for airport in airportsdata.load().values():
        by_country.setdefault(airport["country"], {})[airport["icao"]] = airport
    codes = {code: found.code for code in range(1000) if (found := country_of_code(code))}
    states = {}
    for country in set(codes.values()):
        monkeypatch.setattr(airportsdata, "load", lambda c=country: by_country.get(c, {}))
        states[country] = serve(country, "XX-")
        demos = {"beacon": invented.beacon(1), "aircraft": invented.aircraft(1, airline="Example")}
        answers, unreadable = read_answers(demos | invented.holder(1, "Example", ""))
        assert (unreadable, serious(states[country], as_filing(answers))) == ([], {}), country
    assert len(states) > 200
    assert all(code in states[country].codes_for("AF") for code, country in codes.items())
    assert not [state.code for state in states.values() if state.time_zone == "UTC"]


def test_the_command_fills_in_what_is_known(load):
    printed = io.StringIO()
    call_command("new_state", "us", "--marks", "n", stdout=printed)
    state = load(printed.getvalue())
    assert (state.code, str(state.name), state.languages) == ("US", "United States", ("en",))
    assert state.country_codes[0] == 366
    assert state.address_blocks == (("A00000", "AFFFFF"),)
    assert (state.time_zone, state.emergency_number) == ("America/New_York", "911")
    assert "Annex 10" in state.clauses.coding


@pytest.mark.parametrize(
    ("code", "prefix", "named"), [("UK", "G-", "GB"), ("ZZ", "G-", "'ZZ'"), ("GB", "G*", r"'G\*'")]
)
def test_the_command_names_a_mistake(code, prefix, named):
    with pytest.raises(CommandError, match=named):
        call_command("new_state", code, "--marks", prefix)


def test_each_commented_example_works(load, tmp_path):
    (tmp_path / "translations").mkdir()
    state = load(re.sub(r"(?m)^# (\w+ = |\[\[)", r"\1", new_profile("DE", ["D-"])))
    assert state.prescribes_coding and state.needs_radio_licence
    assert state.translations == tmp_path / "translations"
    assert state.clauses.coding == "Regulation 12/2024, article 5"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_as_windows_saves_it(load, encoding):
    assert load(SHORTEST, encoding).change_deadline is None


def test_deadlines(load):
    state = load(SHORTEST + '[deadlines]\nchange = "30 days"\nentry = "4 days"\nproof = "None"')
    assert (state.change_deadline, state.entry_warning) == (timedelta(30), timedelta(3))
    assert state.proof_deadline is state.confirmation_interval is None


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ('code = "GBR"', "`code` must be written like"),
        ('timezone = "UTC"', "`timezone` is not a key here. Did you mean `time_zone`"),
        ('time_zone = "Europe/Lundon"', "`time_zone` must be a zone"),
        ('time_zone = "Europe"', "`time_zone` must be a zone"),
        ("time_zone = Europe/London", "not valid TOML.*`time_zone = Europe/London`"),
        ("country_codes = []", "`country_codes` must not be empty"),
        ('country_codes = ["232"]', "`country_codes` must hold a whole number"),
        ("country_codes = [44]", "`country_codes` has 44"),
        ("emergency_number = 999", "`emergency_number` must be text"),
        ("marks = []", "`marks` needs a prefix"),
        ('marks = ["G-", "G?"]', r"`marks\[2\].prefix` is wrong"),
        ('marks = [{prefix = "G-", lengths = [0]}]', r"`marks\[1\].lengths` cannot hold 0"),
        ('marks = [{prefix = "G-", example = "D-A"}]', r"`marks\[1\].example` does not fit"),
        ('address_blocks = ["43FFFF-400000"]', "`address_blocks` must hold ranges"),
        ('languages = ["English"]', "`languages` must hold language codes"),
        ('translations = "nowhere"', "`translations` names .*nowhere"),
        ('beacon_types = ["EPIRB"]', "`beacon_types` cannot hold 'EPIRB'"),
        ('required_items = ["aircraft.color"]', "`required_items` cannot hold.*aircraft.colour"),
        ("minimum_contacts = true", "`minimum_contacts` must be a whole number"),
        ("minimum_contacts = 11", "`minimum_contacts` must be from 1 to 10"),
        ('rules = ["os.system"]', "`rules` has 'os.system'"),
        ('rules = ["sweden.is_life_raft"]', "`rules` has"),
        ("[deadlines]\nchange = 24", '`deadlines.change` must be like "24 hours"'),
        ('[deadlines]\nentry_warning = "1 day"', "`deadlines.entry_warning` must be shorter"),
        ("[clauses]\nminimum_contacts = 2", "`clauses.minimum_contacts` is not a key"),
        ('[[codings]]\nuse = ["address"]', r"`codings\[1\].use` cannot hold 'address'"),
        ('[[codings]]\nuse = ["user_serial"]\ntypes = ["PLB"]', r"`codings\[1\].types` has PLB"),
        ('[[codings]]\nuse = ["user_mark"]\ntypes = ["DT"]', "cannot code the type DT"),
        ('[carriage]\ncaveat = "Old"', "`carriage.requirements` is missing"),
    ],
)
def test_a_mistake_is_named_with_its_key(load, line, named):
    others = re.sub(rf"(?m)^{re.escape(line.split()[0])} .*", "", SHORTEST)
    with pytest.raises(ProfileError, match=f"state.toml.*{named}"):
        load(others + line)


def test_a_mistake_stops_the_start(tmp_path, monkeypatch):
    (tmp_path / "gb.toml").write_text(SHORTEST + 'languages = ["xx"]')
    monkeypatch.setenv("ELT_STATE_FILE", str(tmp_path / "gb.toml"))
    with pytest.raises(ImproperlyConfigured, match=r"ELT_STATE_FILE: .*`languages` has 'xx'"):
        environment.state_code()


def test_required_items_are_enforced(load):
    assert ITEMS.keys() >= REQUIRABLE
    state = load(SHORTEST + 'required_items = ["owner.email", "aircraft.colour"]')
    hex_id = encode_user_serial(country_code=232, serial_number=2024, type_approval=112)
    assert "“E-mail”" in str(finding(state, filing(hex_id, "G-ABCD"), "required").message)
    for kind, lacking in (("AF", {"owner.email", "aircraft.colour"}), ("S", {"owner.email"})):
        filed = filing(hex_id, "G-ABCD", beacon={"type": kind}, aircraft={"colour": ""})
        assert {f.field for f in state.assess(filed) if f.code == "required"} == lacking
    assert serious(load(SHORTEST), filing(hex_id, "G-ABCD")) == {}


@pytest.mark.parametrize(
    ("prefixes", "typed", "mark", "is_foreign"),
    [
        (["N"], "n-123ab", "N123AB", False),
        (["N"], "n 1", "N1", False),
        (["G-", "M-"], "mabcd", "M-ABCD", False),
        (["D-"], "d 1234", "D-1234", False),
        (["D-"], "DQ-FAB", "DQ-FAB", True),
        (["C-"], "csdzz", "CS-DZZ", True),
        (["C-F", "C-G"], "CF-ABC", "C-FABC", False),
        (["C-F", "C-G"], "CC-ABC", "CC-ABC", True),
        (["VP-B"], "VP-CAB", "VP-CAB", True),
        (["HK-"], "hk1234x", "HK-1234X", False),
    ],
)
def test_marks(serve, prefixes, typed, mark, is_foreign):
    state = serve("GB", *prefixes)
    assert (normalise_mark(typed), state.is_foreign(mark)) == (mark, is_foreign)
