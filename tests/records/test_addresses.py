import pytest

from accounts.forms import InviteForm
from tests import cast

ODD = ["=?utf-8?q??=@example.org", "=?UTF-8?B?YQ==?=@example.org", "a.=?x?q?b?=@example.org"]


@pytest.mark.parametrize("address", ODD)
def test_an_address_that_mail_would_decode_is_refused(address, registration, owner, api_of):
    api, filed = api_of(owner), cast.answers("DZY", owner={"email": address})
    for refused in (
        api.post("/api/v1/submissions/", filed, format="json"),
        api.post(f"/api/v1/owners/{registration.owner_id}/hand-over/", {"email": address}),
    ):
        assert refused.status_code == 400
        assert "Mail cannot be sent" in refused.json()["detail"]
    assert "Mail cannot be sent" in InviteForm({"email": address}).errors["email"][0]


@pytest.mark.parametrize("address", ["a=b@example.org", "who?@example.org", "o'neil+x@example.org"])
def test_other_rare_signs_are_taken(address):
    assert InviteForm({"email": address}).is_valid()
