from django.urls import reverse

from registry.records.models import Owner, Registration, Submission
from tests import cast
from tests.staff.steps import controls, said, send


def test_a_correction_is_shown_first_and_keeps_what_was_entered_meanwhile(
    registration, owner, staff, client_of
):
    client, right = client_of(staff), cast.answers(type_approval=113)["beacon"]["hex_id"]
    page = client.get(reverse("staff:correct_record", args=[registration.hex_id]))
    cast.file(owner, cast.change(registration, owner={"city": "Faro"}))

    shown = send(client, page, beacon_hex_id=right.lower(), action="check")
    assert [row.path for part in shown.context["changes"] for row in part.rows] == ["beacon.hex_id"]
    unread = send(client, shown, action="correct", why="Misread.")
    assert [finding.code for finding in unread.context["findings"]] == ["type_approval_differs"]
    unreasoned = send(client, unread, action="correct", override="on", why="")
    assert list(unreasoned.context["form"].errors) == ["why"]
    assert cast.fresh(registration).hex_id == registration.hex_id

    send(client, unreasoned, action="correct", why="Misread.")

    record = cast.fresh(registration)
    assert (record.hex_id, record.owner.city) == (right, "Faro")
    assert "Misread." in client.get(reverse("staff:history", args=[right])).text


def test_undo_applies_to_the_change_that_was_shown(registration, owner, staff, client_of):
    client, url = client_of(staff), reverse("staff:undo", args=[registration.hex_id])
    stale = client.get(url)
    cast.register(owner, staff, cast.change(registration, "deregistration", reason="lost"))

    shown_again = send(client, stale, reason="Wrong ELT.")
    assert "no longer" in shown_again.text and not cast.fresh(registration).is_live

    send(client, shown_again, requeue="yes")

    assert cast.fresh(registration).is_live
    assert Submission.objects.queue().get().kind == "deregistration"


def test_duplicates_are_listed_compared_and_merged(registration, outsider, staff, client_of):
    twin = cast.register(outsider, staff, cast.answers("DZY", owner={"city": "Faro"}))
    client, url = (
        client_of(staff),
        reverse("staff:merge", args=[registration.owner_id, twin.owner_id]),
    )
    assert url in client.get(reverse("staff:duplicates")).text
    assert url in client.get(reverse("staff:find_duplicate", args=[registration.owner_id])).text
    page = client.get(url)
    assert "account loses them" in page.text

    send(client, page, city="duplicate", reason="The club said so.")

    assert Owner.objects.exclude(name="").get().city == "Faro"


def test_a_fleet_is_approved_at_once_and_real_warnings_stand_apart(
    owner, outsider, staff, client_of
):
    clean = [cast.file(owner, cast.answers(letters)) for letters in ("DZA", "DZB", "DZC")]
    doubtful = cast.file(owner, cast.answers("DZD", beacon={"type_approval": 113}))
    client = client_of(staff)
    assert client.get(reverse("staff:queue")).text.count(">Warnings<") == 1
    page = client.get(reverse("staff:approve_batch"))
    assert [row.submission for row in page.context["doubtful"]] == [doubtful]
    assert controls(page)["reference"] == [each.reference for each in clean]
    assert list(send(client, page).context["form"].errors) == ["note"]
    cast.file(outsider, cast.answers("DZC", **cast.BUYER))

    ticked = [each.reference for each in (*clean, doubtful)]
    answer = send(client, page, note="Licences seen.", reference=ticked)

    assert sorted(Registration.objects.values_list("mark_key", flat=True)) == ["CSDZA", "CSDZB"]
    assert clean[2].reference in said(answer) and doubtful.reference in said(answer)


def test_over_rest_a_batch_says_what_it_left(registration, owner, outsider, staff, api_of):
    change = cast.file(owner, cast.change(registration, beacon={"model": "B"}))
    unlicensed = cast.file(outsider, cast.answers("DZY", **cast.BUYER))
    references = [change.reference, unlicensed.reference, "ELT-NONE", change.reference]

    batch = api_of(staff).post("/api/v1/approvals/", {"references": references}).json()

    assert batch["entered"] == [change.reference]
    assert list(batch["left"]) == [unlicensed.reference, "ELT-NONE"]


def test_over_rest_a_record_is_corrected_merged_and_moved(registration, outsider, staff, api_of):
    twin, api = cast.register(outsider, staff, cast.answers("DZY")), api_of(staff)
    why, kept = {"reason": "Seen."}, f"/api/v1/owners/{registration.owner_id}/"

    url = f"/api/v1/beacons/{twin.hex_id}/correct/"
    assert api.post(url, why | {"owner": {"city": "Faro"}}).json()["owner"]["city"] == "Faro"
    (pair,) = api.get("/api/v1/owners/duplicates/").json()["results"]
    merged = api.post(f"{kept}merge/", why | {"duplicate": pair["second"], "take": ["city"]})
    assert merged.json()["owner"]["city"] == "Faro"
    api.post(f"{kept}move/", why | {"email": outsider.email})

    assert Registration.objects.visible_to(outsider).count() == 2
    feed = api.get("/api/v1/feed/").json()["results"]
    copy = {entry["registration_id"]: entry["record"] for entry in feed}
    for record in api.get("/api/v1/beacons/").json()["results"]:
        assert copy[record["id"]].items() <= record.items()
