import threading

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from registry.records.casework.record_actions import confirm_details
from registry.records.models import AccessLog
from registry.records.writing import writing
from tests import cast

API = "/api/v1"


def test_a_record_is_shaped_like_a_submission(api_of, registration, officer):
    record = api_of(officer).get(f"{API}/beacons/{registration.hex_id.lower()}/").json()
    filed = cast.answers()
    for part in ("beacon", "owner", "aircraft"):
        assert record[part].items() >= filed[part].items()
    assert (record["hex_id"], record["status"]) == (registration.hex_id, "active")
    assert AccessLog.objects.get(user=officer).hex_ids == registration.hex_id


def test_a_buyers_history_starts_at_the_sale(api_of, registration, owner, outsider, staff):
    before_the_sale = timezone.now()
    cast.register(outsider, staff, cast.change(registration, "ownership_change", **cast.BUYER))
    url = f"{API}/beacons/{registration.hex_id}/"
    buyers = api_of(outsider).get(f"{url}history/")
    assert [(e["action"], e["before"]) for e in buyers.json()["results"]] == [("transferred", None)]
    assert "Exemplo" not in buyers.text
    assert api_of(owner).get(f"{url}history/").status_code == 404
    assert len(api_of(staff).get(f"{url}history/").json()["results"]) == 2
    earlier = api_of(staff).get(f"{url}as-at/", {"at": before_the_sale.isoformat()}).json()
    assert earlier["owner"]["name"] == cast.OWNER["name"]


def test_a_list_takes_as_many_queries_whatever_its_length(api_of, registration, owner, staff):
    def queries(url):
        client = api_of(staff)
        with CaptureQueriesContext(connection) as captured:
            assert client.get(url).status_code == 200
        return len(captured)

    urls = [f"{API}/{name}/" for name in ("beacons", "submissions", "feed", "owners", "proofs")]
    with_one = [queries(url) for url in urls]
    for letter in "ABC":
        cast.register(staff, staff, cast.answers(f"DZ{letter}", owner={"name": letter}))
    assert [queries(url) for url in urls] == with_one


def test_an_announced_sale_is_listed_until_it_is_called_off(api_of, registration, owner, outsider):
    client, changes = api_of(owner), f"{API}/outstanding-changes/"
    change = client.post(
        f"{API}/beacons/{registration.hex_id}/announce/", {"nature": "sale"}
    ).json()
    assert client.get(changes).json()["results"] == [change]
    assert api_of(outsider).get(changes).json()["results"] == []
    assert client.post(f"{changes}{change['id']}/call-off/").json()["closed_at"]
    assert client.get(changes).json()["results"] == []


def test_staff_keep_notes_and_the_equipment_approval(api_of, registration, staff):
    clerk, url = api_of(staff), f"{API}/beacons/{registration.hex_id}/"
    clerk.post(f"{url}notes/", {"text": "Rang the owner."})
    (note,) = clerk.get(f"{url}notes/").json()["results"]
    assert (note["author"], note["text"]) == (staff.name, "Rang the owner.")
    clerk.post(f"{url}equipment-approval/", {"basis": "etso", "reference": "X.1"})
    assert clerk.get(url).json()["equipment_approval"] == "etso"


def follow(client, copy, cursor=0):
    while True:
        page = client.get(f"{API}/feed/", {"cursor": cursor, "page_size": 2}).json()
        copy |= {entry["registration_id"]: entry["record"] for entry in page["results"]}
        cursor = page["cursor"]
        if not page["more"]:
            return cursor


def test_a_copy_kept_from_the_feed_equals_the_register(api_of, registration, owner, staff, officer):
    copy = {}
    cursor = follow(api_of(officer), copy)
    cast.register(owner, staff, cast.answers("DZY"))
    successor = cast.register(owner, staff, cast.answers(replaces=registration.hex_id))
    cast.file(owner, cast.change(successor, owner={"phone_work": "+351210000009"}))
    follow(api_of(officer), copy, cursor)
    records = api_of(staff).get(f"{API}/beacons/").json()["results"]
    assert len(copy) == len(records) == 3
    assert all(record.items() >= copy[record["id"]].items() for record in records)


@pytest.mark.django_db(transaction=True)
def test_the_feed_misses_nothing_when_an_earlier_write_is_slow_to_commit(
    api_of, registration, owner, staff, officer
):
    other, client, copy = cast.register(owner, staff, cast.answers("DZY")), api_of(officer), {}
    cursor, written, may_commit = follow(client, copy), threading.Event(), threading.Event()

    def slow():
        with writing():
            confirm_details(registration, by=owner, channel="api")
            written.set()
            may_commit.wait(30)
        connection.close()

    def quick():
        confirm_details(other, by=owner, channel="api")
        connection.close()

    first, second = threading.Thread(target=slow), threading.Thread(target=quick)
    first.start()
    written.wait(30)
    second.start()
    second.join(0.5)  # time to commit ahead of the first, if anything let it
    copy.clear()
    cursor = follow(client, copy, cursor)
    may_commit.set()
    first.join()
    second.join()
    follow(client, copy, cursor)
    assert copy.keys() == {registration.pk, other.pk}


def test_the_dashboard_counts_what_is_due(api_of, submission, staff):
    figures = api_of(staff).get(f"{API}/dashboard/").json()
    assert figures["submissions"] == {"in_time": 1, "due_soon": 0, "overdue": 0}


def test_an_owner_gets_its_own_data_alone(api_of, registration, owner, outsider):
    assert registration.hex_id in api_of(owner).get(f"{API}/my-data/").text
    assert registration.hex_id not in api_of(outsider).get(f"{API}/my-data/").text
