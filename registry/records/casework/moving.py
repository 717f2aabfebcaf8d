"""Staff move an owner's records to another account: an heir's, or one with a new address."""

from accounts.models import Role, User
from beacons.text import Text
from registry.records.casework.invitations import issue_invitation, move_owner
from registry.records.entering.enter import Action, Cause, sharing
from registry.records.errors import Conflict, Refused
from registry.records.models import Owner
from registry.records.writing import clean_answer, remark, require_staff, writing


def move_records(
    owner: Owner,
    *,
    by: User,
    channel: str,
    email: str,
    reason: str,
    replace_email: bool = False,
    whole_account: bool = False,
) -> Owner:
    """The old account loses them at once. An address without an account is sent an invitation."""
    require_staff(by)
    email = clean_answer("owner.email", email or "@", "email")
    reason = remark(reason, "reason", needed=Text("Say why the records are moved."))
    with writing():
        owner = Owner.objects.get(pk=owner.pk)
        if not owner.name:
            message = Text("One of these owners has been merged or erased meanwhile.")
            raise Conflict.because("owner_gone", "", message)
        # Anybody can sign up with an address. Only one that is confirmed is its user's.
        user = User.objects.filter(
            email=email, emailaddress__email=email, emailaddress__verified=True
        ).first()
        if user and (user.role != Role.OWNER or not user.is_active):
            message = Text("This address is not that of an owner’s account in use.")
            raise Refused.because("invalid", "email", message)
        if user and user.organisation_id == owner.organisation_id:
            message = Text("The records are already in this account.")
            raise Conflict.because("same_account", "email", message)
        owners = [owner]
        if whole_account and owner.organisation:
            owners = list(owner.organisation.owners.exclude(name=""))
        cause, former_email = Cause(by, channel, reason=reason), owner.email
        for each in owners:
            if replace_email and each.email == former_email:
                with sharing([each], cause, action=Action.CORRECTED):
                    each.set_answers({"email": email})
                    each.mark_reported("email", cause.at)
                    each.save()
            move_owner(each, user.organisation if user else None, cause, Action.MOVED)
            if user is None:
                issue_invitation(each, email)
    return Owner.objects.get(pk=owner.pk)
