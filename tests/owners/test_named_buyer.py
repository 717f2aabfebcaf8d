import pytest

from registry.records.casework.announced_changes import announce_change
from tests import cast
from tests.owners.visit import Visit


@pytest.fixture
def is_alarmed(client, owner, outsider, registration, sweep):
    def by_a_claim():
        sweep()
        cast.file(outsider, cast.change(registration, "ownership_change", **cast.BUYER))
        (mail,) = [mail for mail in sweep() if owner.email in mail.to]
        pages = (Visit(client, "home"), Visit(client, "beacon", registration.hex_id))
        (answer,) = {"claimed" in mail.subject, *("else claims" in page.text for page in pages)}
        assert answer or "The buyer has sent the form" in pages[1].text
        return answer

    return by_a_claim


@pytest.mark.parametrize(
    ("named", "alarmed"),
    [
        ({"buyer_email": "Outsider@example.org"}, False),
        ({"buyer_name": "comprador ficticio"}, False),
        ({"buyer_phone": "220 000 009"}, False),
        ({"buyer_name": "Outra Pessoa", "buyer_email": "other@example.org"}, True),
        ({}, True),
    ],
)
def test_only_the_named_buyer_raises_no_alarm(is_alarmed, registration, owner, named, alarmed):
    announce_change(registration, by=owner, nature="sale", **named)
    assert is_alarmed() is alarmed


def test_a_seller_also_names_the_buyer_by_sending_the_form(is_alarmed, registration, owner):
    cast.file(owner, cast.change(registration, "ownership_change", **cast.BUYER))
    assert not is_alarmed()
