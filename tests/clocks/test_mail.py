import threading
from collections import Counter
from datetime import timedelta

import pytest
from django.db import connection
from django.utils import timezone, translation

from accounts.models import User
from registry.clocks import due_work, holder_mail, outbox, tasks
from registry.documents.rendering import PdfUnavailable
from registry.records.casework.decide import approve, reject, return_with_question
from registry.records.casework.submit import object_to
from registry.records.due import work_is_due
from registry.records.models import DueWork
from tests import cast


def test_the_receipt_is_in_the_recipients_language(sweep, owner):
    owner.language = "pt"
    owner.save()
    submission = cast.file(owner)
    (mail,) = sweep()
    assert mail.subject == f"Pedido {submission.reference} recebido"
    assert f"/{submission.reference}/" in mail.body


def test_every_member_gets_the_proof(sweep, submission, owner, staff):
    User.objects.create_user("colleague@example.org", organisation=owner.organisation)
    sweep()
    registration = approve(submission, by=staff, note="Checked.").registration
    sent = sweep()
    assert sorted(mail.to[0] for mail in sent) == ["colleague@example.org", owner.email]
    assert tuple(sent[0].attachments[0])[1:] == (cast.PDF, "application/pdf")
    assert registration.proofs.get().sent_at


def test_without_pango_the_mail_points_to_the_page(sweep, registration, monkeypatch):
    def missing(proof):
        raise PdfUnavailable

    monkeypatch.setattr(holder_mail, "proof_pdf", missing)
    (mail,) = [mail for mail in sweep() if mail.subject.startswith("Proof")]
    assert not mail.attachments
    assert "/owner/" in mail.body


def test_a_rejection_gives_its_reason(sweep, submission, staff):
    sweep()
    reject(submission, by=staff, reason="The aircraft is Spanish.")
    assert "The aircraft is Spanish." in sweep()[0].body


def test_an_exporter_is_told_to_have_the_elt_recoded(sweep, registration, owner, staff):
    cast.register(owner, staff, cast.change(registration, "deregistration", reason="sold_abroad"))
    assert any("recoded" in mail.body for mail in sweep())


def test_no_mail_of_a_sale_names_the_other_side(sweep, registration, owner, outsider, staff):
    sweep()
    claim = cast.file(outsider, cast.change(registration, "ownership_change", **cast.BUYER))
    sent = sweep()
    object_to(claim, by=owner, reason="Not paid for.")
    approve(claim, by=staff, note="Receipt seen.")
    sent += sweep()

    def read_by(user):
        return " ".join(mail.subject + mail.body for mail in sent if mail.to == [user.email])

    assert "claimed your ELT" in read_by(owner)
    assert "has a new holder" in read_by(owner)
    assert "Objection" in read_by(staff)
    assert "Fictíci" not in read_by(owner)
    assert "Exemplo" not in read_by(outsider)
    assert "Not paid" not in read_by(outsider)


def test_staff_must_tell_a_holder_who_has_no_e_mail(sweep, outsider, staff):
    paper = cast.register(staff, staff, cast.answers(owner={"email": ""}))
    claim = cast.file(outsider, cast.change(paper, "ownership_change", **cast.BUYER))
    assert f"Tell the holder about claim {claim.reference}" in [mail.subject for mail in sweep()]


def test_one_failing_job_holds_up_no_other(after, owner, staff, monkeypatch):
    bad, good = (cast.register(owner, staff, cast.answers(letters)) for letters in ("DZY", "DZZ"))
    monkeypatch.setattr(
        holder_mail, "proof_pdf", lambda proof: cast.PDF if proof.mark == "CS-DZZ" else 1 / 0
    )
    after()
    after(minutes=1)
    assert good.proofs.get().sent_at
    assert DueWork.objects.get(job="proof").subject == bad.proofs.get().pk


def test_work_cancelled_while_its_mail_is_written_sends_nothing(sweep, submission, monkeypatch):
    handler = due_work.HANDLERS["receipt"]

    def overtaken(subjects):
        DueWork.objects.filter(job="receipt").delete()
        return handler.write(subjects)

    monkeypatch.setitem(due_work.HANDLERS, "receipt", due_work.Handler(handler.subjects, overtaken))
    assert sweep() == []


@pytest.mark.django_db(transaction=True)
def test_workers_sweeping_at_once_send_nothing_twice(
    sweep, owner, staff, mailoutbox, monkeypatch, time_machine
):
    monkeypatch.setattr(work_is_due, "send", lambda sender: None)
    for letter in "ABCDEFGH":
        cast.register(owner, staff, cast.answers(f"DZ{letter}"))
    time_machine.move_to(timezone.now() + timedelta(days=731))
    DueWork.objects.filter(job="proof_overdue").delete()
    together = threading.Barrier(4)

    def work():
        together.wait()
        tasks.sweep()
        connection.close()

    workers = [threading.Thread(target=work) for _ in range(4)]
    for worker in workers:
        worker.start()
    for worker in workers:
        worker.join()
    outbox.deliver()
    subjects = Counter(mail.subject for mail in mailoutbox)
    assert len(subjects) == 8 + 1 + 1  # receipts, the proofs, and the request to confirm
    assert set(subjects.values()) == {1}


def test_a_question_answered_before_the_sweep_gives_one_mail(sweep, registration, owner, staff):
    change = cast.file(owner, cast.change(registration, aircraft={"colour": "Azul"}))
    sweep()
    return_with_question(change, by=staff, question="All of it?")
    approve(change, by=staff)
    assert [mail.subject for mail in sweep()] == [f"Submission {change.reference} entered"]


@pytest.mark.parametrize(("chosen", "drawn"), [("nl", "nl"), ("sv", "fr")])
def test_the_proof_leads_with_the_holders_language_if_it_is_the_states(
    sweep, registration, owner, settings, monkeypatch, chosen, drawn
):
    settings.ELT_STATE, settings.ELT_DEFAULT_LANGUAGE = "BE", "fr"
    User.objects.filter(pk=owner.pk).update(language=chosen)
    monkeypatch.setattr(holder_mail, "proof_pdf", lambda proof: translation.get_language().encode())
    (mail,) = [mail for mail in sweep() if mail.attachments]
    assert mail.attachments[0].content == drawn.encode()
