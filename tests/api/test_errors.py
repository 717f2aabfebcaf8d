import base64
from datetime import timedelta

import pytest
from django.utils import timezone

from tests import cast

URL = "/api/v1/submissions/"


def raw(client, body, kind="application/json"):
    return client.post(URL, body, content_type=kind)


@pytest.mark.parametrize(
    ("status", "call"),
    [
        (400, lambda client: raw(client, "{")),
        (400, lambda client: raw(client, "[]")),
        (400, lambda client: raw(client, "[" * 100_000)),
        (400, lambda client: raw(client, b'{"remarks": "\xff"}')),
        (400, lambda client: raw(client, '{"\\ud800": 1, "remarks": ' + "9" * 5000 + "}")),
        (400, lambda client: raw(client, '{"\\ud800\\u0000": 1}')),
        (400, lambda client: client.get(f"{URL}?status=lost")),
        (404, lambda client: client.get(f"{URL}?cursor={base64.b64encode(b'p=x').decode()}")),
        (404, lambda client: client.get("/api/v1/beacons/%00/")),
        (404, lambda client: client.post("/api/v1/submissions", cast.answers())),
        (405, lambda client: client.delete(URL)),
        (413, lambda client: raw(client, " " * (7 * 1024 * 1024 + 1))),
        (415, lambda client: raw(client, "kind=new", "text/plain")),
    ],
)
def test_every_error_has_the_same_shape(api_of, owner, status, call):
    response = call(api_of(owner))
    assert response.status_code == status
    assert response.json().keys() == {"code", "detail", "findings"}
    assert response.json()["detail"]


def test_a_session_is_not_a_token(client_of, owner):
    response = client_of(owner).get(URL)
    assert (response.status_code, response["WWW-Authenticate"]) == (401, "Bearer")


def test_an_expired_token_is_refused(api_of, owner):
    assert (
        api_of(owner, expires_at=timezone.now() - timedelta(seconds=1)).get(URL).status_code == 401
    )


def test_a_read_only_token_cannot_write(api_of, owner):
    client = api_of(owner, read_only=True)
    assert client.get(URL).status_code == 200
    assert client.post(URL, cast.answers()).json()["code"] == "read_only_token"


def test_a_client_over_its_limit_is_told_how_long_to_wait(api_of, owner, settings, time_machine):
    time_machine.move_to("2031-01-01T00:00:10Z", tick=False)
    settings.ELT_USER_RATE_LIMIT = 2
    client = api_of(owner)
    responses = [client.get(URL) for _call in range(3)]
    assert [response.status_code for response in responses] == [200, 200, 429]
    assert responses[-1]["Retry-After"] == "50"


def test_messages_follow_accept_language(api_of, owner):
    filed = cast.answers(owner={"email": "nobody"})
    response = api_of(owner).post(URL, filed, headers={"Accept-Language": "pt-PT"})
    assert response.json()["detail"].startswith("Indique um endereço de e-mail")


@pytest.mark.parametrize("moment", ["0001-01-01T00:00+23:35", "2020-01-01T00:00-23:35"])
def test_a_filter_takes_any_time_that_iso_allows(api_of, submission, owner, moment):
    assert len(api_of(owner).get(URL, {"received_after": moment}).json()["results"]) == 1


def test_a_fault_of_ours_has_the_same_shape(api_of, owner, monkeypatch):
    monkeypatch.setattr("registry.api.submissions.file_submission", None)
    client = api_of(owner)
    client.raise_request_exception = False
    response = client.post(URL, cast.answers())
    assert (response.status_code, response.json()["code"]) == (500, "server_error")
