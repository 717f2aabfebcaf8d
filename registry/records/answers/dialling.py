"""Which telephone numbers a stretch of digits is. No letter ever reaches the numbering plans."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, lru_cache

import phonenumbers

from beacons.text import Text

GROUP = re.compile(r"\(?\+?\s*\(?\d+")
FEWEST_BEFORE_A_BREAK = 7  # fewer digits before a stroke are an area code: 02/123 45 67
LONGEST_ENDING = 4  # 56/57 gives the second number by its ending
# Here an extension is dialled straight after the number, and written after a dash or a stroke.
DIRECT_DIALLING = ("DE", "AT")

Regions = tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Dialled:
    """With a `fault`, the number is doubtful, or "" if there is no telling what was meant."""

    number: str
    fault: Text | None = None
    region: str = ""
    start: int = 0  # where it stands in the stretch
    end: int = 0


def digits_of(text: str) -> str:
    return "".join(filter(str.isdecimal, text))


def not_a_number(text: str) -> Text:
    return Text(
        "%(number)s is not a telephone number that can be rung. Check its digits, and start "
        "a foreign number with + and the country code.",
        number=text,
    )


@cache
def _ordinary_numbers(region: str) -> tuple[re.Pattern[str], str] | None:
    """A country's fixed and mobile numbers, and its code. Matching is far quicker than parsing.

    None where the code is shared, or where dialling does more than put a prefix in front.
    """
    plan = phonenumbers.PhoneMetadata.metadata_for_region(region)
    if not (plan and plan.country_code and plan.general_desc and plan.fixed_line and plan.mobile):
        return None
    is_shared = len(phonenumbers.region_codes_for_country_code(plan.country_code)) > 1
    if is_shared or plan.national_prefix_for_parsing != plan.national_prefix:
        return None
    kinds = "|".join(
        rf"(?=\d{{{length}}}$)(?:{kind.national_number_pattern})"
        for kind in (plan.fixed_line, plan.mobile)
        for length in kind.possible_length or plan.general_desc.possible_length
    )
    code, prefix = plan.country_code, plan.national_prefix or ""
    start = rf"(?:\+{code}|(?!{plan.international_prefix}|{code}){prefix})(?!{prefix or 0}|0)"
    general = rf"(?=(?:{plan.general_desc.national_number_pattern})$)"
    return re.compile(rf"{start}{general}(?P<national>{kinds})", re.ASCII), f"+{code}"


@lru_cache(maxsize=1024)
def dial(text: str, regions: Regions) -> Dialled:
    """One number. A national one is read in each region, but never guessed between them."""
    plain = ("+" if text.lstrip("( ").startswith("+") else "") + digits_of(text)
    is_one_plan = len(regions) == 1 or (regions and plain.startswith("+"))
    if (
        is_one_plan
        and (plan := _ordinary_numbers(regions[0]))
        and (own := plan[0].fullmatch(plain))
    ):
        return Dialled(plan[1] + own["national"], None, regions[0])
    readings = []
    for region in regions[:1] if plain.startswith("+") else regions:
        try:
            readings.append(phonenumbers.parse(plain, region))
        except phonenumbers.NumberParseException:
            continue
    valid = {
        _e164(number): found
        for number in readings
        if (found := phonenumbers.region_code_for_number(number))
        and phonenumbers.is_valid_number_for_region(number, found)
    }
    if len(valid) == 1:
        number, region = valid.popitem()
        return Dialled(number, None, region)
    if valid:
        twice = Text(
            "%(number)s exists in two countries. Start it with + and the country code.", number=text
        )
        return Dialled("", twice)
    possible = [_e164(number) for number in readings if phonenumbers.is_possible_number(number)]
    return Dialled(possible[0] if possible else "", not_a_number(text))


def _e164(number: phonenumbers.PhoneNumber) -> str:
    return phonenumbers.format_number(number, phonenumbers.PhoneNumberFormat.E164)


def can_be_rung(text: str, regions: Regions) -> bool:
    return dial(text, regions).fault is None


def with_region_of(earlier: Dialled, regions: Regions) -> Regions:
    """A number that follows a foreign one may leave out the country code that they share."""
    return tuple(dict.fromkeys(filter(None, (*regions, earlier.region))))


def numbers_in(stretch: str, regions: Regions) -> list[Dialled]:
    """Every digit of the stretch is in exactly one of them."""
    found: list[Dialled] = []
    for start, end in _parts(stretch, regions):
        text = stretch[start:end]
        if found and found[-1].region and len(digits_of(text)) <= LONGEST_ENDING:
            read = [replace(_by_ending(found[-1], text, stretch, start), end=len(text))]
        else:
            local = in_area_of(found[-1], text) if found else None
            read = [local] if local else _side_by_side(text, regions)
        found += [replace(each, start=start + each.start, end=start + each.end) for each in read]
        regions = with_region_of(found[-1], regions)
    return found


def in_area_of(earlier: Dialled, text: str) -> Dialled | None:
    """In "08-465 004 06, 465 004 07" the second shares the area code, and is not in area 046."""
    prefix = phonenumbers.ndd_prefix_for_region(earlier.region, True) if earlier.region else None
    digits = digits_of(text)
    if not prefix or "+" in text or digits.startswith(("0", prefix)):
        return None
    first = phonenumbers.parse(earlier.number.partition(";")[0])
    national = phonenumbers.national_significant_number(first)
    area = national[: phonenumbers.length_of_national_destination_code(first)]
    if not area or len(area + digits) != len(national):
        return None
    sibling = dial(f"+{first.country_code}{area}{digits}", (earlier.region,))
    return None if sibling.fault else replace(sibling, end=len(text))


def _parts(stretch: str, regions: Regions) -> Iterator[tuple[int, int]]:
    """Cut at each stroke or spaced dash that has a whole number before it."""
    start = 0
    for gap in re.finditer(r"\s*/\s*|\s+-+\s*|-+\s+", stretch):
        head, rest = stretch[start : gap.start()], stretch[gap.end() :]
        ahead = len(digits_of(rest.partition("/")[0]))
        if len(digits_of(head)) < FEWEST_BEFORE_A_BREAK:
            is_break = start > 0 and "/" in gap[0] and ahead == len(digits_of(head))  # 56/57/58
        elif (first := dial(head, regions)).fault:
            is_break = ahead > FEWEST_BEFORE_A_BREAK and not can_be_rung(stretch[start:], regions)
        elif ahead > LONGEST_ENDING:
            national = phonenumbers.national_significant_number(phonenumbers.parse(first.number))
            is_break = len(national) >= FEWEST_BEFORE_A_BREAK or not can_be_rung(stretch, regions)
        else:
            is_break = "/" in gap[0] or first.region not in DIRECT_DIALLING
        if is_break:
            yield start, gap.start()
            start = gap.end()
    yield start, len(stretch)


def _by_ending(earlier: Dialled, ending: str, stretch: str, start: int) -> Dialled:
    digits = digits_of(ending)
    sibling = dial(earlier.number[: -len(digits)] + digits, (earlier.region,))
    after_stroke = stretch[:start].rstrip().endswith("/")
    if after_stroke and not sibling.fault and earlier.region not in DIRECT_DIALLING:
        return sibling
    unclear = Text(
        "In %(number)s, %(ending)s could be an extension or the end of another number. Write "
        "“ext.” before an extension, and give each number in full.",
        number=stretch,
        ending=ending,
    )
    return Dialled("", unclear)


def _side_by_side(text: str, regions: Regions) -> list[Dialled]:
    """One number, or several with mere spaces between them if they part in one way only."""
    if len(digits_of(text)) >= 2 * FEWEST_BEFORE_A_BREAK:
        ways = [way for way in _ways(text, 0, regions) if len(way) > 1]
        if len(ways) == 1:
            return list(ways[0])
    return [replace(dial(text, regions), end=len(text))]


@lru_cache(maxsize=256)
def _ways(text: str, start: int, regions: Regions) -> list[tuple[Dialled, ...]]:
    """Up to three ways of reading the rest as whole numbers: enough to see that there is doubt."""
    ways: list[tuple[Dialled, ...]] = []
    for group in GROUP.finditer(text, start):
        head, rest = text[start : group.end()], text[group.end() :]
        count = len(digits_of(head))
        if count > 17 or len(ways) > 2:
            break
        if count < FEWEST_BEFORE_A_BREAK or (first := dial(head, regions)).fault:
            continue
        first = replace(first, start=start, end=group.end())
        if following := GROUP.search(rest):
            later = _ways(text, group.end() + following.start(), with_region_of(first, regions))
            ways += [(first, *way) for way in later]
        else:
            ways.append((first,))
    return ways[:3]
