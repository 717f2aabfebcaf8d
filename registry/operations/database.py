"""Gets the database ready for a command, and keeps the demo and real data apart."""

import fcntl
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress

from django.apps import apps
from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.models import Model

from accounts.models import CacheEntry, RescueCentre
from registry.operations.models import DemoMark
from registry.settings import environment

SET_UP_LOCK = 406_025
# What migrations and the sweep fill by themselves says nothing about whether a register is in use.
REGISTER_APPS = ("accounts", "records")


def is_embedded() -> bool:
    return connection.vendor == "sqlite"


def make_data_folder() -> None:
    if is_embedded() or not settings.ELT_REDIS_URL:
        try:
            settings.ELT_DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
            settings.ELT_QUEUE_DIR.mkdir(mode=0o700, exist_ok=True)
            if is_embedded() and not settings.ELT_EMBEDDED_DATABASE.exists():
                settings.ELT_EMBEDDED_DATABASE.touch(mode=0o600)
        except OSError as error:
            raise environment.unusable_folder(settings.ELT_DATA_DIR, error) from None


@contextmanager
def set_up_lock() -> Iterator[None]:
    """Lets one of several processes that start together set the database up."""
    if is_embedded():
        with (settings.ELT_DATA_DIR / "set_up.lock").open("w") as file:
            fcntl.flock(file, fcntl.LOCK_EX)
            yield
        return
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [SET_UP_LOCK])
    try:
        yield
    finally:
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [SET_UP_LOCK])


def refuse_other_encodings() -> None:
    """In any other, PostgreSQL refuses some owners' names, or counts and matches them wrongly."""
    if is_embedded():
        return
    with connection.cursor() as cursor:
        cursor.execute("SHOW server_encoding")
        (encoding,) = cursor.fetchone()
    if encoding != "UTF8":
        raise CommandError(
            f"The database's encoding is {encoding}, and the registry needs UTF-8; make one with "
            "`createdb --encoding=UTF8 --locale=C.UTF-8 --template=template0`."
        )


def prepare_database(*, upgrade: bool) -> None:
    """Create the tables if there are none. Other nodes may use PostgreSQL's: upgrade if told to."""
    with set_up_lock():
        executor = MigrationExecutor(connection)
        if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
            return
        if executor.loader.applied_migrations and not (upgrade or is_embedded()):
            raise CommandError(
                "The database was made by an earlier version; run `elt-registry migrate` first."
            )
        call_command("migrate", interactive=False, verbosity=0, skip_checks=True)


def register_models() -> list[type[Model]]:
    return [
        model
        for app in REGISTER_APPS
        for model in apps.get_app_config(app).get_models()
        if model not in (CacheEntry, RescueCentre)  # A visit or a start-up is enough to fill these.
    ]


def holds_data() -> bool:
    return any(model._base_manager.exists() for model in register_models())


def refuse_mixing_demo_and_real_data() -> None:
    is_demo = DemoMark.objects.exists()
    if is_demo and not settings.ELT_DEMO:
        raise CommandError(
            "This database holds the demo, whose passwords are public; "
            "use another for real data, or set ELT_DEMO=1 to work on the demo."
        )
    if settings.ELT_DEMO and not is_demo and holds_data():
        raise CommandError(
            "The demo will not start on a database that holds real data; "
            "unset DATABASE_URL or name an empty database."
        )


def refuse_demo_in_real_folder() -> None:
    """Whoever names a real register's folder for the demo has mistaken one for the other."""
    real = settings.ELT_DATA_DIR.parent / settings.ELT_EMBEDDED_DATABASE.name
    if not (settings.ELT_DEMO and environment.text("ELT_DATA_DIR") and real.exists()):
        return
    with closing(sqlite3.connect(real)) as other:
        for model in register_models():
            with suppress(sqlite3.OperationalError):  # An older register may lack the table.
                if other.execute(f'SELECT 1 FROM "{model._meta.db_table}" LIMIT 1').fetchone():
                    raise CommandError(
                        f"The demo will not start in {real.parent}, which holds real data; "
                        "set ELT_DATA_DIR to another folder."
                    )
