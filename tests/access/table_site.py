from allauth.account.models import EmailAddress, EmailConfirmationHMAC
from allauth.mfa.models import Authenticator

from accounts.models import Invitation, RescueCentre, User
from accounts.tokens import issue_token
from accounts.users import change_user
from tests.access.routes import ADMIN, ANYONE, HOLDER, OWNERS, SIGNED_IN, VISITOR, Route
from tests.accounts.steps import add_colleague, enrol, invitation_secret, reset_arguments


def token(owner):
    issue_token(owner, name="Maintenance system")
    return [owner.tokens.get().pk]


def with_token(owner):
    token(owner)
    return []


def invitation(owner):
    invitation_secret(owner)
    return [Invitation.objects.get().pk]


def unconfirmed_address():
    user = User.objects.create_user("new@example.org")
    EmailAddress.objects.filter(user=user).update(verified=False)
    return [EmailConfirmationHMAC(user.emailaddress_set.get()).key]


def with_app(owner):
    enrol(owner)
    return []


def with_beacon(registration):
    return []


def key(owner):
    return [Authenticator.objects.create(user=owner, type="webauthn", data={"name": "Key"}).pk]


def centre():
    return [RescueCentre.objects.create(name="Second Example RCC").pk]


def form(name, who, **options):
    return Route(name, get=who, post=who, **options)


def logged_token(officer, admin):
    change_user(officer, email="new@example.org", role=officer.role, name="", centre=None, by=admin)
    issue_token(officer, name="Desk", read_only=True)
    return []


ROUTES = [
    Route("home", get=ANYONE),
    Route("privacy", get=ANYONE),
    Route("help", get=ANYONE),
    Route("accessibility", get=ANYONE),
    Route("preferences", post=ANYONE),
    # Signing in
    form("account_login", ANYONE),
    form("account_logout", ANYONE),
    form("account_signup", ANYONE),
    Route("account_inactive", get=ANYONE),
    Route("account_email_verification_sent", get=ANYONE),
    form("account_confirm_email", ANYONE, args=unconfirmed_address),
    form("account_reset_password", ANYONE),
    Route("account_reset_password_done", get=ANYONE),
    form("account_reset_password_from_key", ANYONE, args=lambda owner: reset_arguments(owner)),
    Route("account_reset_password_from_key_done", get=ANYONE),
    form("account_reauthenticate", SIGNED_IN),
    form("account_change_password", SIGNED_IN),
    form("account_set_password", SIGNED_IN),
    form("account_email", OWNERS),
    # These exist only with a provider; tests/accounts/test_identity_provider.py runs one.
    Route("accounts:provider"),
    Route("accounts:provider_callback"),
    Route("accounts:provider_again"),
    # The second factor. Each of these acts on the caller's own account.
    form("mfa_authenticate", ANYONE),
    Route("mfa_index", get=SIGNED_IN),
    form("mfa_reauthenticate", SIGNED_IN, args=with_app),
    form("mfa_activate_totp", SIGNED_IN),
    form("mfa_deactivate_totp", HOLDER, args=with_app),
    Route("mfa_view_recovery_codes", get=HOLDER, args=with_app),
    Route("mfa_download_recovery_codes", get=HOLDER, args=with_app),
    form("mfa_generate_recovery_codes", SIGNED_IN, args=with_app),
    Route("mfa_list_webauthn", get=SIGNED_IN),
    form("mfa_add_webauthn", SIGNED_IN),
    form("mfa_reauthenticate_webauthn", SIGNED_IN),
    form("mfa_edit_webauthn", HOLDER, args=key),
    form("mfa_remove_webauthn", HOLDER, args=key),
    # One's own account
    Route("accounts:profile", get=SIGNED_IN),
    form("accounts:change_name", SIGNED_IN),
    Route("accounts:tokens", get=SIGNED_IN, args=with_token),
    form("accounts:new_token", SIGNED_IN),
    Route("accounts:revoke_token", post=HOLDER, args=token),
    form("accounts:members", OWNERS),
    form("accounts:remove_member", HOLDER, args=lambda owner: [add_colleague(owner).pk]),
    Route("accounts:cancel_invitation", post=HOLDER, args=invitation),
    form("accounts:join", VISITOR, args=lambda owner: [invitation_secret(owner)]),
    form("close_account", OWNERS, args=with_beacon),
    # Administration
    Route("administration:users", get=ADMIN),
    form("administration:add_user", ADMIN),
    Route("administration:user", get=ADMIN, args=lambda officer: [officer.pk]),
    form("administration:edit_user", ADMIN, args=lambda officer: [officer.pk]),
    form("administration:act_on_user", ADMIN, args=lambda staff: [staff.pk, "deactivate"]),
    Route("administration:account_log", get=ADMIN, args=logged_token),
    form("administration:authority", ADMIN),
    Route("administration:texts", get=ADMIN),
    form("administration:edit_text", ADMIN, args=["privacy", "pt"]),
    Route("administration:readiness", get=ADMIN),
    Route("administration:centres", get=ADMIN),
    form("administration:add_centre", ADMIN),
    form("administration:edit_centre", ADMIN, args=centre),
    Route("administration:remove_centre", post=ADMIN, args=centre),
]
