"""Pages: languages, templates, sign-in and the protections around them."""

from urllib.parse import urlsplit

from babel import Locale
from csp.constants import NONE, SELF
from django.contrib.messages import constants as message_levels

from registry.settings import environment
from registry.settings.core import ASSETS_DIR, ELT_BASE_URL, ELT_DATA_DIR, ELT_STATE_FILE
from registry.state import SHIPPED_LANGUAGES, own_catalogues, profile_in

ROOT_URLCONF = "registry.urls"

MIDDLEWARE = [
    "registry.operations.middleware.observe",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "registry.language.middleware.LocaleMiddleware",
    "registry.site.limits.LimitsMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "accounts.second_factor.SecondFactorMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "registry.site.kept_typing.KeptTypingMiddleware",
    "registry.site.outages.StandbyMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
]

# Languages. Commands, logs and the API default to English; pages to the State's language.
LANGUAGE_CODE = "en"
ELT_OWN_CATALOGUES = own_catalogues(profile_in(ELT_STATE_FILE)) if ELT_STATE_FILE else {}
ELT_OWN_LOCALE = ELT_DATA_DIR / "locale"
_spoken = {*SHIPPED_LANGUAGES, *ELT_OWN_CATALOGUES} - {LANGUAGE_CODE}
LANGUAGES = [
    (code, (Locale(code).language_name or code).title())
    for code in (LANGUAGE_CODE, *sorted(_spoken))
]
ELT_DEFAULT_LANGUAGE = environment.text("ELT_DEFAULT_LANGUAGE") and environment.choice(
    "ELT_DEFAULT_LANGUAGE", "", tuple(dict(LANGUAGES))
)
LOCALE_PATHS = [*([ELT_OWN_LOCALE] if ELT_OWN_CATALOGUES else []), ASSETS_DIR / "locale"]
TIME_ZONE = "UTC"

# Templates and static files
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
CRISPY_ALLOWED_TEMPLATE_PACKS = "bootstrap5"
CRISPY_TEMPLATE_PACK = "bootstrap5"
MESSAGE_TAGS = {message_levels.ERROR: "danger"}
STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS_DIR / "static"]
WHITENOISE_USE_FINDERS = True  # Files are served from where they are, with no collectstatic.
WHITENOISE_MAX_AGE = 600

# Sign-in
AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
AUTH_PASSWORD_VALIDATORS = [{"NAME": "accounts.passwords.PasswordRules"}]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "home"
ACCOUNT_ADAPTER = "accounts.adapters.AccountAdapter"
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*"]
ACCOUNT_EMAIL_VERIFICATION = "mandatory"
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = False
ACCOUNT_LOGIN_ON_EMAIL_CONFIRMATION = True
ACCOUNT_CHANGE_EMAIL = True
ACCOUNT_REAUTHENTICATION_METHODS = ["password", "mfa"]
ACCOUNT_REAUTHENTICATION_TIMEOUT = 15 * 60
ACCOUNT_SESSION_REMEMBER = True
ACCOUNT_FORMS = {
    "add_email": "accounts.sign_in_forms.ChangeEmail",
    "change_password": "accounts.sign_in_forms.ChangePassword",
    "login": "accounts.sign_in_forms.SignIn",
    "reauthenticate": "accounts.sign_in_forms.ConfirmPassword",
    "reset_password": "accounts.sign_in_forms.AskForReset",
    "reset_password_from_key": "accounts.sign_in_forms.ResetPassword",
    "set_password": "accounts.sign_in_forms.SetPassword",
    "signup": "accounts.sign_in_forms.SignUp",
}

ELT_OIDC_ISSUER, ELT_OIDC_CLIENT_ID, ELT_OIDC_CLIENT_SECRET = environment.identity_provider()
SOCIALACCOUNT_ADAPTER = "accounts.identity_provider.ProviderAdapter"
ELT_OIDC_SECOND_FACTOR = environment.flag("ELT_OIDC_SECOND_FACTOR")

ELT_SECOND_FACTOR_REQUIRED = True
MFA_ADAPTER = "accounts.adapters.SecondFactorAdapter"
MFA_SUPPORTED_TYPES = ["totp", "webauthn", "recovery_codes"]
MFA_TOTP_TOLERANCE = 1
# Lets an owner with a second factor change address. Nobody signs in with an unconfirmed one.
MFA_ALLOW_UNVERIFIED_EMAIL = True
MFA_FORMS = {
    "activate_totp": "accounts.sign_in_forms.SetUpApp",
    "add_webauthn": "accounts.sign_in_forms.AddKey",
    "authenticate": "accounts.sign_in_forms.GiveCode",
    "edit_webauthn": "accounts.sign_in_forms.RenameKey",
    "reauthenticate": "accounts.sign_in_forms.ConfirmCode",
}

# Limits. No counter is in Redis, so that losing it touches no page.
ELT_PUBLIC_RATE_LIMIT = environment.number("ELT_PUBLIC_RATE_LIMIT", 600, least=0, most=10**9)
ELT_USER_RATE_LIMIT = environment.number("ELT_USER_RATE_LIMIT", 6000, least=0, most=10**9)
ACCOUNT_RATE_LIMITS = {
    "login": "60/m/ip",
    "login_failed": "20/m/ip,10/5m/key",
    "signup": "20/m/ip,100/h/ip",
    "reset_password": "20/m/ip,5/h/key",
    "invite": "50/h/user",
}
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "accounts_cache",
        "OPTIONS": {"MAX_ENTRIES": 20_000},
    },
    "counters": {
        "BACKEND": "django.core.cache.backends.locmem.LocMemCache",
        "OPTIONS": {"MAX_ENTRIES": 20_000},
    },
}
# A pasted alert of 1 MB grows up to sixfold when it is escaped as JSON or as a form.
DATA_UPLOAD_MAX_MEMORY_SIZE = 8 * 1024 * 1024
ELT_MAX_UPLOAD_SIZE = 256 * 1024 * 1024
ELT_MAX_VISITOR_UPLOAD_SIZE = 12 * 1024 * 1024
# A photograph sent just after the session ended leads to sign-in, not to "too large".
ELT_MAX_SIGNED_OUT_UPLOAD_SIZE = 52 * 1024 * 1024

# Hosts and transport. The registry speaks plain HTTP, so an https address implies a proxy.
_address = urlsplit(ELT_BASE_URL)
_https = _address.scheme == "https"
_host = _address.hostname or ""
ALLOWED_HOSTS = [f"[{_host}]" if ":" in _host else _host, "localhost", "127.0.0.1", "[::1]"]
CSRF_TRUSTED_ORIGINS = [ELT_BASE_URL]
ELT_TRUSTED_PROXIES = environment.number("ELT_TRUSTED_PROXIES", int(_https), least=0, most=10)
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = _https
CSRF_COOKIE_HTTPONLY = True
CSRF_FAILURE_VIEW = "registry.site.kept_typing.csrf_failure"
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if _https else None
SECURE_SSL_HOST = _address.netloc
SECURE_REDIRECT_EXEMPT = [r"^api/v1/"]  # A redirect would come after the token was sent.
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if _https else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = _https

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "img-src": [SELF, "data:"],  # Bootstrap's tick marks, and QR codes
        "object-src": [NONE],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    }
}
