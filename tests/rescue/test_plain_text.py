import re

from django.utils import translation

from registry.rescue.plain_text import as_plain_text
from tests import cast
from tests.rescue.scenes import HEX_ID


def test_the_text_is_english_and_leads_with_warnings_and_telephones(submission, find):
    with translation.override("pt"):
        lines = as_plain_text(find(HEX_ID).exact).splitlines()
    assert lines[0] == f"ELT REGISTER: HEX ID {HEX_ID}, PENDING"
    assert lines[1].startswith("WARNING: UNVERIFIED.")
    assert "RING 2: +351 21 000 0003 PILOTO DE EXEMPLO (USUALLY ABOARD)" in lines
    assert "RING 1: +351 21 000 0002 OPERACOES DE EXEMPLO" in lines


def test_any_record_fits_the_network(owner, find):
    contacts = [
        {"name": "Søren & Åsa @ 東京 " * 10, "phone": f"+35121000001{n}"} for n in range(10)
    ]
    colour = "NNNNNNNN zczczc ,,,,, +:+:+: " + "x" * 100
    cast.file(owner, cast.answers(contacts=contacts, aircraft={"colour": colour}))
    text = as_plain_text(find(HEX_ID).exact)
    assert re.fullmatch(r"[A-Z0-9 ?:().,'=/+\n-]+", text)
    assert not re.search(r"NNNN|ZCZC|,,,,|\+:\+:", text)
    assert max(map(len, text.splitlines())) <= 69
    parts = text.split("\n\n")
    assert len(parts) > 1 and all(len(part.replace("\n", "\r\n")) <= 1800 for part in parts)
    assert "SOREN AND ASA (AT)" in text and "RING 10" in text
