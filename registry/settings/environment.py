"""Strict readers of the environment. A mistake is one sentence, which never repeats a password."""

import os
import re
import secrets
import sys
import tempfile
import warnings
from contextlib import suppress
from email.utils import parseaddr
from ipaddress import ip_address
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured

from beacons.profile_file import ProfileError
from beacons.states import get_state
from registry.settings.identity import is_image, is_mailbox
from registry.state import profile_in

MIN_SECRET_KEY_LENGTH = 50
LOOPBACK = ("localhost", "127.0.0.1", "::1")


def text(name: str, default: str = "") -> str:
    """An empty variable counts as unset, since Compose passes on unset ones as empty."""
    return os.environ.get(name, "").strip() or default


def number(name: str, default: int, *, least: int, most: int) -> int:
    value = text(name, str(default))
    with suppress(ValueError):
        if least <= int(value) <= most:
            return int(value)
    raise ImproperlyConfigured(
        f"{name} must be a whole number from {least} to {most}, not {value!r}."
    )


def choice(name: str, default: str, choices: tuple[str, ...]) -> str:
    value = text(name, default)
    if value.lower() not in choices:
        raise ImproperlyConfigured(f"{name} must be one of {', '.join(choices)}, not {value!r}.")
    return value.lower()


def flag(name: str) -> bool:
    yes, no = ("1", "true", "yes"), ("0", "false", "no")
    return choice(name, "0", yes + no) in yes


def url(name: str, *schemes: str, example: str) -> str:
    value = text(name)
    if value and not value.startswith(tuple(f"{scheme}://" for scheme in schemes)):
        raise _malformed(name, example)
    return value


def _malformed(name: str, example: str) -> ImproperlyConfigured:
    return ImproperlyConfigured(f"{name} must be an address such as {example}.")


def server_url(name: str, *schemes: str, example: str) -> str:
    """A URL that names one host, and a valid port if it has any."""
    if value := url(name, *schemes, example=example):
        try:
            parts = urlsplit(value)
            complete = parts.hostname and parts.port != 0
        except ValueError:
            complete = False
        if not complete:
            raise _malformed(name, example)
    return value


def existing_file(name: str) -> str:
    if not (value := text(name)):
        return ""
    path = Path(value).expanduser().resolve()
    if not path.is_file():
        raise ImproperlyConfigured(f"{name} names {path}, and there is no such file.")
    return str(path)


def image_file(name: str) -> str:
    if (path := existing_file(name)) and not is_image(Path(path)):
        raise ImproperlyConfigured(
            f"{name} names {path}, which is not a whole PNG, JPEG, GIF, WebP or SVG image "
            "with its usual extension."
        )
    return path


def mailbox(name: str) -> str:
    value = text(name)
    if value and not is_mailbox(value):
        raise ImproperlyConfigured(
            f'{name} must be an e-mail address, such as elt@example.org or "Name" '
            f"<elt@example.org>, not {value!r}."
        )
    return value


def bare_mailbox(name: str) -> str:
    return parseaddr(mailbox(name))[1]


def telephone(name: str) -> str:
    value = text(name)
    if value and not re.fullmatch(r"\+?[0-9][0-9 .-]{0,23}[0-9]", value):
        raise ImproperlyConfigured(
            f"{name} must be one telephone number, in digits with spaces, not {value!r}."
        )
    return value


def identity_provider() -> tuple[str, str, str]:
    """The issuer, client ID and secret; all three, or none."""
    names = ("ELT_OIDC_ISSUER", "ELT_OIDC_CLIENT_ID", "ELT_OIDC_CLIENT_SECRET")
    issuer = server_url(names[0], "https", "http", example="https://login.example.org")
    if issuer.startswith("http:") and urlsplit(issuer).hostname not in LOOPBACK:
        raise ImproperlyConfigured("ELT_OIDC_ISSUER must be an https address, unless on loopback.")
    unset = [name for name in names if not text(name)]
    if 0 < len(unset) < len(names):
        raise ImproperlyConfigured(f"Sign-in through OpenID Connect also needs {unset[0]}.")
    return issuer.removesuffix("/.well-known/openid-configuration"), text(names[1]), text(names[2])


def sender_at(host: str) -> str:
    """Mail servers refuse a sender at a bare IP address."""
    with suppress(ValueError):
        ip_address(host)
        host = "localhost"
    return f"registry@{host}"


def state_code() -> str:
    """A profile's file outweighs ELT_STATE."""
    if file := existing_file("ELT_STATE_FILE"):
        try:
            return profile_in(file).code
        except ProfileError as error:
            raise ImproperlyConfigured(f"ELT_STATE_FILE: {error}") from None
    code = text("ELT_STATE", "PT").upper()
    try:
        get_state(code)
    except ValueError as error:
        raise ImproperlyConfigured(
            f"ELT_STATE: {error} For another State, set ELT_STATE_FILE to its profile: "
            "see `elt-registry new_state --help`."
        ) from None
    return code


def data_folder() -> Path:
    if folder := text("ELT_DATA_DIR"):
        return Path(folder).expanduser().resolve()
    usual = "~/Library/Application Support" if sys.platform == "darwin" else "~/.local/share"
    return Path(text("XDG_DATA_HOME", usual)).expanduser() / "elt-registry"


def base_url(last_served: Path) -> str:
    """Without the setting, links point to where `serve` last listened."""
    example = "https://elt.example.org"
    if value := server_url("ELT_BASE_URL", "http", "https", example=example).rstrip("/"):
        parts = urlsplit(value)
        if parts.path or parts.query or parts.fragment or parts.username:
            raise _malformed("ELT_BASE_URL", f"{example}, with nothing after the host and port")
        return value
    with suppress(OSError):
        value = last_served.read_text().strip()
    return value or "http://127.0.0.1:8000"


def postgresql() -> dict[str, Any]:
    example = "postgres://user:password@host:5432/database"
    value = url("DATABASE_URL", "postgres", "postgresql", example=example)
    if not value:
        return {}
    with suppress(ValueError), warnings.catch_warnings(action="ignore"):
        database = environ.Env.db_url_config(value)
        if database.get("NAME"):
            return database
    raise _malformed("DATABASE_URL", example)


def smtp() -> dict[str, Any]:
    schemes = ("smtp", "smtp+tls", "smtps", "smtp+ssl")
    value = server_url("EMAIL_URL", *schemes, example="smtp+tls://user:password@host:587")
    if not value:
        return {}
    mail = environ.Env.email_url_config(value)
    # django-environ takes smtps for STARTTLS, which port 465 never speaks.
    if mail["EMAIL_PORT"] == 465 and mail.pop("EMAIL_USE_TLS", False):
        mail["EMAIL_USE_SSL"] = True
    return mail


def secret_key(stored: Path) -> str:
    if key := text("ELT_SECRET_KEY"):
        if len(key) < MIN_SECRET_KEY_LENGTH:
            raise ImproperlyConfigured(
                f"ELT_SECRET_KEY must have at least {MIN_SECRET_KEY_LENGTH} characters; "
                "`openssl rand -hex 32` makes one."
            )
        return key
    try:
        if not stored.exists():
            _generate_key(stored)
        return stored.read_text().strip()
    except OSError as error:
        raise unusable_folder(stored.parent, error) from None


def _generate_key(stored: Path) -> None:
    stored.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    # A link appears whole or not at all, and only the first of several processes makes it.
    with tempfile.NamedTemporaryFile("w", dir=stored.parent) as draft:
        draft.write(secrets.token_hex(32))
        draft.flush()
        os.fsync(draft.fileno())
        with suppress(FileExistsError):
            os.link(draft.name, stored)


def unusable_folder(folder: Path, error: OSError) -> ImproperlyConfigured:
    return ImproperlyConfigured(
        f"The data folder {folder} cannot be used ({error.strerror}); "
        "set ELT_DATA_DIR to a folder that you can write to."
    )
