from django.urls import URLPattern, URLResolver, include, path

from beacons.filing import Kind
from registry.owners import (
    aircraft,
    announced_changes,
    beacon,
    claims,
    confirmation,
    customers,
    download,
    home,
    portables,
    short_reports,
    submissions,
    telephone,
)
from registry.owners.form import start_draft, views
from registry.owners.wording import in_the_beacons_words

report = in_the_beacons_words(short_reports.report)
announce = in_the_beacons_words(announced_changes.announce)
one_beacon = [
    path("", in_the_beacons_words(beacon.beacon), name="beacon"),
    path("history/", in_the_beacons_words(beacon.history), name="history"),
    path("battery/", report, {"form_class": short_reports.BatteryForm}, name="battery"),
    path("repair/", report, {"form_class": short_reports.RepairForm}, name="repair"),
    path("swap/", report, {"form_class": short_reports.SwapForm}, name="swap"),
    path("notes/", report, {"form_class": short_reports.NotesForm}, name="notes"),
    path(
        "change/<slug:page>/", start_draft.change, {"kind": Kind.INFORMATION_CHANGE}, name="change"
    ),
    path("replace/", start_draft.replace, name="replace"),
    path(
        "transfer/",
        start_draft.change,
        {"kind": Kind.OWNERSHIP_CHANGE, "page": "people"},
        name="transfer",
    ),
    path(
        "deregister/",
        start_draft.change,
        {"kind": Kind.DEREGISTRATION, "page": "reason"},
        name="deregister",
    ),
    path("sell/", announce, {"form_class": announced_changes.SaleForm}, name="sell"),
    path(
        "announce/",
        announce,
        {"form_class": announced_changes.ChangeForm},
        name="announce",
    ),
]

app_name = "owners"
urlpatterns: list[URLPattern | URLResolver] = [
    path("", home.home, name="home"),
    path("register/", start_draft.register, name="register"),
    path("buy/", start_draft.register, {"kind": Kind.OWNERSHIP_CHANGE}, name="buy"),
    path("drafts/<uuid:key>/", views.resume, name="draft"),
    path("drafts/<uuid:key>/discard/", views.discard, name="discard"),
    path("drafts/<uuid:key>/<slug:page>/", views.resume, name="draft_page"),
    path("beacons/<slug:hex_id>/", include(one_beacon)),
    path("changes/<int:pk>/call-off/", announced_changes.call_off, name="call_off"),
    path("confirm/", confirmation.confirm, name="confirm"),
    path("submissions/", submissions.submissions, name="submissions"),
    path(
        "submissions/<slug:reference>/",
        in_the_beacons_words(submissions.submission),
        name="submission",
    ),
    path("submissions/<slug:reference>/correct/", start_draft.correct, name="correct"),
    path("submissions/<slug:reference>/withdraw/", submissions.withdraw, name="withdraw"),
    path("files/<int:pk>/", submissions.attachment, name="attachment"),
    path("claims/<slug:reference>/", in_the_beacons_words(claims.objection), name="objection"),
    path("invitations/<slug:token>/", claims.claim, name="claim"),
    path("data/", download.data, name="data"),
    path("data/archive.zip", download.archive, name="archive"),
    *aircraft.urlpatterns,
    *portables.urlpatterns,
    *customers.urlpatterns,
    *telephone.urlpatterns,
]
