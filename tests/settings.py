import atexit
import os
import shutil
import tempfile

# A developer's own settings must not reach the tests; DATABASE_URL chooses their database.
for name in list(os.environ):
    if name.startswith("ELT_") or name in ("EMAIL_URL", "REDIS_URL"):
        del os.environ[name]
os.environ["ELT_DATA_DIR"] = tempfile.mkdtemp(prefix="elt-tests-")
atexit.register(shutil.rmtree, os.environ["ELT_DATA_DIR"], ignore_errors=True)

from registry.language.catalogues import compile_catalogues  # noqa: E402
from registry.settings import *  # noqa: E402, F403
from registry.settings import DATABASES, ELT_DATA_DIR, LOCALE_PATHS  # noqa: E402

compile_catalogues(LOCALE_PATHS[0])
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
ELT_MAIL_TRANSPORT = "django.core.mail.backends.locmem.EmailBackend"
WHITENOISE_AUTOREFRESH = True  # Or every new test client would list all the static files.
CELERY_TASK_ALWAYS_EAGER = True
ELT_DEFAULT_LANGUAGE = "en"
ELT_PUBLIC_RATE_LIMIT = ELT_USER_RATE_LIMIT = 0
ELT_SECOND_FACTOR_REQUIRED = False

if "sqlite" in DATABASES["default"]["ENGINE"]:
    # In memory, SQLite locks differently, and threads that race would prove nothing.
    DATABASES["default"]["TEST"] = {"NAME": str(ELT_DATA_DIR / "test.sqlite3")}
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
