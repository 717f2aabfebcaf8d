"""Which known owner a form is from, where its filer has not said."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from django.db.models import Exists, OuterRef, QuerySet

from beacons.filing import Kind
from registry.records.answers.items import blank_section
from registry.records.answers.sections import Section
from registry.records.answers.values import fold
from registry.records.entering.identity import conflicts, is_bare, is_same_person
from registry.records.models import Aircraft, Owner, RegistrationEvent, Submission


@dataclass(frozen=True)
class Namesakes:
    fitting: list[Owner] = field(default_factory=list)  # more than one is a question
    differing: list[Owner] = field(default_factory=list)  # might be meant, but are never joined

    @property
    def only(self) -> Owner | None:
        return self.fitting[0] if len(self.fitting) == 1 else None


def named_like(given: Section) -> QuerySet[Owner]:
    name = fold(given.get("name", ""))
    return Owner.objects.filter(name_key=name).order_by("pk") if name else Owner.objects.none()


def in_account(given: Section, organisation_id: int, mark_key: str) -> Namesakes:
    """Among its own owners, an account may give the name alone."""
    fitting: list[Owner] = []
    differing: list[Owner] = []
    for owner in named_like(given).filter(organisation=organisation_id):
        known = owner.answers()
        agrees = is_bare(given) or is_bare(known) or is_same_person(given, known)
        (fitting if agrees and not conflicts(given, known) else differing).append(owner)
    if len(fitting) > 1:
        listed = Aircraft.objects.filter(owner__in=fitting, mark_key=mark_key)
        fitting = [each.owner for each in listed.select_related("owner")] or fitting
    return Namesakes(_distinct(fitting), differing)


def in_register(given: Section) -> Namesakes:
    """For a form on paper, which could be from anybody."""
    alike = [owner for owner in named_like(given) if is_same_person(given, owner.answers())]
    fitting = [owner for owner in alike if not conflicts(given, owner.answers())]
    return Namesakes(_distinct(fitting), [owner for owner in alike if owner not in fitting])


def _distinct(owners: Iterable[Owner]) -> list[Owner]:
    """An import can leave one owner on several rows, and nobody could choose between those."""
    first: dict[object, Owner] = {}
    for owner in owners:
        first.setdefault((owner.organisation_id, *owner.answers().values()), owner)
    return list(first.values())


def earlier_buyer(given: Section, seller_id: int) -> Owner | None:
    """The buyer to whom this seller has just sold another ELT.

    No other owner will do: the address that a seller types is sent the link to the records.
    """
    buyers = named_like(given).filter(
        organisation=None,
        email=given.get("email", ""),
        submissions__kind=Kind.OWNERSHIP_CHANGE,
        submissions__organisation=seller_id,
    )
    return next((buyer for buyer in buyers if not conflicts(given, buyer.answers())), None)


def entered_meanwhile(submission: Submission) -> Owner | None:
    """A new owner's two forms may wait together. The first to be entered makes the owner."""
    given = submission.answers.get("owner", {})
    events = RegistrationEvent.objects.filter(owner=OuterRef("pk"))
    newcomers = named_like(given).filter(
        Exists(events),
        ~Exists(events.filter(at__lte=submission.reported_at)),
        organisation=submission.organisation_id or 0,
    )
    fitting = [
        owner
        for owner in newcomers
        if is_same_person(given, owner.answers())
        and any(not conflicts(given, version) for version in _versions(owner))
    ]
    return fitting[0] if len(fitting) == 1 else None


def _versions(owner: Owner) -> Iterator[Section]:
    """Its details now and earlier: the other form may have been corrected since they agreed."""
    yield owner.answers()
    yield from RegistrationEvent.objects.filter(owner=owner).values_list("after__owner", flat=True)
    for versions in owner.submissions.values_list("earlier_versions", flat=True):
        for version in versions:
            if is_same_person(said := version["answers"].get("owner", {}), owner.answers()):
                yield blank_section("owner") | said
