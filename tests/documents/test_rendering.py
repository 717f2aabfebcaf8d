import io

import pytest
from django.urls import reverse
from PIL import Image
from pypdf import PdfReader

from registry.documents import rendering
from registry.documents.proof import proof_pdf


@pytest.fixture
def picture(tmp_path):
    Image.new("RGB", (300, 60), "navy").save(tmp_path / "logo.png")
    return tmp_path / "logo.png"


def pictures_in(pdf):
    return len(PdfReader(io.BytesIO(pdf)).pages[0].images)


def test_without_pango_the_proof_is_a_page_to_print(without_pango, client_of, owner, registration):
    page = client_of(owner).get(reverse("documents:proof", args=[registration.hex_id]))

    assert page["Content-Type"].startswith("text/html")
    for expected in ("libpango-1.0-0", registration.hex_id, "<svg", "data-print"):
        assert expected in page.text
    with pytest.raises(rendering.PdfUnavailable, match="libpango"):
        proof_pdf(registration.proofs.get())


@pytest.mark.needs_pango
def test_the_configured_logo_is_drawn_and_served(client, registration, settings, picture):
    settings.ELT_AUTHORITY_LOGO = picture

    assert pictures_in(proof_pdf(registration.proofs.get())) == 1
    assert client.get(reverse("documents:logo")).content == picture.read_bytes()
    assert reverse("documents:logo") in client.get(reverse("home")).text


@pytest.mark.needs_pango
def test_only_our_own_assets_are_fetched(monkeypatch, picture):
    sources = [picture.as_uri(), f"/static/{picture}", f"/static/{'%2e%2e/' * 9}{picture}"]
    html = "".join(f'<img src="{source}">' for source in sources)
    monkeypatch.setattr(rendering, "render_html", lambda template, context: html)

    assert pictures_in(rendering.render_pdf("", {})) == 0
    assert rendering.own_asset("file:///static/mark.svg").is_file()
    with pytest.raises(ValueError, match="own assets"):
        rendering.own_asset(picture.as_uri())
