from django.urls import path

from registry.notices import planning, views

app_name = "notices"
urlpatterns = [
    path("test-notices/", views.notice_list, name="list"),
    path("test-notices/conditions/", planning.conditions, name="conditions"),
    path("test-notices/new/<slug:kind>/", planning.plan_test, name="new"),
    path("test-notices/<slug:reference>/", views.detail, name="detail"),
    path("test-notices/<slug:reference>/annex.pdf", views.annex, name="annex"),
    path("test-notices/<slug:reference>/decision/", views.decide, name="decide"),
    path("test-notices/<slug:reference>/cancel/", views.cancel, name="cancel"),
]
