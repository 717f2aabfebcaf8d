"""Where the registry keeps its data, and how it reaches its services."""

from pathlib import Path

import environ
from django.core.management.utils import get_random_secret_key

env = environ.Env()

PACKAGE_DIR = Path(__file__).resolve().parent.parent
# A wheel carries templates, static files and catalogues inside the package.
ASSETS_DIR = PACKAGE_DIR if (PACKAGE_DIR / "templates").is_dir() else PACKAGE_DIR.parent

ELT_DATA_DIR = Path(env.str("ELT_DATA_DIR", "data")).resolve()
ELT_STATE = env.str("ELT_STATE", "PT").upper()
ELT_BASE_URL = env.str("ELT_BASE_URL", "http://127.0.0.1:8000").rstrip("/")
ELT_DEMO = False
ELT_AUTHORITY_NAME = env.str("ELT_AUTHORITY_NAME", "")
ELT_AUTHORITY_ADDRESS = env.str("ELT_AUTHORITY_ADDRESS", "")
ELT_AUTHORITY_LOGO = env.str("ELT_AUTHORITY_LOGO", "")
ELT_MCC_EMAIL = env.str("ELT_MCC_EMAIL", "")
ELT_RETENTION_YEARS = env.int("ELT_RETENTION_YEARS", 10)

ELT_DATA_DIR.mkdir(parents=True, exist_ok=True)
_key = ELT_DATA_DIR / "secret_key"
if not _key.exists():
    _key.write_text(get_random_secret_key())
SECRET_KEY = _key.read_text()

INSTALLED_APPS = [
    "accounts",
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
    "crispy_forms",
    "crispy_bootstrap5",
    "django_htmx",
    "django_filters",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]

if env.str("DATABASE_URL", ""):
    DATABASES = {"default": env.db_url("DATABASE_URL") | {"CONN_MAX_AGE": None}}
else:
    DATABASES = {
        "default": {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": ELT_DATA_DIR / "register.sqlite3",
            "OPTIONS": {
                "init_command": "PRAGMA journal_mode=WAL",
                "transaction_mode": "IMMEDIATE",
                "timeout": 30,
            },
        }
    }
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

# All mail is stored in the outbox first; a worker hands it to ELT_MAIL_TRANSPORT.
EMAIL_BACKEND = "registry.clocks.outbox.OutboxBackend"
ELT_MAIL_TRANSPORT = "django.core.mail.backends.filebased.EmailBackend"
EMAIL_FILE_PATH = ELT_DATA_DIR / "mail"

USE_TZ = True
