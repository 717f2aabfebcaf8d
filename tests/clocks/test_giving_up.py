"""When a mail is tried again, when it is given up, and what staff are then told."""

import smtplib
from datetime import UTC, datetime, timedelta
from unittest.mock import Mock

import pytest
from django.core.mail import EmailMessage
from django.utils import timezone

from registry.clocks import mail_server, outbox, undelivered
from registry.clocks.mail_server import Failure, Fault
from registry.clocks.models import Mail, Priority
from registry.records import due
from registry.records.models import StaffTask
from tests.records import rows

NOW = datetime(2030, 3, 1, 9, tzinfo=UTC)
A, B = "a@example.org", "b@example.org"
SECOND = timedelta(seconds=1)


def refusal(*codes):
    return smtplib.SMTPRecipientsRefused({str(code): (code, b"a@example.org") for code in codes})


@pytest.mark.parametrize(
    ("error", "fault", "code"),
    [
        (refusal(400), Fault.MAILBOX_BUSY, " 400"),
        (refusal(499, 550), Fault.MAILBOX_BUSY, " 499"),
        (refusal(500), Fault.REFUSED, " 500"),
        (refusal(), Fault.REFUSED, ""),
        (smtplib.SMTPSenderRefused(552, b"", ""), Fault.REFUSED, " 552"),
        (smtplib.SMTPSenderRefused(550, b"", ""), Fault.SENDER, " 550"),
        (smtplib.SMTPDataError(499, b""), Fault.DEFERRED, " 499"),
        (smtplib.SMTPDataError(500, b""), Fault.REFUSED, " 500"),
        (smtplib.SMTPServerDisconnected(), Fault.UNANSWERED, ""),
        (smtplib.SMTPNotSupportedError(), Fault.REFUSED, ""),
        (TimeoutError(), Fault.SERVER, ""),
        (ValueError(), Fault.REFUSED, ""),
    ],
)
def test_whose_fault_a_failure_is(monkeypatch, error, fault, code):
    server = Mock(**{"send_messages.side_effect": error})
    monkeypatch.setattr(mail_server, "get_connection", lambda _transport: server)
    message = EmailMessage()
    assert mail_server.hand_over(message) == Failure(fault, type(error).__name__ + code)
    server.send_messages.assert_called_once_with([message])
    server.close.assert_called_once()


@pytest.mark.parametrize("step", ["side_effect", "return_value.open.side_effect"])
def test_what_fails_before_the_message_is_the_servers_fault(monkeypatch, step):
    monkeypatch.setattr(mail_server, "get_connection", Mock(**{step: ValueError}))
    assert mail_server.hand_over(EmailMessage()) == Failure(Fault.SERVER, "ValueError")


def test_the_wait_doubles_up_to_ten_minutes():
    waits = [outbox.retry_delay(attempts).total_seconds() for attempts in (0, 1, 3, 6, 7, 10**6)]
    assert waits == [5, 10, 40, 320, 600, 600]


@pytest.fixture
def faults(db, monkeypatch, time_machine):
    """By recipient, how the server fails. `faults["tried"]` lists the recipients that it saw."""
    time_machine.move_to(NOW, tick=False)
    faults = {"tried": []}

    def hand_over(message):
        faults["tried"] += message.to
        fault = faults.get(message.to[0])
        return fault and Failure(fault, "Error 1")

    monkeypatch.setattr(mail_server, "hand_over", hand_over)
    return faults


def stored(to=A, subject="Hello", **fields):
    mail = outbox.store(EmailMessage(subject, to=[to]))
    Mail.objects.filter(pk=mail.pk).update(**fields)
    return now_of(mail)


def now_of(mail):
    return Mail._base_manager.get(pk=mail.pk)


def tried(faults, fault, **fields):
    faults[A], mail = fault, stored(**fields)
    outbox.deliver()
    return now_of(mail)


@pytest.mark.parametrize("fault", [Fault.DEFERRED, Fault.MAILBOX_BUSY, Fault.UNANSWERED])
def test_mail_is_given_up_after_three_days_and_four_tries(faults, fault):
    def is_given_up(earlier_tries, since):
        return bool(tried(faults, fault, deferrals=earlier_tries, deferred_at=since).given_up_at)

    limit = NOW - timedelta(days=3)
    assert not is_given_up(30, limit)
    assert not is_given_up(2, limit - SECOND)
    assert is_given_up(3, limit - SECOND)


@pytest.mark.parametrize(
    ("fault", "deferrals", "is_own", "is_given_up"),
    [
        (Fault.SERVER, 0, False, False),
        (Fault.SENDER, 0, False, False),
        (Fault.DEFERRED, 1, False, False),
        (Fault.MAILBOX_BUSY, 1, True, False),
        (Fault.UNANSWERED, 1, False, False),
        (Fault.REFUSED, 1, False, True),
    ],
)
def test_what_a_first_failure_counts_as(faults, fault, deferrals, is_own, is_given_up):
    mail = tried(faults, fault)
    assert (mail.attempts, mail.last_error, mail.retry_at) == (1, "Error 1", NOW + 5 * SECOND)
    assert (mail.deferrals, mail.deferred_at) == (deferrals, NOW if deferrals else None)
    assert (mail.own_fault, bool(mail.given_up_at)) == (is_own, is_given_up)


def test_a_message_that_may_have_arrived_is_repeated_seldom(faults):
    waits = [tried(faults, Fault.UNANSWERED, deferrals=n).retry_at - NOW for n in (1, 4, 5, 99)]
    assert [wait.total_seconds() for wait in waits] == [40, 20480, 43200, 43200]
    assert tried(faults, Fault.DEFERRED, deferrals=1).retry_at == NOW + 5 * SECOND


def test_a_server_that_is_down_is_not_asked_for_each_mail_and_forgives_all(faults):
    later = NOW + timedelta(hours=1)
    put_off = stored(B, retry_at=later, deferrals=1, deferred_at=NOW, own_fault=True)
    bulk = stored(B, priority=Priority.BULK)
    tried(faults, Fault.SERVER)
    assert (faults["tried"], now_of(bulk).retry_at) == ([A], NOW + 5 * SECOND)
    mail = now_of(put_off)
    assert (mail.retry_at, mail.deferrals, mail.deferred_at) == (later, 0, None)
    assert not mail.own_fault


def test_once_other_mail_goes_a_deferral_is_that_mails_own_fault(faults):
    waiting = [stored(retry_at=NOW + SECOND, deferrals=number) for number in (0, 1)]
    stored(B)
    outbox.deliver()
    assert [now_of(mail).own_fault for mail in waiting] == [False, True]
    assert (faults["tried"], Mail.objects.count()) == ([B], 2)


def test_a_message_that_cannot_be_built_is_given_up_at_once(faults):
    mail = stored()
    mail.content["attachments"] = [["a.pdf", "not base 64", "application/pdf"]]
    mail.save()
    outbox.deliver()
    assert (now_of(mail).given_up_at, faults["tried"]) == (NOW, [])


@pytest.mark.parametrize(
    ("transport", "fault", "by_post"),
    [("smtp", None, False), ("filebased", None, True), ("smtp", Fault.REFUSED, True)],
)
def test_a_proof_that_reaches_nobody_goes_by_post(faults, settings, transport, fault, by_post):
    settings.ELT_MAIL_TRANSPORT = f"django.core.mail.backends.{transport}.EmailBackend"
    proof = rows.record(None, 0).proofs.create()
    faults[A] = fault
    stored(proof_ids=[proof.pk])
    outbox.deliver()
    proof.refresh_from_db()
    assert (proof.by_post, proof.sent_at) == (by_post, None if by_post else NOW)


def given_up(*args, **fields):
    undelivered.give_up(mail := stored(*args, last_error="Error 1", **fields))
    return now_of(mail)


def test_an_address_has_one_open_task_that_names_its_last_twenty_mails(faults):
    StaffTask.objects.create(cause="mail", text=A, closed_at=NOW)
    StaffTask.objects.create(cause="import", text=A)
    other = given_up(B).task
    (task,) = {given_up(A, f"Mail {number}").task for number in (*range(21), 20)}
    task.refresh_from_db()
    assert task != other
    assert (task.cause, task.text, task.hex_id, task.closed_at) == ("mail", A, "", None)
    assert len(task.findings) == 20
    assert all(words in str(task.findings[0]) for words in ("'Mail 1'", A, "Error 1"))


@pytest.mark.parametrize("way", ["proof", "buyer", "email", "invited_email", "member"])
def test_the_task_is_on_the_live_record_that_the_address_belongs_to(faults, owner, staff, way):
    ended = rows.record(None, 0, status="replaced", ended_at=NOW)
    ended.owner.email = owner.email
    ended.owner.save()
    other = rows.record(None, 1)
    rows.announcement(other, staff, buyer_email=owner.email, closed_at=NOW)
    rows.announcement(other, staff, buyer_email=B)
    record = rows.record(owner if way == "member" else None, 2)
    if way == "buyer":
        rows.announcement(record, staff, buyer_email=owner.email)
    if way.endswith("email"):
        setattr(record.owner, way, owner.email)
        record.owner.save()
    proofs = [record.proofs.create().pk] if way == "proof" else []
    task = given_up(owner.email, proof_ids=proofs).task
    assert (task.registration, task.hex_id) == (record, record.hex_id)


def test_without_a_record_it_names_the_waiting_form(faults, owner, staff):
    rows.form(owner, hex_id="rejected", status="rejected")
    rows.form(owner, hex_id="own")
    rows.form(staff, hex_id="paper", details={"owner": {"email": A}})
    assert [given_up(to).task.hex_id for to in (owner.email, A, B)] == ["own", "paper", ""]


def test_mail_that_is_sent_again_starts_afresh(faults, staff, time_machine, monkeypatch):
    mail, settled = given_up(deferrals=4, deferred_at=NOW), given_up(B).task
    StaffTask.objects.filter(pk=settled.pk).update(closed_at=NOW)
    unrelated = StaffTask.objects.create(cause="import")
    time_machine.shift(SECOND)
    monkeypatch.setattr(due, "nudge", nudge := Mock())
    assert undelivered.send_again(by=staff) == 2
    again, now = Mail.objects.get(pk=mail.pk), timezone.now()
    assert (again.created_at, again.retry_at, again.task) == (now, now, None)
    assert (again.deferrals, again.deferred_at, nudge.called) == (0, None, True)
    assert list(StaffTask.objects.filter(closed_at=now, closed_by=staff)) == [mail.task]
    assert list(StaffTask.objects.open()) == [unrelated]


def test_given_up_mail_is_forgotten_after_thirty_days(faults):
    limit = NOW - timedelta(days=30)
    _old, kept = (stored(given_up_at=at) for at in (limit, limit + SECOND))
    undelivered.forget_old_mail()
    assert list(Mail.given_up.all()) == [kept]
