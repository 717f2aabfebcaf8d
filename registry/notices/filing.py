"""Filing a notice and what can happen to it afterwards. Pages and the API both come here."""

from collections.abc import Iterator
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from accounts.access import has_role
from accounts.models import Role, User
from beacons import beacon_tests, decode
from beacons.beacon_tests import Rule
from beacons.findings import Finding, Level, errors_in
from beacons.text import Text
from registry.celery import nudge
from registry.notices import mail
from registry.notices.models import STANDING, Notice, Status
from registry.notices.tasks import send_annexes
from registry.records.answers.items import ITEMS
from registry.records.answers.phone_notes import with_note
from registry.records.answers.values import (
    YEARS,
    BadValue,
    clean_line,
    clean_paragraph,
    clean_phone,
    clean_within,
    one_telephone,
)
from registry.records.errors import Conflict, Refused
from registry.records.models.submissions import new_reference
from registry.state import current_state

# Each notice mails every duty officer. A busy workshop files a few dozen in a day.
MAX_NOTICES_A_DAY = 500

# The model's columns by their paths in the API, which findings name.
COLUMNS = {
    "hex_id": "hex_id",
    "kind": "kind",
    "starts_at": "starts_at",
    "duration_seconds": "duration_seconds",
    "homing_on": "homing_on",
    "objective": "objective",
    "description": "description",
    "location.latitude": "latitude",
    "location.longitude": "longitude",
    "location.address": "address",
    "special_requirements": "special_requirements",
    "contact.name": "contact_name",
    "contact.location": "contact_location",
    "contact.phone": "contact_phone",
    "contact.fax": "contact_fax",
}
_PARAGRAPHS = ("objective", "description", "special_requirements")
NEEDED_BY_MCC = (
    "objective",
    "description",
    "location.latitude",
    "location.longitude",
    "location.address",
)


def check_notice(answers: dict[str, Any]) -> tuple[Notice, list[Finding]]:
    """The unsaved notice for answers of the right types, by column, and what to say about it."""
    notice = Notice(**{column: _tidy(column, answer) for column, answer in answers.items()})
    if notice.starts_at.year not in YEARS:
        message = Text("Check the year of the test.")
        return notice, [Finding(Level.ERROR, "invalid", "starts_at", message)]
    binding = current_state().test_conditions_bind
    findings = beacon_tests.assess(notice.plan, now=timezone.now(), binding=binding)
    findings += [*_clean_telephones(notice), *_missing_answers(notice)]
    if not any(finding.code == "unreadable_id" for finding in findings):
        decoded = decode(notice.hex_id)
        notice.hex_id, notice.short_id = decoded.hex_id, decoded.short_id
    notice.ends_at = notice.starts_at + timedelta(seconds=notice.duration_seconds)
    return notice, findings


def _tidy(column: str, answer: Any) -> Any:
    if not isinstance(answer, str):
        return answer
    return clean_paragraph(answer) if column in _PARAGRAPHS else clean_line(answer)


def _clean_telephones(notice: Notice) -> Iterator[Finding]:
    for path in ("contact.phone", "contact.fax"):
        if number := getattr(notice, COLUMNS[path]):
            try:
                setattr(notice, COLUMNS[path], clean_phone(number))
            except BadValue as error:
                yield Finding(Level.ERROR, "invalid", path, error.message)
                continue
            # A notice shows the tester's name beside the number, so the note goes there.
            named = with_note(notice.contact_name, one_telephone(number).remark)
            try:
                notice.contact_name = clean_within(named, ITEMS["contacts.name"].limit)
            except BadValue as error:
                yield Finding(Level.ERROR, "invalid", path, error.message)


def _missing_answers(notice: Notice) -> Iterator[Finding]:
    contact = Text("The rescue centre must be able to reach the tester. Give this answer.")
    needed = dict.fromkeys(("contact.name", "contact.phone"), contact)
    if notice.concerns_mcc:
        needed |= dict.fromkeys(
            NEEDED_BY_MCC, Text("The mission control centre needs this answer.")
        )
    elif notice.latitude is not None or notice.longitude is not None:
        both = Text("Give both latitude and longitude, or neither.")
        needed |= dict.fromkeys(("location.latitude", "location.longitude"), both)
    else:
        needed["location.address"] = Text("Say where the test will take place.")
    for path, message in needed.items():
        if getattr(notice, COLUMNS[path]) in ("", None):
            yield Finding(Level.ERROR, "required", path, message, "CIRC/EQUIP-3 annex 1")


@transaction.atomic
def file_notice(answers: dict[str, Any], *, by: User) -> Notice:
    """Store the notice and tell those who must know. Sending the same again files it once."""
    if not has_role(by, Role.OWNER, Role.STAFF):
        raise PermissionDenied
    notice, findings = check_notice(answers)
    if errors_in(findings):
        raise Refused(findings)
    User.objects.select_for_update(no_key=True).get(pk=by.pk)  # a double click waits here
    own = Notice.objects.filter(filed_by=by)
    same = {column: getattr(notice, column) for column in COLUMNS.values()}
    if earlier := own.filter(status__in=STANDING, short_id=notice.short_id, **same).first():
        return earlier
    if own.filter(filed_at__gt=timezone.now() - timedelta(days=1)).count() >= MAX_NOTICES_A_DAY:
        message = Text(
            "One account can file %(limit)s notices in a day. Telephone the rescue centre instead.",
            limit=MAX_NOTICES_A_DAY,
        )
        raise Refused.because("too_many_notices", "", message)
    needs_approval = notice.case.requires(Rule.MCC_APPROVAL)
    notice.status = Status.AWAITING_APPROVAL if needs_approval else Status.NOTIFIED
    notice.reference = new_reference().replace("ELT", "TEST", 1)
    notice.findings = [finding.to_json() for finding in findings]
    notice.filed_by, notice.organisation = by, by.organisation
    notice.annex_due = notice.concerns_mcc and bool(settings.ELT_MCC_EMAIL)
    notice.save()
    mail.announce_filing(notice)
    if notice.annex_due:
        transaction.on_commit(lambda: nudge(send_annexes))
    return notice


@transaction.atomic
def record_decision(notice: Notice, *, by: User, approved: bool, note: str = "") -> Notice:
    """Staff record the mission control centre's answer (CIRC/EQUIP-3 § 6 b)."""
    if not has_role(by, Role.STAFF):
        raise PermissionDenied
    notice = Notice.objects.select_for_update().get(pk=notice.pk)
    if notice.status != Status.AWAITING_APPROVAL:
        message = Text("This notice is not waiting for the mission control centre's answer.")
        raise Conflict.because("not_awaiting_approval", "", message)
    notice.status = Status.APPROVED if approved else Status.REFUSED
    notice.decided_at, notice.decided_by = timezone.now(), by
    notice.decision_note = clean_paragraph(note)
    notice.save()
    mail.announce_decision(notice)
    return notice


@transaction.atomic
def cancel_notice(notice: Notice, *, by: User) -> Notice:
    notices = Notice.objects.visible_to(by).select_for_update()
    if not has_role(by, Role.OWNER, Role.STAFF) or not notices.filter(pk=notice.pk).exists():
        raise PermissionDenied
    notice = notices.get(pk=notice.pk)
    if not notice.can_be_cancelled:
        message = Text("This test is over, or was already cancelled or refused.")
        raise Conflict.because("cannot_be_cancelled", "", message)
    rcc_knows = notice.is_authorised
    notice.status, notice.cancelled_at, notice.annex_due = Status.CANCELLED, timezone.now(), False
    notice.save()
    mail.announce_cancellation(notice, rcc_knows=rcc_knows)
    return notice
