"""Reads telephone numbers as people write them, with their extensions, notes and names."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from beacons.text import Text
from registry.records.answers.dialling import (
    Dialled,
    Regions,
    can_be_rung,
    dial,
    digits_of,
    in_area_of,
    not_a_number,
    numbers_in,
    with_region_of,
)
from registry.state import current_state

MAX_LENGTH = 500
FEWEST_DIGITS = 6  # fewer are part of a note: "hangar 12"
LONGEST_EXTENSION = 6

# One character for one, so that a place in the plain text is the same place in what was typed.
PLAIN_SIGNS = str.maketrans(
    dict.fromkeys("‐‑‒–—―−－\u00ad", "-")
    | dict.fromkeys("\t\u00a0\u2007\u2009\u202f\u2060\u3000", " ")
    | dict(zip("＋（）［］[]／．", "+()()()/.", strict=True))
)
PLAIN_NUMBER = re.compile(r"\+?[0-9](?: ?[0-9]){3,12}")
STRETCH = re.compile(
    r"\d{1,3}(?:,\d{3}){2,3}(?![\d ]*\d)"  # a spreadsheet's thousands
    r"|(?:\((?=\+? ?\d{1,5} ?\)))?(?:\++ *\(?)?\d(?:[\d ().\-/]*\d)?"
)
_CLOCK = r"\d{1,2}(?:[:.hu]\d\d)?"
_UNIT = (
    r"-?(?:h|hs|hrs?|hours?|horas?|heures?|u|uur|uhr|std|stunden|tim|timmars?|[ap]m"
    r"|days|dias|dagar|dagen|tage|jours)\b"
)
_UNTIL = r" ?(?:-|to|a|às|as|à|till|tot|bis) ?"
HOURS = re.compile(
    rf"24 ?[/x] ?(?:7|24)h?\b|7 ?/ ?7\b|{_CLOCK}{_UNTIL}{_CLOCK} ?{_UNIT}"
    rf"|(?:365|\d{{1,2}}) ?{_UNIT}"
    rf"|\d{{1,2}}[:h]\d\d\b|\d{{1,2}}\.\d\d ?- ?\d{{1,2}}\.\d\d\b(?![ .]?\d)"
    rf"|\d{{1,2}} (?:to|às|à|till|tot|bis) \d{{1,2}}\b|\d{{1,2}}(?:st|nd|rd|th|\.?[ºª°])(?![a-z])",
    re.I,
)
DATE_OR_HOURS = re.compile(
    r"\d\d?[/.-]\d\d?[/.-](?:19|20)?\d\d|(?:19|20)\d\d[/.-]\d\d[/.-]\d\d|\d\d?[/.-](?:19|20)\d\d"
    r"|[012]\d[0-5][05] ?- ?[012]\d[0-5][05]"
)
EXTENSION = re.compile(
    r"(?:(?<![^\W\d])(?:e?xtn?|extens(?:ion|ão|ao|ión|ie)|x|ramal|ram|ankn?|anknytning|poste"
    r"|toestel|tst|int|interno|anexo|dw|durchwahl|app|r(?=\.))|[#~]|,,)[ .:=]*(?:n\.?[º°o][ .]*)?$",
    re.I,
)
# RFC 3966, 5.1.5: a local number, and after it the prefix or the domain in which it holds.
IN_CONTEXT = re.compile(
    r"(?<![+\d])(?P<local>\+?\d[\d ().-]*(?:;\w+=[\w.-]+)*);phone-context="
    r"(?:(?P<prefix>\+[\d().-]*\d)|[\w.-]+)",
    re.I,
)
AMERICAN_EXTENSION = re.compile(r"(?<=\d)[ -]+(\d{1,6})#(?! ?\d)")
# One digit or 24 before a word, or two digits that touch it.
NOTE_OR_ENDING = re.compile(r" (?:(?:\d|24)(?=\.? ?[^\W\d])|\d\d(?=[^\W\d]))")
LETTER_FOR_DIGIT = re.compile(r"[OoIl]+(?![^\W\d])|[ .-]?[OoIl]+\d|[ .-]O{2,}\b")
JOINT = re.compile(r"[,;/|&\n]|(?<!\S)(?:-|e|ou|or|and|och|eller|et|of|en|oder|und)(?!\S)", re.I)
BRACKETS = re.compile(r"\([^()]*\)")
SAYS_TELEPHONE = re.compile(r"(?:t[eé]l|telf?|tlf|tfn|t[eé]l[eé](?:f|ph)oo?ne?|phone)\W*", re.I)
LABEL = re.compile(
    r"(?:^|[ ,;-]+)(t[eé]l|telf|tlf|tfn|tlm|telem|telem[oó]vel|telefone?|m[oó]vel|fixo|casa|trab"
    r"|trabalho|emprego|escrit[oó]rio|mob|mobile?|mobiel|cell|gsm|home|work|office|hem|arb|arbete"
    r"|portable|bureau|domicile|thuis|werk|fax|24 ?h|24/7)[ .:]*$",
    re.I,
)
EDGES = " ,;:/|&-–—\n\t\u00a0'"


@dataclass(frozen=True, slots=True)
class Telephone:
    number: str  # E.164 with any ";ext=12"; "" if it cannot be read
    fault: Text | None  # why it cannot be read, or why `number` is doubtful
    words: str  # what stands before it, which may be a name
    note: str  # its label, and what follows it or stands in brackets
    typed: str  # its share of the text. The shares, joined, are the whole text

    @property
    def remark(self) -> str:
        """All the words, for a box that has no place for a name."""
        return ", ".join(filter(None, (self.words, self.note)))


@dataclass(frozen=True, slots=True)
class Telephones:
    numbers: tuple[Telephone, ...]
    words: str  # before the first number; the whole text if it has none


def read_telephones(text: str, country: str = "") -> Telephones:
    """Every number in a text. A national one is the State's or `country`'s. Never raises."""
    if len(text) > MAX_LENGTH:
        fault = Text("Shorten this to %(limit)s characters or fewer.", limit=MAX_LENGTH)
        return Telephones((Telephone("", fault, "", "", text),), "")
    return _read(text, tuple(dict.fromkeys(filter(None, (current_state().code, country)))))


@lru_cache(maxsize=4096)  # a fleet gives the same few numbers on every row
def _read(text: str, regions: Regions) -> Telephones:
    # Most cells hold one plain number, too short to be two.
    if PLAIN_NUMBER.fullmatch(text) and not (only := dial(text, regions)).fault:
        return Telephones((Telephone(only.number, None, "", "", text),), "")
    prose = _in_dialling_order(text)
    found, extensions = _find(prose.translate(PLAIN_SIGNS), regions)
    if not found:
        return Telephones((), _tidy(text))
    # An extension is no part of a note. Blanking it keeps every place in the text.
    for start, end in extensions:
        prose = prose[:start] + " " * (end - start) + prose[end:]
    # "casa 21… tlm 91…" has each label before its number, and "21… casa 91… tlm" after it.
    words_lead = bool(_tidy(prose[: found[0].start])) and not _tidy(
        BRACKETS.sub("", prose[found[-1].end :])
    )
    numbers, begins, lead_from = [], 0, 0
    for each, following in zip(found, [*found[1:], None], strict=True):
        ends = next_lead = len(text)
        if following:
            cut, resume = _parting(prose[each.end : following.start], words_lead)
            ends, next_lead = each.end + cut, each.end + resume
        words, labels = _name_and_labels(prose[lead_from : each.start])
        note = ", ".join(filter(None, [*labels, _tidy(prose[each.end : ends])]))
        numbers.append(Telephone(each.number, each.fault, words, note, text[begins:ends]))
        begins, lead_from = ends, next_lead
    return Telephones(tuple(numbers), numbers[0].words)


def _in_dialling_order(text: str) -> str:
    """With a `tel:` address's prefix before its number, and 23# as #23. The length is kept."""

    def whole(found: re.Match[str]) -> str:
        prefix = "" if found["local"].startswith("+") else found["prefix"] or ""
        return (prefix + found["local"]).ljust(len(found[0]))

    text = IN_CONTEXT.sub(whole, text)
    return AMERICAN_EXTENSION.sub(lambda found: f"#{found[1]}".rjust(len(found[0])), text)


def _find(text: str, regions: Regions) -> tuple[list[Dialled], list[tuple[int, int]]]:
    """The numbers, and the places of their extensions."""
    found: list[Dialled] = []
    extensions = []
    place = 0
    while stretch := STRETCH.search(text, place):
        start, gap_from = stretch.start(), place
        if hours := HOURS.match(text, start):
            place = hours.end()
            continue
        end = place = _end_of_number(text, start, stretch.end(), regions)
        typed = text[start:end]
        may_extend = found and ";" not in found[-1].number
        marker = EXTENSION.search(text, gap_from, start) if may_extend else None
        if marker and (digits := _extension_in(typed, regions)):
            place = start + len(digits)
            if found[-1].number:
                number = f"{found[-1].number};ext={''.join(str(int(d)) for d in digits_of(digits))}"
                found[-1] = replace(found[-1], number=number)
                extensions.append((marker.start(), place))
            continue
        if slip := LETTER_FOR_DIGIT.match(text, end):
            rest = STRETCH.match(text, slip.end() - 1) or STRETCH.match(text, slip.end() + 1)
            place = rest.end() if rest else slip.end()
            if len(digits_of(text[start:place])) >= FEWEST_DIGITS:
                found.append(Dialled("", not_a_number(text[start:place]), "", start, place))
        elif _may_begin_a_note(text, start, end, regions):
            found.append(Dialled("", _unclear(text[start:end]), "", start, end))
        elif _is_number(typed, regions):
            for each in _after(found, text[gap_from:start], typed) or numbers_in(typed, regions):
                found.append(replace(each, start=start + each.start, end=start + each.end))
            regions = with_region_of(found[-1], regions)
            if marker:  # the word led a second number, and says nothing about it
                extensions.append((marker.start(), start))
    return found, extensions


def _after(found: list[Dialled], gap: str, typed: str) -> list[Dialled]:
    """A number without its area code. After other words it may be no telephone number at all."""
    if not (found and (local := in_area_of(found[-1], typed))):
        return []
    if not _tidy(JOINT.sub(" ", gap)):
        return [local]
    unclear = Text("Give %(number)s with its area code.", number=typed)
    return [Dialled("", unclear, end=len(typed))]


def _may_begin_a_note(text: str, start: int, end: int, regions: Regions) -> bool:
    """In "5123456 2. Stock", the number can be rung with its last digit and without."""
    cut = text.rfind(" ", start, end)
    return bool(
        cut > start
        and (ending := NOTE_OR_ENDING.match(text, cut))
        and ending.end() == end
        and not EXTENSION.fullmatch(re.split(r"\d", text[end:])[0].lstrip(" ."))
        and can_be_rung(text[start:cut], regions)
        and can_be_rung(text[start:end], regions)
    )


def _unclear(typed: str) -> Text:
    return Text(
        "The end of %(number)s could belong to the note after it. Put the note in brackets.",
        number=typed,
    )


def _is_number(typed: str, regions: Regions) -> bool:
    if len(digits_of(typed)) < FEWEST_DIGITS:
        return "+" in typed
    return not DATE_OR_HOURS.fullmatch(typed) or can_be_rung(typed, regions)


def _end_of_number(text: str, start: int, end: int, regions: Regions) -> int:
    """Digits at the end of a stretch may begin a note: (24h), 24/7, 9-17 h, (2)."""
    for gap in re.finditer(r"[ (/-]+", text[start:end]):
        head, rest = text[start : start + gap.start()], start + gap.end()
        if len(digits_of(head)) < FEWEST_DIGITS:
            continue
        if "(" in gap[0] and can_be_rung(head, regions):
            return start + gap.start()
        dated = gap[0] != "/" and " " in gap[0] and DATE_OR_HOURS.fullmatch(text, rest, end)
        if dated and can_be_rung(head, regions) and not can_be_rung(text[start:end], regions):
            return start + gap.start()
        # In "070-123 45 24 h" the number needs its last digits.
        if HOURS.match(text, rest) and (
            can_be_rung(head, regions) or not can_be_rung(text[start:end], regions)
        ):
            return start + gap.start()
    return end


def _extension_in(typed: str, regions: Regions) -> str:
    """The digits after a word for an extension, unless they are a number in their own right."""
    if len(digits_of(typed)) > LONGEST_EXTENSION and dial(typed, regions).number:
        return ""
    is_short = len(digits_of(typed)) <= LONGEST_EXTENSION
    digits = re.match(r"\d+(?: \d+)*" if is_short else r"\d{1,20}(?!\d)", typed)
    return digits[0] if digits else ""


def _parting(gap: str, words_lead: bool) -> tuple[int, int]:
    """Between two numbers: where the first one's note ends, and the second one's words begin."""
    bare = BRACKETS.sub(lambda found: "_" * len(found[0]), gap)
    if "(" in bare:  # the second number is inside the brackets
        return bare.index("("), bare.index("(")
    joints = list(JOINT.finditer(bare))
    marks = [joint for joint in joints if joint[0] in ",;/|\n"] or joints
    if marks:
        return (marks[0] if words_lead else marks[-1]).span()
    cut = len(gap) - len(bare.lstrip(" _)")) if words_lead or ":" in bare else len(gap)
    return cut, cut


def _name_and_labels(lead: str) -> tuple[str, list[str]]:
    """ "Rui Costa (filho), tlm" is a name with two labels."""
    labels = [_tidy(found) for found in BRACKETS.findall(lead)]
    words = _tidy(BRACKETS.sub(" ", lead))
    if label := LABEL.search(words):
        words = _tidy(words[: label.start()])
        labels.append(label[1])
    if SAYS_TELEPHONE.fullmatch(words):
        words = ""
    return words, [label for label in labels if not SAYS_TELEPHONE.fullmatch(label)]


def _tidy(words: str) -> str:
    """Without the punctuation that only set the words apart from a number."""
    words = " ".join(re.sub(r"\(\s*\)", " ", words).split()).replace(" ,", ",").strip(EDGES)
    if words.count("(") != words.count(")") or BRACKETS.fullmatch(words):
        words = " ".join(re.sub(r"[()]", " ", words).split()).strip(EDGES)
    return words if any(sign.isalnum() or sign == "?" for sign in words) else ""
