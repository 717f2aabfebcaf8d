from allauth.account.adapter import get_adapter
from allauth.core import ratelimit
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts import members as membership
from accounts.access import UserRequest, for_roles, submitted
from accounts.forms import InviteForm, JoinForm
from accounts.models import Invitation, Role, User
from accounts.users import is_taken


@for_roles(Role.OWNER)
def members(request: UserRequest) -> HttpResponse:
    ours = {"organisation": request.user.organisation}
    people = User.objects.filter(**ours, closed_at=None).order_by("name", "email")
    form = InviteForm(submitted(request))
    if form.is_valid():
        email = form.cleaned_data["email"]
        if people.filter(email=email).exists():
            form.add_error("email", _("This person is already a member."))
        elif not ratelimit.consume(request, action="invite"):
            form.add_error(None, _("You have sent many invitations. Try again in an hour."))
        else:
            membership.invite(email, by=request.user)
            messages.success(request, _("We sent an invitation to %(email)s.") % {"email": email})
            return redirect("accounts:members")
    invited = Invitation.objects.filter(**ours, expires_at__gt=timezone.now()).order_by("email")
    context = {"form": form, "members": people, "invitations": invited}
    return render(request, "accounts/members.html", context)


@for_roles(Role.OWNER)
def remove_member(request: UserRequest, pk: int) -> HttpResponse:
    member = get_object_or_404(User, pk=pk, organisation=request.user.organisation, closed_at=None)
    if request.method != "POST":
        return render(request, "accounts/remove_member.html", {"member": member})
    try:
        membership.remove_member(member, by=request.user)
    except membership.LastMember:
        messages.error(request, _("The last member cannot leave. Invite somebody else first."))
    else:
        messages.success(request, _("%(name)s is no longer a member.") % {"name": member})
    return redirect("accounts:members")


@for_roles(Role.OWNER)
@require_POST
def cancel_invitation(request: UserRequest, pk: int) -> HttpResponse:
    get_object_or_404(Invitation, pk=pk, organisation=request.user.organisation).delete()
    messages.success(request, _("The invitation is cancelled."))
    return redirect("accounts:members")


@login_not_required
def join(request: HttpRequest, secret: str) -> HttpResponse:
    invitation = membership.find_invitation(secret)
    if invitation is None:
        return render(request, "accounts/invitation_gone.html", status=404)

    user, form, refusal = request.user, None, ""
    if isinstance(user, User):
        if user.email != invitation.email or not user.is_owner:
            refusal = "other account"
        elif request.method == "POST":
            try:
                membership.join(invitation, user)
            except membership.LastMember:
                refusal = "last member"
            else:
                return _welcome(request, invitation)
    elif not is_taken(invitation.email):
        form = JoinForm(submitted(request))
        if form.is_valid():
            user = membership.join_as_new_user(invitation, **form.cleaned_data)
            get_adapter().login(request, user)
            return _welcome(request, invitation)
    context = {"invitation": invitation, "form": form, "refusal": refusal}
    return render(request, "accounts/join.html", context, status=403 if refusal else 200)


def _welcome(request: HttpRequest, invitation: Invitation) -> HttpResponse:
    messages.success(request, _("You have joined %(name)s.") % {"name": invitation.organisation})
    return redirect("home")
