"""One ELT takes another's place in an aircraft, on loan or for good: the forms that say so."""

from dataclasses import dataclass
from functools import cached_property, partial

from django.utils.translation import gettext as _

from accounts.models import User
from beacons.filing import Kind, Reason
from beacons.findings import Finding, Level
from beacons.text import Text
from registry.records.answers.comparing import answered
from registry.records.answers.reading import Answers
from registry.records.answers.searcher_notes import notes_in_force
from registry.records.assessment import assess
from registry.records.assessment.consistency import HEX_ID
from registry.records.casework.submit import file_submission
from registry.records.models import Registration, Submission
from registry.records.writing import writing


@dataclass
class Swap:
    outgoing: Registration
    given: Answers  # the incoming ELT's ID and type, the ID's cross-checks, and the time
    whereabouts: str  # of the outgoing ELT; empty if it has gone for good
    by: User

    @cached_property
    def incoming(self) -> Registration | None:
        """Its record, if it has one. That may be a lender's, of which nothing is to be shown."""
        return Registration.objects.live().for_hex(self.given["beacon"]["hex_id"]).first()

    def findings(self) -> list[Finding]:
        if self.incoming == self.outgoing:
            message = Text(
                "This is the ID of the ELT that was taken out. If the other has the same ID, "
                "report a repair."
            )
            return [Finding(Level.ERROR, "same_elt", HEX_ID, message)]
        owner = self.outgoing.owner
        found = [
            f for form in self._forms() for f in assess(form, by=self.by, owner=owner).findings
        ]
        if self.incoming and not self.incoming.is_held_by(self.by):
            message = Text(
                "This ELT is registered to somebody else, such as its lender. They are told, and "
                "staff decide whether to move it to you."
            )
            found.append(Finding(Level.WARNING, "hex_id_taken", HEX_ID, message))
        return list(dict.fromkeys(found))

    def file(self, *, channel: str, key: str) -> list[Submission]:
        """All or none. The incoming ELT's comes first."""
        file = partial(file_submission, by=self.by, channel=channel, owner=self.outgoing.owner)
        with writing():
            return [
                file(form, idempotency_key=f"{key}:{place}")
                for place, form in enumerate(self._forms())
            ]

    def _forms(self) -> list[Answers]:
        fitting, outgoing = self._fitting(), self.outgoing
        if fitting["kind"] == Kind.NEW and not self.whereabouts:
            return [fitting | {"replaces": outgoing.hex_id}]
        removal = {
            "beacon": {"hex_id": outgoing.hex_id},
            "changed_at": self.given["changed_at"],
            "remarks": self._remark(),
        }
        if self.whereabouts:
            removal["beacon"]["whereabouts"] = self.whereabouts
            removal |= {"kind": Kind.INFORMATION_CHANGE.value, "aircraft": None}
        else:
            removal |= {"kind": Kind.DEREGISTRATION.value, "reason": Reason.OTHER.value}
        return [fitting, removal]

    def _fitting(self) -> Answers:
        """The incoming ELT gets the aircraft, the contacts and the notes of the outgoing one."""
        known, incoming = self.outgoing.details(), self.incoming
        beacon = dict(self.given["beacon"])
        if notes := notes_in_force(known["beacon"]):
            beacon |= {"notes": notes, "notes_until": known["beacon"]["notes_until"]}
        if incoming:
            beacon.pop("type", None)  # its record has that
        form = self.given | {
            "beacon": beacon,
            "contacts": known["contacts"],
            "aircraft": answered(known["aircraft"]),
        }
        if incoming and incoming.is_held_by(self.by):
            beacon["whereabouts"] = ""
            return form | {"kind": Kind.INFORMATION_CHANGE.value}
        kind = Kind.OWNERSHIP_CHANGE if incoming else Kind.NEW
        form |= {"kind": kind.value, "owner": answered(known["owner"])}
        return form | {"remarks": self._remark()} if self.whereabouts or incoming else form

    def _remark(self) -> str:
        return _("%(incoming)s took the place of %(outgoing)s in %(mark)s.") % {
            "incoming": self.given["beacon"]["hex_id"],
            "outgoing": self.outgoing.hex_id,
            "mark": self.outgoing.aircraft,
        }
