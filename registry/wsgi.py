"""The WSGI application, for `elt-registry web` or any other server."""

import os

from django.core.wsgi import get_wsgi_application

from registry.operations.postgresql.base import DatabaseWrapper

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "registry.settings")
application = get_wsgi_application()
DatabaseWrapper.impatient = True
