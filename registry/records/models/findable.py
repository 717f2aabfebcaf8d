from collections.abc import Mapping, Sequence

from django.db import models

from beacons import DecodeError, decode
from beacons.marks import address_from_mark, mark_key
from registry.records.answers import search_keys
from registry.records.answers.sections import Details, by_name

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
    # With spaces between; under an index of words on PostgreSQL. Not for owners' searches.
    word_keys = models.TextField(blank=True)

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

    def set_search_keys(self, details: Details, notes: Sequence[str] = ()) -> None:
        self.take_search_keys(search_keys_of(details, notes))

    def take_search_keys(self, keys: Mapping[str, str]) -> None:
        vars(self).update(keys)


def search_keys_of(details: Details, notes: Sequence[str] = ()) -> dict[str, str]:
    """By the names of `Findable`'s fields."""
    aircraft, hex_id = by_name(details["aircraft"]), details["beacon"]["hex_id"]
    mark, decoded = aircraft.get("mark", ""), search_keys.decoded_or_none(hex_id)
    short_id = decoded.short_id if decoded else hex_id[:SHORT_ID_LENGTH]
    coded_address = decoded.aircraft_address if decoded else None
    coded_operator = decoded.operator_designator if decoded else None
    return {
        "hex_id": hex_id,
        "short_id": short_id,
        "near_0": short_id[0::3],
        "near_1": short_id[1::3],
        "near_2": short_id[2::3],
        "mark_key": mark_key(mark),
        "address_key": aircraft.get("address") or address_from_mark(mark) or coded_address or "",
        "operator_key": coded_operator or aircraft.get("operator_designator", ""),
        "search_text": search_keys.search_text(details, decoded, notes),
        "word_keys": search_keys.joined(search_keys.word_keys(details, decoded)),
    }
