"""The counts of an import, for the command and the browser alike."""

from collections import Counter
from collections.abc import Iterable

from beacons.rules.retyping import UNCONFIRMED
from registry.records.bulk.rows import Outcome, Row

COUNTS = (
    "new",
    "changed",
    "unchanged",
    "returned",
    "flagged",
    "endings",
    "perhaps_ended",
    "unconfirmed",
)


def tally(rows: Iterable[Row]) -> Counter[str]:
    """Each row has one outcome. The other counts are among the rows that are stored."""
    counts = Counter[str]()
    for row in rows:
        if not row.is_echo:
            counts[str(row.outcome)] += 1
            if row.outcome == Outcome.NEW:
                counts["unconfirmed"] += any(each.code == UNCONFIRMED for each in row.verdict)
            if row.is_stored and (row.findings or not row.is_live):
                counts["flagged"] += row.is_flagged
                counts["endings"] += not row.is_live
                counts["perhaps_ended"] += row.has_perhaps_ended
    return counts
