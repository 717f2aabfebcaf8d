"""Each module of this package that has `urlpatterns` adds its routes."""

import pkgutil
from importlib import import_module

from django.urls import re_path

from registry import api
from registry.api.errors import unknown_route

_modules = (
    import_module(f"{api.__name__}.{module.name}")
    for module in pkgutil.iter_modules(api.__path__)
    if module.name != "urls"
)

app_name = "api"
urlpatterns = [route for module in _modules for route in getattr(module, "urlpatterns", ())]
urlpatterns.append(re_path("", unknown_route, name="unknown"))
