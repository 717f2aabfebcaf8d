import logging
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from allauth.account.decorators import reauthentication_required
from allauth.mfa.models import Authenticator
from django.conf import settings
from django.contrib import messages
from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.forms import model_to_dict
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from accounts import ties
from accounts import users as accounts
from accounts.access import UserRequest, for_roles, submitted
from accounts.models import Role, User
from registry.administration.forms import OfficialForm, UserSearchForm, manageable_users
from registry.site.forms import page_of

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Action:
    run: Callable[..., None]
    applies_to: Callable[[Any], bool]
    label: object
    effect: object


ACTIONS = {
    "send-link": Action(
        accounts.send_password_link,
        lambda user: user.is_active and not ties.needs_provider(user),
        _("Send a password link"),
        _("They get an e-mail with a link at which to choose a password."),
    ),
    "reset-second-factor": Action(
        accounts.reset_second_factor,
        lambda user: user.is_active and user.has_second_factor,
        _("Reset the second factor"),
        _(
            "First make sure who is asking, for example by ringing them back. Their app, keys, "
            "recovery codes and password stop working, and they get an e-mail to start again."
        ),
    ),
    "untie": Action(
        ties.untie,
        lambda user: ties.tie_of(user) is not None,
        _("Untie from the sign-in provider"),
        _(
            "They are signed out, and their password stops working. The next work account that "
            "signs in with their e-mail address is tied in place of this one."
        ),
    ),
    "deactivate": Action(
        accounts.deactivate,
        lambda user: user.is_active,
        _("Deactivate the account"),
        _("They are signed out at once, and their API tokens are revoked. Their work stays."),
    ),
    "reactivate": Action(
        accounts.reactivate,
        lambda user: not user.is_active,
        _("Reactivate the account"),
        _("They get an e-mail with a link at which to choose a password."),
    ),
}


def _listed(users: QuerySet[User]) -> QuerySet[User]:
    factors = Authenticator.objects.filter(user=OuterRef("pk"))
    return users.select_related("organisation", "centre").annotate(
        has_second_factor=Exists(factors)
    )


def _find(pk: int) -> User:
    return get_object_or_404(_listed(manageable_users()), pk=pk)


def _actions_on(user: User, *, by: User) -> dict[str, Action]:
    """None on one's own account, so that an administrator is always left."""
    return {
        key: action for key, action in ACTIONS.items() if user != by and action.applies_to(user)
    }


def _done(request: UserRequest, action: str, user: User, message: object) -> HttpResponse:
    logger.info("user changed", extra={"action": action, "user": user.pk, "by": request.user.pk})
    messages.success(request, str(message))
    return redirect("administration:user", user.pk)


@for_roles(Role.ADMIN)
@require_safe
def user_list(request: UserRequest) -> HttpResponse:
    form = UserSearchForm(request.GET)
    # Officials first: the owners are many, and seldom need an administrator.
    found = _listed(form.users()).alias(owns=Q(role=Role.OWNER)).order_by("owns", "email")
    context = {"form": form, "page": page_of(request, found)}
    return render(request, "administration/users.html", context)


@for_roles(Role.ADMIN)
@require_safe
def user_page(request: UserRequest, pk: int) -> HttpResponse:
    person = _find(pk)
    actions = _actions_on(person, by=request.user)
    context = {"person": person, "actions": actions, "tie": ties.tie_of(person)}
    return render(request, "administration/user.html", context)


@for_roles(Role.ADMIN)
@reauthentication_required(allow_get=True)
def add_user(request: UserRequest) -> HttpResponse:
    accounts.seed_centres()
    form = OfficialForm(submitted(request))
    if not form.is_valid():
        return render(request, "administration/user_form.html", {"form": form})
    with transaction.atomic():
        person = accounts.add_user(**form.cleaned_data, by=request.user)
        if settings.ELT_OIDC_ISSUER and person.role == Role.STAFF:
            accounts.send_provider_link(person)
            said = _("The user is added, and has been told how to sign in.")
        else:
            accounts.send_password_link(person, by=request.user)
            said = _("The user is added, and has been sent a password link.")
    return _done(request, "add", person, said)


@for_roles(Role.ADMIN)
@reauthentication_required(allow_get=True)
def edit_user(request: UserRequest, pk: int) -> HttpResponse:
    person = _find(pk)
    if person.is_owner:
        raise Http404
    accounts.seed_centres()
    form = OfficialForm(submitted(request), initial=model_to_dict(person, OfficialForm.base_fields))
    form.fields["role"].disabled = person == request.user
    if not form.is_valid():
        return render(request, "administration/user_form.html", {"form": form, "person": person})
    accounts.change_user(person, **form.cleaned_data, by=request.user)
    return _done(request, "edit", person, _("The changes are saved."))


@for_roles(Role.ADMIN)
@reauthentication_required(allow_get=True)
def act_on_user(request: UserRequest, pk: int, key: str) -> HttpResponse:
    person = _find(pk)
    action = _actions_on(person, by=request.user).get(key)
    if action is None:  # As after a second click, or another administrator's.
        return redirect("administration:user", pk)
    if request.method != "POST":
        return render(request, "administration/action.html", {"person": person, "action": action})
    action.run(person, by=request.user)
    return _done(request, key, person, _("Done: %(action)s.") % {"action": action.label})
