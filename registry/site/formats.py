"""Times, dates and telephone numbers as pages, mail and documents show them."""

from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

import phonenumbers
from babel.dates import format_date
from babel.units import format_unit

from registry.language import current_locale
from registry.state import state_zone


def day(value: date | str | None) -> str:
    """A date with its month's name, which cannot be read the wrong way round."""
    if not value:
        return ""
    if isinstance(value, str):
        value = datetime.fromisoformat(value)
    if isinstance(value, datetime) and value.tzinfo:
        value = value.astimezone(state_zone())
    return format_date(value, "d MMM y", current_locale())


def moment(value: datetime | str | None, zone: str = "") -> str:
    """A time with its zone: the State's, unless another is named."""
    if not value:
        return ""
    if isinstance(value, str):
        value = datetime.fromisoformat(value)
    local = value.astimezone(ZoneInfo(zone) if zone else state_zone())
    return f"{day(local.date())}, {local:%H:%M %Z}"


def period(length: timedelta) -> str:
    """A State's deadline as its text would put it: 48 hours, 14 days, 2 years."""
    count, unit = length // timedelta(hours=1), "hour"
    if count % (365 * 24) == 0:
        count, unit = count // (365 * 24), "year"
    elif count % 24 == 0 and count > 72:
        count, unit = count // 24, "day"
    return format_unit(count, f"duration-{unit}", locale=current_locale())


def telephone(number: str) -> str:
    """An international number in the groups that it is read out in; anything else as it is."""
    try:
        parsed = phonenumbers.parse(number)
    except phonenumbers.NumberParseException:
        return number
    return phonenumbers.format_number(parsed, phonenumbers.PhoneNumberFormat.INTERNATIONAL)
