import re

import pytest
from django.urls import reverse

from registry.records.answers.items import ITEMS
from tests import cast
from tests.documents.reading import pages_of


def printed(client, submission):
    return client.get(reverse("documents:form", args=[submission.reference]))


def ticked(page):
    return re.findall(r'class="tick">×</span><span lang="pt">([^<]*)', page.text)


def test_the_filled_form_has_every_section(client_of, staff, registration):
    pages = pages_of(printed(client_of(staff), registration.submissions.get()).content)

    text = " ".join(pages)
    assert len(pages) == 2
    for expected in (
        "Dados do ELT / ELT data", "002024", "Rua da Aviação, 1", "Piloto de Exemplo",
        "Branco com cauda azul", "Substituição", "Observações", "Example Clerk", "Checked.",
    ):  # fmt: skip
        assert expected in text
    assert f"{0x49135A:024b}" in text.replace(" ", "")
    assert registration.hex_id in text.replace(" ", "")


def test_the_right_boxes_are_ticked(without_pango, client_of, owner, submission):
    assert ticked(printed(client_of(owner), submission)) == [
        "Primeiro registo nacional", "Automático fixo, ELT (AF)",
        "Endereço de 24 bits da aeronave", "Sim", "Não", "VOR", "GPS", "VHF", "Aviação geral",
    ]  # fmt: skip


def test_an_owners_copy_has_only_what_it_filed(
    without_pango, client_of, outsider, staff, registration
):
    sale = cast.register(
        outsider, staff, cast.change(registration, "ownership_change", **cast.BUYER)
    )
    submission = sale.submissions.get(kind="ownership_change")

    own, official = (printed(client_of(user), submission).text for user in (outsider, staff))

    assert "Comprador Fictício" in own
    for withheld in ("Branco com cauda azul", "Checked.", "Example Clerk"):
        assert withheld in official
        assert withheld not in own


@pytest.mark.parametrize("state", ["PT", "SE"])
def test_anybody_gets_the_blank_form_with_every_numbered_item(client, db, settings, state):
    settings.ELT_STATE = state

    text = "".join(pages_of(client.get(reverse("documents:blank_form")).content)).replace(" ", "")

    for item in ITEMS.values():
        if item.number and (state == "PT" or item.path != "beacon.encoding"):
            assert str(item.label).replace(" ", "") in text
    assert ("Maximumtake-offmass" in text) == (state == "SE")
