"""Fictitious alerts, for the demonstration."""

from datetime import UTC, datetime, timedelta

from django.utils import timezone

from accounts.models import User
from registry.incidents.alert_intake import receive_alerts, receive_unattended
from registry.incidents.feedback import Accuracy, Cause, Outcome, RegisterUse
from registry.incidents.geography import Place, in_minutes
from registry.incidents.models import CallResult
from registry.incidents.officer_actions import add_note, close_incident, log_call
from registry.records.models import Registration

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

    `located` gets two Doppler candidates and a call, `false_alert` a closed incident, and
    `tracked`, an ELT(DT), a flight whose last alert is unseen.
    """
    now = timezone.now()

    def place(north: float, east: float) -> str:
        return in_minutes(Place(near[0] + north, near[1] + east))

    old = specimen_alert(false_alert, now - timedelta(days=40), f"DOA - {place(0.03, 0.02)}")
    if incident := receive_alerts(old, by=by).alerts[0].incident:
        close_incident(
            incident,
            by=by,
            outcome=Outcome.FALSE_ALERT,
            cause=Cause.MAINTENANCE,
            contacts_accuracy=Accuracy.ACCURATE,
            register_use=RegisterUse.PRIMARY,
            note="Specimen.",
        )

    candidates = (f"DOPPLER A - {place(0.8, 0.9)} PROB 62", f"DOPPLER B - {place(-2, -9)} PROB 38")
    image = "THE B POSITION IS LIKELY TO BE AN IMAGE POSITION"
    text = specimen_alert(located, now - timedelta(minutes=50), *candidates, details=image)
    if incident := receive_alerts(text, by=by).alerts[0].incident:
        record = Registration.objects.for_hex(located).first()
        for contact in record.contacts[:1] if record else ():
            name, phone = contact["name"], contact["phone"]
            log_call(incident, by=by, name=name, phone=phone, result=CallResult.NO_ANSWER)
        add_note(incident, by=by, text="Specimen. The tower has no flight plan for this aircraft.")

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
    receive_alerts("\n".join(flight[:-1]), by=by)
    receive_unattended(flight[-1])
