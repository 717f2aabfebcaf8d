"""Which of an incident's alerts speak for the beacon now, and in what order."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from registry.incidents.models import Alert, Entry

# A beacon's battery is built for 24 hours. After so long a silence it has been set off anew.
LONGEST_SILENCE = timedelta(hours=24)


@dataclass(frozen=True)
class Activation:
    """The detections since the beacon was last set off. Information is none of them."""

    dated: list[Alert]  # in order of detection
    undated: list[Alert]  # in order of receipt; their time is unreadable, or in the future
    earlier: list[Alert]  # of activations before this one

    @classmethod
    def latest_of(cls, alerts: Iterable[Alert]) -> Activation:
        detections = sorted((each for each in alerts if not each.informational), key=in_order)
        dated = [each for each in detections if each.is_dated]
        undated = [each for each in detections if not each.is_dated]
        if undated and dated and _last_receipt(undated) - _last_receipt(dated) > LONGEST_SILENCE:
            dated = []  # nothing had come for a day, so the undated alert is a new activation's
        dated = _since_last_silence(dated)
        if undated:
            start = dated[0].at if dated else _last_receipt(undated)
            undated = [each for each in undated if each.received_at >= start - LONGEST_SILENCE]
        current = {id(each) for each in (*dated, *undated)}
        return cls(dated, undated, [each for each in detections if id(each) not in current])

    @property
    def ranked(self) -> list[Alert]:
        """The weightiest last. An undated alert never outranks a dated one."""
        return [*sorted(self.undated, key=lambda a: a.detected_at is not None), *self.dated]

    @property
    def timed(self) -> list[Alert]:
        """Those that can be put in order. A clock that is ahead for all of them still does so."""
        return self.dated or [each for each in self.undated if each.detected_at]

    def own(self, entries: Iterable[Entry]) -> list[Entry]:
        """A call or a tick about an earlier activation says nothing of this one."""
        if not self.ranked:
            return list(entries)
        first = min(each.received_at for each in self.ranked)
        since = first if self.earlier else first - LONGEST_SILENCE  # it may be opened by hand
        return [entry for entry in entries if entry.at >= since]


def in_order(alert: Alert) -> tuple[datetime, datetime, bool]:
    # A cancellation carries the time of the last burst, and comes after it.
    return alert.at, alert.last_detected_at or alert.at, alert.cancellation


def _last_receipt(alerts: list[Alert]) -> datetime:
    return max(each.received_at for each in alerts)


def _since_last_silence(dated: list[Alert]) -> list[Alert]:
    for index in range(len(dated) - 1, 0, -1):
        before = dated[index - 1]
        if dated[index].at - max(before.at, before.last_detected_at or before.at) > LONGEST_SILENCE:
            return dated[index:]
    return dated
