"""Mail about entered records: proofs, outstanding changes, invitations and reminders."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import groupby

from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from beacons.filing import BeaconType
from registry.clocks import letters
from registry.clocks.letters import Letter, Reader, link, listing, named, write
from registry.documents.proof import proof_filename, proof_pdf
from registry.documents.rendering import PdfUnavailable
from registry.language.middleware import default_language
from registry.records.casework.invitations import INVITATION_LIFETIME
from registry.records.entering.proofs import send_by_post
from registry.records.models import OutstandingChange, Owner, Proof, Registration
from registry.site.formats import day, moment
from registry.state import current_state


def proofs(issued: Sequence[Proof]) -> list[Letter]:
    """One mail for each reader, with all its owner's proofs of this batch."""
    written = []
    by_owner = sorted(issued, key=lambda proof: proof.registration.owner_id)
    for owner, group in groupby(by_owner, lambda proof: proof.registration.owner):
        written += _owners_proofs(owner, list(group))
    return written


def _owners_proofs(owner: Owner, issued: list[Proof]) -> list[Letter]:
    files, readers = [], letters.holder(owner)
    spoken = (one.language for one in readers if one.language in current_state().languages)
    with suppress(PdfUnavailable), translation.override(next(spoken, default_language())):
        files = [(proof_filename(one), proof_pdf(one), "application/pdf") for one in issued]
    # Without the PDF, a mail is of use only to somebody who can sign in and print the page.
    readers = [reader for reader in readers if files or reader.has_account]
    ids = [proof.pk for proof in issued]
    if not readers:
        send_by_post(ids)

    def wording(reader: Reader) -> Iterator[str]:
        yield ngettext(
            "Proof of registration for %(beacon)s",
            "Proofs of registration for %(beacon)s and others",
            len(issued),
        ) % {"beacon": named(issued[0].registration)}
        yield _("Entered in the register:")
        yield listing([f"{proof.reference}: {named(proof.registration)}" for proof in issued])
        yield _(
            "Print the proof, check the hex ID against the ELT's label, and keep the decal with "
            "the ELT. It takes the place of any earlier one."
        )
        if reader.has_account:
            yield _("You can print it at any time from your account:")
            yield link("owners:home")

    written = write(readers, wording)
    for letter in written:
        letter.proof_ids = ids
        for file in files:
            letter.message.attach(*file)
    return written


def proofs_overdue(overdue: Sequence[Proof]) -> list[Letter]:
    def wording(_reader: Reader) -> Iterator[str]:
        yield ngettext(
            "%(count)s proof of registration is overdue",
            "%(count)s proofs of registration are overdue",
            len(overdue),
        ) % {"count": len(overdue)}
        yield listing([f"{proof.reference}: {named(proof.registration)}" for proof in overdue])
        yield link("staff:proofs")

    return write(letters.staff(escalated=True), wording)


def buyer(change: OutstandingChange) -> list[Letter]:
    """The buyer learns which ELT it is, and nothing of the seller."""
    values = {"beacon": change.registration.hex_id}

    def wording(_reader: Reader) -> Iterator[str]:
        yield _("Register ELT %(beacon)s in your name") % values
        by_then = _(
            "You have been named as the buyer of the emergency beacon %(beacon)s. Until you "
            "register it, a rescue centre would ring the wrong people. Report the change of "
            "ownership by %(time)s:"
        )
        now = _(
            "You have been named as the buyer of the emergency beacon %(beacon)s. Until you "
            "register it, a rescue centre would ring the wrong people. Report the change of "
            "ownership now:"
        )
        yield (by_then if change.deadline else now) % (values | {"time": moment(change.deadline)})
        yield f"{link('owners:buy')}?hex_id={change.registration.hex_id}"

    return write([Reader(change.buyer_email, has_account=False)], wording)


def _changes(changes: Sequence[OutstandingChange]) -> str:
    return listing(
        [f"{named(c.registration)}: {c.get_nature_display()}, {moment(c.due_at)}" for c in changes]
    )


def change_reminders(changes: Sequence[OutstandingChange]) -> list[Letter]:
    def wording(owed: list[OutstandingChange], reader: Reader) -> Iterator[str]:
        is_past = all(change.due_at <= timezone.now() for change in owed)
        yield _("Your change form is overdue") if is_past else _("Your change form is nearly due")
        yield _("We know of a change, but have not had its form. It is due at the time shown:")
        yield _changes(owed)
        yield _(
            "A late form is still accepted. Until it is in, rescuers may ring the wrong people."
        )
        yield link("owners:home") if reader.has_account else ""

    written = []
    by_owner = sorted(changes, key=lambda change: change.registration.owner_id)
    for owner, group in groupby(by_owner, lambda change: change.registration.owner):
        written += write(letters.holder(owner), partial(wording, list(group)))
    return written


def changes_overdue(changes: Sequence[OutstandingChange]) -> list[Letter]:
    def wording(_reader: Reader) -> Iterator[str]:
        yield ngettext(
            "%(count)s change has not been reported in time",
            "%(count)s changes have not been reported in time",
            len(changes),
        ) % {"count": len(changes)}
        yield _changes(changes)
        yield link("staff:dashboard")

    return write(letters.staff(), wording)


def invitation(owner: Owner) -> list[Letter]:
    def wording(_reader: Reader) -> Iterator[str]:
        yield _("Manage your ELT registrations online")
        yield _(
            "The register holds emergency beacons in the name of %(name)s. Open this link within "
            "%(days)s days, and sign in or create an account, to keep their details up to date:"
        ) % {"name": owner.name, "days": INVITATION_LIFETIME.days}
        yield link("owners:claim", owner.invitation)

    return write([Reader(owner.invited_email, has_account=False)], wording)


def confirmation_request(owner: Owner, registrations: Sequence[Registration]) -> list[Letter]:
    def wording(reader: Reader) -> Iterator[str]:
        yield _("Are your ELT details still right?")
        yield _("A rescue centre relies on these records. They were last confirmed on:")
        yield listing([f"{named(one)}: {day(one.confirmed_at)}" for one in registrations])
        if reader.has_account:
            yield _("If nothing has changed, confirming takes one click:")
            yield link("owners:confirm")
        else:
            yield _("Please tell us whether the telephone numbers and other details still hold.")

    return write(letters.holder(owner), wording)


def battery_reminder(owner: Owner, registrations: Sequence[Registration]) -> list[Letter]:
    def wording(reader: Reader) -> Iterator[str]:
        if all(one.type == BeaconType.PERSONAL for one in registrations):
            yield _("A PLB battery is due for replacement")
        else:
            yield _("An ELT battery is due for replacement")
        yield _("Have the battery replaced by the date shown, then tell us the new date:")
        yield listing([f"{named(one)}: {day(one.battery_expires_on)}" for one in registrations])
        yield link("owners:home") if reader.has_account else ""

    return write(letters.holder(owner), wording)
