"""A decoded ID or message in plain words."""

from functools import reduce

from beacons.codec._decoded import Band, Decoded, Identity
from beacons.codec._words import LABELS, NO, UNITS, VALUES, YES
from beacons.marks import mark_from_address, normalise_mark
from beacons.text import Text

# "No" would only be noise in these rows.
_SHOWN_IF_TRUE = ("cancellation", "is_test", "self_test")


def describe(decoded: Decoded) -> list[tuple[Text, Text | str]]:
    """A label and a value for everything that it holds, the weightiest first."""
    hidden = {name for name in _SHOWN_IF_TRUE if not getattr(decoded, name)}
    if decoded.homing:
        hidden.add("homing_121_5")
    rows = ((label, wording(decoded, name)) for name, label in LABELS.items() if name not in hidden)
    return [(label, value) for label, value in rows if value]


def wording(decoded: Decoded, name: str) -> Text | str:
    """The value of one row; empty if there is none."""
    match name:
        case "country_code":
            return _country(decoded)
        case "address_state" if decoded.aircraft_address:
            if decoded.address_state is None:
                return Text("Not allocated")
            return Text("%(country)s", country=decoded.address_state)
        case "formula_mark":
            return mark_from_address(decoded.aircraft_address or "") or ""
        case "elt_number" if decoded.elt_number is not None:
            return _elt_number(decoded.elt_number)
        case "position":
            return _position(decoded)
        case "check_bits":
            return _check_bits(decoded)
        case "rotating_field" if decoded.generation == 1:
            return LABELS["operator_designator"] if decoded.rotating_field == 0 else ""
        case "emergencies" if decoded.emergencies:
            return reduce(_beside, (VALUES[name][each] for each in decoded.emergencies))
        case "answers" if decoded.answers:
            return ", ".join(f"{question}: {answer}" for question, answer in decoded.answers)
    return _plain_wording(name, getattr(decoded, name, None))


def _plain_wording(name: str, value: object) -> Text | str:
    unit = UNITS.get(name, "")
    match value:
        case None | ():
            return ""
        case bool():
            return YES if value else NO
        case Band(None, up_to):
            return f"≤ {up_to}{unit}"
        case Band(above, None):
            return f"> {above}{unit}"
        case Band(above, up_to):
            return f"{above}–{up_to}{unit}"
    return VALUES.get(name, {}).get(value, f"{value}{unit}")


def _beside(first: Text, second: Text) -> Text:
    return Text("%(first)s; %(second)s", first=first, second=second)


def _country(decoded: Decoded) -> Text:
    return Text(
        "%(country)s (%(code)s)",
        country=decoded.country or Text("Not allocated"),
        code=decoded.country_code,
    )


def _elt_number(number: int) -> Text:
    if number == 0:
        return Text("0 (the aircraft's first ELT)")
    return Text("%(number)s (an additional ELT)", number=number)


def coordinate(degrees: float, hemispheres: str) -> str:
    """Such as 38.77444° N. The letters are international, as in alert messages."""
    return f"{abs(degrees):.5f}° {hemispheres[degrees < 0]}"


def format_position(latitude: float, longitude: float) -> str:
    return f"{coordinate(latitude, 'NS')}, {coordinate(longitude, 'EW')}"


def _position(decoded: Decoded) -> Text | str:
    if decoded.latitude is None or decoded.longitude is None:
        if decoded.position_capable is None:
            return Text("None in this message") if decoded.is_message else ""
        return (
            Text("No fix yet") if decoded.position_capable else Text("The beacon cannot give one")
        )
    position = format_position(decoded.latitude, decoded.longitude)
    if decoded.corrected_bits:  # too many errors can pass for a few, in another message
        return Text("%(position)s (doubtful: check bits had to correct it)", position=position)
    if decoded.coarse_position:
        return Text("%(position)s (approximate)", position=position)
    return position


def _check_bits(decoded: Decoded) -> Text | str:
    if not decoded.checked:
        return ""
    if decoded.uncorrectable:
        return Text("The identity is sound; the rest could not be corrected")
    return Text("Errors found and corrected") if decoded.corrected_bits else Text("No errors found")


def summary(decoded: Decoded, *, with_address: bool = True) -> Text:
    """One sentence: what kind of beacon, of which country, and what it names."""
    if decoded.is_test:
        kind = Text("Beacon coded for tests")
    else:
        kind = VALUES["beacon_type"].get(decoded.beacon_type, Text("Emergency beacon"))
    country = decoded.country or Text("unknown country")
    if subject := _subject(decoded, with_address):
        return Text(
            "%(kind)s, %(country)s: %(subject)s.", kind=kind, country=country, subject=subject
        )
    return Text("%(kind)s, %(country)s.", kind=kind, country=country)


def _subject(decoded: Decoded, with_address: bool) -> Text | None:
    if address := decoded.aircraft_address:
        mark = mark_from_address(address)
        if not with_address:
            unnamed = Text("coded with an aircraft’s 24-bit address")
            return Text("coded for aircraft %(mark)s", mark=mark) if mark else unnamed
        if mark:
            return Text(
                "coded for aircraft %(mark)s (24-bit address %(address)s)",
                mark=mark,
                address=address,
            )
        return Text("coded for the aircraft with 24-bit address %(address)s", address=address)
    if decoded.registration_mark:
        coded, slash, _number = decoded.registration_mark.partition("/")
        mark = normalise_mark(coded) + (f" ({decoded.registration_mark})" if slash else "")
        return Text("coded for aircraft %(mark)s", mark=mark)
    if vessel := decoded.mmsi or decoded.call_sign:
        return Text("coded for vessel %(vessel)s", vessel=vessel)
    if decoded.identity is Identity.OPERATOR_SERIAL and decoded.operator_designator:
        return Text(
            "coded as number %(serial)s of operator %(operator)s",
            serial=decoded.operator_serial_number or decoded.serial_number or 0,
            operator=decoded.operator_designator,
        )
    if decoded.serial_number is not None:
        return Text("coded with serial number %(serial)s", serial=decoded.serial_number)
    return None
