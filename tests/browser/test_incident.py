import io

from playwright.sync_api import expect
from pypdf import PdfReader

from registry.incidents.alert_intake import receive_alerts, receive_unattended
from registry.incidents.models import Incident
from registry.incidents.officer_actions import add_note
from tests import cast
from tests.rescue.scenes import TRACKER, airliner, burst


def test_from_an_unseen_alert_to_the_report(new_page, owner, staff, officer):
    cast.register(owner, staff, airliner())
    page = new_page(officer)
    page.clock.install()
    page.reload()
    receive_unattended(burst(0, "38 10.00N 009 10.00W"))
    page.clock.fast_forward(5000)
    expect(page.get_by_text("1 unseen message")).to_be_visible()
    incident = Incident.objects.get()
    with page.expect_navigation():
        page.locator("#open-incidents table a").click()

    note = page.get_by_label("Add a note")
    note.fill("Half a note")
    for name in ("No answer", "Ask the air traffic services"):
        with page.expect_navigation():
            page.get_by_role("button", name=name).first.click()
    expect(page.locator(".call-last")).to_contain_text("No answer")
    note.press("End")
    note.press_sequentially(" and more")

    receive_alerts(burst(60, "38 16.00N 009 10.00W"), by=officer)
    add_note(incident, by=officer, text="From the other desk. " * 150)
    page.clock.fast_forward(5000)
    for text in ("1 new message has come", "360 kt", "From the other desk"):
        expect(page.get_by_text(text).first).to_be_visible()
    expect(note).to_be_focused()
    assert "Half a note" in note.input_value() and " and more" in note.input_value()

    sheets = PdfReader(io.BytesIO(page.pdf(format="A4"))).pages
    assert len(sheets) > 1
    assert all(f"Incident {incident.pk} · CS-TNP {TRACKER}" in s.extract_text() for s in sheets)

    with page.expect_navigation():
        page.get_by_role("button", name="Mark as seen").click()
    page.get_by_label("False alert").click()
    expect(page.get_by_label("Activated by hand")).to_be_hidden()
    page.get_by_label("Switch fault").click()
    page.get_by_role("button", name="Close the incident").click()
    expect(page.locator("#mcc-report")).to_contain_text("CAUSE: SWITCH FAULT")


def test_a_long_paste_survives_signing_in_again(new_page, officer):
    page = new_page(officer)
    text = "".join(burst(seconds, "38 10.00N 009 10.00W") for seconds in range(300))
    page.context.clear_cookies(name="sessionid")
    page.locator("[data-search]").evaluate("(box, text) => (box.value = text)", text)
    with page.expect_navigation():
        page.keyboard.press("Enter")
    page.fill("[name=login]", officer.email)
    page.fill("[name=password]", cast.PASSWORD)
    page.press("[name=password]", "Enter")
    expect(page.get_by_text("Your paste was kept")).to_be_visible()
    expect(page.locator("[data-search]")).to_have_value(text)
