from django.urls import include, path

from registry.owners.account_closure import close_account
from registry.site import views

urlpatterns = [
    path("", views.home, name="home"),
    path("preferences/", views.preferences, name="preferences"),
    path("privacy/", views.privacy, name="privacy"),
    path("help/", views.public_text, {"page": "help"}, name="help"),
    path("accessibility/", views.public_text, {"page": "accessibility"}, name="accessibility"),
    path("account/close/", close_account, name="close_account"),
    path("account/", include("accounts.urls")),
    path("administration/", include("registry.administration.urls")),
    path("owner/", include("registry.owners.urls")),
    path("staff/", include("registry.staff.urls")),
    path("rescue/", include("registry.rescue.urls")),
    path("api/v1/", include("registry.api.urls")),
    path("", include("registry.documents.urls")),
    path("", include("registry.exchange.urls")),
    path("", include("registry.notices.urls")),
    path("", include("registry.operations.urls")),
    path("", include("registry.public.urls")),
]

handler500 = views.server_error
