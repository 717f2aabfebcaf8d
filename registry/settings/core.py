"""Where the registry keeps its data, and how it reaches its services."""

import os
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from registry.settings import environment

PACKAGE_DIR = Path(__file__).resolve().parent.parent
# A wheel carries templates, static files and catalogues inside the package.
ASSETS_DIR = PACKAGE_DIR if (PACKAGE_DIR / "templates").is_dir() else PACKAGE_DIR.parent

ELT_STATE = environment.state_code()
ELT_STATE_FILE = environment.existing_file("ELT_STATE_FILE")
ELT_PLB = environment.flag("ELT_PLB")
ELT_DEMO = environment.flag("ELT_DEMO")
ELT_DATA_DIR = environment.data_folder() / (f"demo-{ELT_STATE.lower()}" if ELT_DEMO else "")
ELT_LAST_SERVED_FILE = ELT_DATA_DIR / "last_served"
ELT_BASE_URL = environment.base_url(ELT_LAST_SERVED_FILE)
ELT_AUTHORITY_NAME = environment.text("ELT_AUTHORITY_NAME")
ELT_AUTHORITY_ADDRESS = environment.text("ELT_AUTHORITY_ADDRESS")
ELT_AUTHORITY_EMAIL = environment.bare_mailbox("ELT_AUTHORITY_EMAIL")
ELT_AUTHORITY_PHONE = environment.telephone("ELT_AUTHORITY_PHONE")
ELT_RESCUE_PHONE = environment.telephone("ELT_RESCUE_PHONE")
ELT_AUTHORITY_LOGO = environment.image_file("ELT_AUTHORITY_LOGO")
ELT_MCC_EMAIL = environment.mailbox("ELT_MCC_EMAIL")
ELT_RETENTION_YEARS = environment.number("ELT_RETENTION_YEARS", 10, least=1, most=100)

ELT_WEB_PROCESSES = environment.number(
    "ELT_WEB_PROCESSES", min(os.cpu_count() or 1, 4), least=1, most=64
)
ELT_WEB_THREADS = environment.number("ELT_WEB_THREADS", 4, least=1, most=64)
ELT_WORKER_PROCESSES = environment.number("ELT_WORKER_PROCESSES", 2, least=1, most=64)
ELT_SWEEP_SECONDS = environment.number("ELT_SWEEP_SECONDS", 10, least=1, most=60)

SECRET_KEY = environment.secret_key(ELT_DATA_DIR / "secret_key")
WSGI_APPLICATION = "registry.wsgi.application"
USE_TZ = True

INSTALLED_APPS = [
    "accounts",
    "registry.site",
    "registry.records",
    "registry.clocks",
    "registry.documents",
    "registry.exchange",
    "registry.incidents",
    "registry.notices",
    "registry.owners",
    "registry.staff",
    "registry.rescue",
    "registry.public",
    "registry.api",
    "registry.operations",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "allauth.socialaccount",
    "crispy_forms",
    "crispy_bootstrap5",
    "django_htmx",
    "django_filters",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]

ELT_EMBEDDED_DATABASE = ELT_DATA_DIR / "register.sqlite3"
_database: dict[str, Any]
if _database := environment.postgresql():
    _database["ENGINE"] = "registry.operations.postgresql"
    _database["CONN_HEALTH_CHECKS"] = True
    # A server that vanishes without closing its sockets is given up within half a minute.
    _database["OPTIONS"] = {
        "connect_timeout": 5,
        "keepalives_idle": 10,
        "keepalives_interval": 5,
        "keepalives_count": 3,
        "tcp_user_timeout": 25_000,
    } | _database.get("OPTIONS", {})
else:
    _database = {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": ELT_EMBEDDED_DATABASE,
        "OPTIONS": {
            "init_command": "PRAGMA journal_mode=WAL",
            "transaction_mode": "IMMEDIATE",
            "timeout": 30,
        },
    }
DATABASES = {"default": {"CONN_MAX_AGE": None} | _database}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

ELT_REDIS_URL = environment.server_url(
    "REDIS_URL", "redis", "rediss", example="redis://host:6379/0"
)
ELT_QUEUE_DIR = ELT_DATA_DIR / "queue"

# All mail is stored in the outbox first; a worker hands it to ELT_MAIL_TRANSPORT.
EMAIL_BACKEND = "registry.clocks.outbox.OutboxBackend"
_smtp = environment.smtp()
ELT_MAIL_TRANSPORT = f"django.core.mail.backends.{'smtp' if _smtp else 'filebased'}.EmailBackend"
EMAIL_FILE_PATH = ELT_DATA_DIR / "mail"
EMAIL_HOST = _smtp.get("EMAIL_HOST", "")
EMAIL_HOST_USER = _smtp.get("EMAIL_HOST_USER") or ""
EMAIL_HOST_PASSWORD = _smtp.get("EMAIL_HOST_PASSWORD") or ""
EMAIL_USE_TLS = _smtp.get("EMAIL_USE_TLS", False)
EMAIL_USE_SSL = _smtp.get("EMAIL_USE_SSL", False)
EMAIL_PORT = _smtp.get("EMAIL_PORT") or (465 if EMAIL_USE_SSL else 587 if EMAIL_USE_TLS else 25)
EMAIL_TIMEOUT = 600  # RFC 5321, 4.5.3.2.6: giving up sooner sends a slow server the mail again
DEFAULT_FROM_EMAIL = environment.mailbox("ELT_FROM_EMAIL") or environment.sender_at(
    urlsplit(ELT_BASE_URL).hostname or ""
)

ELT_LOG_LEVEL = environment.choice(
    "ELT_LOG_LEVEL", "warning" if ELT_DEMO else "info", ("debug", "info", "warning", "error")
).upper()
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"json": {"()": "registry.operations.logs.JsonFormatter"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "json"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "accounts": {"level": ELT_LOG_LEVEL},
        "registry": {"level": ELT_LOG_LEVEL},
        # Django's own handlers would print whole tracebacks and mail them.
        "django": {"handlers": [], "level": "WARNING"},
        # A refused request already has its line, from `registry.operations.middleware`.
        "django.request": {"level": "ERROR"},
    },
}
