"""Who runs the registry: what an administrator has set, or else what the environment says."""

import hashlib
import mimetypes
from dataclasses import dataclass
from pathlib import Path

from django.conf import settings
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.models import AuthoritySettings

DETAILS = ("name", "address", "email", "phone", "rescue_phone")
THE_ROW = 1


@dataclass(frozen=True)
class Authority:
    """Any of these may be empty."""

    name: str
    address: str
    email: str
    phone: str  # the registry's office
    rescue_phone: str  # the rescue centre's, day and night
    logo_version: str

    @property
    def shown_name(self) -> str:
        return self.name or _("Civil aviation authority")

    @property
    def logo_url(self) -> str:
        """It changes with the logo, so that no cache keeps the old one."""
        return f"{reverse('documents:logo')}?v={self.logo_version}" if self.logo_version else ""


def default_authority() -> Authority:
    """The environment's."""
    logo = str(settings.ELT_AUTHORITY_LOGO)
    return Authority(
        name=settings.ELT_AUTHORITY_NAME,
        address=settings.ELT_AUTHORITY_ADDRESS,
        email=settings.ELT_AUTHORITY_EMAIL,
        phone=settings.ELT_AUTHORITY_PHONE,
        rescue_phone=settings.ELT_RESCUE_PHONE,
        logo_version=logo and version_of(logo.encode()),
    )


def current_authority() -> Authority:
    """One query. Nothing is cached, so a corrected number shows on every node at once."""
    given = {name: value for name, value in _stored().items() if value}
    return Authority(**vars(default_authority()) | given)


def _stored() -> dict[str, str]:
    row = AuthoritySettings.objects.filter(pk=THE_ROW).values(*DETAILS, "logo_version").first()
    return {name: str(value) for name, value in (row or {}).items()}


def version_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:12]


def current_logo() -> tuple[bytes, str] | None:
    """Its content and its media type."""
    uploaded = AuthoritySettings.objects.filter(pk=THE_ROW).exclude(logo_version="")
    if row := uploaded.values_list("logo", "logo_type").first():
        return bytes(row[0]), row[1]
    if not settings.ELT_AUTHORITY_LOGO:
        return None
    path = Path(settings.ELT_AUTHORITY_LOGO)
    return path.read_bytes(), mimetypes.guess_type(path)[0] or f"image/{path.suffix[1:].lower()}"


def signature(authority: Authority | None = None) -> str:
    """The foot of a mail, in the active language."""
    authority = authority or current_authority()
    lines = [authority.shown_name, authority.address]
    if contacts := " · ".join(filter(None, [authority.phone, authority.email])):
        lines.append(_("The registry: %(contacts)s") % {"contacts": contacts})
    if number := authority.rescue_phone:
        lines.append(_("The rescue centre, day and night: %(number)s") % {"number": number})
    lines.append(_("Help: %(link)s") % {"link": settings.ELT_BASE_URL + reverse("help")})
    return "\n".join(filter(None, lines))
