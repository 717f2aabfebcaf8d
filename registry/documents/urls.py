from django.urls import path

from registry.documents import views

app_name = "documents"
urlpatterns = [
    path("documents/proof/<slug:hex_id>.pdf", views.proof, name="proof"),
    path("documents/form.pdf", views.blank_form, name="blank_form"),
    path("documents/form/<slug:reference>.pdf", views.filled_form, name="form"),
    path("documents/logo", views.logo, name="logo"),
    # Printed on decals, so it is short and can never change.
    path("p/<slug:token>", views.verify, name="verify"),
]
