"""From pasted text to alerts. Only the hex ID is essential: any other fault is a warning."""

import hashlib
import re
from datetime import datetime
from itertools import islice

from beacons.sit185 import cautions, coordinates, fields, times, us_tables
from beacons.sit185.paste import Message, has_title, messages, plain
from beacons.sit185.values import Alert, Layout
from beacons.text import Text

MAX_BYTES = 1024 * 1024
MAX_ALERTS = 1000  # an ELT(DT) sends fewer bursts than this in seven hours

_ALERT_LABEL = re.compile(r"\b(?:HEX|BEACON) ID\b|\b30 ?- ?HEX MSG\b")
_TRACKING = re.compile(r"DISTRESS TRACKING|\bELT ?\(?DT\b")
_UNRELIABLE = re.compile(r"UNRELIABLE BEACON|(?:BEACON MESSAGE|BEACON CODING) IS NOT RELIABLE")
_END = re.compile(r"END OF MESSAGE|\bQQQQ\b|/LASSIT|/ENDMSG")
_US_TITLE = r"\*\* ?(?:406 BEACON )?([^*]{4,80}?)(?: ALERT)? ?\*"
_TITLE = r"SARSAT (?!ALERT\b)([^*]{1,80}?)(?: ALERT\b| ?\*| ?\b2\.| MSG NO|$)"
_DAMAGED_TITLE = r"\b1\. ?([^*]{4,80}?)(?: ALERT)? 2\. ?MSG"
_AFTER_TITLE = re.compile(r"(?:HEX|BEACON) ID[ :=-]{1,3}[0-9A-F]{5}|PROB EE SOL|DETECTED AT")
_NO_DETECTION = re.compile(
    r"STATUS REPORT|\b(?:NO|MISSED) DETECTION|NARRATIVE|SCHEDULE|QUERY|REGISTRATION (?:DATA|INFO)"
)
_SUPPORT_TYPE = re.compile(r"\d{3} \d{4} /?(?:[13]76|95\d)/")
_ALERT_TITLE = re.compile(r"COSPAS|\* ?406 BEACON [A-Z ]{0,60}(?:ALERT|UPDATE|CONFLICT) ?\*")
_STATUS = r"\bSTATUS ?: ?((?:OPEN|CLOSED)\b[A-Z_ -]{0,60}?)(?= ?\*| [A-Z]{0,5}MCC PROC|[^A-Z_ -]|$)"
_SOME_FREQUENCY = r"DETECTION FREQUENCY~(?!\d\d?\. |FREQUENCY IS|UNRELIABLE)(\w{1,12})"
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


def read_alerts(text: str, now: datetime | None = None) -> list[Alert]:
    """The alerts in a paste, in its order. At least one of them has a hex ID.

    The US format has the year in its header alone. Where that was left out, `now` supplies it.
    """
    alerts = read_messages(text, now)
    if not any(alert.hex_id for alert in alerts):
        raise AlertError(
            "no_hex_id",
            Text(
                "No hex ID could be read in this text. Find the 15 or 23 characters after "
                "HEX ID or BEACON ID, and search for them alone."
            ),
        )
    return alerts


def read_messages(text: str, now: datetime | None = None) -> list[Alert]:
    """As `read_alerts`, though none may have an ID."""
    if len(text) > MAX_BYTES or len(text.encode(errors="replace")) > MAX_BYTES:
        raise AlertError("too_large", Text("The text is over 1 MB. Paste fewer alerts at a time."))
    pasted = list(islice(messages(text), MAX_ALERTS + 1))
    if len(pasted) > MAX_ALERTS:
        raise AlertError(
            "too_many",
            Text("The text holds over %(limit)s alerts. Paste fewer at a time.", limit=MAX_ALERTS),
        )
    return [_read(message, now) for message in pasted]


def _read(message: Message, now: datetime | None) -> Alert:
    body, whole = message.body, f"{message.header} {message.body}"
    if end := _END.search(body):
        body = body[: end.start()]
    layout, title = _layout(body), _title(body)
    # Without a title, nothing tells the header from the body.
    header = f"{message.header} {_opening(body)}"
    # Only the US format has banners above its title; elsewhere that text is a covering note.
    flags = f"{header} {body}" if layout is Layout.US_NATIONAL else body
    informational = _is_informational(header, body, title)

    faults: list[Text] = []
    last_detected_at = None
    if layout is Layout.US_NATIONAL:
        positions, detected_at = us_tables.table(header, body, faults, now)
    else:
        detected_at, last_detected_at = fields.detection_times(body, faults)
        positions = list(fields.positions(body, faults))
    if informational and len(fields.distinct_ids(*fields.ids_anywhere(body))) > 1:
        positions = []  # a list of several beacons' sites: nothing says which is whose
    if informational:
        detected_at = last_detected_at = None
        faults = [fault for fault in faults if fault != times.unreadable_time()]
    elif not title:
        faults.append(Text("The title could not be read. Check what kind of message this is."))
    earlier = us_tables.earlier_positions(header, body, now)
    if unused := coordinates.left_out(whole, positions + earlier):
        faults.append(coordinates.left_out_warning(unused))
    positions = cautions.heed(body, positions, faults)
    for coded in fields.whole_messages(body)[:1]:
        positions = list(cautions.with_coded_position(positions, coded, faults))

    own = fields.hex_ids(header, body)
    if not own and (title or detected_at or positions):  # so its label is damaged
        own = fields.ids_anywhere(body)
    named = fields.distinct_ids(*own, *fields.ids_anywhere(whole))
    hex_id, *others = named if own else ["", *named]
    unreliable = _UNRELIABLE.search(flags) is not None
    garbled = fields.unreadable_ids(whole)
    warnings = _identity_warnings(hex_id, others, garbled, unreliable) + faults
    # A covering note that adds a position or an ID must not be discarded as a repeat.
    added = [each for each in (*unused, *garbled) if each not in body] + named[len(own) :]

    frequency = fields.value(r"DETECTION FREQUENCY~(406\.\d{1,6})", body)
    if not frequency and fields.value(_SOME_FREQUENCY, body):
        warnings.append(Text("The frequency could not be read. Check it in the message."))
    country = fields.value(r"COUNTRY (?:OF BEACON REGISTRATION|CODE)~(\d{3})\b", body)
    designator = fields.value(r"OPERATOR DESIGNATOR~([A-Z]{3})\b(?! ID\b)", body)
    registry_name, registry_phone = fields.registry(body)
    cancels = "CANCELLATION" in title or "CANCELLATION CONFIRMED" in body
    source = fields.value(r"UTC BY ([A-Z]{2,12}(?:[ -][A-Z]?\d{1,3}\b(?!\.))?)", body)
    return Alert(
        text=message.received,
        fingerprint=_fingerprint(hex_id, " ".join([body, *added])),
        hex_id=hex_id,
        other_hex_ids=tuple(others),
        layout=layout,
        title=title,
        distress_tracking=_TRACKING.search(flags) is not None,
        cancellation=cancels and not informational,
        unreliable=unreliable,
        informational=informational,
        status=fields.value(_STATUS, body) if informational else "",
        message_number=fields.value(r"\bMSG NO\.?~(\d{1,5})\b", body),
        detected_at=detected_at,
        last_detected_at=last_detected_at,
        detected_by=source or us_tables.satellite(body),
        positions=tuple(positions),
        earlier_positions=tuple(earlier),
        earlier_fixes=tuple(us_tables.fixes_among(earlier)),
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
    if body[:1] == "*" or "PROB EE SOL" in body:
        return Layout.US_NATIONAL
    if "BEACON MESSAGE INFORMATION" in body or "ALERT POSITION INFORMATION" in body:
        return Layout.SIX_PARAGRAPH
    if "USER CLASS" in body or "NEXT PASS" in body:
        return Layout.SIXTEEN_PARAGRAPH
    return Layout.US_NATIONAL if "SITE ID" in body else Layout.UNKNOWN


def _opening(body: str) -> str:
    end = _AFTER_TITLE.search(body)
    return body[: end.start() if end else 600]


def _title(body: str) -> str:
    opening = _opening(body)
    titles = (fields.value(shape, opening) for shape in (_TITLE, _US_TITLE, _DAMAGED_TITLE))
    return next((title for title in titles if title and "AND POSITIONS" not in title), "")


def _is_informational(header: str, body: str, title: str) -> bool:
    """In doubt it is an alert, since information opens no incident."""
    if _NO_DETECTION.search(title):
        return True
    if "CANCELLATION" in title or _ALERT_TITLE.search(_opening(body)):
        return False
    is_report = fields.value(_STATUS, body) or "CHARACTERISTICS FOR TAC" in body
    if "/925/" in header and "MSG NO" not in body:  # that type may also carry an alert
        is_report = is_report or "REGISTRATION" in body
    is_detection = "DETECTION FREQUENCY" in body or "DETECTED AT" in body
    return bool(_SUPPORT_TYPE.search(header) or (is_report and not is_detection))


def _fingerprint(hex_id: str, body: str) -> str:
    # Wrapping may break a line at a hyphen, so only letters and digits count.
    words = re.sub(r"[^A-Z0-9]", "", body).removeprefix("1")
    return hashlib.sha256(f"{hex_id} {words}".encode()).hexdigest()


def _identity_warnings(
    hex_id: str, others: list[str], garbled: list[str], unreliable: bool
) -> list[Text]:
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
    if garbled:
        warnings.append(
            Text(
                "%(text)s is labelled as an ID, but is not a valid one. Search for it alone.",
                text="; ".join(garbled),
            )
        )
    return warnings
