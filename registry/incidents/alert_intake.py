"""Takes in alerts. Failing to store an officer's paste never stands in the way of the look-up."""

import hashlib
import logging
import re
from collections.abc import Callable
from dataclasses import asdict, dataclass
from datetime import datetime, timedelta
from typing import Any

from django.db import Error, transaction
from django.db.models import F, Q
from django.utils import timezone

from accounts.models import User
from beacons import sit185
from beacons.text import Text
from registry.bounded_writes import bounded_write
from registry.incidents.aircraft import keys_of
from registry.incidents.models import Alert, Incident
from registry.records.errors import Refused
from registry.records.models import Registration

logger = logging.getLogger(__name__)

MAX_BEACONS = 50  # each is looked up while the officer waits
# The MCC reports a site closed hours after the incident, and may describe a beacon before it.
INFORMATION_KEEPS = timedelta(days=3)
_UNSTORABLE = re.compile(r"[\x00\ud800-\udfff]")
_SHARED_FIELDS = {field.name for field in Alert._meta.fields} & set(sit185.Alert.__slots__)
_READING = [
    *(_SHARED_FIELDS - {"fingerprint", "text"}),
    *("position_data", "earlier_position_data", "earlier_fix_data", "warning_data"),
]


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
    read = _read(sit185.read_alerts, text)
    if len({alert.hex_id[:15] for alert in read}) > MAX_BEACONS:
        message = Text("The text names over %(limit)s beacons. Paste fewer.", limit=MAX_BEACONS)
        raise Refused.because("too_many", "text", message)
    if by.is_rcc:
        try:
            alerts = [_unsaved(alert, by) for alert in read]
            with bounded_write():
                return _store(alerts)
        except Error:
            hex_ids = sorted({alert.hex_id for alert in read})
            entry = {"user": by.pk, "count": len(read), "hex_ids": hex_ids}
            logger.warning("Alerts not stored", extra=entry)
    return Paste([_unsaved(alert, by) for alert in read])


def receive_unattended(text: str) -> Paste:
    """Nobody is there to try again, so it waits for the database and keeps any text."""
    alerts = [_unsaved(alert, None) for alert in _read(sit185.read_messages, text)]
    with transaction.atomic():
        return _store(alerts)


def _read(reader: Callable[[str, datetime], list[sit185.Alert]], text: str) -> list[sit185.Alert]:
    try:
        return reader(text, timezone.now())
    except sit185.AlertError as error:
        raise Refused.because(error.code, "text", error.message) from None


def _unsaved(read: sit185.Alert, by: User | None) -> Alert:
    fields = {name: _storable(getattr(read, name)) for name in _SHARED_FIELDS}
    alert = Alert(received_by=by, unseen=by is None, **fields)
    alert.position_data = [as_data(position) for position in read.positions]
    alert.earlier_position_data = [as_data(position) for position in read.earlier_positions]
    alert.earlier_fix_data = [
        [f.at.isoformat(), f.latitude, f.longitude] for f in read.earlier_fixes
    ]
    alert.warning_data = [_storable(warning.to_json()) for warning in read.warnings]
    return alert


def _storable(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _storable(each) for key, each in value.items()}
    return _UNSTORABLE.sub("\ufffd", value) if isinstance(value, str) else value


def as_data(position: sit185.Position) -> dict[str, Any]:
    return asdict(position) | {"at": position.at and position.at.isoformat()}


def _store(alerts: list[Alert]) -> Paste:
    """The constraints settle a race between two officers who paste the same alert."""
    _tell_years_apart(alerts)
    stored = Alert.objects.filter(fingerprint__in=[alert.fingerprint for alert in alerts])
    known = {alert.fingerprint: alert for alert in stored.defer("text")}
    _improve(known, alerts)
    new = [alert for alert in alerts if known.setdefault(alert.fingerprint, alert) is alert]
    for group in Paste(new).by_beacon():
        incident = _incident_for(group)
        for alert in group:
            alert.incident = incident
    Alert.objects.bulk_create(new, ignore_conflicts=True)
    known = {alert.fingerprint: alert for alert in stored.select_related("incident")}
    return Paste([known[alert.fingerprint] for alert in alerts], len(alerts) - len(new), True)


def _tell_years_apart(alerts: list[Alert]) -> None:
    """The US format's year is in its header, which a fingerprint leaves out."""
    same = Alert.objects.filter(fingerprint__in=[alert.fingerprint for alert in alerts])
    years: dict[str, int] = {}
    for alert in (*same.defer("text"), *alerts):
        if alert.detected_at and sit185.YEAR_ASSUMED not in alert.warnings:
            year = alert.detected_at.year
            if years.setdefault(alert.fingerprint, year) != year:
                alert.fingerprint = hashlib.sha256(
                    f"{alert.fingerprint}{year}".encode()
                ).hexdigest()


def _improve(known: dict[str, Alert], alerts: list[Alert]) -> None:
    """A repeat may be read better: it has its header now, or an earlier version read the first."""
    for alert in alerts:
        before = known.get(alert.fingerprint)
        if before and _worth(alert) > _worth(before):
            Alert.objects.filter(pk=before.pk).update(**{n: getattr(alert, n) for n in _READING})


def _worth(alert: Alert) -> tuple[bool, int, bool]:
    has_year = sit185.YEAR_ASSUMED not in alert.warnings
    return alert.detected_at is not None, len(alert.position_data), has_year


def _incident_for(alerts: list[Alert]) -> Incident | None:
    """Information opens none."""
    fullest = max(alerts, key=lambda alert: len(alert.hex_id))
    if all(alert.informational for alert in alerts):
        recent = Q(closed_at=None) | Q(closed_at__gte=timezone.now() - INFORMATION_KEEPS)
        incidents = Incident.objects.filter(recent, short_id=fullest.hex_id[:15])
        return incidents.order_by(F("closed_at").desc(nulls_first=True)).first()
    address = next(filter(None, (a.aircraft_address for a in alerts if not a.unreliable)), "")
    return incident_of_beacon(fullest.hex_id, by=fullest.received_by, address=address)


def incident_of_beacon(
    hex_id: str, *, by: User | None, address: str = "", mark: str = "", occasion: str = ""
) -> Incident:
    """Its open incident, locked, or a new one. Call it in a transaction."""
    short_id, incidents = hex_id[:15], Incident.objects.select_for_update()
    if incident := incidents.open().filter(short_id=short_id).first():
        return incident
    opening = {
        "hex_id": hex_id,
        "centre_id": by.centre_id if by else None,
        "occasion": occasion,
        "was_registered": Registration.objects.live().filter(short_id=short_id).exists(),
        **keys_of(hex_id, mark=mark, address=address),
    }
    incident, _new = incidents.get_or_create(short_id=short_id, closed_at=None, defaults=opening)
    Alert.objects.filter(
        incident=None,
        hex_id__startswith=short_id,
        received_at__gte=timezone.now() - INFORMATION_KEEPS,
    ).update(incident=incident)
    return incident


def with_earlier(alerts: list[Alert]) -> list[Alert]:
    """One beacon's pasted alerts, widened to its whole incident if they were stored."""
    incidents = [alert.incident for alert in alerts if alert.incident]
    return list(max(incidents, key=lambda each: each.pk).alerts.all()) if incidents else alerts
