"""Whatever the officer has leads somewhere, and each card says how."""

from datetime import date

import pytest

from beacons.codec import checksum, encode_location_address
from registry.records.aircraft.listing import add_aircraft
from registry.records.answers.colours import colours_in
from registry.records.lookup import calls_of, cautions_of, reason_of
from registry.records.lookup.typed_ids import read_id
from registry.records.models import AircraftLoad, Channel, FormerId
from tests import cast
from tests.rescue.scenes import HEX_ID, SECOND_GENERATION, TRACKER_MESSAGE, airliner, enter, words

FIVES = "A0EDD 244D6 801C1"


def found(result):
    return [(card.look_for and card.look_for["mark"], card.clue) for card in result.cards]


def codes(card):
    return [caution.code for caution in cautions_of(card)]


@pytest.fixture
def fleet(owner, outsider, staff):
    """CS-DZZ, a white and blue Cessna at LPCS, and two others."""
    cast.register(owner, staff)
    piper = {"manufacturer": "Piper", "model": "PA-28-181", "colour": "Amarela", "operator": ""}
    contacts = [
        {"name": "Ana Gonçalves", "phone": "+351912345601", "address": "Rua Um"},
        {"name": "Rui Figueiredo", "phone": "+351912345602", "address": "Rua Dois"},
    ]
    filed = cast.answers("AOI", **cast.BUYER | {"contacts": contacts})
    filed["aircraft"] |= piper | {"home_airport": "Évora"}
    cast.register(outsider, staff, filed)
    robinson = {"manufacturer": "Robinson", "model": "R44 Raven II", "colour": "Rödvit"}
    robinson |= {"home_airport": "Aeródromo de Cascais", "category": "helicopter"}
    cast.register(owner, staff, cast.answers("HBC", aircraft=robinson))


def test_an_id_is_read_beside_any_label_or_checksum(db):
    right = checksum(HEX_ID)
    for text in (
        *(f"HEXACODE : {HEX_ID}", f"CODE {FIVES}", f"15 HEX ID {FIVES}", f"HEXID{HEX_ID}"),
        *(f"{HEX_ID} CHK {right}", f"{FIVES} {right}", f"{right} {FIVES}", f"{HEX_ID}{right}"),
        *(f"Código: {FIVES.lower()} (checksum {right})", "UIN A0E DD2 44D 680 1C1"),
        "alfa zero echo delta delta 244 delta six eight zero one charlie one",
    ):
        typed = read_id(text)
        assert (typed.hex_id, typed.problem) == (HEX_ID, None), text
    assert read_id(f"{SECOND_GENERATION} 1A2B3").hex_id == SECOND_GENERATION
    assert read_id(f"MSG: {TRACKER_MESSAGE[:15]} {TRACKER_MESSAGE[15:]}").decoded.is_message


def test_what_stands_beside_an_id_is_not_dropped_in_silence(registration):
    for text in (
        f"{HEX_ID} CHK 1A2B3",
        f"{FIVES} 1A2B3",
        f"1A2B3 {FIVES}",
        f"HEX ID: {HEX_ID} 1A2B3",
    ):
        typed = read_id(text)
        assert (typed.hex_id, "1A2B3 is not" in str(typed.problem)) == (HEX_ID, True), text
    assert "not this: 77" in str(read_id(f"{FIVES} 77").problem)
    assert read_id(f"HEXACODE : {HEX_ID[:-1]} CHK 1A2B3").hex_id == HEX_ID[:-1]


def test_a_number_dialled_from_abroad_is_no_id(fleet, find):
    for text in (
        "011 351 912 345 601",
        "011351912345601",
        "0011 351 912 345 601",
        "tel: 912345601",
        "rang from +351 912 345 601 ext 2",
    ):
        assert found(find(text)) == [("CS-AOI", "text")], text
    unknown = find("011 351 912 345 699")
    assert (unknown.typed_id, unknown.is_distress_tracking, unknown.cards) == ("", False, [])


def test_a_mark_is_found_however_it_is_said(fleet, find):
    for text in (
        *("reg CS-DZZ", "Reg. csdzz", "matrícula: CS DZZ", "A/C CS-DZZ", "white Cessna CS-DZZ"),
        *("Charlie Sierra Delta Zulu Zulu", "CS-delta zulu zulu", "overdue cs dzz, 2 POB"),
        *("22211532", "Mode S 49135A", "octal 2221 1532"),
    ):
        lead = find(text).lead
        assert lead and (lead.hex_id, lead.match, codes(lead)) == (HEX_ID, "aircraft", []), text
    assert find("CS-DZZ and CS-AOI").lead is None


def test_a_doubtful_mark_is_listed_and_never_leads(fleet, find):
    for text, mark, clue in (
        *((slip, "CS-AOI", "similar_mark") for slip in ("CS-A0I", "C5-A01", "CS-AIO", "csaoj")),
        *((part, "CS-DZZ", "part_of_mark") for part in ("CS-DZ", "CS-D", "C-ZZ", "DZZ")),
        ("delta zulu zulu", "CS-DZZ", "part_of_mark"),
        ("about csdzz", "CS-DZZ", "part_of_mark"),
    ):
        result = find(text)
        assert (found(result), result.lead) == ([(mark, clue)], None), text
    assert codes(find("CS-A0I").cards[0]) == ["similar_mark"]


def test_an_unregistered_mark_is_said_to_be_so(fleet, find, desk):
    for text, mark in (("CS-GON", "CS-GON"), ("cs fig", "CS-FIG"), ("G-ANAG", "G-ANAG")):
        result = find(text)
        assert (result.cards, result.unknown_mark) == ([], mark)
    page = words(enter(desk, "CS-A0I"))
    assert "Not in the register: CS-A0I" in page and "Ring, in this order" not in page


def test_a_text_hit_shows_what_fitted_and_leads_only_if_whole(fleet, find, desk):
    assert "Found by: Contact “Ana Gonçalves”" in words(enter(desk, "goncalves"))
    assert reason_of(find("Ana <BUYER@example.org>").lead) == "E-mail “buyer@example.org”"
    for text in ("gonç", "345601", "ana figueiredo"):
        result = find(text)
        assert (found(result), result.lead) == ([("CS-AOI", "text")], None), text
    assert find("other@example.org").cards == []


def test_a_call_sign_gives_its_operators_fleet(owner, staff, find):
    cast.register(owner, staff, airliner())
    for text in ("TAP123", "flight tap 12a"):
        result = find(text)
        assert (found(result), result.lead) == ([("CS-TNP", "call_sign")], None)


def test_a_description_finds_the_aircraft_in_any_language(fleet, find):
    for marks, texts in (
        (["CS-AOI"], ("yellow piper", "gul PA28", "Piper jaune", "pa-28", "LPEV", "gele piper")),
        (["CS-HBC"], ("R44", "r-44", "red and white helicopter", "robinson cascais")),
        (["CS-DZZ"], ("C172", "cessna 172", "white with a blue tail")),
        (["CS-DZZ", "CS-HBC"], ("LPCS", "Cascais", "branco")),
        ([], ("yellow cessna", "green piper", "R22")),
    ):
        for text in texts:
            result = find(text)
            assert sorted(found(result)) == [(mark, "description") for mark in marks], text
            assert result.lead is None
    reason = reason_of(find("yellow piper").cards[0])
    assert reason == "Aircraft colour “Amarela”; Manufacturer “Piper”"


def test_each_installed_language_has_its_colours(settings):
    yellow = {"en": "yellow", "pt": "amarelo", "sv": "gult", "fr": "jaune", "nl": "lichtgeel"}
    assert {colours_in(yellow[code[:2]]) for code, _name in settings.LANGUAGES} == {("yellow",)}


def test_a_misspelt_name_is_offered_as_similar(fleet, find):
    for text in ("Figueredo", "Figeredo", "Rui Fiqueiredo", "Gonsalves", "Gonsalvez", "Gocnalves"):
        result = find(text)
        assert (found(result), result.lead) == ([("CS-AOI", "similar_name")], None), text
        assert codes(result.cards[0]) == ["similar_name"]
    assert find("Fernandes").cards == []


def test_former_details_are_found_and_labelled(registration, outsider, staff, find):
    sale = cast.change(registration, "ownership_change", **cast.BUYER)
    cast.register(outsider, staff, sale)
    moved = cast.change(registration, aircraft=cast.answers("DAA")["aircraft"] | {"operator": ""})
    cast.register(staff, staff, moved, override_reason="Seen")
    for text, clue, said in (
        ("Aeroclube de Exemplo", "former_text", "Former owner “Aeroclube de Exemplo”, until"),
        ("piloto", "former_text", "Former contact “Piloto de Exemplo”"),
        ("210 000 002", "former_text", "Former number “+351 21 000 0002”"),
        ("CS-DZZ", "former_mark", "Its ID is coded for CS-DZZ"),
        ("49135A", "coded_mark", "Its ID is coded for 49135A"),
    ):
        result = find(text)
        assert (found(result), result.lead) == ([("CS-DAA", clue)], None), text
        assert said in reason_of(result.cards[0]) and codes(result.cards[0])
    assert find("220 000 002").cards == []

    again = cast.change(registration, aircraft=cast.answers("DBB")["aircraft"])
    cast.register(staff, staff, again, override_reason="Seen")
    [card] = find("cs-daa").cards
    assert "Former mark “CS-DAA”" in reason_of(card) and "former_mark" in codes(card)


def test_an_id_that_staff_corrected_away_still_leads_somewhere(registration, find):
    former = "A1264934C29DAF1"
    FormerId.objects.create(registration=registration, hex_id=former, short_id=former)
    result = find(former)
    assert (found(result), result.lead) == ([("CS-DZZ", "former_id")], None)


def test_an_aircraft_without_a_beacon_gives_its_holders_numbers(registration, owner, api, desk):
    cub = cast.answers("QCI")["aircraft"] | {"manufacturer": "Piper", "colour": "Gul"}
    add_aircraft({"owner": cast.OWNER, "aircraft": cub}, by=owner, channel=Channel.WEB)
    its_id = encode_location_address(country_code=263, aircraft_address=cub["address"])
    for text in ("CS-QCI", cub["address"], its_id, "yellow piper", "CS-QC1", "QCI"):
        answer = api.get("/api/v1/lookup/", {"q": text}).json()
        [known] = answer["aircraft"]
        assert (known["mark"], answer["matches"]) == ("CS-QCI", []), text
        assert [call["phone"][-1] for call in known["calls"]] == ["2", "3", "1"]
    for text in ("aeroclube", "210000001"):
        assert len(api.get("/api/v1/lookup/", {"q": text}).json()["aircraft"]) == 1
    page = enter(desk, "CS-QCI")
    assert "No 406 MHz beacon" in words(page) and "tel:+351210000002" in page.text
    assert "Nothing matches" not in words(page) and "CS-QCI" in words(enter(desk, "yellow"))
    assert api.get("/api/v1/lookup/", {"q": "CS-DZZ"}).json()["aircraft"] == []
    api.post("/api/v1/wrong-records/", {"hex_id": HEX_ID, "phone": "+351210000002"})
    [known] = api.get("/api/v1/lookup/", {"q": "CS-QCI"}).json()["aircraft"]
    assert [call["phone"][-1] for call in known["calls"]] == ["3", "1", "2"]


def test_the_aircraft_register_answers_for_an_unknown_mark(db, find):
    load = AircraftLoad.objects.create(in_use=True, dated=date(2026, 3, 1))
    phones = [{"number": "+351912345699", "note": "office"}]
    load.aircraft.create(mark="CS-XYZ", mark_key="CSXYZ", owner="Dono Fictício", phones=phones)
    result = find("csxyz")
    [known] = result.aircraft
    assert (known.source, known.dated, result.unknown_mark) == ("aircraft_register", load.dated, "")
    assert [call.numbers for call in calls_of(known)] == [[("+351912345699", "office")]]


def test_what_led_to_nothing_is_named(fleet, find):
    result = find("CS-AOI PA-28 or CS-GON")
    assert (found(result), str(result.problem)) == (
        [("CS-AOI", "mark")],
        "Not in the register: CS-GON.",
    )
    result = find("yellow low wing piper")
    assert (found(result), result.lead) == ([("CS-AOI", "description")], None)
    assert str(result.problem).endswith("without: low.")
    assert not find("green low wing piper").cards and not find("old yellow glider").cards
