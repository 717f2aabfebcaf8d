import io

import pytest
from django.urls import reverse
from django.utils import translation
from pypdf import PdfReader

from registry.documents.proof import TEMPLATE, Letter, proof_pdf
from registry.documents.rendering import render_html
from registry.documents.templatetags.documents import qr_code
from registry.records.models import AccessLog
from tests import cast
from tests.documents.reading import pages_of


@pytest.fixture
def proof(registration):
    return registration.proofs.get()


def verify(client, proof):
    return client.get(reverse("documents:verify", args=[proof.token]))


@pytest.mark.needs_pango
def test_the_holder_downloads_a_bilingual_a4_letter(client_of, owner, proof, settings):
    settings.ELT_AUTHORITY_NAME, settings.ELT_AUTHORITY_ADDRESS = "Autoridade Fictícia", "Rua Zero"

    pdf = client_of(owner).get(reverse("documents:proof", args=[proof.hex_id])).content

    (text,) = pages_of(pdf)
    for expected in (
        "Comprovativo de registo", "Proof of registration", proof.hex_id, "CS-DZZ",
        proof.reference, "1700-008 Lisboa", "Autoridade Fictícia", "Rua Zero",
    ):  # fmt: skip
        assert expected in text
    assert "SPECIMEN" not in text
    box = PdfReader(io.BytesIO(pdf)).pages[0].mediabox
    assert (round(box.width), round(box.height)) == (595, 842)


@pytest.mark.needs_pango
def test_the_longest_answers_in_three_languages_keep_to_one_page(proof, settings):
    settings.ELT_DEMO, settings.ELT_AUTHORITY_NAME = True, "Autoridade Fictícia " * 8
    proof.hex_id, proof.owner_name = "9934039823D000000000000", "<b>Łukasz</b> " * 14 + "Fim"
    owner = proof.registration.owner
    owner.address, owner.city, owner.country = "W" * 300, "Cidade " * 28, "SE"

    with translation.override("nl"):
        (text,) = pages_of(proof_pdf(proof))

    for expected in (proof.hex_id, "Registratiebewijs", "</b> Fim", "SUÉCIA", "SPECIMEN"):
        assert expected in text


@pytest.mark.parametrize(
    ("state", "titles"),
    [("SE", ["Registreringsbevis", "Proof of"]), ("BE", ["Preuve d’", "Registratiebewijs"])],
)
def test_each_state_has_its_languages_and_the_qr_code(proof, settings, state, titles):
    settings.ELT_STATE = state

    html = render_html(TEMPLATE, {"letters": [Letter(proof)]})

    assert all(title in html for title in titles)
    assert "Comprovativo" not in html
    assert qr_code(f"{settings.ELT_BASE_URL}/p/{proof.token}") in html


def test_an_officers_download_is_logged(client_of, officer, proof):
    client_of(officer).get(reverse("documents:proof", args=[proof.hex_id]))

    assert AccessLog.objects.get().user == officer


def test_the_qr_page_follows_the_registration_and_names_nobody(
    client, client_of, owner, staff, registration, proof
):
    pages = [verify(client, proof)]
    cast.register(owner, staff, cast.change(registration, owner={"name": "Novo Nome"}))
    pages.append(verify(client, proof))
    cast.register(owner, staff, cast.change(registration, "deregistration", reason="stolen"))
    pages.append(verify(client, proof))
    download = reverse("documents:proof", args=[proof.hex_id])
    pages.append(client_of(owner).get(download, follow=True))

    assert [page.context["standing"] for page in pages] == ["stands", "superseded", *["ended"] * 2]
    for personal in ("Exemplo", "Novo Nome", "Lisboa", "+351", "example.org", "Stolen"):
        assert not any(personal in page.text for page in pages[:3])


def test_an_unknown_qr_code(client, db):
    assert client.get(reverse("documents:verify", args=["a" * 22])).status_code == 404
