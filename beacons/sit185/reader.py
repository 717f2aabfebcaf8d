"""From pasted text to alerts. Only the hex ID is essential: any other fault is a warning."""

import hashlib
import re
from itertools import islice

from beacons.sit185 import fields
from beacons.sit185.paste import Message, has_title, messages, plain
from beacons.sit185.values import Alert, Layout
from beacons.text import Text

MAX_BYTES = 1024 * 1024
MAX_ALERTS = 1000  # an ELT(DT) sends fewer bursts than this in seven hours

_ALERT_LABEL = re.compile(r"\b(?:HEX|BEACON) ID\b|\b30 ?- ?HEX MSG\b")
_TRACKING = re.compile(r"DISTRESS TRACKING|\bELT ?\(?DT\b")
_UNRELIABLE = re.compile(r"UNRELIABLE BEACON|(?:BEACON MESSAGE|BEACON CODING) IS NOT RELIABLE")
_END = re.compile(r"END OF MESSAGE|\bQQQQ\b|/LASSIT|/ENDMSG")
_ACTIVATION = (
    r"ACTIVATION TYPE~(MANUAL|AUTOMATIC(?: OR MANUAL| BY BEACON| BY EXTERNAL MEANS)?"
    r"(?: \([A-Z /-]{1,40}\))?)"
)


class AlertError(ValueError):
    """The paste cannot be looked up. `code` is too_large, too_many or no_hex_id."""

    def __init__(self, code: str, message: Text) -> None:
        super().__init__(str(message))
        self.code = code
        self.message = message


def looks_like_alert(text: str) -> bool:
    """Whether this is a message, or a piece of one, rather than something to search for."""
    return has_title(text) or _ALERT_LABEL.search(plain(text)) is not None


def read_alerts(text: str) -> list[Alert]:
    """The alerts in a paste, in its order. At least one of them has a hex ID."""
    if len(text) > MAX_BYTES or len(text.encode(errors="replace")) > MAX_BYTES:
        raise AlertError("too_large", Text("The text is over 1 MB. Paste fewer alerts at a time."))
    pasted = list(islice(messages(text), MAX_ALERTS + 1))
    if len(pasted) > MAX_ALERTS:
        raise AlertError(
            "too_many",
            Text("The text holds over %(limit)s alerts. Paste fewer at a time.", limit=MAX_ALERTS),
        )
    alerts = [_read(message) for message in pasted]
    if not any(alert.hex_id for alert in alerts):
        raise AlertError(
            "no_hex_id",
            Text(
                "No hex ID could be read in this text. Find the 15 or 23 characters after "
                "HEX ID or BEACON ID, and search for them alone."
            ),
        )
    return alerts


def _read(message: Message) -> Alert:
    header, body = message.header, message.body
    if end := _END.search(body):
        body = body[: end.start()]
    layout = _layout(body)
    # Only the US format has banners above its title; elsewhere that text is a covering note.
    flags = f"{header} {body}" if layout is Layout.US_NATIONAL else body
    title = _title(body)
    warnings: list[Text] = []

    hex_id, *others = fields.hex_ids(header, body) or [""]
    unreliable = _UNRELIABLE.search(flags) is not None
    warnings += _identity_warnings(hex_id, others, unreliable)

    last_detected_at = None
    if layout is Layout.US_NATIONAL:
        positions, detected_at = fields.table(header, body, warnings)
    else:
        detected_at, last_detected_at = fields.detection_times(body, warnings)
        positions = list(fields.positions(body, warnings))

    frequency = fields.value(r"DETECTION FREQUENCY~(406\.\d{1,6})", body)
    if not frequency and fields.value(r"DETECTION FREQUENCY~(?!\d\d?\. )(\w{1,12})", body):
        warnings.append(Text("The frequency could not be read. Check it in the message."))
    country = fields.value(r"COUNTRY (?:OF BEACON REGISTRATION|CODE)~(\d{3})\b", body)
    designator = fields.value(r"OPERATOR DESIGNATOR~([A-Z]{3})\b(?! ID\b)", body)
    registry_name, registry_phone = fields.registry(body)
    return Alert(
        text=message.received,
        fingerprint=_fingerprint(hex_id, body),
        hex_id=hex_id,
        other_hex_ids=tuple(others),
        layout=layout,
        title=title,
        distress_tracking=_TRACKING.search(flags) is not None,
        cancellation="CANCELLATION" in title or "CANCELLATION CONFIRMED" in body,
        unreliable=unreliable,
        message_number=fields.value(r"\bMSG NO\.?~(\d{1,5})\b", body),
        detected_at=detected_at,
        last_detected_at=last_detected_at,
        detected_by=fields.value(r"UTC BY ([A-Z]{2,12}(?:[ -][A-Z]?\d{1,3}\b(?!\.))?)", body),
        positions=tuple(positions),
        earlier_fixes=tuple(fields.earlier_fixes(header, body)),
        altitude=fields.value(r"ALTITUDE OF GNSS LOCATION~([A-Z0-9 ]{1,40} METRES)", body),
        frequency_mhz=float(frequency) if frequency else None,
        country_code=int(country) if country else None,
        aircraft_address=fields.value(r"(?:\bHEX ?= ?|ELT ?DT ID )([0-9A-F]{6})\b", body),
        operator_designator="" if designator == "ZGA" else designator,  # ZGA: no operator
        homing=fields.value(r"HOMING(?: SIGNAL)?~(121\.5)", body),
        activation=fields.value(_ACTIVATION, body),
        registry_name=registry_name,
        registry_phone=registry_phone,
        warnings=tuple(warnings),
    )


def _layout(body: str) -> Layout:
    if "BEACON MESSAGE INFORMATION" in body or "ALERT POSITION INFORMATION" in body:
        return Layout.SIX_PARAGRAPH
    if "USER CLASS" in body or "NEXT PASS" in body:
        return Layout.SIXTEEN_PARAGRAPH
    return Layout.US_NATIONAL if "SITE ID" in body or body[:1] == "*" else Layout.UNKNOWN


def _title(body: str) -> str:
    pattern = r"(?:SARSAT|406 BEACON) ([A-Z() /-]{1,80}?)(?: ALERT\b| ?\*| 2\.| MSG NO|$)"
    return fields.value(pattern, body[:200])


def _fingerprint(hex_id: str, body: str) -> str:
    # Wrapping may break a line at a hyphen, so only letters and digits count.
    words = re.sub(r"[^A-Z0-9]", "", body).removeprefix("1")
    return hashlib.sha256(f"{hex_id} {words}".encode()).hexdigest()


def _identity_warnings(hex_id: str, others: list[str], unreliable: bool) -> list[Text]:
    warnings = []
    if not hex_id:
        warnings.append(Text("No hex ID could be read in this message, so it was not looked up."))
    if unreliable:
        warnings.append(
            Text(
                "The mission control centre marks this ID as unreliable. "
                "Any record found may be another beacon's."
            )
        )
    if others:
        warnings.append(
            Text(
                "The message also gives a different ID: %(others)s. Check both.",
                others=", ".join(others),
            )
        )
    return warnings
