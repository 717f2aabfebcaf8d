"""E-mail addresses that are well formed, and that a message still cannot carry."""

import re

from django.core.exceptions import ValidationError

from beacons.text import Text
from registry.language import say

# RFC 2047 has no such word in an address, yet mail programs decode it into another address.
ENCODED_WORD = re.compile(r"=\?.*\?=")


def fault_in_address(address: str) -> Text | None:
    if not ENCODED_WORD.search(address[:320]):
        return None
    return Text("Mail cannot be sent to an address that has =?…?= in it. Give another address.")


def validate_deliverable(address: str) -> None:
    if fault := fault_in_address(address):
        raise ValidationError(say(fault), "invalid_address")
