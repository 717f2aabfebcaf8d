"""The authority's details and texts, and what is missing before service."""

import io
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import OperationalError, connection
from django.test import Client
from django.urls import reverse
from django.utils import timezone
from PIL import Image
from pypdf import PdfReader

from accounts.authority import current_authority
from accounts.users import send_password_link
from registry.administration.readiness import needs
from registry.clocks.models import Heartbeat
from registry.documents.proof import proof_pdf
from registry.operations.models import LastBackup
from registry.site.models import PublicText
from registry.site.public_texts import draft_in
from tests import cast

AUTHORITY = reverse("administration:authority")
OFFICE, RESCUE = "+351 21 000 0010", "+351 21 000 0020"
DETAILS = {
    "name": "Autoridade <Fictícia> & Filhos",
    "address": "Rua Zero\r\n0000 Exemplo",
    "email": "elt@example.org",
    "phone": "21 000 0010",
    "rescue_phone": "00351210000020",
}


@pytest.fixture
def desk(client_of, admin):
    return client_of(admin)


def picture(colour, kind="PNG"):
    file = io.BytesIO()
    Image.new("RGB", (2400, 600), colour).save(file, kind)
    return SimpleUploadedFile("logo.png", file.getvalue())


def edit(desk, page, language, text, **more):
    url = reverse("administration:edit_text", args=[page, language])
    seen = desk.get(url).context["form"].initial["seen"]
    return desk.post(url, {"text": text, "seen": seen} | more)


def read(page, language="en"):
    return Client().get(reverse(page), headers={"Accept-Language": language}).text


def test_the_numbers_stand_on_the_help_page_and_in_mail(desk, owner, officer, sweep):
    assert "To be filled in: The rescue centre’s telephone" in read("help")
    desk.post(AUTHORITY, DETAILS)
    edit(desk, "help", "pt", "Só isto.")
    cast.file(owner)
    send_password_link(officer)

    mails = [mail.body for mail in sweep()]
    assert len(mails) == 2
    for text in (read("help"), read("help", "pt"), *mails):
        assert OFFICE in text and RESCUE in text
    assert "Autoridade &lt;Fictícia&gt; &amp; Filhos" in read("home")
    assert all(DETAILS["name"] in mail for mail in mails)
    for subject in ("by accident", "no longer have the e-mail", "heir", "another country’s code"):
        assert subject in read("help")


@pytest.mark.needs_pango
def test_the_proof_has_the_numbers_and_the_uploaded_logo(desk, registration):
    desk.post(AUTHORITY, DETAILS | {"new_logo": picture("red", "JPEG")})
    (page,) = PdfReader(io.BytesIO(proof_pdf(registration.proofs.get()))).pages
    assert OFFICE in page.extract_text() and RESCUE in page.extract_text()
    assert len(page.images) == 1


def test_the_environment_is_the_default(desk, settings):
    settings.ELT_AUTHORITY_NAME, settings.ELT_RESCUE_PHONE = "From <the> environment", "1550"
    assert "If left empty: From &lt;the&gt; environment" in desk.get(AUTHORITY).text
    desk.post(AUTHORITY, {"name": "From the browser"})
    assert (current_authority().name, current_authority().rescue_phone) == (
        "From the browser",
        "1550",
    )
    desk.post(AUTHORITY, {"name": "", "rescue_phone": "191"})
    assert current_authority().name == "From <the> environment"
    assert current_authority().rescue_phone == "191"


def test_a_logo_is_replaced_kept_and_removed(desk, client):
    desk.post(AUTHORITY, {"new_logo": picture("red")})
    first = current_authority().logo_url
    assert Image.open(io.BytesIO(client.get(first).content)).size == (1200, 300)
    svg = SimpleUploadedFile("logo.svg", b'<svg xmlns="http://www.w3.org/2000/svg"/>')
    desk.post(AUTHORITY, {"new_logo": svg})
    desk.post(AUTHORITY, {"name": "Renamed"})
    assert first not in read("home") and current_authority().logo_url in read("home")
    served = client.get(current_authority().logo_url)
    assert served["Content-Type"] == "image/svg+xml"
    assert "sandbox" in served["Content-Security-Policy"]
    desk.post(AUTHORITY, {"remove_logo": "on"})
    assert client.get(first).status_code == 404


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("rescue_phone", "210000020 / 210000021"),
        ("rescue_phone", "210000020 (só de dia)"),
        ("phone", "+351 21 000"),
        ("new_logo", picture("red").read()[:200]),
        ("new_logo", b"<html></html>"),
        ("new_logo", b"\x89PNG" + bytes(2**21)),
    ],
    ids=range(6),
)
def test_bad_input_is_named_and_the_typing_is_kept(desk, field, value):
    value = SimpleUploadedFile("logo.png", value) if field == "new_logo" else value
    page = desk.post(AUTHORITY, DETAILS | {field: value})
    assert list(page.context["form"].errors) == [field]
    assert "Rua Zero" in page.text and not current_authority().name


def test_a_text_is_edited_for_one_language_and_stays_text(desk):
    desk.post(AUTHORITY, DETAILS | {"name": "*Star* [x](/y)"})
    text = "# Título\n\n<script>a</script> [b](javascript:c) ![d](/e.png) **{name}** [[<i>lei]]"
    edit(desk, "privacy", "pt", text)

    page = read("privacy", "pt")
    assert "<h2>Título</h2>" in page and "&lt;script&gt;" in page
    assert 'href="javascript' not in page and 'src="/e.png' not in page
    assert "<strong>*Star* [x](/y)</strong>" in page
    assert '<mark class="blank">[A preencher: &lt;i&gt;lei]</mark>' in page
    assert "Título" not in read("privacy") + read("accessibility", "pt")
    assert "erased 10 years after" in read("privacy")


def test_another_language_gets_the_finished_english_in_place_of_blanks(desk):
    for page in ("privacy", "help"):
        edit(desk, page, "en", "Our own words.")
    assert '<div class="public-text" lang="en"><p>Our own words.' in read("privacy", "sv")
    assert "Our own words" not in read("help", "sv") + read("privacy", "pt")


def test_previews_mistakes_and_rival_edits_store_nothing(desk):
    assert "<em>New</em>" in edit(desk, "help", "en", "*New*", preview="").text
    assert "{telephone} is not one of" in edit(desk, "help", "en", "Ring {telephone}").text
    assert not PublicText.objects.exists()

    edit(desk, "help", "en", "First")
    late = edit(desk, "help", "en", "Second", seen="")
    assert "Somebody changed" in late.text and PublicText.objects.get().text == "First"
    (seen,) = re.findall(r'name="seen" value="([^"]+)"', late.text)
    edit(desk, "help", "en", "Second", seen=seen)
    assert PublicText.objects.get().text == "Second"
    edit(desk, "help", "en", draft_in("help", "en").text.replace("\n", "\r\n"))
    assert not PublicText.objects.exists()


@pytest.mark.parametrize("page", PublicText.Page.values)
def test_each_draft_has_the_same_places_in_every_language(page):
    def places(language):
        return sorted(re.findall(r"\{\w+\}|\[\[|\]\(/[^)]*\)", draft_in(page, language).text))

    assert all(places(language) == places("en") != [] for language in ("pt", "sv", "fr", "nl"))


def test_the_help_page_keeps_its_numbers_while_the_database_is_down(desk):
    desk.post(AUTHORITY, DETAILS, follow=True)

    def down(*query):
        raise OperationalError

    with connection.execute_wrapper(down):
        assert RESCUE in read("help")
        assert "Fictícia" in read("public:decode")


def test_ready_for_service_lists_what_is_missing_until_nothing_is(desk, settings, request):
    def missing():
        return {need.code for need in needs() if need.lack}

    settings.ELT_MAIL_TRANSPORT = "django.core.mail.backends.filebased.EmailBackend"
    texts = {"help", "privacy", "accessibility"}
    assert missing() == {"address", "mail", "background", "backup", "officer", "authority", *texts}
    assert "9 things are missing" in desk.get(reverse("administration:readiness")).text

    settings.ELT_MAIL_TRANSPORT = "django.core.mail.backends.smtp.EmailBackend"
    Heartbeat.objects.create(swept_at=timezone.now())
    LastBackup.objects.create(made_at=timezone.now())
    officer = request.getfixturevalue("officer")
    desk.post(AUTHORITY, DETAILS)
    for page in ("privacy", "accessibility"):
        edit(desk, page, "en", "Finished.")
    for address in ("http://elt.example.org", "https://localhost", "https://10.0.0.1"):
        settings.ELT_BASE_URL = address
        assert missing() == {"address", "officer", "privacy", "accessibility"}

    settings.ELT_BASE_URL = "https://elt.example.org"
    Client().force_login(officer)
    for page in ("privacy", "accessibility"):
        edit(desk, page, "pt", "Concluído.")
    assert "Nothing on this list is missing" in desk.get(reverse("administration:readiness")).text
