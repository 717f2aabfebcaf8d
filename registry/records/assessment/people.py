"""Whose record a form joins, which other ELTs it changes, and whether each can still be rung."""

from collections.abc import Iterator, Sequence

from django.db.models import QuerySet

from beacons.filing import Kind
from beacons.findings import Finding, Level
from beacons.text import Text
from registry.records.answers.display import show
from registry.records.answers.items import ITEMS
from registry.records.answers.numbers import numbers_to_ring
from registry.records.answers.sections import Details, Section
from registry.records.entering.identity import names_another_owner
from registry.records.entering.proposal import Proposal
from registry.records.models import Owner, Registration

OWNER_NAME = "owner.name"
NOBODY_LEFT = "nobody_left_to_ring"
OTHER_ELTS = "changes_other_elts"
MOST_NAMED = 250


def described(owner: Section) -> str:
    """Enough to tell two namesakes apart."""
    number = show(ITEMS["owner.phone_work"], owner.get("phone_work") or owner.get("phone_home"))
    named = (owner.get(name) for name in ("name", "address", "city"))
    return ", ".join(filter(None, (*named, number or owner.get("email"))))


def with_account(owner: Owner) -> Text:
    """For staff."""
    if owner.organisation is None:
        return Text("%(owner)s, who has no account", owner=described(owner.answers()))
    members = owner.organisation.members.filter(is_active=True).order_by("pk")
    names = [str(owner.organisation), *members.values_list("email", flat=True)[:1]]
    name = ", ".join(dict.fromkeys(names))
    return Text(
        "%(owner)s, in the account “%(account)s”", owner=described(owner.answers()), account=name
    )


def about_the_owner(proposal: Proposal, *, on_paper: bool, level: Level) -> Iterator[Finding]:
    """`level` is that of a doubt which the filer can settle by naming the owner."""
    if proposal.kind not in (Kind.NEW, Kind.OWNERSHIP_CHANGE):
        return
    owner, given = proposal.owner, proposal.answers.get("owner", {})
    if owner and on_paper:
        message = Text("This form joins a known owner: %(owner)s.", owner=with_account(owner))
        yield Finding(Level.NOTE, "joins_owner", OWNER_NAME, message)
    if (
        owner
        and names_another_owner(given, owner.answers())
        and "name" in proposal.applied["owner"]
    ):
        message = Text(
            "This would rename %(name)s on every record. If the ELT is somebody else's, choose "
            "another owner. To correct the name, report a change.",
            name=owner.name,
        )
        yield Finding(Level.WARNING if on_paper else level, "renames_owner", OWNER_NAME, message)
    elif not owner and len(proposal.namesakes.fitting) > 1:
        yield owner_unclear(given["name"], level)
    elif not owner and proposal.namesakes.differing:
        message = Text(
            "A known owner is also called %(name)s, but has other details, so this one is "
            "registered separately. If they are the same, choose the known owner.",
            name=given["name"],
        )
        yield Finding(Level.WARNING, "namesake", OWNER_NAME, message)


def owner_unclear(name: str, level: Level) -> Finding:
    message = Text(
        "More than one known owner fits %(name)s. Say which is meant, or that this is a new owner.",
        name=name,
    )
    return Finding(level, "owner_unclear", OWNER_NAME, message)


def others_changed(proposal: Proposal, account: int | None) -> QuerySet[Registration]:
    """The ELTs that share an owner or aircraft which the form alters; of `account`, if given."""
    changed = {row.SECTION: row for row in proposal.changed_rows()}
    if not changed:
        return Registration.objects.none()
    # An aircraft's ELTs are all its owner's.
    shared = {"owner": changed["owner"]} if "owner" in changed else changed
    others = Registration.objects.filter(**shared, erased_at=None)
    if account is not None:
        others = others.filter(owner__organisation=account)
    return others.exclude(pk=proposal.target.pk if proposal.target else 0).order_by(
        "mark_key", "pk"
    )


def about_other_elts(proposal: Proposal, account: int | None) -> Iterator[Finding]:
    others = others_changed(proposal, account)
    if named := list(others.values_list("hex_id", "aircraft__mark")):
        message = Text(
            "These ELTs share the owner or the aircraft, so this form changes them too: %(elts)s.",
            elts=_listed(named),
        )
        yield Finding(Level.NOTE, OTHER_ELTS, "", message)
    if stranded := _stranded(proposal, others):
        message = Text(
            "The rescue centre would have nobody to ring for %(elts)s, so staff must review this "
            "change. Add an emergency contact there first.",
            elts=_listed([(r.hex_id, r.aircraft.mark if r.aircraft else "") for r in stranded]),
        )
        yield Finding(Level.WARNING, NOBODY_LEFT, "", message)


def _stranded(proposal: Proposal, others: QuerySet[Registration]) -> list[Registration]:
    """Those that have a number today, and would have none."""
    after, target = proposal.details, proposal.target
    if after["owner"]["phone_home"] or after["owner"]["phone_work"]:
        return []
    futures: list[tuple[Registration, Details]] = []
    if target and proposal.kind is Kind.INFORMATION_CHANGE:
        futures.append((target, after))
    for record in others.select_related("owner", "aircraft"):
        future = record.details()
        future["owner"] = after["owner"]
        if record.aircraft and record.aircraft == proposal.aircraft:
            future["aircraft"] = after["aircraft"]
        futures.append((record, future))
    return [
        record
        for record, future in futures
        if numbers_to_ring(record.details()) and not numbers_to_ring(future)
    ]


def _listed(elts: Sequence[tuple[str, str | None]]) -> str:
    names = [f"{hex_id} ({mark})" if mark else hex_id for hex_id, mark in elts[:MOST_NAMED]]
    more = len(elts) - len(names)
    return ", ".join(names) + (f" … (+{more})" if more else "")
