"""The outbox against a real SMTP server that misbehaves for some recipients."""

import asyncio
import threading
from datetime import timedelta

import pytest
from django.core.mail import EmailMessage, send_mail
from django.urls import reverse
from django.utils import timezone

from registry.clocks import holder_mail, outbox, tasks
from registry.clocks.models import Mail, Priority
from registry.operations.status import current_status
from registry.records.casework.decide import withdraw
from registry.records.models import Registration, StaffTask
from tests import cast
from tests.system.servers import MailServer

A, B = "a@example.org", "b@example.org"


class FussyServer(MailServer):
    """`to_recipient` and `to_data` hold its answers by address; "drop" and "slow" are no answer."""

    def __init__(self):
        super().__init__()
        self.to_recipient, self.to_data, self.to_quit = {}, {}, "221 Bye"
        self.copies, self.other_mail_came = [], threading.Event()

    async def handle_RCPT(self, server, session, envelope, address, options):
        envelope.rcpt_tos.append(address)
        return self.to_recipient.get(address, "250 OK")

    async def handle_DATA(self, server, session, envelope):
        self.copies += envelope.rcpt_tos
        answer = self.to_data.get(envelope.rcpt_tos[0])
        if answer == "drop":
            server.transport.abort()
        elif answer == "slow":
            await asyncio.to_thread(self.other_mail_came.wait, 30)
        if answer not in (None, "slow"):
            return answer
        taken = await super().handle_DATA(server, session, envelope)
        self.other_mail_came.set()
        return taken

    async def handle_QUIT(self, server, session, envelope):
        return self.to_quit

    @property
    def delivered(self):
        return [message["To"] for message in self.accepted]


@pytest.fixture
def server(sweep, settings):
    server = FussyServer().start()
    settings.ELT_MAIL_TRANSPORT = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", server.port
    yield server
    server.stop()


def hello(*addresses):
    for address in addresses:
        send_mail("Hello", "", None, [address])


def outbox_is_healthy_after(time_machine, **duration):
    time_machine.move_to(timezone.now() + timedelta(**duration))
    return current_status().outbox.healthy


@pytest.mark.parametrize("odd", ["=?utf-8?q??=@example.org", "a\nb@example.org", "@", "a@b@c"])
def test_an_address_that_no_message_can_carry_stops_no_other(server, sweep, odd):
    server.to_recipient = {"@": "501 Syntax", "a@b@c": "501 Syntax"}
    hello(odd, B)
    sweep()
    assert server.delivered == [B]
    assert StaffTask.objects.open().get().text == odd
    assert (current_status().outbox.waiting, current_status().undelivered) == (0, 1)


def test_a_dropped_connection_stops_no_other_and_is_seldom_repeated(server, after, time_machine):
    server.to_data[A] = "drop"
    hello(A, B)
    after(seconds=0)
    assert server.delivered == [B]
    assert current_status().outbox.failing == 1
    assert outbox_is_healthy_after(time_machine, minutes=20)
    for _step in range(26):
        after(hours=3)
    assert server.copies.count(A) < 12
    assert StaffTask.objects.get().text == A


@pytest.mark.parametrize("stage", ["to_recipient", "to_data"])
def test_a_temporary_refusal_after_a_long_outage_loses_nothing(server, after, stage):
    getattr(server, stage)[A] = "451 Try later"
    hello(A)
    for _try in range(outbox.FEWEST_DEFERRALS):
        after(minutes=11)
    server.stop()
    after(days=4)
    server.start()
    for _try in range(outbox.FEWEST_DEFERRALS):
        after(minutes=11)
    getattr(server, stage).clear()
    after(minutes=11)
    assert server.delivered == [A]
    assert not StaffTask.objects.exists()


def test_days_without_a_worker_are_not_days_of_trying(server, after):
    server.to_recipient[A] = "450 Mailbox busy"
    hello(A)
    after(seconds=0)
    after(days=4)
    assert Mail.objects.get().deferrals == 2


def test_mail_that_is_put_off_is_given_up_after_three_days_and_no_sooner(server, after):
    server.to_recipient[A] = "450 Mailbox busy"
    hello(A)
    after(seconds=0)
    for _step in range(5):
        after(hours=14)
    assert Mail.objects.exists() and current_status().outbox.healthy
    after(hours=3)
    assert not Mail.objects.exists()
    assert "450" in str(StaffTask.objects.get().findings)


def test_a_server_that_puts_everything_off_is_unhealthy(server, sweep, time_machine):
    server.to_data = dict.fromkeys([A, B], "451 Disk full")
    hello(A, B)
    sweep()
    assert not outbox_is_healthy_after(time_machine, minutes=20)


def test_a_slow_answer_is_waited_for_while_other_mail_goes(server, after, settings, monkeypatch):
    assert settings.EMAIL_TIMEOUT >= 600  # RFC 5321, 4.5.3.2.6
    monkeypatch.setattr(outbox, "SLOW_SECONDS", 0.05)
    server.to_data[A] = "slow"
    hello(A, B)
    after(seconds=0)
    after(hours=1)
    assert (server.delivered, sorted(server.copies)) == ([B, A], [A, B])


def test_a_failed_goodbye_does_not_send_the_mail_again(server, after):
    server.to_quit = "x" * 9000
    hello(A)
    after(seconds=0)
    after(hours=1)
    assert server.delivered == [A]
    assert server.accepted[0]["Auto-Submitted"] == "auto-generated"


def test_a_refused_address_opens_one_task_and_marks_its_owners_records(
    server, sweep, owner, outsider, staff, client_of, time_machine
):
    server.to_recipient[owner.email] = "550 No such user"
    first, second = (cast.register(owner, staff, cast.answers(each)) for each in ("DZZ", "DZY"))
    other = cast.register(outsider, staff, cast.answers("DZX", **cast.BUYER))
    sweep()
    task = StaffTask.objects.get()
    assert (task.text, task.registration.owner) == (owner.email, first.owner)
    assert first.proofs.get().by_post and other.proofs.get().sent_at
    assert outbox_is_healthy_after(time_machine, minutes=20)
    client = client_of(staff)
    pages = [client.get(reverse("staff:beacon", args=[r.hex_id])) for r in (first, second, other)]
    assert ["Mail not delivered" in page.text for page in pages] == [True, True, False]
    assert "could not be delivered to owner@example.org" in client.get(reverse("staff:tasks")).text


def test_given_up_mail_can_be_sent_again_for_a_month(server, after, staff, client_of):
    server.to_recipient = dict.fromkeys([A, B], "554 Relay access denied")
    hello(A, B)
    after(seconds=0)
    assert client_of(staff).get(reverse("staff:tasks")).text.count("Mail not delivered") == 2
    del server.to_recipient[A]
    client_of(staff).post(reverse("operations:send_again"))
    after(seconds=1)
    assert server.delivered == [A]
    assert [task.text for task in StaffTask.objects.open()] == [B]
    for days, kept in ((29, 1), (2, 0)):
        after(days=days)
        tasks.erase_leftovers()
        assert Mail.given_up.count() == kept


def test_with_no_mail_server_a_proof_is_left_for_the_post(sweep, registration, settings, tmp_path):
    settings.ELT_MAIL_TRANSPORT = "django.core.mail.backends.filebased.EmailBackend"
    settings.EMAIL_FILE_PATH = tmp_path
    sweep()
    proof = registration.proofs.get()
    assert (proof.sent_at, proof.by_post, any(tmp_path.iterdir())) == (None, True, True)


def test_a_sign_in_link_goes_before_bulk(sweep):
    outbox.store(EmailMessage("Bulk", to=[A]), priority=Priority.BULK)
    outbox.store(EmailMessage("Receipt", to=[A]))
    hello(B)
    assert [mail.subject for mail in sweep()] == ["Hello", "Receipt", "Bulk"]


def claim(by, registration):
    return cast.file(by, cast.change(registration, "ownership_change", **cast.BUYER))


def claims_in(mails):
    return [mail.to[0] for mail in mails if "has claimed" in mail.subject]


def test_a_claim_is_sent_before_any_waiting_proof_is_drawn(
    sweep, registration, outsider, monkeypatch, mailoutbox
):
    sent_by_then = []
    monkeypatch.setattr(
        holder_mail, "proof_pdf", lambda proof: sent_by_then.extend(mailoutbox) or cast.PDF
    )
    claim(outsider, registration)
    sweep()
    assert claims_in(sent_by_then) == ["owner@example.org"]


def test_repeated_claims_send_one_mail_a_day_for_each_elt(
    sweep, registration, owner, outsider, staff, time_machine
):
    second = cast.register(owner, staff, cast.answers("DZY"))
    sent = []
    for _repeat in range(3):
        filed = claim(outsider, registration)
        sent += claims_in(sweep())
        withdraw(filed, by=outsider)
    assert len(sent) == 1
    claim(outsider, second)
    assert len(claims_in(sweep())) == 1
    time_machine.move_to(timezone.now() + timedelta(hours=25))
    claim(outsider, registration)
    assert len(claims_in(sweep())) == 1


def test_one_owners_failing_reminder_holds_up_no_other(after, owner, outsider, staff, monkeypatch):
    broken = cast.register(owner, staff)
    cast.register(outsider, staff, cast.answers("DZY", **cast.BUYER))
    after(seconds=1)
    write = holder_mail.confirmation_request
    monkeypatch.setattr(
        holder_mail,
        "confirmation_request",
        lambda one, records: 1 / 0 if one == broken.owner else write(one, records),
    )
    assert {to for to, _subject in after(days=731)} == {outsider.email, "buyer@example.org"}
    assert current_status().jobs.failing == 1
    assert Registration.objects.get(confirmation_asked_at=None) == broken
    monkeypatch.setattr(holder_mail, "confirmation_request", write)
    assert [to for to, _subject in after(minutes=11)] == [owner.email]
