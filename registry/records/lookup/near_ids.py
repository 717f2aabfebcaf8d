"""IDs that a slip of the hand or the ear could have turned into the one searched for."""

from collections.abc import Iterator, Sequence

from django.db.models import Q

from registry.records.lookup.cards import Clue, Hit
from registry.records.models import Registration, Submission
from registry.records.models.findable import SHORT_ID_LENGTH

DIGITS = "0123456789ABCDEF"
ID_LENGTHS = (15, 23)
# Pairs that look or sound alike make the likelier slips.
CONFUSABLE = {frozenset(pair) for pair in ("08", "0D", "0C", "17", "38", "4A", "56", "68", "8B")}
CONFUSABLE |= {frozenset(pair) for pair in ("8A", "BD", "EF", "59")}


def could_be_mistyped_id(typed: str) -> bool:
    return any(abs(len(typed) - length) <= 1 for length in ID_LENGTHS) and (
        sum(character not in DIGITS for character in typed) <= 2
    )


def near_hits(readings: Sequence[str], enough: int) -> list[Hit]:
    """The likeliest first. Two wrong characters are sought only while there are not `enough`."""
    whole = [typed[:SHORT_ID_LENGTH] for typed in readings if len(typed) in ID_LENGTHS]
    guesses: dict[str, Clue] = {}
    for typed in readings:
        for guess, clue in _one_slip_from(typed):
            guesses.setdefault(guess[:SHORT_ID_LENGTH], clue)
    found = {short_id: guesses[short_id] for short_id in known(list(guesses))}
    for typed in whole if len(found) <= enough else ():
        for short_id in _known(_within_two_of(typed)):
            if sum(map(str.__ne__, typed, short_id)) == 2:
                found.setdefault(short_id, Clue.TWO_WRONG)

    def unlikeliness(short_id: str) -> tuple[int, int, str]:
        pairs = zip(whole[0], short_id, strict=True) if whole else ()
        unlike = sum(a != b and frozenset((a, b)) not in CONFUSABLE for a, b in pairs)
        return list(Clue).index(found[short_id]), unlike, short_id

    return [Hit(short_id, found[short_id]) for short_id in sorted(found, key=unlikeliness)]


def _within_two_of(typed: str) -> Q:
    """Two wrong characters leave some third intact, and at most one wrong in the next third."""
    condition = Q()
    for first, second in ((0, 1), (1, 2), (2, 0)):
        third = typed[second::3]
        close = {third[:n] + digit + third[n + 1 :] for n in range(len(third)) for digit in DIGITS}
        condition |= Q(**{f"near_{first}": typed[first::3], f"near_{second}__in": close})
    return condition


def known(short_ids: Sequence[str]) -> set[str]:
    return _known(Q(short_id__in=short_ids))


def _known(condition: Q) -> set[str]:
    return {
        short_id
        for records in (Registration.objects.all(), Submission.objects.open())
        for short_id in records.filter(condition).values_list("short_id", flat=True)
    }


def _one_slip_from(typed: str) -> Iterator[tuple[str, Clue]]:
    # A slip just past the fifteenth character stands for any in the rest of a long ID.
    for place in range(SHORT_ID_LENGTH + 1):
        before, here, after = typed[:place], typed[place : place + 1], typed[place + 1 :]
        if len(typed) + 1 in ID_LENGTHS:
            yield from ((before + digit + here + after, Clue.DROPPED) for digit in DIGITS)
        elif len(typed) - 1 in ID_LENGTHS:
            yield before + after, Clue.ADDED
        elif here:
            yield from ((before + d + after, Clue.ONE_WRONG) for d in DIGITS if d != here)
            if after and after[0] != here:
                yield before + after[0] + here + after[1:], Clue.SWAPPED


def differing(typed: str, hex_id: str) -> tuple[int, ...]:
    """Where a registered ID is unlike what was typed, counted from 1."""
    places = [n for n, (a, b) in enumerate(zip(typed, hex_id, strict=False), 1) if a != b]
    if len(typed) in ID_LENGTHS:
        return tuple(places)
    # After a dropped or added character the rest is only shifted.
    return (places[0],) if places else (min(len(typed) + 1, len(hex_id)),)
