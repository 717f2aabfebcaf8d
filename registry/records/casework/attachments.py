"""Radio licences and scans: checked by content, and served only to those entitled."""

from datetime import timedelta
from pathlib import PureWindowsPath

from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import UploadedFile
from django.db.models import Q, QuerySet
from django.http import HttpResponse
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from accounts.models import Role, User
from beacons.text import Text
from registry.records.answers.values import clean_line
from registry.records.errors import Refused
from registry.records.models import Attachment, Submission

MAX_MEGABYTES = 10
MAX_BYTES = MAX_MEGABYTES * 1024 * 1024
MAX_PHOTOGRAPH_MEGABYTES = 50  # before it is shrunk
MAX_PHOTOGRAPH_BYTES = MAX_PHOTOGRAPH_MEGABYTES * 1024 * 1024
MAX_PER_SUBMISSION = 10
ABANDONED = timedelta(days=7)
EXTENSIONS = {"application/pdf": ".pdf", "image/jpeg": ".jpg", "image/png": ".png"}
ACCEPTED = ",".join([*EXTENSIONS, "image/heic", "image/heif", ".heic", ".heif"])


def what_is_taken() -> str:
    text = _(
        "A PDF of up to %(pdf)s MB, or a photograph (JPEG, PNG or HEIC) of up to %(photo)s MB."
    )
    return text % {"pdf": MAX_MEGABYTES, "photo": MAX_PHOTOGRAPH_MEGABYTES}


def read_attachment(upload: UploadedFile, *, by: User, purpose: str) -> Attachment:
    """Not yet saved: pass it to `file_submission` or `attach`, or save it to keep for a draft."""
    content, content_type = _as_kept(upload.read(MAX_PHOTOGRAPH_BYTES + 1), purpose)
    stem = PureWindowsPath(clean_line(upload.name or "")).stem[:150] or purpose
    return Attachment(
        purpose=purpose,
        name=stem + EXTENSIONS[content_type],
        content_type=content_type,
        size=len(content),
        content=content,
        uploaded_by=by,
    )


def _as_kept(content: bytes, purpose: str) -> tuple[bytes, str]:
    """The content to keep, and its type."""
    if b"%PDF-" in content[:16] and len(content) > MAX_BYTES:
        raise _too_large(MAX_MEGABYTES, purpose)
    if b"%PDF-" in content[:16] and b"%%EOF" in content:
        return content, "application/pdf"
    if len(content) > MAX_PHOTOGRAPH_BYTES:
        raise _too_large(MAX_PHOTOGRAPH_MEGABYTES, purpose)
    from registry.records.casework import photographs  # slow to import, and rarely needed

    if len(content) <= MAX_BYTES and (content_type := photographs.kept_as_it_is(content)):
        return content, content_type
    try:
        if smaller := photographs.shrunk(content):
            return smaller, "image/jpeg"
    except photographs.TooManyPixels:
        message = Text("This picture has too many pixels. Take it at a lower resolution.")
        raise Refused.because("too_large", purpose, message) from None
    message = Text("This file is not a whole PDF, JPEG or PNG. Save it as one of those.")
    raise Refused.because("wrong_file_type", purpose, message)


def _too_large(limit: int, purpose: str) -> Refused:
    message = Text(
        "This file is larger than %(limit)s MB. Scan it at a lower resolution.", limit=limit
    )
    return Refused.because("too_large", purpose, message)


def attach(submission: Submission, attachment: Attachment, *, by: User) -> Attachment:
    """For a licence that is sent later, before or after entry."""
    if not Submission.objects.visible_to(by).filter(pk=submission.pk).exists():
        raise PermissionDenied
    if submission.attachments.count() >= MAX_PER_SUBMISSION:
        message = Text("A submission can have %(limit)s files at most.", limit=MAX_PER_SUBMISSION)
        raise Refused.because("too_many_files", attachment.purpose, message)
    attachment.submission = submission
    attachment.save()
    return attachment


def attachments_visible_to(user: User) -> QuerySet[Attachment]:
    filed = Q(submission__in=Submission.objects.visible_to(user))
    return Attachment.objects.filter(filed | Q(submission=None, uploaded_by=user))


def attachment_response(attachment: Attachment, *, download: bool = False) -> HttpResponse:
    headers = {
        "Content-Disposition": content_disposition_header(download, attachment.name) or "",
        "Cache-Control": "private, no-store",
        "X-Content-Type-Options": "nosniff",
    }
    return HttpResponse(bytes(attachment.content), attachment.content_type, headers=headers)


def discard_abandoned_scans() -> None:
    """Of paper forms that staff began and never filed. An owner's upload goes with its draft."""
    loose = Attachment.objects.filter(submission=None, uploaded_at__lte=timezone.now() - ABANDONED)
    if abandoned := list(loose.exclude(uploaded_by__role=Role.OWNER).values_list("pk", flat=True)):
        Attachment.objects.filter(pk__in=abandoned).delete()
