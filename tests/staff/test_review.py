from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from registry.records.casework.decide import return_with_question
from registry.records.casework.submit import object_to, resubmit
from registry.records.models import AccessLog, Registration
from tests import cast
from tests.staff.steps import decide, pdf, review_page, said, send


def ago(**length):
    return timezone.now() - timedelta(**length)


def test_queue_is_oldest_first_with_time_left(desk, staff):
    new = cast.file(staff, cast.answers("AAA"), received_at=ago(hours=1, minutes=30))
    old = cast.file(staff, cast.answers("BBB"), received_at=ago(hours=51, minutes=30))

    page = desk.get(reverse("staff:queue"))

    assert list(page.context["page"]) == [old, new]
    assert page.text.index("3 hrs overdue") < page.text.index("46 hrs left")


def test_submissions_are_found_by_reference_mark_and_status(desk, owner, submission):
    cast.file(owner, cast.answers("AAA"))

    def found(**query):
        return list(desk.get(reverse("staff:submissions"), query).context["rows"])

    assert found(q=submission.reference.lower()) == found(q="cs dzz") == [submission]
    assert found(status="returned") == found(q="\0") == []


def test_review_shows_answers_decoded_id_findings_and_licence_together(desk, submission):
    assert "radio licence is missing" in review_page(desk, submission).text
    attach = reverse("staff:attach", args=[submission.reference])
    desk.post(attach, {"purpose": "licence", "upload": pdf()})

    page = review_page(desk, submission)

    file_url = reverse("staff:attachment", args=[submission.attachments.get().pk])
    for expected in ("Branco com cauda azul", "What the hex ID says", "found nothing", file_url):
        assert expected in page.text
    assert desk.get(file_url).content == cast.PDF
    assert AccessLog.objects.filter(hex_ids=submission.hex_id, query=submission.reference).exists()


def test_a_file_is_judged_by_its_content(desk, submission):
    upload = SimpleUploadedFile("licence.pdf", b"<html>")
    url = reverse("staff:attach", args=[submission.reference])

    page = desk.post(url, {"purpose": "licence", "upload": upload})

    assert "not a whole PDF" in page.text
    assert not submission.attachments.exists()


def test_a_change_shows_before_and_after_and_lateness(desk, owner, registration):
    late = ago(days=3).isoformat()
    change = cast.change(registration, aircraft={"colour": "Amarelo"}, changed_at=late)
    filed = cast.file(owner, change)

    for _status in ("pending", "entered"):
        page = review_page(desk, filed)
        (row,) = (row for section in page.context["changes"] for row in section.rows)
        assert (row.before, row.value) == ("Branco com cauda azul", "Amarelo")
        assert "Reported late" in page.text
        decide(desk, filed, "approve")


def test_a_further_elt_shows_only_what_it_overwrites(desk, owner, registration):
    further = cast.answers(elt_number=1, owner={"city": "Faro"})
    filed = cast.file(owner, further, owner=registration.owner)

    (section,) = review_page(desk, filed).context["changes"]

    assert [(row.before, row.value) for row in section.rows] == [("Lisboa", "Faro")]


def test_rival_claims_holder_and_objection_are_shown(desk, owner, outsider, staff, registration):
    sale = cast.change(registration, "ownership_change", **cast.BUYER)
    claim, rival = cast.file(outsider, sale), cast.file(staff, sale)
    object_to(claim, by=owner, reason="Not <b>sold</b>")

    page = review_page(desk, claim)

    for expected in (rival.reference, "Not &lt;b&gt;sold", "Held by another", "+351 21 000 0001"):
        assert expected in page.text


def test_a_new_claim_to_a_live_id_cannot_be_approved(desk, outsider, registration):
    claim = cast.file(outsider)

    assert "Approve and enter" not in review_page(desk, claim).text
    assert "already has a live registration" in decide(desk, claim, "approve", note="Yes").text


def test_each_decision_leads_to_the_next_and_round_to_the_skipped(desk, owner):
    first, second, third = (cast.file(owner, cast.answers(x)) for x in ("AAA", "BBB", "CCC"))

    approved = decide(desk, second, "approve", note="Licence seen.")
    returned = decide(desk, third, "return", question="Which colour?")
    rejected = decide(desk, first, "reject", reason="Not an ELT.")

    assert third.reference in approved.url
    assert first.reference in returned.url
    assert rejected.url == reverse("staff:queue")
    assert "is entered in the register" in said(approved)
    assert list(owner.submissions.order_by("pk").values_list("status", "note", "message")) == [
        ("rejected", "", "Not an ELT."),
        ("entered", "Licence seen.", ""),
        ("returned", "", "Which colour?"),
    ]


@pytest.mark.parametrize(
    ("decision", "field"), [("approve", "note"), ("return", "question"), ("reject", "reason")]
)
def test_a_decision_needs_its_words(desk, submission, decision, field):
    page = decide(desk, submission, decision)

    assert list(page.context["form"].errors) == [field]
    submission.refresh_from_db()
    assert submission.status == "pending"


def test_the_equipment_approval_can_be_recorded_on_entry(desk, submission):
    decide(desk, submission, "approve", note="Seen.", basis="etso", reference="EASA.21O.0000")

    assert Registration.objects.get().equipment_approval_reference == "EASA.21O.0000"


@pytest.mark.parametrize("first", [{"decision": "approve"}, {"decision": "return"}])
def test_the_second_of_two_colleagues_is_told_calmly(desk, client_of, admin, submission, first):
    colleague = client_of(admin)
    stale = review_page(colleague, submission)
    send(desk, review_page(desk, submission), note="Mine.", question="Why?", **first)

    page = send(colleague, stale, decision="approve", note="A long note")

    assert "Example Clerk dealt with this submission" in page.text
    assert "A long note" in page.text
    assert "There is a problem" not in page.text
    assert Registration.objects.count() == (first["decision"] == "approve")


def test_answers_corrected_meanwhile_are_not_approved_unread(desk, owner, admin, submission):
    stale = review_page(desk, submission)
    return_with_question(submission, by=admin, question="Which colour?")
    resubmit(submission, cast.answers(aircraft={"colour": "Verde"}), by=owner)

    page = send(desk, stale, decision="approve", note="Fine.")

    assert "changed while you were reading" in page.text
    assert "Verde" in page.text
    assert not Registration.objects.exists()


def test_staff_withdraw_a_paper_form_but_not_an_owners_own(desk, staff, submission):
    paper = cast.file(staff, cast.answers("AAA"), channel="fax")

    assert "is withdrawn" in said(decide(desk, paper, "withdraw"))
    assert "Only its sender" in decide(desk, submission, "withdraw").text

    paper.refresh_from_db()
    submission.refresh_from_db()
    assert (paper.status, submission.status) == ("withdrawn", "pending")


def test_a_correction_shows_what_was_altered_and_the_reply(desk, owner, staff, submission):
    return_with_question(submission, by=staff, question="Which colour?")
    resubmit(submission, cast.answers(aircraft={"colour": "Verde"}, remarks="Repainted."), by=owner)

    page = review_page(desk, submission)

    [correction] = page.context["corrections"]
    rows = [(row.before, row.value) for each in correction["changes"] for row in each.rows]
    assert rows == [("Branco com cauda azul", "Verde")]
    assert page.text.index("Repainted.") < page.text.index("Approve and enter")
