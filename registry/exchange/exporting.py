"""Registrations as a sheet that an import reads back field for field."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

from django.db.models import F
from django.http import StreamingHttpResponse
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from accounts.models import User
from beacons.text import Text
from registry.exchange.columns import (
    COLUMNS,
    NOTE_COLUMN,
    REGISTER_COLUMNS,
    Column,
    template_columns,
)
from registry.exchange.sheets.writing import CONTENT_TYPES, MAX_XLSX_ROWS, write_sheet
from registry.records.access_log import log_access
from registry.records.answers.items import NOTE, Shape
from registry.records.answers.phone_notes import with_note
from registry.records.errors import Refused
from registry.records.models import AccessLog, Registration
from registry.records.models.register import RegistrationQuerySet
from registry.state import state_zone

BATCH = 500
MAX_IDS_LOGGED = 5_000


class Export:
    """In the order of the IDs, and each ID's registrations in the order in which they ended."""

    def __init__(
        self, records: RegistrationQuerySet, file_format: str, *, fleet: bool = False
    ) -> None:
        self.records, self.file_format = records, file_format
        self.columns = [*REGISTER_COLUMNS, *([COLUMNS["owner_id"]] if fleet else [])]
        # Only the keys are held, so no query stays open while a slow client downloads.
        ordered = records.order_by("short_id", F("ended_at").asc(nulls_last=True), "pk")
        self.pks = list(ordered.values_list("pk", flat=True))
        if file_format == "xlsx" and len(self.pks) > MAX_XLSX_ROWS:
            message = Text("A workbook cannot hold this many rows. Export them as CSV.")
            raise Refused.because("too_many_rows", "", message)

    def log(self, by: User | None, channel: str, query: str = "") -> None:
        """Call it before the first byte leaves. A long export is logged without its IDs."""
        is_short = len(self.pks) <= MAX_IDS_LOGGED
        log_access(
            by,
            AccessLog.Action.EXPORT,
            channel,
            query=f"{len(self.pks)} × {self.file_format} {query}",
            hex_ids=self.records.values_list("hex_id", flat=True) if is_short else (),
        )

    def pieces(self) -> Iterator[bytes]:
        # A response is streamed after its view has returned, so the words are chosen now.
        words = {
            column: {key: str(label) for key, label in column.item.options.items()}
            for column in self.columns
            if column.item.shape is Shape.CHOICE and column.path != "beacon.type"
        }
        yes_no = {True: _("Yes"), False: _("No")}
        headers = [column.label for column in self.columns]
        dates = {place for place, column in enumerate(self.columns) if column.is_date}
        rows = (
            [
                _cell(value, words.get(column, yes_no))
                for column, value in _values(record, self.columns)
            ]
            for record in self._records()
        )
        return write_sheet(self.file_format, headers, rows, dates)

    def _records(self) -> Iterator[Registration]:
        for start in range(0, len(self.pks), BATCH):
            pks = self.pks[start : start + BATCH]
            records = Registration.objects.with_details().in_bulk(pks)
            yield from (records[pk] for pk in pks)


def _values(record: Registration, columns: list[Column]) -> Iterator[tuple[Column, Any]]:
    snapshot = record.snapshot() | {
        name: getattr(record, name)
        for name in ("entered_at", "confirmed_at", "ended_at", "erased_at", "miscoded", "owner_id")
    }
    snapshot[NOTE_COLUMN] = "\n".join(record.import_notes)
    contacts = dict(enumerate(record.contacts))
    for column in columns:
        if column.contact is not None:
            part = contacts.get(column.contact)
        else:
            part = snapshot[column.section] if column.section else snapshot
        value = part[column.name] if part else None
        if part and value and column.item.shape is Shape.PHONE:
            value = with_note(value, part.get(column.name + NOTE, ""))
        yield column, value


def _cell(value: Any, words: dict[Any, str]) -> str:
    if value is None:
        return ""
    if isinstance(value, str | bool):
        return words.get(value, str(value))
    if isinstance(value, datetime):
        return value.astimezone(state_zone()).isoformat()
    return ", ".join(value) if isinstance(value, list) else str(value)


def download(name: str, file_format: str, pieces: Iterator[bytes]) -> StreamingHttpResponse:
    disposition = content_disposition_header(True, f"{name}.{file_format}")
    return StreamingHttpResponse(
        pieces,
        content_type=CONTENT_TYPES[file_format],
        headers={"Content-Disposition": str(disposition)},
    )


def export_response(
    records: RegistrationQuerySet, file_format: str, *, by: User, channel: str, query: str
) -> StreamingHttpResponse:
    export = Export(records, file_format, fleet=by.is_owner)
    export.log(by, channel, query)
    name = f"elt-{'fleet' if by.is_owner else 'register'}-{timezone.localdate()}"
    return download(name, file_format, export.pieces())


def template_response(file_format: str, *, by: User) -> StreamingHttpResponse:
    headers = [column.label for column in template_columns(fleet=by.is_owner)]
    return download("elt-template", file_format, write_sheet(file_format, headers, []))
