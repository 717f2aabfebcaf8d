from django.urls import path

from registry.exchange import views

app_name = "exchange"
urlpatterns = [
    path("spreadsheets/", views.imports, name="imports"),
    path("spreadsheets/template.<sheet:file_format>", views.template, name="template"),
    path("spreadsheets/export.<sheet:file_format>", views.export, name="export"),
    path("spreadsheets/<uuid:key>/", views.one_import, name="import"),
    path("spreadsheets/<uuid:key>/options/", views.options, name="options"),
    path("spreadsheets/<uuid:key>/start/", views.start, name="start"),
    path("spreadsheets/<uuid:key>/delete/", views.discard, name="discard"),
    path("spreadsheets/<uuid:key>/returned.<sheet:file_format>", views.returned, name="returned"),
]
