import io
from string import ascii_uppercase

from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone
from PIL import Image
from playwright.sync_api import expect

from registry.records.casework.attachments import read_attachment
from registry.records.models import Registration, Submission
from tests import cast
from tests.staff.steps import as_typed


def tab_to(page, selector, within):
    for _press in range(within):
        page.keyboard.press("Tab")
        if page.evaluate("selector => document.activeElement.matches(selector)", selector):
            return
    raise AssertionError(f"{selector} is more than {within} presses of Tab away")


def enter(page):
    with page.expect_navigation():
        page.keyboard.press("Enter")


def test_twenty_submissions_are_cleared_by_keyboard(new_page, owner, staff, sweep):
    sweep()  # or a warning that beat is silent comes before the decision
    picture = io.BytesIO()
    Image.new("L", (21, 30), "white").save(picture, "PNG")
    # The browser's PDF viewer must not take the focus while the first is being returned.
    for letter, content in zip(
        ascii_uppercase, [cast.PDF, *[picture.getvalue()] * 19], strict=False
    ):
        licence = read_attachment(SimpleUploadedFile("l", content), by=owner, purpose="licence")
        cast.file(owner, cast.answers(f"AA{letter}"), attachments=[licence])
    page = new_page(staff)

    tab_to(page, "[accesskey=n]", within=20)
    enter(page)
    tab_to(page, "[accesskey=q]", within=4)
    page.keyboard.press("Enter")
    tab_to(page, "[name=question]", within=1)
    page.keyboard.type("Which colour?")
    tab_to(page, "button", within=1)
    enter(page)
    for _submission in range(19):
        tab_to(page, "[name=note]", within=1)
        enter(page)

    expect(page.get_by_text("Nothing is waiting for review")).to_be_visible()
    assert Registration.objects.count() == 19
    assert Submission.objects.get(status="returned").message == "Which colour?"


def test_a_fax_is_entered_by_keyboard_without_scripts(new_page, staff):
    page = new_page(staff, java_script_enabled=False)
    page.goto(reverse("staff:paper") + "#main")
    # The order of a date's parts follows the machine's locale.
    page.fill("[name=received_at]", as_typed(timezone.now()))
    page.focus("main")

    for name, typed in {
        "channel": "F",
        "kind": "N",
        "beacon_type": "Automatic f",
        "beacon_hex_id": cast.answers()["beacon"]["hex_id"].lower(),
        "owner_name": "Aeroclube de Exemplo",
        "contacts_0_name": "Piloto de Exemplo",
        "contacts_0_phone": "210000003",
        "aircraft_mark": "csdzz",
        "note": "Licence to follow.",
    }.items():
        tab_to(page, f"[name={name}]", within=45)
        page.keyboard.type(typed)
    tab_to(page, "[value=enter]", within=1)
    enter(page)

    expect(page.get_by_text("is entered in the register")).to_be_visible()
    assert Registration.objects.get().aircraft.mark == "CS-DZZ"
