from importlib import import_module

from django.apps import AppConfig


class ClocksConfig(AppConfig):
    name = "registry.clocks"

    def ready(self) -> None:
        import_module(f"{self.name}.tasks")  # web processes must hear of due work too
