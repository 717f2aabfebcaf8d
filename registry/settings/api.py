"""The REST API."""

from registry import __version__

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["registry.api.access.BearerToken"],
    "DEFAULT_PERMISSION_CLASSES": ["registry.api.access.HasRole"],
    "DEFAULT_THROTTLE_CLASSES": ["registry.api.access.RateLimit"],
    "DEFAULT_PARSER_CLASSES": ["registry.api.request_formats.JsonParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "registry.api.request_formats.AlwaysJson",
    "DEFAULT_PAGINATION_CLASS": "registry.api.request_formats.Cursor",
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_METADATA_CLASS": None,
    "DEFAULT_SCHEMA_CLASS": "registry.api.schema.Schema",
    "EXCEPTION_HANDLER": "registry.api.errors.handle",
    "URL_FORMAT_OVERRIDE": None,
}

SPECTACULAR_SETTINGS = {
    "TITLE": "ELT Registry API",
    "DESCRIPTION": (
        "Send `Authorization: Bearer TOKEN`. Every error has `code`, `detail` and `findings`. "
        "Messages follow `Accept-Language`; times are in UTC."
    ),
    "VERSION": __version__,
    "SCHEMA_PATH_PREFIX": "/api/v1/",
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    # Choices stand where they are used, so that no enumeration needs a name of its own.
    "POSTPROCESSING_HOOKS": [],
    "SWAGGER_UI_DIST": "SIDECAR",
}
