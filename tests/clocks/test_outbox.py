import smtplib
import ssl
from datetime import timedelta

import pytest
from django.core.mail import send_mail
from django.core.mail.backends import locmem
from django.db import transaction
from django.utils import timezone

from registry.clocks.models import Mail


@pytest.fixture
def faults(monkeypatch):
    """Recipient to the error that the mail server gives for it."""
    errors, send = {}, locmem.EmailBackend.send_messages

    def send_or_fail(backend, messages):
        if error := errors.get(messages[0].to[0]):
            raise error
        return send(backend, messages)

    monkeypatch.setattr(locmem.EmailBackend, "send_messages", send_or_fail)
    return errors


def test_mail_is_stored_with_its_transaction(sweep):
    with transaction.atomic():
        send_mail("Never", "", None, ["a@example.org"])
        transaction.set_rollback(True)
    send_mail("Sent", "", None, ["a@example.org"])
    assert [mail.subject for mail in sweep()] == ["Sent"]
    assert sweep() == []


def test_a_line_break_in_a_subject_starts_no_header(sweep):
    send_mail("Hello\r\nBcc: b@example.org", "", None, ["a@example.org"])
    (mail,) = sweep()
    assert mail.message()["Bcc"] is None


@pytest.mark.parametrize("fault", [ConnectionRefusedError, ssl.SSLCertVerificationError])
def test_mail_waits_for_a_server_that_is_down(sweep, faults, time_machine, fault):
    faults["a@example.org"] = fault()
    send_mail("Patient", "", None, ["a@example.org"])
    for _day in range(5):
        assert sweep() == []
        time_machine.move_to(timezone.now() + timedelta(days=1))
    stored = Mail.objects.get()
    assert (stored.attempts, stored.last_error) == (5, fault.__name__)
    faults.clear()
    assert [mail.extra_headers["Message-ID"] for mail in sweep()] == [stored.message_id]


@pytest.mark.parametrize(
    "refusal", [smtplib.SMTPRecipientsRefused({}), smtplib.SMTPSenderRefused(552, b"Too big", "")]
)
def test_a_refused_mail_holds_up_nobody_else(sweep, faults, refusal):
    faults["gone@example.org"] = refusal
    for address in ("gone@example.org", "here@example.org"):
        send_mail("Hello", "", None, [address])
    assert [mail.to for mail in sweep()] == [["here@example.org"]]


def test_a_proof_that_cannot_be_mailed_goes_by_post(sweep, faults, registration, time_machine):
    faults["owner@example.org"] = smtplib.SMTPRecipientsRefused({})
    sweep()
    time_machine.move_to(timezone.now() + timedelta(days=4))
    sweep()
    proof = registration.proofs.get()
    assert (proof.by_post, proof.sent_at, Mail.objects.count()) == (True, None, 0)
