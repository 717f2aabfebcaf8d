"""The state of one decoding, from the first field read to the finished value."""

from collections.abc import Sequence
from typing import Any

from beacons.codec._allocations import country_of_code, state_of_address
from beacons.codec._baudot import UNREADABLE
from beacons.codec._bch import Code
from beacons.codec._decoded import Decoded
from beacons.codec._errors import DecodeError
from beacons.codec._fields import Field
from beacons.text import Text


class Reading:
    __slots__ = ("bits", "digits", "first_bit", "last_bit", "layout", "values", "warnings")

    def __init__(self, digits: str, first_bit: int) -> None:
        self.digits = digits
        self.bits = int(digits, 16)
        self.first_bit = first_bit
        self.last_bit = first_bit + 4 * len(digits) - 1
        self.layout: list[Field] = []
        self.values: dict[str, Any] = {}
        self.warnings: list[Text] = []

    def peek(self, first: int, last: int) -> int:
        return self.bits >> self.last_bit - last & (1 << last - first + 1) - 1

    def character_at(self, bit: int) -> int:
        return (bit - self.first_bit) // 4 + 1

    def read(self, fields: Sequence[Field]) -> None:
        bits, last_bit, values = self.bits, self.last_bit, self.values
        for field in fields:
            if read := field.read:
                value = values[field.name] = read(bits >> last_bit - field.last & field.mask)
                if type(value) is str and UNREADABLE in value:
                    self.warnings.append(_not_characters(field))
            elif field.fixed is not None and (
                bits >> last_bit - field.last & field.mask != field.fixed
            ):
                self.warnings.append(_wrong_fixed_bits(field))
        self.layout += fields

    def correct(self, code: Code, last: int) -> bool:
        """Mend the word that ends at bit `last`. False if it has too many errors."""
        errors = code.errors(self.peek(last - code.length + 1, last))
        if errors:
            self.bits ^= errors << self.last_bit - last
            self.digits = f"{self.bits:0{len(self.digits)}X}"
            wrong = [last - place for place in reversed(range(code.length)) if errors >> place & 1]
            self.values["corrected_bits"] = (*self.values.get("corrected_bits", ()), *wrong)
        return errors is not None

    def require_sound(self, code: Code, last: int, unchecked_id: str) -> None:
        """Mend the word that holds the identity, which must never be guessed."""
        if not self.correct(code, last):
            message = Text(
                "This message has more errors than its check bits can correct, so its ID "
                "(%(hex_id)s as received) cannot be trusted. Compare it with its source.",
                hex_id=unchecked_id,
            )
            raise DecodeError("uncorrectable", message)
        self.values["checked"] = True

    def finish(self) -> Decoded:
        values, warnings = self.values, self.warnings
        if corrected := values.get("corrected_bits"):
            numbers = ", ".join(map(str, corrected))
            warnings.append(Text("Wrong bits were corrected: %(bits)s.", bits=numbers))
        code = values["country_code"]
        country = values["country"] = country_of_code(code)
        if country is None:
            warnings.append(Text("Country code %(code)s is not allocated.", code=code))
        if address := values.get("aircraft_address"):
            values["address_state"] = state_of_address(address)
        values["digits"] = self.digits
        values["first_bit"] = self.first_bit
        values["layout"] = tuple(self.layout)
        values["warnings"] = tuple(warnings)
        return Decoded.holding(values)


def _not_characters(field: Field) -> Text:
    return Text(
        "Bits %(first)s to %(last)s hold a value that is no character. It is shown as “?”.",
        first=field.first,
        last=field.last,
    )


def _wrong_fixed_bits(field: Field) -> Text:
    expected = f"{field.fixed:0{field.mask.bit_length()}b}"
    return Text(
        "Bits %(first)s to %(last)s should be %(expected)s, but are not.",
        first=field.first,
        last=field.last,
        expected=expected,
    )


def spare_value(first: int, last: int) -> Text:
    return Text(
        "Bits %(first)s to %(last)s hold a value that is spare or reserved.", first=first, last=last
    )
