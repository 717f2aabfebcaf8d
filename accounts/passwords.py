"""What makes a password good enough: its length, and not being one that is tried first."""

from django.contrib.auth.password_validation import CommonPasswordValidator
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from accounts.models import User

MIN_LENGTH = 10
PASSWORD_HINT = _("At least 10 characters. Three unrelated words make a good one.")


class PasswordRules(CommonPasswordValidator):
    def validate(self, password: str, user: User | None = None) -> None:
        if len(password) < MIN_LENGTH:
            raise ValidationError(_("Use at least 10 characters."), "password_too_short")
        folded = password.lower().strip()
        if folded in self.passwords or folded.isdigit() or (user and folded == user.email):
            raise ValidationError(
                _("This password is too easy to guess. Choose another."), "password_too_common"
            )

    def get_help_text(self) -> str:
        return str(PASSWORD_HINT)
