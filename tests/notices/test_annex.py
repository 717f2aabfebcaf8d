import io

import pytest
from pypdf import PdfReader

from registry.documents.rendering import PdfUnavailable
from registry.notices import annex
from registry.notices.filing import cancel_notice
from registry.notices.tasks import send_annexes
from tests.notices.planning import OPERATIONAL, TEST_ID, notice


def to_mcc(mails):
    return [mail for mail in mails if mail.to == ["mcc@example.org"]]


@pytest.mark.needs_pango
def test_the_mcc_gets_items_a_to_g_as_a_pdf(owner, mailoutbox, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        filed = notice(owner, **OPERATIONAL, special_requirements="<b>GEOSAR</b> data")
    [letter] = to_mcc(mailoutbox)
    [(name, pdf, _type)] = letter.attachments
    [page] = PdfReader(io.BytesIO(pdf)).pages
    text = " ".join(page.extract_text().split())
    assert name == f"{filed.reference}.pdf"
    for expected in (
        "A. Test objective",
        "One activation, on the ground",
        "50.90000° N, 4.48000° E",
        "4 Mar 2030, 10:01 UTC",
        TEST_ID,
        "<b>GEOSAR</b> data",
        "G. Point of contact",
        "+32 2 200 00 01",
    ):
        assert expected in text
        assert expected in letter.body


def test_the_sweep_sends_a_form_that_the_broker_lost_once(owner, sweep):
    notice(owner, **OPERATIONAL)
    assert len(to_mcc(sweep() + sweep() + sweep())) == 1


def test_a_cockpit_test_does_not_concern_the_mcc(owner, mailoutbox):
    notice(owner)
    send_annexes()
    assert to_mcc(mailoutbox) == []


def test_without_pango_the_letter_goes_as_text(owner, mailoutbox, monkeypatch):
    def unavailable(*_arguments):
        raise PdfUnavailable

    monkeypatch.setattr(annex, "render_pdf", unavailable)
    notice(owner, **OPERATIONAL)
    send_annexes()
    [letter] = to_mcc(mailoutbox)
    assert (letter.attachments, TEST_ID in letter.body) == ([], True)


def test_without_an_address_the_filer_is_told_to_send_it(owner, settings, mailoutbox):
    settings.ELT_MCC_EMAIL = ""
    notice(owner, **OPERATIONAL)
    send_annexes()
    [receipt] = mailoutbox
    assert "send it to the mission control centre yourself" in receipt.body


def test_the_mcc_hears_of_a_cancellation_only_if_it_heard_of_the_test(owner, mailoutbox):
    cancel_notice(notice(owner, **OPERATIONAL), by=owner)
    sent = notice(owner, **OPERATIONAL)
    send_annexes()
    cancel_notice(sent, by=owner)
    assert [letter.subject for letter in to_mcc(mailoutbox)] == [
        f"Beacon test announced: {TEST_ID} ({sent.reference})",
        f"Beacon test cancelled: {TEST_ID} ({sent.reference})",
    ]
