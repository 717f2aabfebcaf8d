from typing import Any

from django.apps import AppConfig
from django.db import connections, transaction
from django.db.models.signals import post_migrate

from registry.records.guards import EVENTS, install_guards


class RecordsConfig(AppConfig):
    name = "registry.records"

    def ready(self) -> None:
        post_migrate.connect(guard_history, sender=self)


def guard_history(using: str, **_kwargs: Any) -> None:
    connection = connections[using]
    if EVENTS in connection.introspection.table_names():
        with transaction.atomic(using):
            install_guards(connection)
