"""What staff do to a record without a submission."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django import forms
from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.access import UserRequest, for_roles
from accounts.models import Role
from registry.records.casework import record_actions
from registry.records.casework.announced_changes import announce_change
from registry.records.casework.invitations import invite_owner
from registry.records.models import Channel, OutstandingChange, Registration
from registry.records.writing import writing
from registry.staff.forms import MomentField, one_step, remark_field
from registry.staff.register import record_or_404


class NoteForm(forms.Form):
    text = remark_field(_("Internal note"), _("Only staff see it."))


class RemarksForm(forms.Form):
    remarks = remark_field(
        _("Owner’s remarks"), _("The holder and the rescue centre can read this."), required=False
    )


class ImportedRemarksForm(RemarksForm):
    keep_import_notes = forms.BooleanField(
        label=_("Keep the notes from the import"), required=False
    )


class ApprovalForm(forms.Form):
    basis = forms.ChoiceField(
        label=_("Equipment approval"),
        choices=Registration.Approval.choices,
        widget=forms.RadioSelect,
    )
    reference = forms.CharField(label=_("Number of the approval"), required=False)
    mark_optional = True


class AnnouncementForm(forms.Form):
    nature = forms.ChoiceField(
        label=_("What has changed"),
        choices=OutstandingChange.Nature.choices,
        widget=forms.RadioSelect,
    )
    changed_at = MomentField(
        label=_("When did the change happen?"),
        help_text=_("If you leave this empty, the clock starts now."),
        required=False,
    )
    description = remark_field(
        _("What is known"), _("The holder and the rescue centre can read this."), required=False
    )
    buyer_name = forms.CharField(label=_("Buyer's name"), required=False)
    buyer_phone = forms.CharField(
        label=_("Buyer's telephone"), required=False, widget=forms.TelInput
    )
    buyer_email = forms.EmailField(
        label=_("Buyer's e-mail"), help_text=_("The buyer is asked for the form."), required=False
    )
    mark_optional = True


class ConfirmationForm(forms.Form):
    text = remark_field(_("Who said so, and how?"), _("This is kept as an internal note."))


class InvitationForm(forms.Form):
    email = forms.EmailField(label=_("Owner’s e-mail"))


def _step(
    request: UserRequest,
    registration: Registration,
    form_class: type[forms.Form],
    act: Callable[..., object],
    **page: Any,
) -> HttpResponse:
    back = reverse("staff:beacon", args=[registration.hex_id])
    act = partial(act, by=request.user)
    return one_step(request, form_class, act, back=back, subject=registration.hex_id, **page)


@for_roles(Role.STAFF)
def note(request: UserRequest, hex_id: str) -> HttpResponse:
    registration = record_or_404(hex_id)
    act = partial(record_actions.add_note, registration)
    return _step(
        request, registration, NoteForm, act, title=_("Add a note"), done=_("The note is added.")
    )


@for_roles(Role.STAFF)
def remarks(request: UserRequest, hex_id: str) -> HttpResponse:
    registration = record_or_404(hex_id)
    return _step(
        request,
        registration,
        ImportedRemarksForm if registration.import_notes else RemarksForm,
        partial(record_actions.rewrite_remarks, registration, channel=Channel.WEB),
        initial={"remarks": registration.remarks, "keep_import_notes": True},
        title=_("Change the remarks"),
        done=_("The remarks are saved."),
    )


@for_roles(Role.STAFF)
def approval(request: UserRequest, hex_id: str) -> HttpResponse:
    registration = record_or_404(hex_id)
    return _step(
        request,
        registration,
        ApprovalForm,
        partial(record_actions.record_equipment_approval, registration, channel=Channel.WEB),
        initial={
            "basis": registration.equipment_approval,
            "reference": registration.equipment_approval_reference,
        },
        title=_("Record the equipment approval"),
        done=_("The equipment approval is recorded."),
    )


@for_roles(Role.STAFF)
def announce(request: UserRequest, hex_id: str) -> HttpResponse:
    registration = record_or_404(hex_id)
    return _step(
        request,
        registration,
        AnnouncementForm,
        partial(announce_change, registration),
        title=_("Record a sale, export or other change"),
        lead=_(
            "Use this when you learn of a change whose form has not come. The holder is "
            "reminded, and the rescue centre sees that a change is outstanding."
        ),
        done=_("The change is recorded as outstanding."),
    )


@for_roles(Role.STAFF)
def confirm(request: UserRequest, hex_id: str) -> HttpResponse:
    registration = record_or_404(hex_id)

    def confirm_with_note(**given: Any) -> None:
        with writing():
            record_actions.confirm_details(registration, by=request.user, channel=Channel.WEB)
            record_actions.add_note(registration, **given)

    return _step(
        request,
        registration,
        ConfirmationForm,
        confirm_with_note,
        title=_("Confirm on the owner’s word"),
        lead=_("Use this when the holder has told you that every detail is still right."),
        done=_("The details are confirmed."),
    )


@for_roles(Role.STAFF)
def invite(request: UserRequest, hex_id: str) -> HttpResponse:
    registration = record_or_404(hex_id)
    owner = registration.owner
    return _step(
        request,
        registration,
        InvitationForm,
        partial(invite_owner, owner),
        initial={"email": owner.invited_email or owner.email},
        title=_("Invite the owner"),
        lead=_(
            "Whoever follows the link can manage every record of %(owner)s. Make sure that the "
            "address is theirs."
        )
        % {"owner": owner.name},
        done=_("The invitation is on its way."),
    )
