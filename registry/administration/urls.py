from django.urls import path

from registry.administration import account_log, authority, centres, readiness, texts, users

app_name = "administration"
urlpatterns = [
    path("", users.user_list, name="users"),
    path("users/new/", users.add_user, name="add_user"),
    path("users/<int:pk>/", users.user_page, name="user"),
    path("users/<int:pk>/edit/", users.edit_user, name="edit_user"),
    path("users/<int:pk>/<slug:key>/", users.act_on_user, name="act_on_user"),
    path("log/", account_log.account_log, name="account_log"),
    path("authority/", authority.edit_authority, name="authority"),
    path("texts/", texts.text_list, name="texts"),
    path("texts/<slug:page>/<slug:language>/", texts.edit_text, name="edit_text"),
    path("ready/", readiness.readiness, name="readiness"),
    path("centres/", centres.centre_list, name="centres"),
    path("centres/new/", centres.edit_centre, name="add_centre"),
    path("centres/<int:pk>/", centres.edit_centre, name="edit_centre"),
    path("centres/<int:pk>/remove/", centres.remove_centre, name="remove_centre"),
]
