from django.urls import URLPattern, URLResolver

app_name = "owners"
urlpatterns: list[URLPattern | URLResolver] = []
