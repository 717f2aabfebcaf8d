from django.urls import path

from registry.operations import health, views

app_name = "operations"
urlpatterns = [
    path("healthz", health.healthz, name="healthz"),
    path("status/", views.status, name="status"),
    path("status/send-again/", views.send_again, name="send_again"),
]
