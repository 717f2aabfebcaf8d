"""Pages visited over HTTP, with a browser's cookies and form tokens."""

import re

import requests

from tests.system.processes import PATIENCE

SIGN_IN = """
from django.test import Client
from accounts import second_factor
from accounts.models import User
user = User.objects.get(email="%s@example.org")
for _ in range(%d):
    browser = Client()
    browser.force_login(user)
    session = browser.session
    session[second_factor.SESSION_KEY] = user.pk
    session.save()
    print(session.session_key)
"""


def session_keys(installation, name, count=1):
    return installation.python(SIGN_IN % (name, count)).split()


class Browser:
    def __init__(self, url, session_key=None, certificate=True):
        self.url, self.http = url, requests.Session()
        self.http.trust_env, self.http.verify = False, certificate
        self.http.headers.update({"Accept-Language": "en", "Origin": url})
        if session_key:
            self.http.cookies.set("sessionid", session_key, domain="127.0.0.1")

    def request(self, method, path, **options):
        return self.http.request(method, self.url + path, timeout=PATIENCE, **options)

    def get(self, path, **query):
        return self.request("GET", path, params=query)

    def post(self, path, **fields):
        token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', self.get(path).text)[1]
        return self.request("POST", path, data=fields | {"csrfmiddlewaretoken": token})
