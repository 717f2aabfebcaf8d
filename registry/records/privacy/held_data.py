"""All that the register holds on an owner, less what is another party's or for staff alone."""

from collections.abc import Iterable
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet
from django.utils import timezone

from accounts.models import Role, User
from registry.language import say
from registry.records.access_log import log_access
from registry.records.casework.attachments import attachments_visible_to
from registry.records.lookup.aircraft_register import listed_particulars
from registry.records.models import (
    AccessLog,
    Aircraft,
    Attachment,
    OutstandingChange,
    Owner,
    Registration,
    Submission,
)
from registry.records.reports.history import actor_for, before_for, events_visible_to

Rows = list[dict[str, Any]]


def data_held_on(user: User, *, channel: str) -> dict[str, Any]:
    """Ready for `DjangoJSONEncoder`. The download is logged as an export."""
    organisation = user.organisation
    if not user.is_owner or organisation is None:
        raise PermissionDenied
    records = Registration.objects.visible_to(user).with_details().order_by("pk")
    log_access(user, AccessLog.Action.EXPORT, channel, query="all data held")
    return {
        "made_at": timezone.now(),
        "organisation": organisation.name,
        "members": _rows(organisation.members.all(), "name email language is_active joined_at"),
        "invited_members": _rows(organisation.member_invitations.all(), "email expires_at"),
        "api_tokens": _rows(user.tokens.all(), "name read_only created_at expires_at revoked_at"),
        "account_log": _rows(user.account_events.all(), "at action details"),
        "owners": [each.answers() for each in Owner.objects.filter(organisation=organisation)],
        "aircraft": _aircraft(Aircraft.objects.filter(owner__organisation=organisation)),
        "registrations": [
            each.snapshot()
            | {"entered_at": each.entered_at, "ended_at": each.ended_at}
            | {"import_notes": each.import_notes}
            for each in records
        ],
        "history": _history(user),
        "submissions": _submissions(Submission.objects.visible_to(user).order_by("pk")),
        "objections": _rows(
            Submission.objects.filter(holder__organisation=organisation).exclude(objection=""),
            "hex_id objection objected_at",
        ),
        "announced_changes": _announced(user),
        "test_notices": _test_notices(organisation.test_notices.all()),
        "drafts": _rows(_drafts(user), "kind typed started_at saved_at"),
        "files": [
            {"path": file_name(each), "purpose": each.purpose, "uploaded_at": each.uploaded_at}
            for each in attachments_visible_to(user)
        ],
    }


def file_name(attachment: Attachment) -> str:
    return f"files/{attachment.pk}-{attachment.name}"


def _rows(rows: QuerySet[Any], columns: str) -> Rows:
    return list(rows.order_by("pk").values(*columns.split()))


def _aircraft(aircraft: QuerySet[Aircraft]) -> Rows:
    return [
        each.answers()
        | {
            "exemptions": [
                {"grounds": exemption.grounds, "valid_until": exemption.valid_until}
                for exemption in each.exemptions.all()
            ],
            # Not its people: whoever lists an aircraft here need not be the one named there.
            "aircraft_register": listed_particulars(each.mark),
        }
        for each in aircraft.prefetch_related("exemptions").order_by("pk")
    ]


def _history(user: User) -> Rows:
    return [
        {
            "at": event.at,
            "action": event.action,
            "by": actor_for(event, user),
            "channel": event.channel,
            "before": before_for(event, user),
            "after": event.after,
        }
        for event in events_visible_to(user)
    ]


def _submissions(submissions: Iterable[Submission]) -> Rows:
    names = "reference status channel received_at late decided_at message answers"
    return [
        {name: getattr(each, name) for name in names.split()}
        | {"earlier_versions": [one for one in each.earlier_versions if not one.get("withheld")]}
        | {"findings": [say(finding.message) for finding in each.filed_findings()]}
        for each in submissions
    ]


def _drafts(user: User) -> QuerySet[Any]:
    """One that corrects a form is a copy of it, and the form may have left the account since."""
    is_own = Q(correcting=None) | Q(correcting__organisation=user.organisation_id)
    return user.drafts.filter(is_own, sent_as=None)


def _announced(user: User) -> Rows:
    """While the record was its own: what an earlier holder announced names that holder's buyer."""
    own = OutstandingChange.objects.filter(
        holder__organisation=user.organisation_id, reported_by__role=Role.OWNER
    )
    return _rows(
        own,
        "registration__hex_id nature description buyer_name buyer_email buyer_phone changed_at "
        "reported_at closed_at",
    )


def _test_notices(notices: QuerySet[Any]) -> Rows:
    columns = [field.name for field in notices.model._meta.fields if not field.is_relation]
    return list(notices.order_by("pk").values(*columns))
