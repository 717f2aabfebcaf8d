"""An apostrophe keeps a spreadsheet from running a cell, or from making a number of a code."""

import re

FORMULA = r" {0,8}[=+\-@＝＋－＠]"
# What a spreadsheet would rewrite: 002024, 4951E1, 12 digits or more, 1.50 and 3-12.
NUMBER = r"(?:0\d+|\d+[Ee][+-]?\d+|\d{12,}|\d+[.,]\d+|\d{1,4}[-/:]\d{1,2}(?:[-/:]\d{1,4})?)\Z"
# Opened with another separator than it was written with, a cell also starts after one of these.
PLACE = rf"(?:\A(?='*(?:{FORMULA}|{NUMBER}))|(?<=[;\t\r\n])(?=['\"]*{FORMULA}))"
UNGUARDED, GUARDED = re.compile(PLACE), re.compile(rf"{PLACE}'")
AS_FORMULA = re.compile(r'="([^"]*)"')


def guard(text: str) -> str:
    return UNGUARDED.sub("'", text)


def unguard(text: str) -> str:
    """Undoes `guard`, and the ="002024" of other programs. The name 't Hooft stays whole."""
    if text.startswith('="') and (quoted := AS_FORMULA.fullmatch(text)):
        return quoted[1]
    return GUARDED.sub("", text) if "'" in text else text
