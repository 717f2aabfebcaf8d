"""The stand-by copy, opened from the disk with no server and no network."""

from datetime import timedelta

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.core.management import call_command
from django.utils import timezone
from playwright.sync_api import expect

from beacons import codec
from beacons.marks import address_from_mark
from registry.records.casework.record_actions import report_wrong_record
from registry.records.models import FormerId
from tests import cast

PASSPHRASE = "uma frase de exemplo é longa"
FORMER = "A1264934C29DAF1"
ADDRESS = address_from_mark("CS-DZZ")
LOCATION_ID = codec.encode_location_address(
    country_code=263, aircraft_address=address_from_mark("CS-DZX")
)


@pytest.fixture
def copy(owner, outsider, staff, officer, tmp_path, monkeypatch):
    first = cast.register(owner, staff, cast.answers(remarks="<b>Pára-quedas</b> balístico"))
    report_wrong_record(first.hex_id, by=officer, text="Ninguém atende")
    FormerId.objects.create(registration=first, hex_id=FORMER, short_id=FORMER)
    cast.file(outsider, cast.answers("DZY", **cast.BUYER))
    located = cast.answers("DZX", beacon={"hex_id": LOCATION_ID})
    cast.register(staff, staff, located, override_reason="As coded.")
    monkeypatch.setenv("ELT_STANDBY_PASSPHRASE", PASSPHRASE)
    call_command("standby_copy", tmp_path / "copy.html")
    return tmp_path / "copy.html"


@pytest.fixture
def page(browser):
    with browser.new_context(offline=True, locale="en-GB") as context:
        page, faults = context.new_page(), []
        page.on("pageerror", faults.append)
        page.on("request", lambda call: call.url.startswith("file:") or faults.append(call.url))
        yield page
    assert not faults


def unlock(page, passphrase):
    page.fill("#passphrase", passphrase)
    page.press("#passphrase", "Enter")


def find(page, text):
    page.fill("#q", text)
    page.press("#q", "Enter")
    return page.inner_text("main")


def test_an_officer_finds_the_cards_and_their_doubts(copy, page):
    hex_id = cast.answers()["beacon"]["hex_id"]
    page.clock.set_fixed_time(timezone.now() + timedelta(days=3, hours=1))
    page.goto(copy.as_uri())
    assert "3 days ago" in page.inner_text("#age.old")
    unlock(page, "not the passphrase")
    expect(page.locator("#said")).to_contain_text("passphrase is wrong", timeout=60_000)
    unlock(page, PASSPHRASE)

    for asked in (hex_id.lower(), f"HEX ID: {hex_id} CHK 1A2B3", "cs dzz", "reg CS-DZZ", ADDRESS):
        shown = find(page, asked)
        assert shown.index("+351 21 000 0002") < shown.index("+351 21 000 0003"), asked
        assert "Ninguém atende" in shown and "<b>Pára-quedas</b>" in shown
        assert "CS-DZY" not in shown
    assert not Axe().run(page).violations_count

    shown = find(page, f"ID {FORMER[:5]}-{FORMER[5:10]}-{FORMER[10:]}")
    assert "Staff changed this record’s ID" in shown and "+351 21 000 0002" in shown

    shown = find(page, "CS-DZY")
    assert "Unverified" in shown and "+351 22 000 0008" in shown
    for words in ("irma ficticia", "Avenida Imaginária", "00351 220 000 008"):
        shown = find(page, words)
        assert "Only the words match" in shown and "CS-DZY" in shown and "CS-DZZ" not in shown
    assert "Nothing in this copy matches" in find(page, "CS-GON")

    with_position = f"{int(LOCATION_ID, 16) ^ 0x15A5A5:015X}"
    assert codec.decode(with_position).short_id == LOCATION_ID
    shown = find(page, with_position)
    assert "CS-DZX" in shown and "Not in this copy" not in shown

    coded = {"country_code": 263, "aircraft_address": ADDRESS}
    for other_beacon in (
        codec.encode_user_address(**coded, elt_number=9, type_approval=777),
        codec.encode_location_address(**coded),
        codec.encode_elt_dt_address(**coded),
        codec.encode_second_generation(**coded, type_approval=12345, serial_number=7),
    ):
        shown = find(page, other_beacon)
        assert f"Not in this copy: {other_beacon}" in shown and "+351 21 000 0002" in shown

    shown = find(page, f"B{hex_id[1:6]}0{hex_id[7:]}")
    assert "Similar ID only" in shown and "+351" not in shown


def test_a_copy_that_was_cut_short_does_not_open(copy, page):
    copy.write_bytes(copy.read_bytes()[:-300])
    page.goto(copy.as_uri())
    unlock(page, PASSPHRASE)
    expect(page.locator("#said")).to_contain_text("damaged", timeout=60_000)
