from django.urls import path

from registry.public import decoding

app_name = "public"
urlpatterns = [
    path("decode/", decoding.decode_page, name="decode"),
]
