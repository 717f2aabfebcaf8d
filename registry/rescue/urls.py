from django.urls import path

from registry.rescue import access_log, desk, incidents, records

app_name = "rescue"
urlpatterns = [
    path("", desk.desk, name="desk"),
    path("incidents/", incidents.incidents, name="incidents"),
    path("incidents/<int:number>/", incidents.incident, name="incident"),
    path("incidents/<int:number>/step/", incidents.step, name="step"),
    path("incidents/<int:number>/close/", incidents.close, name="close"),
    path("incidents/<int:number>/reopen/", incidents.reopen, name="reopen"),
    path("beacons/<slug:hex_id>/history/", records.history, name="history"),
    path("beacons/<slug:hex_id>/report/", records.report, name="report"),
    path("log/", access_log.access_log, name="access_log"),
]
