"""What people do with an import. The work itself is a worker's: see `import_worker`."""

import json
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.http import StreamingHttpResponse
from django.utils import timezone, translation

from accounts.models import User
from beacons.text import Text
from registry.celery import nudge
from registry.exchange.exporting import download
from registry.exchange.import_worker import BROKE_OFF
from registry.exchange.layout import Options
from registry.exchange.models import IN_FILE_ORDER, Import, expiry
from registry.exchange.returned_rows import Origin, write_returned
from registry.exchange.sheets.lines import MEGABYTE, Unreadable, refuse_if_too_large
from registry.exchange.table import limits_for
from registry.exchange.tally import COUNTS
from registry.exchange.tasks import resume
from registry.records.answers.values import clean_line
from registry.records.bulk.rows import Outcome
from registry.records.errors import Conflict, Refused

MAX_KEPT = 50  # for one organisation, or for staff together
FROM_THE_START = dict.fromkeys(("chunks_done", "attempts", *COUNTS), 0)


def upload(file: UploadedFile, *, by: User, options: Options | None = None) -> Import:
    """Stores the file and has it checked. The register stays as it is until `start`."""
    if not (by.is_owner or by.is_staff):
        raise PermissionDenied
    try:
        refuse_if_too_large(file.size or 0, limits_for(fleet=by.is_owner))
    except Unreadable as fault:
        raise Refused.because("too_large", "file", fault.message) from None
    if Import.objects.visible_to(by).count() >= MAX_KEPT:
        message = Text("%(limit)s imports are kept at most. Delete an earlier one.", limit=MAX_KEPT)
        raise Refused.because("too_many_imports", "file", message)
    # It counts as broken off until its last part is in: one transaction would hold up SQLite.
    job = Import.objects.create(
        name=clean_line(file.name or "")[-200:],
        user=by,
        organisation=by.organisation if by.is_owner else None,
        language=translation.get_language() or "",
        chosen=asdict(options or Options()),
        status=Import.Status.FAILED,
        fault=BROKE_OFF.to_json(),
    )
    file.seek(0)
    for number, part in enumerate(iter(lambda: file.read(MEGABYTE), b"")):
        job.parts.create(number=number, content=part)
    return _move(job, by, [Import.Status.FAILED], status=Import.Status.READING)


def change_options(job: Import, options: Options, *, by: User) -> Import:
    """Has the file read and checked again."""
    allowed = [Import.Status.QUESTION, Import.Status.READY]
    return _move(job, by, allowed, status=Import.Status.READING, chosen=asdict(options))


def start(job: Import, *, by: User) -> Import:
    """Every row is judged again as it is entered, since the register may have moved on."""
    status = Import.Status.IMPORTING
    return _move(job, by, [Import.Status.READY], status=status, started_at=timezone.now())


def discard(job: Import, *, by: User) -> None:
    """Stops it, and has a worker delete the file and the reports. What was entered stays."""
    Import.objects.visible_to(by).filter(pk=job.pk).update(expires_at=timezone.now())
    transaction.on_commit(lambda: nudge(resume))


def _move(job: Import, by: User, allowed: list[Import.Status], **values: Any) -> Import:
    values |= {"user": by, "fault": None, "question": "", "expires_at": expiry()}
    waiting = Import.objects.visible_to(by).filter(pk=job.pk, status__in=allowed)
    if not waiting.update(**values, **FROM_THE_START):
        message = Text("This import is not waiting for that. Look at how it stands now.")
        raise Conflict.because("wrong_status", "", message)
    transaction.on_commit(lambda: nudge(resume))
    return Import.objects.get(pk=job.pk)


def returned_response(job: Import, file_format: str) -> StreamingHttpResponse:
    language = translation.get_language()
    reports = job.reports.filter(outcome=Outcome.RETURNED).order_by("table", *IN_FILE_ORDER)
    rows = (
        (Origin(each.table, each.sheet_number, each.line), json.loads(each.cells), each.findings)
        for each in reports.iterator(500)
    )
    pieces = write_returned(file_format, job.layout, rows)

    def translated() -> Iterator[bytes]:
        """A response is streamed after its language has been put away."""
        while True:
            with translation.override(language):
                piece = next(pieces, None)
            if piece is None:
                return
            yield piece

    return download(
        f"{job.name.rpartition('.')[0] or job.name}.returned", file_format, translated()
    )
