"""What staff can do with a submission, each as a form."""

from typing import Any, ClassVar

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from beacons.filing import Kind
from registry.records.casework import decide
from registry.records.casework.record_actions import record_equipment_approval
from registry.records.models import Channel, Registration, Submission
from registry.staff.forms import remark_field
from registry.state import current_state


class Decision(forms.Form):
    done: ClassVar[Any]
    use_required_attribute = False

    def __init__(self, data: Any, submission: Submission) -> None:
        super().__init__(data, initial={"note": submission.note})
        self.submission = submission

    def carry_out(self, by: User) -> None:
        raise NotImplementedError


class Approval(Decision):
    done = _("%(reference)s is entered in the register.")

    # One line, so that Enter approves.
    note = forms.CharField(
        label=_("Note for section 6"), help_text=_("Only staff see it."), required=False
    )
    basis = forms.ChoiceField(
        label=_("Equipment approval"),
        required=False,
        choices=[("", _("Not recorded")), *Registration.Approval.choices],
    )
    reference = forms.CharField(label=_("Number of the approval"), required=False)

    def __init__(self, data: Any, submission: Submission) -> None:
        super().__init__(data, submission)
        if submission.kind != Kind.NEW or not current_state().needs_equipment_approval:
            del self.fields["basis"], self.fields["reference"]

    def clean(self) -> None:
        if self.cleaned_data.get("reference") and not self.cleaned_data.get("basis"):
            self.add_error("basis", _("Choose the kind of approval that this number belongs to."))

    def carry_out(self, by: User) -> None:
        given = self.cleaned_data
        entered = decide.approve(self.submission, by=by, note=given["note"])
        if given.get("basis") and entered.registration:
            record_equipment_approval(
                entered.registration,
                by=by,
                channel=Channel.WEB,
                basis=given["basis"],
                reference=given["reference"],
            )


class Question(Decision):
    done = _("%(reference)s is returned with your question.")

    question = remark_field(_("Question for the owner"), required=False)

    def carry_out(self, by: User) -> None:
        decide.return_with_question(self.submission, by=by, **self.cleaned_data)


class Rejection(Decision):
    done = _("%(reference)s is rejected.")

    reason = remark_field(_("Reason, for the owner to read"), required=False)

    def carry_out(self, by: User) -> None:
        decide.reject(self.submission, by=by, **self.cleaned_data)


class Withdrawal(Decision):
    """For a paper form, whose sender may have no account to withdraw it from."""

    done = _("%(reference)s is withdrawn.")

    def clean(self) -> None:
        if not self.submission.filed_by.is_staff:
            raise forms.ValidationError(_("Only its sender can withdraw this submission."))

    def carry_out(self, by: User) -> None:
        decide.withdraw(self.submission, by=by)


DECISIONS: dict[str, type[Decision]] = {
    "approve": Approval,
    "return": Question,
    "reject": Rejection,
    "withdraw": Withdrawal,
}
