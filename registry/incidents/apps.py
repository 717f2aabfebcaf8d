from django.apps import AppConfig
from django.urls import register_converter
from django.urls.converters import StringConverter


class MapFormat(StringConverter):
    regex = "gpx|kml"


class IncidentsConfig(AppConfig):
    name = "registry.incidents"

    def ready(self) -> None:
        register_converter(MapFormat, "map")
