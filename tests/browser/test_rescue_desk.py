import io

from pypdf import PdfReader

from registry.records.casework.announced_changes import announce_change
from registry.records.casework.record_actions import report_wrong_record
from tests import cast
from tests.rescue.scenes import HEX_ID, airliner, burst

LAPTOP = {"width": 1280, "height": 720}


def on_first_screen(page, text):
    box = page.get_by_text(text).locator("visible=true").first.bounding_box()
    return box["y"] + box["height"] <= LAPTOP["height"]


def paste(page, text):
    """No click: the cursor is already in the box."""
    page.keyboard.insert_text(text)
    with page.expect_navigation():
        page.keyboard.press("Enter")


def test_from_a_pasted_alert_to_the_telephone_number_in_one_step(new_page, owner, staff, officer):
    cast.register(owner, staff, airliner())
    page = new_page(officer, viewport=LAPTOP, permissions=["clipboard-read", "clipboard-write"])

    paste(page, burst(0, "38 10.00N 009 10.00W"))
    paste(page, burst(60, "38 16.00N 009 10.00W", title="USER CANCELLATION"))
    for text in ("Cancellation received", "still be flying", "21 000 0002", "cauda azul", "360 kt"):
        assert on_first_screen(page, text), text

    page.get_by_role("button", name="Copy", exact=True).first.click()
    assert page.evaluate("navigator.clipboard.readText()") == "38 16.00N 009 10.00W"
    page.get_by_role("button", name="Copy as text").click()
    assert "RING 1: +351 21 000 0024" in page.evaluate("navigator.clipboard.readText()")

    first_sheet = PdfReader(io.BytesIO(page.pdf(format="A4"))).pages[0]
    assert "Looked up" in first_sheet.extract_text()  # the card's last line


def test_a_crowded_card_prints_on_one_page(new_page, owner, outsider, staff, officer):
    contacts = [
        {"name": f"Contacto {n}", "phone": f"+35121000001{n}", "other_phone": f"+35191000001{n}"}
        for n in range(10)
    ]
    registration = cast.register(owner, staff, cast.answers(contacts=contacts))
    cast.register(owner, staff, cast.answers(elt_number=1))
    cast.file(outsider, cast.change(registration, "ownership_change", **cast.BUYER))
    announce_change(registration, by=owner, nature="sale", buyer_name="Outro Comprador")
    page = new_page(officer)

    paste(page, HEX_ID)

    [sheet] = PdfReader(io.BytesIO(page.pdf(format="A4"))).pages
    assert all(text in sheet.extract_text() for text in ("Contacto 9", "Rival claim", "Sócio"))


def test_no_heap_of_doubts_hides_the_first_number(new_page, registration, officer):
    for number in range(12):
        report_wrong_record(HEX_ID, by=officer, text=f"Report {number}. " * 40)
    page = new_page(officer, viewport=LAPTOP)
    paste(page, HEX_ID)
    assert on_first_screen(page, "21 000 0002")
