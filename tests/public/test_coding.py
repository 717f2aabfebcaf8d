import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse

FIXED = {"type": "AF", "mark": "cs tnp", "type_approval": "112"}


def coding(client, **query):
    return client.get("/api/v1/coding/", query)


def test_the_page_gives_the_id_its_checksum_and_the_binary_values(client):
    html = client.get(reverse("public:code"), FIXED | {"elt_number": "1"}).text
    for words in ("A0EDD25474011C1", "1554B", "010010010101000111010000", ">000001<"):
        assert words in html


def test_the_page_opens_without_errors(client):
    assert not client.get(reverse("public:code")).context["form"].errors


def test_the_page_says_when_the_id_lacks_a_type_approval_number(client):
    html = client.get(reverse("public:code"), FIXED | {"type_approval": ""}).text
    assert "A0ED92547400001" in html
    assert "holds no type approval number" in html


@pytest.mark.parametrize(
    ("state", "query", "hex_ids"),
    [
        ("PT", {"type": "S", "serial": 12345}, {"A0EC40C0E4001C1"}),
        ("PT", {"type": "DT", "mark": "CS-TNP"}, {"20F224A8E83FDFF"}),
        (
            "PT",
            FIXED | {"type_approval": 12001, "serial": 573, "operator_designator": "tap"},
            {"A0F4BB8423D44951D00E1A0"},
        ),
        ("SE", {"mark": "SE-LFV"}, {"A1264934C29DAF1", "A12DD2AC35801C1", "21269561ACFFBFF"}),
        ("SE", {"mark": "SE-LFV", "elt_number": 1}, {"A1274C29DAF5D91"}),
        ("SE", {"type": "S", "mark": "SE-LFV"}, {"A1274C29DAF5C11"}),
        (
            "SE",
            {"type": "S", "operator_designator": "SAS", "serial": 42},
            {"A12CF4E3402A1C1", "212B4C5054FFBFF"},
        ),
        ("SE", {"type": "PLB", "type_approval": 245, "serial": 1234}, {"214E7A89A4FFBFF"}),
        ("BE", {"mark": "OO-SNA"}, {"99ADD13370401C1", "19A6899B82FFBFF"}),
    ],
)
def test_each_state_offers_its_codings(client, settings, state, query, hex_ids):
    settings.ELT_STATE = state
    query = {"type": "AF", "type_approval": 112} | query
    assert hex_ids <= {each["hex_id"] for each in coding(client, **query).json()["codings"]}
    html = client.get(reverse("public:code"), query).text
    assert all(hex_id in html for hex_id in hex_ids)


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"mark": ""}, "mark"),
        ({"mark": "CS-123"}, "address"),
        ({"type": "S"}, "serial"),
        ({"type": "PLB"}, "type"),
        ({"type_approval": "2000"}, "type_approval"),
        ({"elt_number": "9" * 40}, "elt_number"),
        ({"address": "000000"}, "address"),
        ({"homing_121_5": "perhaps"}, "homing_121_5"),
    ],
)
def test_what_stands_in_the_way_is_named(client, changes, field):
    response = coding(client, **FIXED | changes)
    assert response.status_code == 400
    assert [finding["field"] for finding in response.json()["findings"]] == [field]


@pytest.mark.parametrize(
    ("changes", "code"),
    [({"mark": "SE-LFV"}, "foreign_aircraft"), ({"address": "4951D1"}, "address_off_formula")],
)
def test_it_warns_before_a_beacon_is_miscoded(client, changes, code):
    assert code in [each["code"] for each in coding(client, **FIXED | changes).json()["findings"]]


def test_the_command_gives_the_same(capsys):
    call_command("code_elt", "--mark", "CS-TNP", "--type-approval", "112")
    printed = capsys.readouterr().out
    assert all(words in printed for words in ("A0EDD25474001C1", "CB0A0", "112 = 0001110000"))
    with pytest.raises(CommandError, match="--serial"):
        call_command("code_elt", "--type", "s")
