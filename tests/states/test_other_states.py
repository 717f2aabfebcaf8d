"""States that have no module: from registering to the look-up."""

from dataclasses import replace

import pytest
from django.test import Client
from django.urls import reverse

from accounts.models import User
from beacons import codec
from beacons.findings import Level
from beacons.states import get_state
from registry.incidents.demo_alerts import specimen_alert
from registry.operations import demo
from registry.records.casework.announced_changes import announce_change
from registry.records.models import DueWork, Registration, Submission
from registry.site.formats import period
from tests import cast
from tests.owners.visit import Visit
from tests.states.filings import CONTACTS, PT, filing, finding, serious

FR = get_state("FR")
BRAZILS = ("PP-", "PR-", "PS-", "PT-", "PU-")
CANADAS_RULES = {"minimum_contacts = 1": "contacts_on_ground = 2"}
BY_ADDRESS = '[[codings]]\nuse = ["location_address"]\n'
ON_THE_GROUND = [
    {"name": "First Example", "phone": "+351210000002"},
    {"name": "Second Example", "phone": "+351210000003"},
]


def answers(hex_id, mark, address="", kind="AF", **beacon):
    return {
        "kind": "new",
        "beacon": {"hex_id": hex_id, "type": kind, **beacon},
        "hex_id_again": hex_id,
        "owner": {"name": "Example Flying Club"},
        "contacts": ON_THE_GROUND,
        "aircraft": {"mark": mark, "address": address},
    }


@pytest.mark.parametrize(
    ("state", "prefixes", "codes", "typed", "mark", "address"),
    [
        ("FR", (), (227, 226, 329, 347, 540, 546, 578, 660, 745), "fqqab", "F-QQAB", "3B0001"),
        ("DE", ("D-",), (218,), "d 0001", "D-0001", "3C0001"),
        ("GB", ("G-", "M-"), (235, 232, 233, 234), "mqqab", "M-QQAB", "400001"),
        ("NL", ("PH-",), (246, 244, 245), "ph1", "PH-1", "480001"),
        ("BR", BRAZILS, (710,), "pr qqa", "PR-QQA", "E40001"),
        ("US", ("N",), (338, 366, 367, 368, 369), "n-012ab", "N012AB", "A00001"),
        ("CA", ("C-F", "C-G", "C-I"), (316,), "cgqqa", "C-GQQA", "C00001"),
    ],
)
def test_from_registering_to_the_look_up(
    serve, settings, api_of, owner, staff, officer, state, prefixes, codes, typed, mark, address
):
    settings.ELT_STATE = state
    profile = serve(state, *prefixes) if prefixes else FR
    ids = [codec.encode_location_address(country_code=c, aircraft_address=address) for c in codes]
    for hex_id in ids:
        assert serious(profile, filing(hex_id, mark, aircraft={"address": address})) == {}

    filed = api_of(owner).post("/api/v1/submissions/", answers(ids[-1], typed, address)).json()
    assert [each for each in filed["findings"] if each["level"] != "note"] == []
    api_of(staff).post(f"/api/v1/submissions/{filed['reference']}/approve/", {})

    desk = api_of(officer)
    text = specimen_alert(ids[-1], Registration.objects.get().confirmed_at)
    (alert,) = desk.post("/api/v1/alerts/", {"text": text}).json()["alerts"]
    found = (desk.get("/api/v1/lookup/", {"q": q}).json() for q in (ids[-1], typed, address))
    for result in (alert, *found):
        card = result["matches"][0]
        assert (card["hex_id"], card["status"]) == (ids[-1], "active")
        assert (card["aircraft"]["mark"], card["contacts"][0]["phone"]) == (mark, "+351210000002")


def test_the_defaults_take_any_coding_that_agrees_with_the_aircraft(serve):
    state, unit = serve("GB", "G-"), {"country_code": 235, "type_approval": 112}

    def judged(hex_id, mark="G-QQAB", address="400001"):
        return serious(state, filing(hex_id, mark, aircraft={"address": address}))

    by_mark = codec.encode_user_mark(country_code=235, registration_mark="G-QQAB")
    by_address = codec.encode_user_address(**unit, aircraft_address="400001")
    for hex_id in (
        by_mark,
        by_address,
        codec.encode_user_serial(**unit, serial_number=2024),
        codec.encode_user_operator(**unit, operator_designator="XMP", serial_number=1),
        codec.encode_location_serial(**unit, serial_number=2024),
        codec.encode_national_location(country_code=233, serial_number=2024),
    ):
        assert judged(hex_id) == {}, hex_id
    assert judged(by_mark, "G-QQAC") == {"aircraft_mismatch": Level.ERROR}
    assert judged(by_address, address="400002") == {"aircraft_mismatch": Level.ERROR}
    foreign = codec.encode_location_address(country_code=227, aircraft_address="400001")
    assert judged(foreign) == {"foreign_country": Level.ERROR}


def test_france_prescribes_its_codings():
    def judged(hex_id, kind="AF"):
        return serious(FR, filing(hex_id, "F-QQAB", beacon={"type": kind}))

    serial = {"country_code": 540, "serial_number": 2024}
    assert judged(codec.encode_user_serial(**serial, type_approval=112)) == {}
    plb = codec.encode_user_serial(**serial, type_approval=112, beacon_type="PLB")
    assert judged(plb, "PLB") == {}
    for other in (
        codec.encode_user_serial(**serial),
        codec.encode_user_mark(country_code=227, registration_mark="F-QQAB"),
    ):
        assert judged(other) == {"coding_not_prescribed": Level.WARNING}


def test_canada_wants_two_contacts_who_stay_behind(serve):
    state = serve("CA", "C-F", edits=CANADAS_RULES, more=BY_ADDRESS)
    hex_id = codec.encode_location_address(country_code=316, aircraft_address="C00001")
    aboard = (CONTACTS[0], replace(CONTACTS[1], usually_aboard=True))
    assert serious(state, filing(hex_id, "C-FQQA")) == {}
    assert finding(state, filing(hex_id, "C-FQQA", contacts=aboard), "too_few_on_ground")


def test_the_demo_runs_on_a_demanding_profile_with_no_deadlines(serve, db, client_of):
    required = 'required_items = ["owner.email", "owner.phone_home", "beacon.battery_expires_on"]'
    edits = CANADAS_RULES | {
        "required_items = []": required,
        'beacon_types = ["AF", "AP", "AD", "S", "DT"]': 'beacon_types = ["AF", "S", "PLB"]',
        **{f"{key} = ": f"# {key} = " for key in ("entry", "proof", "confirmation")},
    }
    serve("US", "N", edits=edits, more=BY_ADDRESS)
    demo.populate()

    assert Registration.objects.filter(aircraft__mark__regex="^NQ+[A-Z]{2}$").count() > 50
    assert not DueWork.objects.filter(job__regex="overdue|warning|reminder").exists()
    clerk = client_of(User.objects.get(role="staff"))
    for name in ("queue", "changes", "proofs", "dashboard"):
        page = clerk.get(reverse(f"staff:{name}")).text
        assert not [word for word in ("verdue", " left<", "None", "in time") if word in page], name
    assert "call 911" in Client().get("/").text


def test_without_a_deadline_nothing_is_late_or_promised(settings, owner, staff, api_of, sweep):
    settings.ELT_STATE = "FR"
    hex_id = codec.encode_location_address(country_code=227, aircraft_address="3B0001")
    submission = cast.file(owner, answers(hex_id, "F-QQAB", "3B0001"))
    (receipt,) = sweep()
    assert "unverified" in receipt.body and "We aim" not in receipt.body
    record = cast.approve(submission, by=staff, note="").registration
    announce_change(record, by=owner, nature="sale", buyer_email="buyer@example.org")
    assert any("ownership now" in mail.body for mail in sweep())

    (change,) = api_of(staff).get("/api/v1/outstanding-changes/").json()["results"]
    assert change["due_at"] is None
    long_ago = cast.change(record, aircraft={"colour": "Red"}, changed_at="2020-01-01T00:00Z")
    assert not cast.file(owner, long_ago).late


@pytest.mark.parametrize(
    ("length", "words"),
    [(PT.entry_target, "48 hours"), (PT.proof_deadline, "14 days"), (PT.stale_after, "2 years")],
)
def test_a_period_is_worded_in_its_own_unit(length, words):
    assert period(length) == words


@pytest.mark.parametrize(("state", "code"), [("PT", 263), ("BE", 205)])
def test_any_state_can_register_plbs(
    settings, owner, staff, officer, api_of, client_of, state, code
):
    settings.ELT_STATE = state
    first, second = (get_state(state).marks.write(letters) for letters in ("QQA", "QQB"))
    unit = {"country_code": code, "type_approval": 245, "beacon_type": "PLB"}
    ids = [
        codec.encode_location_serial(**unit, serial_number=7),
        codec.encode_user_serial(**unit, serial_number=8),
        codec.encode_national_location(country_code=code, serial_number=9, beacon_type="PLB"),
    ]
    filings = [filing(each, first, beacon={"type": "PLB", "type_approval": 245}) for each in ids]
    assert "kind_not_registered" in serious(get_state(state), filings[0])
    assert [serious(get_state(state).with_plbs(), each) for each in filings] == [{}] * 3

    settings.ELT_PLB = True
    cast.register(owner, staff, answers(ids[0], first, kind="PLB"))
    assert "Life rafts" not in client_of(owner).get(reverse("owners:portables")).text
    place = reverse("owners:place_beacon", args=[ids[0]])
    client_of(owner).post(place, {"marks": f"{first}, {second}"})

    (card,) = api_of(officer).get("/api/v1/lookup/", {"q": second}).json()["matches"]
    assert card["hex_id"] == ids[0]


def test_swedens_verdict_names_its_text(settings, owner, api_of, client_of):
    settings.ELT_STATE = "SE"
    listed = {"owner": {"name": "Example"}, "aircraft": {"mark": "SE-QQA", "colour": "Red"}}
    added = api_of(owner).post("/api/v1/aircraft/", listed).json()
    urls = (reverse("owners:aircraft_list"), reverse("owners:aircraft", args=[added["id"]]))
    for text in (added["carriage"]["caveat"], *(client_of(owner).get(url).text for url in urls)):
        assert "a text of 2007. EU rules may differ" in text


def test_belgiums_pages_say_who_may_test(settings, client_of, owner):
    settings.ELT_STATE, client = "BE", client_of(owner)
    for kind, who in (("cockpit", "maintenance org"), ("operational_unmodified", "manufacturers")):
        for url in (reverse("notices:conditions"), reverse("notices:new", args=[kind])):
            assert who in client.get(url).text


def test_the_form_asks_plainly_for_what_a_profile_requires(serve, client_of, owner):
    required = 'required_items = ["aircraft.usage", "aircraft.navigation", "owner.city"]'
    serve("US", "N", edits={"required_items = []": required})
    hex_id = codec.encode_user_mark(country_code=368, registration_mark="N012AB")
    visit = Visit(client_of(owner), "register")
    assert "such as N1234" in visit.text
    visit.send(aircraft_mark="n 012ab", beacon_hex_id=hex_id)
    visit.send(hex_id_again=hex_id, beacon_type="AF").send()
    assert set(visit.errors) == {"aircraft_usage", "aircraft_navigation"}
    assert visit.html.index('name="aircraft_usage"') < visit.html.index('<details class="fold"')
    visit.send(aircraft_usage="general_aviation", aircraft_navigation=["GPS"])
    visit.send(owner_city="Exampleton", contacts_0_name="A", contacts_0_phone="(202) 555-0100")
    visit.send()

    filed = Submission.objects.get().details
    assert (filed["aircraft"]["mark"], filed["contacts"][0]["phone"]) == ("N012AB", "+12025550100")


def test_a_foreign_aircrafts_foreign_code_is_not_taken_for_a_slip():
    hex_id = codec.encode_location_address(country_code=263, aircraft_address="495037")
    message = str(finding(FR, filing(hex_id, "CS-TAW"), "foreign_country").message)
    assert message.startswith("This ID belongs to another country")
