"""A few rows of a preview, kept so that they can be shown as the rescue card will show them."""

from typing import Any

from registry.exchange.chunks import LARGEST_CHUNK
from registry.exchange.columns import NOTE_COLUMN
from registry.exchange.models import Import, RowReport
from registry.records.bulk.rows import Outcome, Row
from registry.records.lookup import Card, calls_of, cautions_of, notes_of
from registry.records.lookup.cards import Clue
from registry.records.models import Registration
from registry.records.models.findable import short_id_of

SAMPLES = 3


def add_samples(reports: list[RowReport], rows: list[Row]) -> None:
    """The first new row of each kind: plain, with notes, flagged, ended, or of another table."""
    kinds: set[object] = set()
    for report, row in zip(reports, rows, strict=True):
        notes = row.standing.get(NOTE_COLUMN, [])
        kind = report.table, bool(notes), report.flagged, report.ending
        if row.outcome == Outcome.NEW and kind not in kinds and len(kinds) < SAMPLES:
            kinds.add(kind)
            report.sample = {
                **row.details(),
                "import_notes": notes,
                "owner_remarks": row.remarks,
                "remarks": row.standing.get("end_remarks", ""),
            }


def sample_cards(job: Import) -> list[dict[str, Any]]:
    """Put together by the rescue desk's own code."""
    shown = []
    # The samples are among the first reports that were written.
    first = job.reports.order_by("pk").values("pk")[:LARGEST_CHUNK]
    for report in job.reports.filter(pk__in=first, sample__isnull=False).order_by("pk"):
        sample = report.sample or {}
        card = Card(
            hex_id=report.hex_id,
            short_id=short_id_of(report.hex_id),
            clue=Clue.HEX_ID,
            status=Registration.Status.ACTIVE,
            import_findings=report.findings,
            **sample,
        )
        calls = calls_of(card)
        cautions, notes = cautions_of(card, calls), notes_of(card)
        shown.append(
            {"report": report, "card": card, "calls": calls, "cautions": cautions, "notes": notes}
        )
    return shown
