"""A worker's part in an import: read the file, check the rows, and later enter them.

Each step ends by saving how far it has come, so a killed worker repeats one chunk at most.
"""

import json
import logging
from collections.abc import Iterator
from dataclasses import asdict
from functools import partial
from tempfile import TemporaryFile
from time import monotonic
from typing import Any

from django.db import InterfaceError, OperationalError, transaction
from django.utils import timezone, translation

from beacons.text import Text
from registry.exchange import read_ahead
from registry.exchange.chunks import Chunks, lines_in
from registry.exchange.fleet import FleetFiling
from registry.exchange.models import Import, RowReport
from registry.exchange.returned_rows import cells_to_return
from registry.exchange.rows import read_row
from registry.exchange.samples import add_samples
from registry.exchange.sheets.lines import Line, Unreadable
from registry.exchange.table import Table
from registry.exchange.tally import tally
from registry.records.bulk.batches import BulkEntry
from registry.records.bulk.inserts import insert_all, unsaved
from registry.records.bulk.rows import Outcome, Row

logger = logging.getLogger(__name__)

Status = Import.Status
MAX_ATTEMPTS = 5
CHUNKS_FETCHED = 80
BROKE_OFF = Text(
    "The import broke off. What was entered stays, and it is safe to import the file again."
)


def delete_expired() -> None:
    for job in Import.objects.filter(expires_at__lte=timezone.now()):
        job.delete()


def work_until(deadline: float) -> None:
    """Takes the imports in turn, so that an owner's few rows do not wait for a whole register."""
    while job := Import.objects.busy().select_related("user").order_by("worked_at").first():
        _save(job, attempts=job.attempts + 1, worked_at=timezone.now())
        if job.attempts > MAX_ATTEMPTS or not _is_still_allowed(job):
            _save(job, status=Status.FAILED, fault=BROKE_OFF.to_json())
            continue
        try:
            with translation.override(job.language or None):
                if job.status == Status.READING:
                    _read(job)
                else:
                    _go_through_chunks(job, deadline)
        except (InterfaceError, OperationalError):
            raise  # the database is away, and the next sweep tries again
        except Exception:
            logger.exception("An import failed.", extra={"import": job.pk})
            _save(job, status=Status.FAILED, fault=BROKE_OFF.to_json())
        if monotonic() >= deadline:
            return


def _is_still_allowed(job: Import) -> bool:
    return job.user.is_active and Import.objects.visible_to(job.user).filter(pk=job.pk).exists()


def _save(job: Import, **values: Any) -> bool:
    """False if it has been discarded meanwhile."""
    for name, value in values.items():
        setattr(job, name, value)
    return bool(Import.objects.kept().filter(pk=job.pk).update(**values))


def _read(job: Import) -> None:
    job.chunks.all().delete()
    job.reports.all().delete()
    with TemporaryFile() as file:
        for number in range(job.parts.count()):
            file.write(job.parts.get(number=number).content)
        table = Table(file, job.options, fleet=job.is_fleet)
        with Chunks(table) as chunks:
            try:
                chunks.read(lambda rows: _save(job, rows=rows))
            except Unreadable as fault:
                status = Status.QUESTION if fault.option else Status.FAILED
                asked = {"fault": fault.message.to_json(), "question": fault.option}
                _save(job, status=status, found=asdict(table.layout), rows=0, **asked)
                return
            for number, content in enumerate(chunks):
                job.chunks.create(number=number, content=content)
    _save(job, status=Status.CHECKING, found=asdict(table.layout), rows=chunks.rows, attempts=0)


def _go_through_chunks(job: Import, deadline: float) -> None:
    dry_run = job.status == Status.CHECKING
    kind = FleetFiling if job.is_fleet else BulkEntry
    entry = kind(by=job.user, dry_run=dry_run, overwrite=job.options.overwrite)
    if not job.chunks_done:
        job.reports.all().delete()  # those of the preview
    for lines, rows in _read_chunks(job, dry_run):
        entry.enter(rows)
        reports = [
            _report(job, *each) for each in zip(lines, rows, strict=True) if not each[1].is_echo
        ]
        totals = {name: getattr(job, name) + count for name, count in tally(rows).items()}
        if dry_run and not job.chunks_done:
            add_samples(reports, [row for row in rows if not row.is_echo])
        with transaction.atomic():
            if not _save(job, chunks_done=job.chunks_done + 1, attempts=0, **totals):
                return
            insert_all(reports)
        if monotonic() >= deadline:
            return
    _save(job, status=Status.READY if dry_run else Status.DONE)
    if not dry_run:
        job.parts.all().delete()
        job.chunks.all().delete()
        logger.info("File imported.", extra={"import": job.pk, "rows": job.rows})


def _read_chunks(job: Import, dry_run: bool) -> Iterator[read_ahead.ReadChunk]:
    """From where it has come to. They are fetched a few seconds' worth at a time."""
    while contents := [
        bytes(content)
        for content in job.chunks.filter(number__gte=job.chunks_done)
        .order_by("number")
        .values_list("content", flat=True)[:CHUNKS_FETCHED]
    ]:
        chunks = partial(map, lines_in, contents)
        if job.is_fleet or job.rows < read_ahead.WORTH_A_PROCESS:
            for lines in chunks():
                yield lines, [read_row(line, job.layout) for line in lines]
        else:
            yield from read_ahead.read_apart(chunks, job.layout, dry_run=dry_run)


def _report(job: Import, line: Line, row: Row) -> RowReport:
    is_returned = row.outcome == Outcome.RETURNED
    ending = RowReport.Ending.PERHAPS if row.has_perhaps_ended else ""
    return unsaved(
        RowReport,
        job_id=job.pk,
        table=line.table,
        sheet_number=line.sheet,
        line=row.line,
        outcome=str(row.outcome),
        flagged=row.is_stored and row.is_flagged,
        ending=str(ending if row.is_live else RowReport.Ending.ENDED) if row.is_stored else "",
        hex_id=row.given("beacon").get("hex_id", "")[:40],
        mark=row.given("aircraft").get("mark", ""),
        owner_name=row.given("owner").get("name") or row.given("aircraft").get("operator", ""),
        reference=row.reference,
        changes=row.changes,
        found=[finding.to_json() for finding in row.findings],
        cells=json.dumps(cells_to_return(line, job.layout)) if is_returned else "",
    )
