"""Pairs of owners that are likely one. Only staff can say, and merge them."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import combinations

from rapidfuzz import fuzz

from registry.records.answers.values import fold
from registry.records.lookup.owner_names import name_key
from registry.records.models import Owner

# A detail that more owners share is a workshop's or an aerodrome's, and says nothing of them.
MOST_SHARING = 8
LEAST_LIKENESS = 75  # of 100, between two names that share a detail
CLUES = ("name", "email", "phone", "address")


@dataclass(frozen=True)
class Pair:
    first: int  # the older
    second: int
    clues: tuple[str, ...]  # what they have in common, from `CLUES`


def likely_duplicates() -> list[Pair]:
    """The most alike first: the same name, or a similar one with a detail in common."""
    names: dict[int, str] = {}
    groups: dict[tuple[str, str], list[int]] = defaultdict(list)
    columns = ("pk", "name", "email", "address", "phone_home", "phone_work")
    owners = Owner.objects.exclude(name="").order_by("pk").values_list(*columns)
    for pk, name, email, address, *phones in owners.iterator(5000):
        names[pk] = name_key(name)
        said = {("name", names[pk]), ("email", email), ("address", fold(address))}
        for clue in said | {("phone", phone) for phone in phones}:
            if clue[1]:
                groups[clue].append(pk)

    shared: dict[tuple[int, int], set[str]] = defaultdict(set)
    for (kind, _value), pks in groups.items():
        if len(pks) <= MOST_SHARING:
            pairs = list(combinations(pks, 2))
        else:
            pairs = [(pks[0], pk) for pk in pks[1:]] if kind == "name" else []
        for pair in pairs:
            shared[pair].add(kind)
    found = [
        Pair(first, second, tuple(clue for clue in CLUES if clue in kinds))
        for (first, second), kinds in shared.items()
        if fuzz.token_set_ratio(names[first], names[second]) >= LEAST_LIKENESS
    ]
    return sorted(found, key=lambda pair: (-len(pair.clues), names[pair.first], pair.second))
