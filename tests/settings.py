import os
import tempfile

os.environ.setdefault("ELT_DATA_DIR", tempfile.mkdtemp(prefix="elt-tests-"))

from registry.catalogues import compile_catalogues
from registry.settings import *  # noqa: F403
from registry.settings import LOCALE_PATHS

compile_catalogues(LOCALE_PATHS[0])
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
ELT_MAIL_TRANSPORT = "django.core.mail.backends.locmem.EmailBackend"
