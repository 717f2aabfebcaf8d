"""A few rows of a preview, kept so that they can be shown as the rescue card will show them."""

from typing import Any

from registry.exchange.columns import NOTE_COLUMN
from registry.exchange.models import Import, RowReport
from registry.records.bulk.rows import Outcome, Row

SAMPLES = 4


def add_samples(reports: list[RowReport], rows: list[Row]) -> None:
    """The first new row of each kind: plain, with notes, flagged, ended, or of another table."""
    kinds = set()
    for report, row in zip(reports, rows, strict=True):
        notes = row.standing.get(NOTE_COLUMN, [])
        kind = report.table, bool(notes), report.flagged, report.ending
        if row.outcome == Outcome.NEW and kind not in kinds and len(kinds) < SAMPLES:
            kinds.add(kind)
            remarks = row.remarks or row.standing.get("end_remarks", "")
            report.sample = {"details": row.details(), "notes": notes, "remarks": remarks}


def sample_cards(job: Import) -> list[dict[str, Any]]:
    return []
