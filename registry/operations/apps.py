from importlib import import_module

from django.apps import AppConfig


class OperationsConfig(AppConfig):
    name = "registry.operations"

    def ready(self) -> None:
        # Shared tasks bind to whichever Celery application exists, so ours must.
        import_module("registry.celery")
