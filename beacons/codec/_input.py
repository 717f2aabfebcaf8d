"""From text as people type it to the reader for its length."""

import re
from collections.abc import Callable
from functools import lru_cache

from beacons.accents import normalise
from beacons.codec import _first_generation, _first_messages, _second_generation
from beacons.codec._decoded import Decoded
from beacons.codec._errors import DecodeError
from beacons.text import Text

MAX_INPUT_LENGTH = 1000  # the longest message, spaced out digit by digit, has 125 characters

_NOT_HEX = re.compile(r"[^0-9A-F]")
_PREFIX = re.compile(r"(?<![0-9A-Z])0X")
# White space, grouping marks, every kind of dash, and the invisible marks that pasting brings.
_SEPARATORS = re.compile(
    r"[\s.,:_/·\-\u00ad\u058a\u200b-\u200f\u2010-\u2015\u202a-\u202e\u2043\u2060-\u2069\u2212"
    r"\u2e3a\u2e3b\ufeff]+"
)


def clean_hex(text: str) -> str:
    """Upper case, with O read as 0, and no grouping or 0x. Other characters stay, unjudged."""
    text = normalise("NFKC", text).upper().replace("O", "0")
    if "X" in text:
        text = _PREFIX.sub("", text)
    return "".join(_SEPARATORS.split(text))


def decode(text: str) -> Decoded:
    """Read a hex ID or a whole message of either generation, or raise `DecodeError`."""
    if len(text) > MAX_INPUT_LENGTH:
        raise _wrong_length(len(text))
    if _NOT_HEX.search(text):
        text = clean_hex(text)
        if stray := _NOT_HEX.search(text):
            raise _wrong_character(stray[0], stray.end())
    if reader := _READERS.get(len(text)):
        return reader(text)
    if not text:
        raise DecodeError("empty", Text("Enter a hex ID or a beacon message."))
    raise _wrong_length(len(text))


@lru_cache(maxsize=64)  # a row's reader, each of its rules and its search keys all ask
def _read_15_digits(digits: str) -> Decoded:
    if _second_generation.has_marker(digits):
        return _second_generation.read_id(digits)
    return _first_generation.read_id(digits)


_READERS: dict[int, Callable[[str], Decoded]] = {
    15: _read_15_digits,
    23: _second_generation.read_id,
    **dict.fromkeys((22, 28, 30, 36), _first_messages.read_message),
    **dict.fromkeys((51, 63), _second_generation.read_message),
}


def _wrong_character(character: str, position: int) -> DecodeError:
    shown = character if character.isprintable() else f"U+{ord(character):04X}"
    message = Text(
        "Character %(position)s is “%(character)s”, but only the digits 0 to 9 and the letters "
        "A to F can appear in a hex ID.",
        position=position,
        character=shown,
    )
    return DecodeError("character", message, position)


def _wrong_length(length: int) -> DecodeError:
    if length < 26:
        message = Text(
            "A hex ID has 15 characters, or 23 on a second-generation beacon. This has %(length)s.",
            length=length,
        )
    else:
        message = Text(
            "A hex ID has 15 or 23 characters, and a message 22, 28, 30, 36, 51 or 63. "
            "This has %(length)s.",
            length=length,
        )
    return DecodeError("length", message)


def checksum(hex_id: str) -> str:
    """The five digits that some labels print beside the ID.

    No specification has this sum: it follows the Cospas-Sarsat Secretariat's decoder, so a
    mismatch is grounds for a warning only.
    """
    *leading, last = clean_hex(hex_id).encode()
    total, multiplier = 0, 3803
    for code in leading:
        total = (total * multiplier + code) % 538471
        multiplier = multiplier * 3911 % 3847
    return f"{(total * multiplier + last) % (1 << 20):05X}"
