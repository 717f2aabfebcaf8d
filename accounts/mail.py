"""The mail that accounts cause. Each template's first line is its subject."""

from typing import Any

from django.conf import settings
from django.core.mail import send_mail
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import translation

from accounts.authority import signature
from accounts.models import User


def link_to(route: str, *args: str) -> str:
    """Built on the configured address, never on a Host header that a caller chose."""
    return settings.ELT_BASE_URL + reverse(route, args=args)


def send(template: str, to: str, **context: Any) -> None:
    language = User.objects.filter(email=to).values_list("language", flat=True).first()
    with translation.override(language or translation.get_language()):
        context |= {"signature": signature()}
        text = render_to_string(f"accounts/mail/{template}.txt", context)
    subject, _, body = text.strip().partition("\n")
    send_mail(subject, body.strip() + "\n", None, [to])
