from django.urls import path

from registry.operations.health import healthz

app_name = "operations"
urlpatterns = [path("healthz", healthz, name="healthz")]
