"""Turns the ways of a spreadsheet into what the form takes: Sim, 1 157 kg, ELT(AF), 31/05/2031."""

import re
from functools import cache, lru_cache
from typing import Any

from beacons.accents import normalise
from beacons.text import Text
from registry.exchange.columns import COLUMNS, Column
from registry.exchange.damage import TEXT_CODES
from registry.exchange.dates import read_date
from registry.exchange.spellings import SPELLINGS, in_every_language, key_of, words_of, yes_and_no
from registry.records.answers.items import Shape
from registry.records.answers.months import end_of_month
from registry.records.answers.telephones import read_telephones
from registry.records.answers.values import BadValue, fold

PROSE = (Shape.TEXT, Shape.PARAGRAPH)
NOTHING = {"-", "--", "---", "–", "—", "?", "??", "n/a", "n.a.", "n/d", "n.d.", "n.v.t.", "null",
           "nil", "none", "tbd", "tbc", "saknas", "okänd", "não tem", "nao tem"}  # fmt: skip
DITTO = frozenset(
    f"{spelt}{space}"
    for mark in SPELLINGS["ditto"]
    for spelt in (mark, mark.capitalize(), mark.upper())
    for space in ("", " ")
)
WHOLE_NUMBER = re.compile(
    r"(\d{1,3}(?:([.,'’\s])\d{3})(?:\2\d{3})*|\d+)(?:[.,]00?)?\s*(?:kg)?", re.I
)
CREW_AND_PASSENGERS = re.compile(r"(\d{1,3}) ?\+ ?(\d{1,3})")
MASS = "aircraft.max_takeoff_mass_kg"
KILOGRAMS = {
    **dict.fromkeys(("kg", "kgs"), 1.0),
    **dict.fromkeys(("lb", "lbs", "pounds", "libras"), 0.45359237),
    **dict.fromkeys(("t", "ton", "tonnes", "toneladas"), 1000.0),
}
EQUIPMENT = {"INS": "INS/IRS", "IRS": "INS/IRS", "GNSS": "GPS", "ADF": "NDB"}


def clean_cells(column: Column, *, is_alone: bool) -> re.Pattern[str]:
    """Matches cells that show no damage and that no reader would change, as most are."""
    shape, pattern = column.item.shape, "(?!)"
    if shape is Shape.PHONE:
        pattern = r"\+?[0-9][0-9 ]{6,18}[0-9]"
    elif shape in (Shape.HEX, Shape.ADDRESS) and column.section:
        pattern = "[0-9A-F]{15}" if shape is Shape.HEX else "[0-9A-F]{6}"
    elif column.item.path in TEXT_CODES:
        pattern = "[A-Z]{0,4}[0-9]{1,12}"
    elif shape is Shape.TEXT and is_alone:  # with too few digits for a telephone number
        pattern = (
            rf"(?=.{{1,{column.item.limit}}}\Z)(?!(?:\D*+\d){{7}})"
            r"(?:[A-Za-z0-9À-ÂÄ-ÿ.,/()ºª-]++(?: (?!\Z))?)++"
        )
    return re.compile(pattern)


def is_empty(column: Column, text: str) -> bool:
    return not text or (column.item.shape not in PROSE and text.lower() in NOTHING)


def as_answer(
    column: Column, text: str, date_order: str, *, is_number: bool, unit: str = ""
) -> Any:
    """What is not understood here is passed on as it is, for the form's reader to judge."""
    shape = column.item.shape
    if shape in PROSE:
        return text
    text = normalise("NFKC", text)
    if shape is Shape.PHONE and re.fullmatch(r"\d{7,}\.0", text):
        return text.removesuffix(".0")
    if shape is Shape.YES_NO:
        return _yes_or_no(text)
    if shape is Shape.CHOICE:
        return choice_in(column.item.path, text) or text
    if shape is Shape.CHOICES:
        names = re.findall(r"[^\s,;/+&]+", text.upper())
        return [EQUIPMENT.get(name, name) for name in names]
    if column.path == MASS:
        return _kilograms(text, unit, is_number=is_number)
    if column.path == "aircraft.max_persons" and (crew := CREW_AND_PASSENGERS.fullmatch(text)):
        return int(crew[1]) + int(crew[2])
    if shape is Shape.NUMBER and not is_number and (found := WHOLE_NUMBER.fullmatch(text)):
        return re.sub(r"\D", "", found[1])
    if column.item.takes_month and (month := end_of_month(text)):
        return month.isoformat()
    if column.is_date:
        day, time = read_date(text, date_order)
        return day + time if shape is Shape.TIME else day
    return text.lstrip("'")


def _kilograms(text: str, unit: str, *, is_number: bool) -> str | int:
    """A unit in the cell outweighs the header's."""
    if not (found := re.fullmatch(r"([\d.,'’\s]{1,15}?)\s*([a-z]*)\.?", text.lower())):
        return text
    amount, factor = found[1], KILOGRAMS.get(found[2] or unit or "kg")
    # 1.157 kg is a whole number, but 1.157 t is not.
    if factor != 1000 and not is_number and (whole := WHOLE_NUMBER.fullmatch(amount)):
        amount = re.sub(r"\D", "", whole[1])
    if not (factor and re.fullmatch(r"\d+(?:[.,]\d+)?", amount)):
        return text
    return round(float(amount.replace(",", ".")) * factor)


@lru_cache(maxsize=100)
def _yes_or_no(text: str) -> bool:
    answer = yes_and_no().get(fold(text) or text)
    if answer is None:
        raise BadValue(Text("Answer yes or no."))
    return answer


@cache
def _options(path: str) -> dict[str, str]:
    common = SPELLINGS["answers"].get(path, {})
    return {
        key_of(words_of(name.lower())): option
        for option, label in COLUMNS[path].item.options.items()
        for name in (*common.get(option, "").split("|"), *in_every_language(label.__str__), option)
        if name
    }


def choice_in(path: str, text: str) -> str | None:
    return _options(path).get(key_of(words_of(text[:200].lower())))


def two_phones(text: str) -> tuple[str, str] | None:
    """For programs written against 0.1.0. An import keeps every number: see `row_people`."""
    parts = [each.typed.strip(" /;,\n") for each in read_telephones(text).numbers]
    return (parts[0], parts[1]) if len(parts) == 2 else None
