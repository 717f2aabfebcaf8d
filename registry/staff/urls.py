from django.urls import path

from registry.staff import (
    carriage,
    dashboard,
    paper,
    queue,
    record_actions,
    register,
    review,
    suspect_numbers,
    work_lists,
)

app_name = "staff"
urlpatterns = [
    path("", queue.waiting, name="queue"),
    path("submissions/", queue.submissions, name="submissions"),
    path("submissions/<slug:reference>/", review.submission_page, name="submission"),
    path("submissions/<slug:reference>/attach/", review.attach_file, name="attach"),
    path("submissions/<slug:reference>/correct/", paper.correct, name="correct"),
    path("files/<int:pk>/", review.attachment, name="attachment"),
    path("paper/", paper.enter, name="paper"),
    path("changes/", work_lists.changes, name="changes"),
    path("changes/<int:pk>/call-off/", work_lists.call_off, name="call_off"),
    path("tasks/", work_lists.tasks, name="tasks"),
    path("tasks/<int:pk>/close/", work_lists.close, name="close_task"),
    path("numbers/", suspect_numbers.listing, name="suspect_numbers"),
    path("proofs/", work_lists.proofs, name="proofs"),
    path("proofs/print/", work_lists.print_proofs, name="print_proofs"),
    path("dashboard/", dashboard.dashboard, name="dashboard"),
    path("register/", register.search, name="register"),
    path("register/<slug:hex_id>/", register.beacon, name="beacon"),
    path("register/<slug:hex_id>/history/", register.history, name="history"),
    path("register/<slug:hex_id>/note/", record_actions.note, name="note"),
    path("register/<slug:hex_id>/approval/", record_actions.approval, name="approval"),
    path("register/<slug:hex_id>/announce/", record_actions.announce, name="announce"),
    path("register/<slug:hex_id>/confirm/", record_actions.confirm, name="confirm"),
    path("register/<slug:hex_id>/invite/", record_actions.invite, name="invite"),
    path("register/<slug:hex_id>/form/<slug:start>/", paper.enter_for_record, name="paper_for"),
    *carriage.urlpatterns,
]
