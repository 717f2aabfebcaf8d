"""What is still missing before the registry may go into service."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from ipaddress import ip_address
from urllib.parse import urlsplit

from django.conf import settings
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from accounts.access import UserRequest, for_roles
from accounts.authority import DETAILS, current_authority
from accounts.models import Role, User
from registry.clocks.mail_server import reaches_people
from registry.operations.status import Status, current_status
from registry.site import public_texts
from registry.site.formats import moment
from registry.site.models import PublicText
from registry.state import untranslated_languages


@dataclass(frozen=True)
class Need:
    code: str
    title: str
    lack: str  # what to do; empty once it is met
    url: str = ""


def needs() -> Iterator[Need]:
    status, status_url = current_status(), reverse("operations:status")
    if settings.ELT_DEMO:
        yield Need("demo", _("Real data"), _("This is the demonstration. Start without --demo."))
    yield Need("address", _("A public address"), _address())
    yield Need("mail", _("Outgoing mail"), _mail(status), status_url)
    stopped = "" if status.sweep.healthy else _("Nothing has run lately. Start a worker and beat.")
    yield Need("background", _("Reminders and proofs"), stopped, status_url)
    yield Need("backup", _("A recent backup"), _backup(status))
    yield Need("officer", _("A duty officer"), _officer(), reverse("administration:users"))
    authority = current_authority()
    unset = [name for name in DETAILS if not getattr(authority, name)]
    url = reverse("administration:authority")
    yield Need("authority", _("The authority’s details"), _not_set(unset), url)
    yield from (_text(page, unset) for page in PublicText.Page)
    if untranslated := untranslated_languages():
        lack = _(
            "The profile names a language that has no translation (%(codes)s), so English stands "
            "in. Start one with the command new_language."
        ) % {"codes": ", ".join(untranslated)}
        yield Need("languages", _("The State’s languages"), lack)


def _address() -> str:
    address = urlsplit(settings.ELT_BASE_URL)
    host = address.hostname or ""
    is_public = "." in host and not host.endswith((".localhost", ".local"))
    with suppress(ValueError):
        is_public = ip_address(host).is_global
    if is_public and address.scheme == "https":
        return ""
    return _(
        "Links in mail and on decals lead to %(address)s. Set ELT_BASE_URL to the https address "
        "that the public will use."
    ) % {"address": settings.ELT_BASE_URL}


def _mail(status: Status) -> str:
    if not reaches_people():
        return _("Mail is only written to files, and reaches nobody. Set EMAIL_URL.")
    if status.outbox.failing or not status.outbox.healthy:
        return _("Mail is waiting that the mail server has not taken.")
    return ""


def _backup(status: Status) -> str:
    if status.backup.is_recent:
        return ""
    if status.backup.last_at is None:
        return _("None has been made. Run the command backup every day.")
    return _("The last was made on %(time)s. Run the command backup every day.") % {
        "time": moment(status.backup.last_at)
    }


def _officer() -> str:
    officers = User.objects.filter(role=Role.RCC, is_active=True)
    if not officers.exists():
        return _("Nobody at a rescue centre can look a beacon up. Add an RCC duty officer.")
    if not officers.exclude(last_login=None).exists():
        return _("No officer has signed in yet. Have one do so, and look a beacon up.")
    return ""


def _text(page: PublicText.Page, unset: list[str]) -> Need:
    wordings = [public_texts.wording_in(page, code) for code in public_texts.owed_languages()]
    if gaps := [dict(settings.LANGUAGES)[each.language] for each in wordings if each.blanks]:
        lack = _("Blanks are left in: %(languages)s.") % {"languages": ", ".join(gaps)}
        return Need(page.value, str(page.label), lack, reverse("administration:texts"))
    lack = _not_set([n for n in unset if any(f"{{{n}}}" in each.text for each in wordings)])
    url = reverse("administration:authority" if lack else "administration:texts")
    return Need(page.value, str(page.label), lack, url)


def _not_set(details: list[str]) -> str:
    things = "; ".join(str(public_texts.DETAILS[name]) for name in details)
    return things and _("Not set: %(things)s.") % {"things": things}


@for_roles(Role.ADMIN)
@require_safe
def readiness(request: UserRequest) -> HttpResponse:
    listed = sorted(needs(), key=lambda need: not need.lack)
    context = {"needs": listed, "missing": sum(bool(need.lack) for need in listed)}
    return render(request, "administration/readiness.html", context)
