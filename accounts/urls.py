"""Our account pages, and those of django-allauth that the registry uses."""

from allauth.account import views as allauth
from django.urls import include, path, re_path

from accounts.access import for_roles
from accounts.models import Role
from accounts.views import members, profile, provider, tokens

ours = [
    path("", profile.profile, name="profile"),
    path("name/", profile.change_name, name="change_name"),
    path("provider/", provider.start, name="provider"),
    path("provider/callback/", provider.callback, name="provider_callback"),
    path("provider/again/", provider.again, name="provider_again"),
    path("tokens/", tokens.tokens, name="tokens"),
    path("tokens/new/", tokens.new_token, name="new_token"),
    path("tokens/<int:pk>/revoke/", tokens.revoke_token, name="revoke_token"),
    path("members/", members.members, name="members"),
    path("members/<int:pk>/remove/", members.remove_member, name="remove_member"),
    path("invitations/<int:pk>/cancel/", members.cancel_invitation, name="cancel_invitation"),
    path("join/<slug:secret>/", members.join, name="join"),
]

urlpatterns = [
    path("", include((ours, "accounts"))),
    path("sign-in/", allauth.login, name="account_login"),
    path("sign-out/", allauth.logout, name="account_logout"),
    path("sign-up/", allauth.signup, name="account_signup"),
    path("inactive/", allauth.account_inactive, name="account_inactive"),
    path("confirm-password/", allauth.reauthenticate, name="account_reauthenticate"),
    # An administrator keeps the addresses of staff and officers.
    path("email/", for_roles(Role.OWNER)(allauth.email), name="account_email"),
    path("email/sent/", allauth.email_verification_sent, name="account_email_verification_sent"),
    re_path(r"^email/(?P<key>[-:\w]+)/$", allauth.confirm_email, name="account_confirm_email"),
    path("password/", allauth.password_change, name="account_change_password"),
    path("password/set/", allauth.password_set, name="account_set_password"),
    path("password/reset/", allauth.password_reset, name="account_reset_password"),
    path("password/reset/sent/", allauth.password_reset_done, name="account_reset_password_done"),
    path(
        "password/reset/done/",
        allauth.password_reset_from_key_done,
        name="account_reset_password_from_key_done",
    ),
    re_path(
        r"^password/reset/(?P<uidb36>[0-9A-Za-z]{1,13})-(?P<key>[-\w]+)/$",
        allauth.password_reset_from_key,
        name="account_reset_password_from_key",
    ),
    path("second-factor/", include("allauth.mfa.urls")),
]
