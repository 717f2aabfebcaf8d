"""The notification form in the annex to CIRC/EQUIP-3, items A to G."""

import logging
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from django.http import HttpResponse
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from registry.documents.rendering import (
    document_languages,
    document_response,
    render_pdf,
)
from registry.notices.models import Notice, Status
from registry.site.formats import moment, telephone

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

logger = logging.getLogger(__name__)

TEMPLATE = "notices/annex.html"
# The form goes on to every mission control centre in the world.
MCC_LANGUAGE = "en"
LABELS = {
    "A": _("Test objective"),
    "B": _("Test description"),
    "C": _("Location of the test"),
    "D": _("Date, time and duration"),
    "E": _("Hex ID"),
    "F": _("Special data collection and processing requirements"),
    "G": _("Point of contact"),
}


@dataclass(frozen=True)
class AnnexItem:
    letter: str
    label: "StrOrPromise"
    lines: list[str]


def annex_items(notice: Notice) -> list[AnnexItem]:
    homing = _("Homing signal on") if notice.homing_on else _("Homing signal off")
    contact = (
        (_("Name"), notice.contact_name),
        (_("Location"), notice.contact_location),
        (_("Telephone"), telephone(notice.contact_phone)),
        (_("Fax"), telephone(notice.contact_fax)),
    )
    # Item E takes 15 digits, which are unique for a second-generation beacon too.
    ids = dict.fromkeys([notice.short_id, notice.hex_id])
    lines = {
        "A": notice.objective.splitlines(),
        "B": [f"{notice.get_kind_display()}. {homing}.", *notice.description.splitlines()],
        "C": [notice.coordinates, notice.address],
        "D": [_start(notice), _duration(notice.duration_seconds)],
        "E": list(ids),
        "F": notice.special_requirements.splitlines(),
        "G": [f"{label}: {value}" for label, value in contact if value],
    }
    return [
        AnnexItem(letter, label, [line for line in lines[letter] if line])
        for letter, label in LABELS.items()
    ]


def annex_response(notice: Notice) -> HttpResponse:
    return document_response(TEMPLATE, _context(notice), _filename(notice))


def annex_attachments(notice: Notice) -> list[tuple[str, bytes, str]]:
    """Empty if the PDF cannot be made, as without Pango. The letter holds the same items."""
    try:
        with translation.override(MCC_LANGUAGE):
            return [(_filename(notice), render_pdf(TEMPLATE, _context(notice)), "application/pdf")]
    except Exception:
        logger.exception("A test notice goes out without its PDF.", extra={"notice": notice.pk})
        return []


def _context(notice: Notice) -> dict[str, Any]:
    languages = list(dict.fromkeys([MCC_LANGUAGE, *document_languages()]))
    with translation.override(MCC_LANGUAGE):
        items = annex_items(notice)
    status = Status(notice.status).label
    return {"notice": notice, "items": items, "status": status, "languages": languages}


def _filename(notice: Notice) -> str:
    return f"{notice.reference}.pdf"


def _start(notice: Notice) -> str:
    start = moment(notice.starts_at, "UTC")
    seconds = notice.starts_at.second
    return start.replace(" UTC", f":{seconds:02} UTC") if seconds else start


def _duration(seconds: int) -> str:
    minutes, rest = divmod(seconds, 60)
    return " ".join(f"{count} {unit}" for count, unit in ((minutes, "min"), (rest, "s")) if count)
