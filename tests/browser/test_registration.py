"""An ELT's way from sign-up to the rescue centre's card, and the form on a plain phone."""

import io
import re

import pytest
from django.core import mail
from django.urls import reverse
from playwright.sync_api import expect
from pypdf import PdfReader

from registry.records.models import Proof, Submission
from tests import cast
from tests.accounts.steps import last_link

HEX_ID, SLIP = "A0EDD244D6801C1", "A0EDD 244D6 401C1"
LICENCE = {"name": "licence.pdf", "mimeType": "application/pdf", "buffer": cast.PDF}
PHONE = {"viewport": {"width": 390, "height": 800}, "java_script_enabled": False}


def press(page, name):
    page.get_by_role("button", name=name).click()


def answer(page, answers):
    for label, text in answers.items():
        page.get_by_label(label).locator("visible=true").first.fill(text)


def sign_up(page):
    page.goto(reverse("account_signup"))
    page.fill("[name=name]", "Example Pilot")
    page.fill("[name=email]", "pilot@example.org")
    page.fill("[name=password1]", cast.PASSWORD)
    with page.expect_navigation():
        press(page, "Create an account")
    page.goto(last_link())
    page.locator("main .btn-primary").click()


def fill_in_the_form(page):
    page.locator("main").get_by_role("link", name="Register an ELT").click()
    answer(page, {"Aircraft registration mark": "cs-dzz", "Hexadecimal beacon code": SLIP})
    expect(page.locator("#explanation")).to_contain_text("belongs to CS-DZY")
    expect(page.locator("#explanation mark")).to_have_text("4")
    answer(page, {"Hexadecimal beacon code": HEX_ID.lower()})
    expect(page.locator("#explanation")).to_contain_text("Fits CS-DZZ")
    press(page, "Continue")

    expect(page.get_by_label("Cospas-Sarsat approval number")).to_have_value("112")
    answer(page, {"Last five characters": "801C1", "ELT manufacturer": "Example Avionics"})
    page.get_by_label("Automatic fixed").check()
    press(page, "Continue")

    answer(page, {"Aircraft colour": "Yellow with red wing tips", "Maximum number of people": "4"})
    page.get_by_label("radio licence").set_input_files(LICENCE)
    press(page, "Continue")

    contact = page.get_by_role("group", name="Contact 1")
    answer(contact, {"Name": "Example Sister", "Telephone": "220 000 008"})
    page.keyboard.press("Enter")
    press(page, "Send the form")
    return page.locator(".confirmation .code").inner_text()


@pytest.mark.needs_pango
def test_an_elt_goes_from_sign_up_to_the_rescue_centres_card(new_page, staff, officer, sweep):
    pilot = new_page()
    sign_up(pilot)
    reference = fill_in_the_form(pilot)
    sweep()
    assert reference in mail.outbox[-1].body

    clerk = new_page(staff)
    clerk.get_by_role("link", name=reference).click()
    press(clerk, "Approve and enter")
    expect(clerk.get_by_role("status")).to_contain_text(reference)
    sweep()
    assert any(letter.attachments for letter in mail.outbox if letter.to == ["pilot@example.org"])

    pilot.reload()
    proof = pilot.get_by_role("link", name="Proof of registration").get_attribute("href")
    letter = PdfReader(io.BytesIO(pilot.request.get(proof).body())).pages[0].extract_text()
    assert HEX_ID in re.sub(r"\s", "", letter)
    passer_by = new_page()
    passer_by.goto(reverse("documents:verify", args=[Proof.objects.get().token]))
    expect(passer_by.locator("h1")).to_have_text("This registration stands")

    desk = new_page(officer)
    desk.get_by_label("Search or paste an alert").fill("a0edd 244d6 801c1")
    press(desk, "Look up")
    expect(desk.locator("main a[href^='tel:']").first).to_have_attribute(
        "href", "tel:+351220000008"
    )
    expect(desk.locator("main")).to_contain_text("Yellow with red wing tips")


def test_two_slips_are_caught_on_a_phone_in_portuguese_without_javascript(new_page, owner):
    page = new_page(owner, locale="pt-PT", **PHONE)
    page.locator("main").get_by_role("link", name="Registar um ELT").click()
    answer(page, {"Matrícula": "CSDZZ", "Código hexadecimal de identificação": SLIP})
    press(page, "Continuar")
    expect(page.locator(".error-summary")).to_contain_text("CS-DZY")
    expect(page.locator("#explanation mark")).to_have_text("4")
    answer(page, {"Código hexadecimal de identificação": "A0EDD244D6807C1"})
    press(page, "Continuar")

    expect(page.locator(".callout")).to_contain_text("CS-DZZ")
    answer(page, {"Últimos cinco caracteres": "801C1"})
    page.get_by_label("Automático fixo").check()
    press(page, "Continuar")
    page.get_by_role("link", name="Corrigir o código hexadecimal").click()
    answer(page, {"Código hexadecimal de identificação": HEX_ID})
    for _page in ("id", "elt", "aircraft"):
        press(page, "Continuar")

    answer(page.get_by_role("group", name="Contacto 1"), {"Nome": "Eu", "Telefone": "220000007"})
    press(page, "Adicionar outro contacto")
    answer(page.get_by_role("group", name="Contacto 2"), {"Nome": "Irmã", "Telefone": "220000008"})
    press(page, "Subir na ordem de chamada")
    press(page, "Continuar")
    page.get_by_label("Envio a licença mais tarde").check()
    press(page, "Enviar o formulário")

    expect(page.locator("h1")).to_have_text("Recebemos o seu formulário")
    answers = Submission.objects.get().answers
    assert (answers["beacon"]["hex_id"], answers["beacon"]["type_approval"]) == (HEX_ID, 112)
    assert [contact["name"] for contact in answers["contacts"]] == ["Irmã", "Eu"]
