from typing import Any, ClassVar

from allauth.account.models import EmailAddress
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.db.models.functions import Lower
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _


class Role(models.TextChoices):
    OWNER = "owner", _("Owner or operator")
    STAFF = "staff", _("Registry staff")
    RCC = "rcc", _("RCC duty officer")
    ADMIN = "admin", _("Administrator")


class Organisation(models.Model):
    """The owner accounts that share one fleet. A private owner is an organisation of one."""

    name = models.CharField(max_length=254)

    def __str__(self) -> str:
        return self.name


class RescueCentre(models.Model):
    name = models.CharField(max_length=200, unique=True)

    def __str__(self) -> str:
        return self.name


class AuthoritySettings(models.Model):
    """One row at most: what an administrator has set. Where it is empty, the environment speaks."""

    name = models.CharField(max_length=200, blank=True)
    address = models.TextField(max_length=300, blank=True)
    email = models.EmailField(blank=True)
    phone = models.CharField(max_length=50, blank=True)
    rescue_phone = models.CharField(max_length=50, blank=True)
    logo = models.BinaryField(default=b"")
    logo_type = models.CharField(max_length=20, blank=True)
    logo_version = models.CharField(max_length=12, blank=True)

    def __str__(self) -> str:
        return self.name


class UserManager(BaseUserManager["User"]):
    def create_user(self, email: str, password: str | None = None, **fields: Any) -> "User":
        """For an address that is vouched for. Those who sign up must confirm theirs."""
        user = self.model(email=email.strip().lower(), **fields)
        if user.role == Role.OWNER and user.organisation is None:
            user.organisation = Organisation.objects.create(name=user.name or user.email)
        user.set_password(password)
        user.save()
        user.vouch_for_email()
        return user


class User(AbstractBaseUser):
    email = models.EmailField(unique=True)
    name = models.CharField(max_length=200, blank=True)
    role = models.CharField(max_length=8, choices=Role, default=Role.OWNER)
    organisation = models.ForeignKey(
        Organisation, models.PROTECT, null=True, blank=True, related_name="members"
    )
    centre = models.ForeignKey(
        RescueCentre, models.PROTECT, null=True, blank=True, related_name="officers"
    )
    language = models.CharField(max_length=8, blank=True)
    is_active = models.BooleanField(default=True)
    joined_at = models.DateTimeField(default=timezone.now)
    closed_at = models.DateTimeField(null=True, blank=True)

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = "email"
    EMAIL_FIELD = "email"

    class Meta:
        constraints = [models.UniqueConstraint(Lower("email"), name="one_user_per_email")]

    def __str__(self) -> str:
        return gettext("Closed account") if self.closed_at else self.name or self.email

    def vouch_for_email(self) -> None:
        """Let the user sign in with `email`, and with no other address."""
        EmailAddress.objects.filter(user=self).delete()
        EmailAddress.objects.create(user=self, email=self.email, verified=True, primary=True)

    @property
    def is_owner(self) -> bool:
        return self.role == Role.OWNER

    @property
    def is_staff(self) -> bool:
        """An administrator can do whatever staff can."""
        return self.role in (Role.STAFF, Role.ADMIN)

    @property
    def is_rcc(self) -> bool:
        return self.role == Role.RCC

    @property
    def is_admin(self) -> bool:
        return self.role == Role.ADMIN


class ApiToken(models.Model):
    """Only the secret's digest is kept, so a copy of the database opens nothing."""

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    read_only = models.BooleanField(default=False)
    created_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField(null=True, blank=True)
    revoked_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return self.name

    @property
    def is_expired(self) -> bool:
        return self.expires_at is not None and self.expires_at <= timezone.now()


class AccountEvent(models.Model):
    """An entry of the administrators' log. Nothing in the product edits one but erasure."""

    class Action(models.TextChoices):
        CREATED = "created", _("User created")
        CHANGED = "changed", _("User changed")
        LINK_SENT = "link_sent", _("Password link sent")
        PASSWORD_SET = "password_set", _("Password set")
        FACTOR_CHANGED = "factor_changed", _("Second factor changed")
        FACTOR_RESET = "factor_reset", _("Second factor reset")
        DEACTIVATED = "deactivated", _("User deactivated")
        REACTIVATED = "reactivated", _("User reactivated")
        JOINED = "joined", _("Joined an organisation")
        REMOVED = "removed", _("Removed from an organisation")
        CLOSED = "closed", _("Account closed")
        TIED = "tied", _("Tied to the sign-in provider")
        UNTIED = "untied", _("Untied from the sign-in provider")
        TOKEN_MADE = "token_made", _("Token made")
        TOKEN_REVOKED = "token_revoked", _("Token revoked")

    at = models.DateTimeField(default=timezone.now, db_index=True)
    user = models.ForeignKey(User, models.PROTECT, related_name="account_events")
    # Empty where the server or a command acted.
    actor = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    action = models.CharField(max_length=16, choices=Action)
    details = models.JSONField(default=dict, blank=True)

    def __str__(self) -> str:
        return f"{self.action} {self.at:%Y-%m-%d %H:%M}"


class Invitation(models.Model):
    """An offer to join an organisation, open to whoever proves that the address is theirs."""

    organisation = models.ForeignKey(
        Organisation, models.CASCADE, related_name="member_invitations"
    )
    email = models.EmailField()
    digest = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["organisation", "email"], name="one_invitation_per_address"
            )
        ]

    def __str__(self) -> str:
        return self.email


class CacheEntry(models.Model):
    """The table of Django's database cache, declared so that `migrate` creates it.

    It holds what all nodes must share without Redis: sign-in attempts and used one-time codes.
    """

    cache_key = models.CharField(max_length=255, primary_key=True)
    value = models.TextField()
    expires = models.DateTimeField(db_index=True)

    class Meta:
        db_table = "accounts_cache"

    def __str__(self) -> str:
        return self.cache_key
