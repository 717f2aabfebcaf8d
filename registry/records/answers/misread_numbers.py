"""Signs that a stored number took in more than a number.

Version 0.1.0 turned letters into their keypad digits, kept the digits of a note, and took a second
number for an extension. What was typed is gone, so these are suspicions and nothing more.
"""

from dataclasses import dataclass
from functools import lru_cache
from string import ascii_lowercase

import phonenumbers

from beacons.text import Text
from registry.records.answers.dialling import can_be_rung
from registry.records.answers.telephones import LONGEST_EXTENSION
from registry.records.answers.values import fold
from registry.state import current_state

KEYPAD = str.maketrans(ascii_lowercase, "22233344455566677778889999")
WORDS = (
    "home work office mobile cell day night wife son fax tel privat private buero handy mobil hem "
    "arbete jobb dag natt casa trabalho filho esposa bureau maison thuis werk gsm 24hrs 24hours"
)
SPELT = {word.translate(KEYPAD): word for word in WORDS.split()} | {"247": "24/7", "24": "24h"}
ENDINGS = tuple(SPELT)
# Digits after the country code. Some plans allow more, but few subscribers have more.
USUAL_FIXED, USUAL_MOBILE = 10, 11


@dataclass(frozen=True)
class Suspicion:
    reason: Text
    likely: tuple[str, ...]  # what may have been meant
    is_strong: bool  # chance would hardly give it


def suspicion_of(number: str, person: str) -> Suspicion | None:
    base, _marker, extension = number.partition(";ext=")
    if len(extension) > LONGEST_EXTENSION:
        reason = Text("The extension is as long as a second number.")
        return Suspicion(reason, (base, extension), is_strong=True)
    names = _spelt(person)
    if base.endswith((*ENDINGS, *names)):
        for digits, word in sorted((SPELT | names).items(), key=lambda pair: -len(pair[0])):
            if base.endswith(digits) and _is_number(rest := base.removesuffix(digits)):
                reason = Text("Its last digits may be the note “%(note)s”.", note=word)
                return Suspicion(reason, (rest,), is_strong=len(digits) > 3)
    if int(base[-2:]) - int(base[-4:-2]) == 1 and _is_number(base[:-2]):
        reason = Text("It may be two numbers that differ in their last digits.")
        return Suspicion(reason, (base[:-2], base[:-4] + base[-2:]), is_strong=False)
    if len(base) > len("+49") + USUAL_FIXED and _is_overlong(base):
        reason = Text("It is unusually long, as if a word had been turned into digits.")
        return Suspicion(reason, (), is_strong=False)
    return None


@lru_cache(maxsize=4096)
def _spelt(person: str) -> dict[str, str]:
    words = [word for word in fold(person).split() if len(word) > 2 and word.isascii()]
    return {word.translate(KEYPAD): word.title() for word in words}


def _is_number(number: str) -> bool:
    return can_be_rung(number, (current_state().code,))


def _is_overlong(number: str) -> bool:
    parsed = phonenumbers.parse(number)
    is_mobile = phonenumbers.number_type(parsed) == phonenumbers.PhoneNumberType.MOBILE
    usual = USUAL_MOBILE if is_mobile else USUAL_FIXED
    is_long = len(phonenumbers.national_significant_number(parsed)) > usual
    return is_long and any(_is_number(number[:-cut]) for cut in range(3, 8))
