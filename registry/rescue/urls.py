from django.urls import path

from registry.rescue import access_log, desk, incidents, paste_page, records, statistics
from registry.rescue.standby import views as standby

app_name = "rescue"
urlpatterns = [
    path("", desk.desk, name="desk"),
    path("incidents/", incidents.incidents, name="incidents"),
    path("incidents/new/", incidents.open_by_hand, name="open_incident"),
    path("incidents/<int:number>/", incidents.incident, name="incident"),
    path("incidents/<int:number>/step/", incidents.step, name="step"),
    path("incidents/<int:number>/close/", incidents.close, name="close"),
    path("incidents/<int:number>/reopen/", incidents.reopen, name="reopen"),
    path("incidents/<int:number>/note/", incidents.note, name="note"),
    path("incidents/<int:number>/call/", incidents.call, name="call"),
    path("incidents/<int:number>/seen/", incidents.seen, name="seen"),
    path("incidents/<int:number>/news/", incidents.news, name="news"),
    path(
        "incidents/<int:number>/positions.<map:file_format>", incidents.positions, name="positions"
    ),
    path("messages/", paste_page.pasted, name="pasted"),
    path("messages/<int:number>/seen/", incidents.dismiss, name="dismiss"),
    path("statistics/", statistics.statistics, name="statistics"),
    path("statistics.<sheet:file_format>", statistics.statistics, name="statistics_sheet"),
    path("beacons/<slug:hex_id>/history/", records.history, name="history"),
    path("beacons/<slug:hex_id>/report/", records.report, name="report"),
    path("standby/", standby.download, name="standby"),
    path("log/", access_log.access_log, name="access_log"),
]
