"""Takes in a paste of alerts. Failing to store them never stands in the way of the look-up."""

import logging
import re
from dataclasses import asdict, dataclass

from django.db import Error

from accounts.models import User
from beacons import sit185
from beacons.text import Text
from registry.bounded_writes import bounded_write
from registry.incidents.models import Alert, Incident
from registry.records.errors import Refused

logger = logging.getLogger(__name__)

MAX_BEACONS = 50  # each is looked up while the officer waits
_UNSTORABLE = re.compile(r"[\x00\ud800-\udfff]")
_SHARED_FIELDS = {field.name for field in Alert._meta.fields} & set(sit185.Alert.__slots__)


@dataclass(frozen=True)
class Paste:
    alerts: list[Alert]  # in the order pasted
    repeats: int = 0  # how many had been received before
    stored: bool = False

    def by_beacon(self) -> list[list[Alert]]:
        groups: dict[str, dict[str, Alert]] = {}
        for alert in self.alerts:
            if alert.hex_id:
                groups.setdefault(alert.hex_id[:15], {})[alert.fingerprint] = alert
        return [list(group.values()) for group in groups.values()]

    def unreadable(self) -> list[Alert]:
        return [alert for alert in self.alerts if not alert.hex_id]


def receive_alerts(text: str, *, by: User) -> Paste:
    """Each alert joins its beacon's open incident, or opens one. Only an officer's are stored."""
    try:
        read = sit185.read_alerts(text)
    except sit185.AlertError as error:
        raise Refused.because(error.code, "text", error.message) from None
    if len({alert.hex_id[:15] for alert in read}) > MAX_BEACONS:
        message = Text("The text names over %(limit)s beacons. Paste fewer.", limit=MAX_BEACONS)
        raise Refused.because("too_many", "text", message)
    if by.is_rcc:
        try:
            return _store([_unsaved(alert, by) for alert in read])
        except Error:
            hex_ids = sorted({alert.hex_id for alert in read})
            entry = {"user": by.pk, "count": len(read), "hex_ids": hex_ids}
            logger.warning("Alerts not stored", extra=entry)
    return Paste([_unsaved(alert, by) for alert in read])


def _unsaved(read: sit185.Alert, by: User) -> Alert:
    alert = Alert(received_by=by, **{name: getattr(read, name) for name in _SHARED_FIELDS})
    alert.text = _UNSTORABLE.sub("\ufffd", read.text)
    alert.position_data = [asdict(position) for position in read.positions]
    alert.earlier_fix_data = [
        [f.at.isoformat(), f.latitude, f.longitude] for f in read.earlier_fixes
    ]
    alert.warning_data = [warning.to_json() for warning in read.warnings]
    return alert


@bounded_write()
def _store(alerts: list[Alert]) -> Paste:
    """The constraints settle a race between two officers who paste the same alert."""
    stored = Alert.objects.filter(fingerprint__in=[alert.fingerprint for alert in alerts])
    known = {alert.fingerprint: alert for alert in stored.defer("text")}
    new = [alert for alert in alerts if known.setdefault(alert.fingerprint, alert) is alert]
    for group in Paste(new).by_beacon():
        incident = _open_incident(max(group, key=lambda alert: len(alert.hex_id)))
        for alert in group:
            alert.incident = incident
    Alert.objects.bulk_create(new, ignore_conflicts=True)
    known = {alert.fingerprint: alert for alert in stored.select_related("incident")}
    return Paste([known[alert.fingerprint] for alert in alerts], len(alerts) - len(new), True)


def _open_incident(alert: Alert) -> Incident:
    incident, _created = Incident.objects.select_for_update().get_or_create(
        short_id=alert.hex_id[:15],
        closed_at=None,
        defaults={"hex_id": alert.hex_id, "centre_id": alert.received_by.centre_id},
    )
    return incident


def with_earlier(alerts: list[Alert]) -> list[Alert]:
    """One beacon's pasted alerts, widened to its whole incident if they were stored."""
    incidents = [alert.incident for alert in alerts if alert.incident]
    return list(max(incidents, key=lambda each: each.pk).alerts.all()) if incidents else alerts
