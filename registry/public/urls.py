from django.urls import path

from registry.public import coding, decoding

app_name = "public"
urlpatterns = [
    path("decode/", decoding.decode_page, name="decode"),
    path("code/", coding.code_page, name="code"),
]
