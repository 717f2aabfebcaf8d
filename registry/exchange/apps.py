from django.apps import AppConfig
from django.urls import register_converter
from django.urls.converters import StringConverter


class SheetFormat(StringConverter):
    regex = "csv|xlsx"


class ExchangeConfig(AppConfig):
    name = "registry.exchange"

    def ready(self) -> None:
        register_converter(SheetFormat, "sheet")
