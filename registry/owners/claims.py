"""Whose an ELT is: objecting to another's claim, and taking over records by invitation."""

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _

from accounts.access import UserRequest, for_roles
from accounts.models import Role
from registry.owners.refusals import refusals_as_messages, refusals_on
from registry.records.casework.invitations import claim_records, invited_owner
from registry.records.casework.submit import object_to
from registry.records.models import Channel, Submission


class ObjectionForm(forms.Form):
    reason = forms.CharField(
        label=_("Why do you object?"),
        help_text=_("Staff read this before they decide. The other party does not see it."),
        widget=forms.Textarea({"rows": 4}),
    )


@for_roles(Role.OWNER)
def objection(request: UserRequest, reference: str) -> HttpResponse:
    claim = get_object_or_404(Submission.objects.claims_against(request.user), reference=reference)
    data = request.POST if request.method == "POST" else None
    form = ObjectionForm(data, initial={"reason": claim.objection})
    if form.is_valid():
        with refusals_on(form):
            object_to(claim, by=request.user, reason=form.cleaned_data["reason"])
            messages.success(request, _("Your objection has gone to staff, who will decide."))
            return redirect("owners:beacon", (claim.registration or claim).hex_id)
    context = {"form": form, "record": claim.registration, "claimed_at": claim.received_at}
    return render(request, "owners/objection.html", context)


@for_roles(Role.OWNER)
def claim(request: UserRequest, token: str) -> HttpResponse:
    if request.method == "POST":
        with refusals_as_messages(request):
            claim_records(token, by=request.user, channel=Channel.WEB)
            messages.success(request, _("These ELTs are now in your account. Check their details."))
        return redirect("owners:home")
    owner = invited_owner(token)
    count = owner.registrations.filter(ended_at=None).count() if owner else 0
    context = {"owner": owner, "count": count}
    return render(request, "owners/claim.html", context, status=200 if owner else 404)
