"""Fictitious alerts, for the demonstration."""

from datetime import UTC, datetime, timedelta

from django.utils import timezone

from accounts.models import User
from registry.incidents.alert_intake import receive_alerts
from registry.incidents.geography import Place, in_minutes
from registry.incidents.models import Outcome
from registry.incidents.officer_actions import close_incident

# Strftime would follow the system's locale.
MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")


def specimen_alert(
    hex_id: str,
    at: datetime,
    *positions: str,
    title: str = "INITIAL LOCATED",
    tracking: bool = False,
    details: str = "",
) -> str:
    """A six-paragraph SIT 185 message. A position is a line such as "DOA - 38 30.0N 009 15.0W"."""
    at = at.astimezone(UTC)
    lines = [
        f"1. DISTRESS {'TRACKING ' if tracking else ''}COSPAS-SARSAT {title} ALERT",
        f"2. MSG NO. {at:%H%M}{at.second // 10} SPECIMEN REF 00000",
        "3. BEACON MESSAGE INFORMATION",
        f"   BEACON TYPE ELT{' DISTRESS TRACKING' if tracking else ''}",
        f"   HEX ID {hex_id}",
        *(f"   {line}" for line in details.splitlines()),
        "4. ALERT POSITION INFORMATION",
        f"   DETECTED AT {at:%d} {MONTHS[at.month - 1]} {at:%y %H%M%S} UTC BY MEOSAR",
        *(f"   {line}" for line in positions),
        "5. OTHER INFORMATION",
        "   DETECTION FREQUENCY 406.0370 MHZ",
        "6. REMARKS",
        "   SPECIMEN. THIS ALERT IS FICTITIOUS.",
        "END OF MESSAGE\n",
    ]
    return "\n".join(lines)


def load_specimen_alerts(
    *, by: User, near: tuple[float, float], located: str, false_alert: str, tracked: str
) -> None:
    """Three incidents round a latitude and longitude, for the beacons with these hex IDs.

    `located` gets two Doppler candidates, `false_alert` a closed incident, and `tracked`, an
    ELT(DT), a flight.
    """
    now = timezone.now()

    def place(north: float, east: float) -> str:
        return in_minutes(Place(near[0] + north, near[1] + east))

    old = specimen_alert(false_alert, now - timedelta(days=40), f"DOA - {place(0.03, 0.02)}")
    if incident := receive_alerts(old, by=by).alerts[0].incident:
        close_incident(incident, by=by, outcome=Outcome.FALSE_ALERT, note="Specimen.")

    candidates = (f"DOPPLER A - {place(0.8, 0.9)} PROB 62", f"DOPPLER B - {place(-2, -9)} PROB 38")
    receive_alerts(specimen_alert(located, now - timedelta(minutes=50), *candidates), by=by)

    flight = [
        specimen_alert(
            tracked,
            now - timedelta(minutes=9 - minute),
            f"GNSS - {place(-0.61 + 0.07 * minute, -1.21 + 0.012 * minute**2)}",
            title="POSITION UPDATE" if minute else "INITIAL LOCATED",
            tracking=True,
            details="ACTIVATION TYPE AUTOMATIC BY EXTERNAL MEANS (AVIONICS)",
        )
        for minute in range(8)
    ]
    receive_alerts("\n".join(flight), by=by)
