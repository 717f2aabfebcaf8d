"""The owners whose records an account keeps, and handing them to an account of their own."""

from allauth.core import ratelimit
from django import forms
from django.contrib import messages
from django.db.models import Count, Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from accounts.access import UserRequest, for_roles, submitted
from accounts.models import Role
from registry.owners.refusals import refusals_on
from registry.records.casework.hand_over import offer_records, owners_of, withdraw_offer
from registry.records.casework.invitations import INVITATION_LIFETIME
from registry.site.forms import page_of


class HandOverForm(forms.Form):
    email = forms.EmailField(
        label=_("The owner's e-mail address"),
        help_text=_("Whoever opens the link that we send there gets the records."),
        max_length=254,
    )


@for_roles(Role.OWNER)
def owners(request: UserRequest) -> HttpResponse:
    live = Count("registrations", filter=Q(registrations__ended_at=None))
    context = {
        "page": page_of(request, owners_of(request.user).annotate(elts=live)),
        "expired_before": timezone.now() - INVITATION_LIFETIME,
    }
    return render(request, "owners/owners.html", context)


@for_roles(Role.OWNER)
def hand_over(request: UserRequest, pk: int) -> HttpResponse:
    owner = get_object_or_404(owners_of(request.user), pk=pk)
    is_ours = owner.email == request.user.email
    form = HandOverForm(submitted(request), initial={"email": "" if is_ours else owner.email})
    if form.is_valid() and not ratelimit.consume(request, action="invite"):
        form.add_error(None, _("You have sent many invitations. Try again in an hour."))
    if form.is_valid():
        with refusals_on(form):
            offer_records(owner, by=request.user, **form.cleaned_data)
            messages.success(request, _("We sent an invitation to %(email)s.") % form.cleaned_data)
            return redirect("owners:owners")
    records = owner.registrations.select_related("aircraft").order_by("mark_key", "pk")
    context = {"form": form, "owner": owner, "records": records}
    return render(request, "owners/hand_over.html", context)


@for_roles(Role.OWNER)
@require_POST
def withdraw(request: UserRequest, pk: int) -> HttpResponse:
    withdraw_offer(get_object_or_404(owners_of(request.user), pk=pk), by=request.user)
    messages.success(request, _("The invitation is withdrawn. Its link no longer works."))
    return redirect("owners:owners")


urlpatterns = [
    path("owners/", owners, name="owners"),
    path("owners/<int:pk>/hand-over/", hand_over, name="hand_over"),
    path("owners/<int:pk>/hand-over/withdraw/", withdraw, name="withdraw_offer"),
]
