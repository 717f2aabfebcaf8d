import json
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.template import Context, Template
from django.urls import reverse
from django.utils.html import strip_tags

from beacons import decode
from registry.api.codes import DECODED_SCHEMA
from tests.codec.messages import EXAMPLES, STANDARD, flipped

ID = "A0EDD25474001C1"


def page(client, text, language="en"):
    return client.get(reverse("public:decode"), {"hex": text}, HTTP_ACCEPT_LANGUAGE=language)


def test_the_page_explains_an_id_without_the_database(client):
    html = page(client, "a0edd 25474 oo1c1").text
    for words in ("coded for aircraft CS-TNP", "010010010101000111010000", "44–67", "CB0A0"):
        assert words in html


def test_the_page_speaks_the_readers_language(client):
    assert "Suécia: codificada para a aeronave SE-LFV" in page(client, STANDARD, "pt").text


@pytest.mark.parametrize("message", EXAMPLES)
def test_the_diagram_has_every_bit(client, message):
    assert page(client, message).text.count('<span class="bit ') == 4 * len(message)


def test_the_diagram_marks_a_corrected_bit(client):
    html = page(client, flipped(STANDARD, [30])).text
    assert (html.count("<mark>"), "Wrong bits were corrected: 30." in html) == (1, True)


def test_a_mistake_is_explained_and_stays_typed(client):
    html = page(client, "A0EDD<b>").text
    assert "Character 6 is “&lt;”" in html
    assert 'value="A0EDD&lt;b&gt;"' in html


def test_the_api_gives_the_decoded_value(client):
    assert client.get("/api/v1/decode/", {"hex": STANDARD}).json() == decode(STANDARD).as_dict()


def test_the_api_gives_the_bit_fields(client):
    answer = client.get("/api/v1/decode/fields/", {"hex": ID}).json()
    assert (answer["checksum"], answer["bit_fields"][1]["meaning"]) == ("CB0A0", "Portugal (263)")


@pytest.mark.parametrize(("query", "positions"), [({}, []), ({"hex": "A0\x00"}, [3])])
def test_the_api_says_what_is_wrong_and_where(client, query, positions):
    response = client.get("/api/v1/decode/", query)
    [finding] = response.json()["findings"]
    assert (response.status_code, finding["field"], finding["positions"]) == (400, "hex", positions)


def test_the_command_explains_an_id_typed_in_groups(capsys):
    call_command("decode", "A0EDD", "25474", "001C1", "--bits")
    printed = capsys.readouterr().out
    assert all(words in printed for words in ("CS-TNP", "CB0A0", "44-67"))


def test_the_command_gives_one_object_a_line_and_fails_on_a_bad_one():
    printed = StringIO()
    with pytest.raises(CommandError, match="Character 1"):
        call_command("decode", ID, "Z", STANDARD, "--json", stdout=printed)
    first, bad, last = map(json.loads, printed.getvalue().splitlines())
    assert (first, last) == (decode(ID).as_dict(), decode(STANDARD).as_dict())
    assert bad["error"]["code"] == "character"


def test_the_tag_marks_characters_and_escapes_the_rest():
    template = Template("{% load beacon_codes %}{% hex_id value marked=marked %}")
    html = template.render(Context({"value": "A0<DD25474001C1", "marked": (2, 6)}))
    assert "A<mark>0</mark>&lt;DD</span>" in html
    assert "<mark>2</mark>5474</span>" in html
    assert strip_tags(html) == "A0&lt;DD25474001C1"


@pytest.mark.parametrize("message", EXAMPLES)
def test_the_schema_names_every_key_that_the_api_gives(message):
    assert set(DECODED_SCHEMA["required"]) <= decode(message).as_dict().keys()
    assert decode(message).as_dict().keys() <= DECODED_SCHEMA["properties"].keys()
