from datetime import datetime, timedelta
from typing import Any

from babel.numbers import format_decimal
from babel.units import format_unit
from django import template
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext as _

from beacons.findings import Finding
from registry.language import current_locale
from registry.records.casework.batch_approval import NO_LICENCE
from registry.records.models import Discrepancy, OutstandingChange, Proof, StaffTask, Submission
from registry.records.reports.figures import entry_notice

register = template.Library()

TONES = {
    "active": "tag-success",
    "entered": "tag-success",
    "pending": "tag-info",
    "returned": "tag-warning",
    "rejected": "tag-danger",
}


@register.simple_tag
def time_left(due_at: datetime | None) -> str:
    if due_at is None:
        return ""
    left = due_at - timezone.now()
    span, unit = abs(left) // timedelta(minutes=1), "minute"
    if span >= 72 * 60:
        span, unit = span // (24 * 60), "day"
    elif span >= 60:
        span, unit = span // 60, "hour"
    length = format_unit(span, f"duration-{unit}", "short", locale=current_locale())
    if left <= timedelta(0):
        tone, words = "tag-danger", _("%(time)s overdue")
    else:
        is_near = left <= entry_notice()
        tone, words = "tag-warning" if is_near else "", _("%(time)s left")
    return format_html('<span class="tag text-nowrap {}">{}</span>', tone, words % {"time": length})


@register.simple_tag
def status_tag(row: Any) -> str:
    tone = TONES.get(row.status, "")
    return format_html('<span class="tag {}">{}</span>', tone, row.get_status_display())


@register.filter
def grouped(count: int) -> str:
    return format_decimal(count, locale=current_locale())


@register.filter
def stored_findings(stored: list[dict[str, Any]]) -> list[Finding]:
    return [Finding.from_json(finding) for finding in stored]


@register.filter
def has_level(stored: list[dict[str, Any]], level: str) -> bool:
    return any(finding["level"] == level for finding in stored)


@register.filter
def beyond_the_licence(stored: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """A fleet's missing licences must not bury its real warnings."""
    return [finding for finding in stored if finding["code"] != NO_LICENCE]


@register.inclusion_tag("staff/work_tabs.html")
def work_tabs(current: str) -> dict[str, Any]:
    tabs = [
        ("staff:queue", _("To review"), Submission.objects.queue().count()),
        ("staff:changes", _("Outstanding changes"), OutstandingChange.objects.open().count()),
        ("staff:tasks", _("Tasks"), StaffTask.objects.open().count()),
        (
            "staff:proofs",
            _("Proofs to post"),
            Proof.objects.outstanding().filter(by_post=True).count(),
        ),
        ("staff:discrepancies", _("Discrepancies"), Discrepancy.objects.open().count()),
        ("staff:submissions", _("All submissions"), 0),
    ]
    return {"tabs": tabs, "current": current}
