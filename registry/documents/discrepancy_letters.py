"""Letters about discrepancies with the aircraft register, the same by post and by e-mail."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from django.conf import settings
from django.http import HttpResponse
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from registry.documents.proof import postal_lines
from registry.documents.rendering import document_response
from registry.records.aircraft.discrepancies import Mismatch
from registry.records.lookup.aircraft_register import Kind
from registry.records.models import Owner
from registry.state import current_state

MAX_MARKS = 40  # so that a letter fits its page


@dataclass
class DiscrepancyLetter:
    """One owner's aircraft with one kind of discrepancy. It names no other party."""

    kind: str
    holder: Owner | None  # without one, it goes to the owner in the aircraft register
    address: list[str]
    email: str
    mismatches: list[Mismatch] = field(default_factory=list)

    @property
    def can_be_posted(self) -> bool:
        return len(self.address) > 1

    def marks(self) -> str:
        return ", ".join(
            f"{each.discrepancy.mark} ({each.listed.address})"
            if each.listed and self.kind == Kind.ADDRESS_DIFFERS
            else each.discrepancy.mark
            for each in self.mismatches
        )

    def subject(self) -> str:
        if self.kind == Kind.NO_BEACON:
            return _("Is your aircraft’s emergency beacon registered?")
        return _("Please check your ELT registration")

    def paragraphs(self) -> Iterator[str]:
        yield {
            Kind.NO_BEACON: _(
                "The aircraft register has these aircraft in your name, but no 406 MHz beacon is "
                "registered for them. If one is carried, register it now. If none is, tell us."
            ),
            Kind.AIRCRAFT_LEFT: _(
                "You have an ELT registered on these aircraft, which are not on the aircraft "
                "register. If one has been exported or scrapped, de-register its ELT. If its mark "
                "has changed, report the new one."
            ),
            Kind.OWNER_DIFFERS: _(
                "You have an ELT registered on these aircraft, but the aircraft register names "
                "another owner. If you have sold one, report the change of ownership. If you "
                "still operate it, tell us."
            ),
            Kind.ADDRESS_DIFFERS: _(
                "The aircraft register gives these aircraft the 24-bit address shown, but your "
                "ELT or its registration has another. Have the ELT’s coding checked, and report "
                "what is right."
            ),
        }[Kind(self.kind)]
        yield _(
            "When a beacon is activated, the rescue centre rings the people in its registration. "
            "A missing or outdated one delays the search."
        )

    def url(self) -> str:
        return settings.ELT_BASE_URL + reverse("home")


def letters_for(mismatches: Iterable[Mismatch]) -> list[DiscrepancyLetter]:
    letters: list[DiscrepancyLetter] = []
    unfilled: dict[tuple[object, ...], DiscrepancyLetter] = {}
    for mismatch in mismatches:
        kind, listed = mismatch.discrepancy.kind, mismatch.listed
        drafts = [
            DiscrepancyLetter(
                kind, owner, postal_lines(owner, owner.name) if owner.address else [], owner.email
            )
            for owner in mismatch.holders
        ]
        if not drafts and listed and kind == Kind.NO_BEACON:
            lines = [
                listed.owner or listed.operator or listed.mark,
                *listed.postal_address.splitlines(),
            ]
            drafts = [DiscrepancyLetter(kind, None, lines, listed.email)]
        for draft in drafts:
            key = (kind, draft.holder, draft.email, *draft.address)
            if key not in unfilled or len(unfilled[key].mismatches) == MAX_MARKS:
                unfilled[key] = draft
                letters.append(draft)
            unfilled[key].mismatches.append(mismatch)
    return letters


def letters_response(letters: list[DiscrepancyLetter]) -> HttpResponse:
    """A page each, for window envelopes. Whoever prints them is not their reader."""
    context = {
        "letters": letters,
        "languages": current_state().form_languages,
        "today": timezone.now(),
    }
    return document_response("documents/discrepancy_letters.html", context, "letters.pdf")
