"""Pages: sign-in, languages, templates and the protections around them."""

from django.contrib.messages import constants as message_levels

from registry.settings.core import ASSETS_DIR, env

ROOT_URLCONF = "registry.urls"
AUTH_USER_MODEL = "accounts.User"

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "registry.site.locale.LocaleMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
]

LANGUAGE_CODE = "en"
LANGUAGES = [
    ("en", "English"),
    ("pt", "Português"),
    ("sv", "Svenska"),
    ("fr", "Français"),
    ("nl", "Nederlands"),
]
# For a browser that asks for none of them. Empty means the State's own.
ELT_DEFAULT_LANGUAGE = env.str("ELT_DEFAULT_LANGUAGE", "en")
LOCALE_PATHS = [ASSETS_DIR / "locale"]
TIME_ZONE = "UTC"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "registry.site.layout.layout",
            ],
            "builtins": ["registry.site.tags"],
        },
    }
]
STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS_DIR / "static"]
CRISPY_ALLOWED_TEMPLATE_PACKS = "bootstrap5"
CRISPY_TEMPLATE_PACK = "bootstrap5"
MESSAGE_TAGS = {message_levels.ERROR: "danger"}
# Static files are served from where they are, so there is no collectstatic step.
WHITENOISE_USE_FINDERS = True

LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "home"
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*"]

ELT_TRUSTED_PROXIES = env.int("ELT_TRUSTED_PROXIES", 0)
# Calls a minute; 0 lifts the limit.
ELT_PUBLIC_RATE_LIMIT = env.int("ELT_PUBLIC_RATE_LIMIT", 600)
ELT_USER_RATE_LIMIT = env.int("ELT_USER_RATE_LIMIT", 6000)
CACHES = {
    "default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache"},
    "counters": {
        "BACKEND": "django.core.cache.backends.locmem.LocMemCache",
        "LOCATION": "counters",
        "OPTIONS": {"MAX_ENTRIES": 20_000},
    },
}
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
