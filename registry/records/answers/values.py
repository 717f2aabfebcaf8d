"""Turns one answer, as people really type it, into its clean JSON value."""

import re
import unicodedata
from collections.abc import Callable
from datetime import UTC, date, datetime
from functools import cache, lru_cache
from typing import Any

import pycountry
from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.utils import translation

from accounts.addresses import fault_in_address
from beacons.accents import normalise
from beacons.codec import clean_hex
from beacons.marks import normalise_mark
from beacons.text import Text
from registry.language import current_locale
from registry.records.answers.dialling import not_a_number
from registry.records.answers.items import MAX_LIST_ENTRIES, Item, Shape
from registry.records.answers.months import read_expiry
from registry.records.answers.telephones import Telephone, read_telephones
from registry.state import state_zone

YEARS = range(1900, 2200)
CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u200b\u202a-\u202e\ufeff]")
SURROGATES = re.compile(r"[\ud800-\udfff]")
COMMON_ACCENTS, WORD = re.compile(r"[\u0300-\u034e]"), re.compile(r"[^\W_]+")
# Letters that Unicode does not take apart into a base and an accent.
PLAIN_LETTERS = str.maketrans({"ø": "o", "æ": "ae", "œ": "oe", "đ": "d", "ł": "l", "þ": "th"})


class BadValue(ValueError):
    """`usable` is set where the answer is doubtful, yet staff could vouch for it."""

    def __init__(self, message: Text, usable: Any = None) -> None:
        super().__init__(str(message))
        self.message = message
        self.usable = usable


def fold(text: str) -> str:
    """Lower-case words without accents or punctuation, for searching and matching."""
    return (_fold_name if len(text) <= 200 else _fold)(text)


def _fold(text: str) -> str:
    plain = text.casefold()
    if not plain.isascii():
        plain = COMMON_ACCENTS.sub("", normalise("NFKD", plain.translate(PLAIN_LETTERS)))
    if not plain.isascii():
        plain = "".join(part for part in plain if not unicodedata.combining(part))
    return " ".join(WORD.findall(plain))


_fold_name = lru_cache(maxsize=4096)(_fold)  # an import folds each name several times


def clean_paragraph(text: str) -> str:
    """Text that any database, page or mail can hold."""
    text = CONTROL_CHARACTERS.sub("", text.replace("\r\n", "\n").replace("\r", "\n"))
    return normalise("NFC", SURROGATES.sub("\ufffd", text)).strip()


def clean_line(text: str) -> str:
    is_plain = text.isascii() and text.isprintable()
    return " ".join((text if is_plain else clean_paragraph(text)).split())


def is_far_too_long(text: str, limit: int) -> bool:
    """Even for cleaning to mend, which joins accents to their letters and drops spaces."""
    return len(text) > 4 * limit + 1000


def keep_typing(item: Item, text: str) -> str:
    """What a draft keeps. Of far too long a text, that is a start which is still too long."""
    text, limit = text.strip(), Item.limit if item.shape is Shape.NUMBER else item.limit
    if not is_far_too_long(text, limit):
        return clean_paragraph(text)
    start = clean_paragraph(text[: limit + 1000])
    return start + "…" * max(1, limit + 1 - len(clean_line(start)))


def clean_within(text: str, limit: int, clean: Callable[[str], str] = clean_paragraph) -> str:
    """The clean text, or `BadValue` if it is over the limit. Far too long a text is never read."""
    text = text.strip()
    if is_far_too_long(text, limit) or len(text := clean(text)) > limit:
        raise BadValue(Text("Shorten this to %(limit)s characters or fewer.", limit=limit))
    return text


def clean_phone(text: str, country: str = "") -> str:
    """E.164, with any extension as a `tel:` link has it."""
    telephone = one_telephone(text, country)
    if telephone.fault:
        raise BadValue(telephone.fault, usable=telephone.number or None)
    return telephone.number


def one_telephone(text: str, country: str = "") -> Telephone:
    """The number in a box that has room for one. It may be doubtful, but is not unreadable."""
    numbers = read_telephones(text, country).numbers
    if not numbers:
        raise BadValue(not_a_number(text))
    for telephone in numbers:
        if telephone.fault and not telephone.number:
            raise BadValue(telephone.fault)
    if len(numbers) > 1:
        raise several_numbers(text)
    return numbers[0]


def several_numbers(text: str) -> BadValue:
    return BadValue(
        Text("%(typed)s holds more than one telephone number. Give one in each box.", typed=text)
    )


def clean_value(item: Item, raw: Any, country: str = "") -> Any:
    """The clean value of an answer, or `BadValue`. `country` is the owner's, for telephones."""
    if raw is None or (isinstance(raw, str) and not raw.strip()):
        return item.blank
    if item.shape is Shape.PHONE:
        return clean_phone(_text(item, raw), country)
    return CLEANERS[item.shape](item, raw)


def _text(item: Item, raw: Any) -> str:
    if isinstance(raw, bool) or not isinstance(raw, str | int):
        raise BadValue(Text("Give this answer as text."))
    clean = clean_paragraph if item.shape is Shape.PARAGRAPH else clean_line
    return clean_within(str(raw), item.limit, clean)


def _number(item: Item, raw: Any) -> int:
    digits = "".join(str(raw).split()) if isinstance(raw, str | int | float) else ""
    digits = digits.removesuffix(".0")
    if not re.fullmatch(r"[0-9]{1,12}", digits) or int(digits) > item.limit:
        raise BadValue(Text("Give a whole number from 0 to %(limit)s.", limit=item.limit))
    return int(digits)


def _yes_no(_item: Item, raw: Any) -> bool:
    if not isinstance(raw, bool):
        raise BadValue(Text("Answer yes (true) or no (false)."))
    return raw


def _date(item: Item, raw: Any) -> str:
    if item.takes_month and isinstance(raw, str) and (expiry := read_expiry(raw)):
        raw = expiry
    try:
        day = raw if isinstance(raw, date) else date.fromisoformat(raw.strip())
    except (AttributeError, ValueError):
        day = date.min
    if day.year not in YEARS and item.takes_month:
        raise BadValue(Text("Give the month and year, such as 03/2029."))
    if day.year not in YEARS:
        raise BadValue(Text("Give a real date as year, month and day, such as 2031-05-31."))
    return day.strftime("%Y-%m-%d")


def _time(_item: Item, raw: Any) -> str:
    try:
        moment = raw if isinstance(raw, datetime) else datetime.fromisoformat(raw.strip())
    except (AttributeError, ValueError):
        moment = None
    if moment is None or moment.year not in YEARS:
        raise BadValue(Text("Give a real date and time, such as 2026-05-31T14:30:00Z."))
    if moment.tzinfo is None:
        moment = moment.replace(tzinfo=state_zone())
    return moment.astimezone(UTC).isoformat()


def _choice(item: Item, raw: Any) -> str:
    typed = _text(item, raw)
    if typed in item.options:
        return typed
    for option in item.options:
        if fold(option) == fold(typed):
            return option
    raise BadValue(
        Text("%(typed)s is not one of: %(options)s.", typed=typed, options=", ".join(item.options))
    )


def _entries(raw: Any) -> list[Any]:
    entries = re.split(r"[,;\n]", raw, maxsplit=MAX_LIST_ENTRIES) if isinstance(raw, str) else raw
    if not isinstance(entries, list | tuple) or len(entries) > MAX_LIST_ENTRIES:
        raise BadValue(Text("Give a list of %(limit)s entries at most.", limit=MAX_LIST_ENTRIES))
    return [entry for entry in entries if str(entry).strip()]


def _choices(item: Item, raw: Any) -> list[str]:
    chosen = {_choice(item, entry) for entry in _entries(raw)}
    return [option for option in item.options if option in chosen]


def _email(item: Item, raw: Any) -> str:
    address = _text(item, raw).lower()
    try:
        validate_email(address)
    except ValidationError:
        raise BadValue(Text("Give an e-mail address such as name@example.org.")) from None
    if fault := fault_in_address(address):
        raise BadValue(fault)
    return address


@cache
def _countries_by_name() -> dict[str, str]:
    known = {}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            names = current_locale().territories
        for country in pycountry.countries:
            for name in (names.get(country.alpha_2, ""), country.alpha_3, country.alpha_2):
                known[fold(name)] = country.alpha_2
    known.pop("", None)
    return known


def _country(item: Item, raw: Any) -> str:
    if code := _countries_by_name().get(fold(_text(item, raw))):
        return code
    raise BadValue(Text("Give the country's name or its two-letter code, such as PT."))


def _hex(item: Item, raw: Any) -> str:
    # Whether it is a beacon's ID is for the rules to say.
    return clean_hex(_text(item, raw))


def _address(item: Item, raw: Any) -> str:
    address = _hex(item, raw)
    if re.fullmatch(r"[01]{24}", address):  # the paper form asks for binary
        return f"{int(address, 2):06X}"
    if not re.fullmatch(r"[0-9A-F]{6}", address):
        raise BadValue(Text("Give the 24-bit address as six characters, using 0 to 9 and A to F."))
    return address


def _designator(item: Item, raw: Any) -> str:
    designator = _text(item, raw).upper()
    if not re.fullmatch(r"[A-Z]{3}", designator):
        raise BadValue(Text("Give the operator's ICAO designator as three letters."))
    return designator


def _mark(item: Item, raw: Any) -> str:
    mark = normalise_mark(_text(item, raw))
    if not re.fullmatch(r"[A-Z0-9][A-Z0-9+ -]{1,11}", mark):
        raise BadValue(Text("Give the registration mark in letters and digits, as painted."))
    return mark


def _marks(item: Item, raw: Any) -> list[str]:
    return sorted({_mark(item, entry) for entry in _entries(raw)})


CLEANERS: dict[Shape, Callable[[Item, Any], Any]] = {
    Shape.TEXT: _text,
    Shape.PARAGRAPH: _text,
    Shape.NUMBER: _number,
    Shape.YES_NO: _yes_no,
    Shape.DATE: _date,
    Shape.TIME: _time,
    Shape.CHOICE: _choice,
    Shape.CHOICES: _choices,
    Shape.EMAIL: _email,
    Shape.COUNTRY: _country,
    Shape.HEX: _hex,
    Shape.ADDRESS: _address,
    Shape.DESIGNATOR: _designator,
    Shape.MARK: _mark,
    Shape.MARKS: _marks,
}
