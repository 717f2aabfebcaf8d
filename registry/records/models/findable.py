import re
from contextlib import suppress

from django.db import models

from beacons import DecodeError, decode
from beacons.marks import address_from_mark, mark_key
from registry.records.answers.sections import Details, by_name
from registry.records.answers.values import fold

SHORT_ID_LENGTH = 15


def short_id_of(hex_id: str) -> str:
    """The 15 digits that an alert for this beacon carries, whichever way its ID was written."""
    try:
        return decode(hex_id).short_id
    except DecodeError:
        return hex_id  # uncut: with a character too many it must not pass for another ID


class Findable(models.Model):
    """The search keys of a registration or a submission, all worked out from its details."""

    hex_id = models.CharField(max_length=23)
    short_id = models.CharField(max_length=SHORT_ID_LENGTH)
    # Every third character. Two wrong characters leave one of the three intact; contiguous
    # thirds would not narrow the search, since a State's IDs share their start.
    near_0 = models.CharField(max_length=5)
    near_1 = models.CharField(max_length=5)
    near_2 = models.CharField(max_length=5)
    mark_key = models.CharField(max_length=12, blank=True)
    address_key = models.CharField(max_length=6, blank=True)
    operator_key = models.CharField(max_length=3, blank=True)
    # Folded names, telephone digits, serials and the ID; under a trigram index on PostgreSQL.
    search_text = models.TextField(blank=True)

    class Meta:
        abstract = True
        indexes = [
            models.Index(fields=fields, name=f"%(class)s_{fields[0]}")
            for fields in (
                ["short_id"],
                ["near_0", "near_1"],
                ["near_1", "near_2"],
                ["near_2", "near_0"],
                ["mark_key"],
                ["address_key"],
                ["operator_key"],
            )
        ]

    def set_search_keys(self, details: Details) -> None:
        beacon, owner, aircraft = details["beacon"], details["owner"], by_name(details["aircraft"])
        self.hex_id = beacon["hex_id"]
        self.short_id = self.hex_id[:SHORT_ID_LENGTH]
        mark = aircraft.get("mark", "")
        coded_address = coded_operator = coded_serial = None
        with suppress(DecodeError):
            decoded = decode(self.hex_id)
            self.short_id = decoded.short_id
            coded_address, coded_operator = decoded.aircraft_address, decoded.operator_designator
            coded_serial = decoded.serial_number
        self.near_0, self.near_1, self.near_2 = (self.short_id[start::3] for start in range(3))
        self.mark_key = mark_key(mark)
        self.address_key = aircraft.get("address") or address_from_mark(mark) or coded_address or ""
        self.operator_key = coded_operator or aircraft.get("operator_designator", "")

        names = [self.hex_id, self.mark_key, owner["name"], beacon["serial_number"]]
        names += [str(coded_serial or ""), aircraft.get("operator", "")]
        phones = [owner["phone_home"], owner["phone_work"], aircraft.get("operations_phone", "")]
        for contact in details["contacts"]:
            names.append(contact["name"])
            phones += [contact["phone"], contact["other_phone"]]
        terms = [fold(name) for name in names]
        terms += [re.sub(r"\D", "", phone.partition(";")[0]) for phone in phones]
        self.search_text = f"|{'|'.join(dict.fromkeys(filter(None, terms)))}|"
