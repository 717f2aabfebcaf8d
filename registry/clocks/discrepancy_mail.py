"""Mail about discrepancies with the aircraft register."""

from collections.abc import Iterator, Sequence
from functools import partial

from django.db import transaction
from django.utils.translation import gettext as _

from registry.clocks import letters, outbox
from registry.clocks.letters import Reader
from registry.documents.discrepancy_letters import DiscrepancyLetter, letters_for
from registry.records.aircraft.discrepancies import Mismatch, mark_written


def readers_of(letter: DiscrepancyLetter) -> list[Reader]:
    if letter.holder:
        return letters.holder(letter.holder)
    return [Reader(letter.email, has_account=False)] if letter.email else []


def _wording(letter: DiscrepancyLetter, _reader: Reader) -> Iterator[str]:
    yield letter.subject()
    yield f"{_('Aircraft')}: {letter.marks()}"
    yield from letter.paragraphs()
    yield f"{_('You can do it online, or on the paper form:')}\n{letter.url()}"


@transaction.atomic
def send_letters(mismatches: Sequence[Mismatch]) -> list[Mismatch]:
    """One mail for each owner and kind. Gives those that an e-mail address was known for."""
    reached: dict[int, Mismatch] = {}
    for letter in letters_for(mismatches):
        for written in letters.write(readers_of(letter), partial(_wording, letter)):
            outbox.store(written.message, priority=outbox.Priority.BULK)
            reached |= {each.discrepancy.pk: each for each in letter.mismatches}
    mark_written(reached.values())
    return list(reached.values())
