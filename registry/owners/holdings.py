"""Finds the signed-in owner's own records. Anybody else's are as if they did not exist."""

from django.db.models import Q, QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404

from accounts.models import User
from registry.records.models import Attachment, OutstandingChange, Registration, Submission
from registry.records.models.register import RegistrationQuerySet

Registrations = RegistrationQuerySet


def fleet(user: User) -> Registrations:
    return Registration.objects.visible_to(user).live().with_details()


def own_record(user: User, hex_id: str) -> Registration:
    record = Registration.objects.visible_to(user).with_details().for_hex(hex_id).first()
    if record is None:
        raise Http404
    return record


def live_record(user: User, hex_id: str) -> Registration:
    return get_object_or_404(fleet(user).for_hex(hex_id))


def on_same_aircraft(record: Registration) -> Registrations:
    others = Registration.objects.live().filter(aircraft=record.aircraft_id or 0)
    return others.exclude(pk=record.pk).order_by("pk")


def purchases(user: User) -> Registrations:
    """Others' ELTs that wait for this user's form as named buyer. Show only their hex IDs."""
    sales = OutstandingChange.objects.open().filter(buyer_email__iexact=user.email)
    bought = Registration.objects.live().filter(pk__in=sales.values("registration"))
    return bought.exclude(owner__organisation=user.organisation_id).order_by("pk")


def own_forms(user: User) -> QuerySet[Submission]:
    """Those in which it describes itself: a seller's form describes the buyer."""
    about_itself = Q(kind="new") | Q(contests=True)
    void = (Submission.Status.REJECTED, Submission.Status.WITHDRAWN)
    return Submission.objects.visible_to(user).filter(about_itself).exclude(status__in=void)


def licences(user: User) -> QuerySet[Attachment]:
    return Attachment.objects.filter(
        purpose=Attachment.Purpose.LICENCE, submission__in=own_forms(user).exclude(mark_key="")
    )
