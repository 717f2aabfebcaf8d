"""Tells the holder of an aircraft that has left the register to have its beacons' coding erased."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial

from django.utils.translation import gettext as _

from registry.clocks.letters import Letter, Reader, holder, listing, write
from registry.records.models import Owner, Submission
from registry.state import current_state


def erase_coding(deregistrations: Sequence[Submission]) -> list[Letter]:
    """One mail for each holder and aircraft."""
    groups: dict[tuple[Owner, str], list[Submission]] = defaultdict(list)
    for submission in deregistrations:
        if submission.holder:
            mark = (submission.details["aircraft"] or {}).get("mark", "")
            groups[submission.holder, mark].append(submission)
    return [
        letter
        for (owner, mark), group in groups.items()
        for letter in write(holder(owner), partial(_wording, mark, group))
    ]


def _wording(mark: str, group: list[Submission], _reader: Reader) -> Iterator[str]:
    yield _("%(mark)s: have the coding of its beacons erased") % {"mark": mark}
    if any(submission.is_open for submission in group):
        yield _("The aircraft has left the register. Staff will de-register these beacons:")
    else:
        yield _("The aircraft has left the register, and these beacons are de-registered:")
    yield listing([f"{submission.reference}: {submission.hex_id}" for submission in group])
    yield _(
        "Have an avionics shop erase the coding from every beacon that goes with the aircraft "
        "(%(clause)s). Until then their alerts still lead to you."
    ) % {"clause": current_state().clauses.departure}
