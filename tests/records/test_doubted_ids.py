import pytest
from django.urls import reverse

from beacons.codec import encode_user_address, encode_user_mark, encode_user_serial
from registry.records.casework.decide import approve
from registry.records.errors import Refused
from tests import cast

ANOTHERS = "A0EDD244D6401C1"  # CS-DZY's
FOREIGN = encode_user_address(country_code=366, aircraft_address="A1B2C3", type_approval=112)
SURVIVAL = encode_user_serial(country_code=263, serial_number=77777, type_approval=112)


def miscoded(hex_id, **changes):
    said = {"miscoded": True, "hex_id_again": hex_id}
    return cast.answers(beacon={"hex_id": hex_id}, **said | changes)


def codes(submission):
    return {finding["code"] for finding in submission.findings}


@pytest.mark.parametrize("hex_id", [ANOTHERS, FOREIGN])
def test_a_miscoded_elt_is_left_to_staff(owner, staff, client_of, hex_id):
    sent = cast.file(owner, miscoded(hex_id))
    assert "Miscoded" in client_of(staff).get(reverse("staff:queue")).text
    with pytest.raises(Refused, match="note"):
        approve(sent, by=staff)
    record = approve(sent, by=staff, note="Seen on the tester.").registration
    cast.file(owner, cast.change(record, contacts=cast.BUYER["contacts"]))
    record = cast.fresh(record)
    assert (record.miscoded, record.contacts[0]["name"]) == (True, "Irmã Fictícia")
    assert not cast.register(owner, staff, cast.answers(replaces=hex_id)).miscoded


@pytest.mark.parametrize(
    "changes",
    [{"miscoded": False}, {"hex_id_again": ""}, {"hex_id_again": ANOTHERS[-5:]},
     {"hex_id_again": "A0EDD244D6801C1"}],
)  # fmt: skip
def test_a_slip_cannot_pass_for_a_miscoding(owner, changes):
    with pytest.raises(Refused):
        cast.file(owner, miscoded(ANOTHERS, **changes))


def test_a_sound_id_is_not_marked(owner, staff):
    assert not cast.register(owner, staff, miscoded("A0EDD244D6801C1")).miscoded


def test_an_id_that_nothing_vouches_for_is_shown_to_staff_until_it_is_confirmed(
    owner, staff, client_of
):
    desk, beacon = client_of(staff), {"hex_id": SURVIVAL, "type": "S"}
    sent = cast.file(owner, cast.answers(beacon=beacon) | {"aircraft": None}, channel="api")
    vouched_for = cast.file(owner)

    def is_shown(route, *args, **query):
        page = desk.get(reverse(f"staff:{route}", args=args), query).text
        return any(f">Hex ID not confirmed</{tag}>" in page for tag in ("h2", "span"))

    assert is_shown("queue")
    assert is_shown("submission", sent.reference)
    assert not is_shown("submission", vouched_for.reference)
    record = approve(sent, by=staff).registration  # as before, without a note
    assert is_shown("beacon", SURVIVAL)
    assert is_shown("register", attention="id_unconfirmed")
    assert not cast.register(
        owner, staff, cast.change(record, hex_id_again=SURVIVAL)
    ).id_unconfirmed


def test_a_raft_that_skips_a_number_one_slip_away_is_doubted(settings, owner):
    settings.ELT_STATE = "SE"

    def raft(letters, suffix, **beacon):
        hex_id = encode_user_mark(country_code=265, registration_mark=f"SE{letters}{suffix}")
        return cast.file(
            owner, cast.answers(letters, beacon={"hex_id": hex_id, "type": "S"} | beacon)
        )

    slipped = raft("KRM", "/9")
    assert ("number_skipped" in codes(slipped), slipped.registration.id_unconfirmed) == (True, True)
    assert "number_skipped" not in codes(raft("KRN", "/9", elt_number=4))
    assert not any("number_skipped" in codes(raft("KRO", f"/{n}")) for n in range(5, 10))
