from datetime import timedelta

from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from registry.records.models import Submission
from tests import cast

SUBMISSIONS = "/api/v1/submissions/"


def test_checking_gives_errors_and_stores_nothing(api_of, owner):
    slip = cast.answers(beacon={"hex_id": cast.answers("DZY")["beacon"]["hex_id"]})
    response = api_of(owner, read_only=True).post(f"{SUBMISSIONS}check/", slip)
    first = response.json()["findings"][0]
    assert (response.status_code, first["level"], first["field"]) == (200, "error", "beacon.hex_id")
    assert "CS-DZY" in first["message"]
    assert not Submission.objects.exists()
    refusal = api_of(owner).post(SUBMISSIONS, slip)
    assert (refusal.status_code, refusal.json()["findings"][0]) == (400, first)


def test_a_submission_is_returned_corrected_and_entered(api_of, owner, staff):
    client, clerk = api_of(owner), api_of(staff)
    filed = client.post(SUBMISSIONS, cast.answers())
    assert (filed.status_code, filed.json()["status"], filed.json()["late"]) == (
        201,
        "pending",
        False,
    )
    url = f"{SUBMISSIONS}{filed.json()['reference']}/"
    reviewed = clerk.get(f"{url}review/").json()["version"]
    clerk.post(f"{url}return/", {"question": "Which colour?"})
    assert client.get(url).json()["message"] == "Which colour?"
    client.post(f"{url}resubmit/", cast.answers(aircraft={"colour": "Azul"}))
    assert clerk.get(f"{url}review/").json()["record"]["aircraft"]["colour"] == "Azul"
    assert clerk.post(f"{url}approve/", {"note": "Seen.", "version": reviewed}).status_code == 409
    assert clerk.post(f"{url}approve/", {}).status_code == 400
    assert clerk.post(f"{url}approve/", {"note": "For staff's eyes."}).json()["status"] == "entered"
    assert clerk.post(f"{url}approve/", {"note": "Again."}).status_code == 409
    assert "staff's eyes" not in client.get(url).text


def test_a_retry_files_once(api_of, owner):
    def send(filed):
        return api_of(owner).post(SUBMISSIONS, filed, headers={"Idempotency-Key": "one"})

    first, second = send(cast.answers()), send(cast.answers())
    assert (second.status_code, second.json()) == (201, first.json())
    assert send(cast.answers("DZY")).status_code == 409
    assert Submission.objects.count() == 1


def test_only_staff_may_say_when_a_paper_form_came(api_of, owner, staff):
    paper = cast.answers(channel="fax", received_at=timezone.now() - timedelta(hours=5))
    assert api_of(owner).post(SUBMISSIONS, paper).status_code == 403
    assert api_of(staff).post(SUBMISSIONS, paper).json()["channel"] == "fax"
    assert Submission.objects.get().received_at == paper["received_at"]


def test_a_licence_is_sent_later_and_read_back(api_of, submission, owner):
    client, url = api_of(owner), f"{SUBMISSIONS}{submission.reference}/attachments/"

    def upload(content):
        return client.post(url, {"file": SimpleUploadedFile("a.pdf", content)}, format="multipart")

    assert upload(b"Not a PDF").status_code == 400
    assert client.get(f"{url}{upload(cast.PDF).json()['id']}/").content == cast.PDF


def test_a_holder_objects_without_learning_who_claims(api_of, registration, owner, outsider):
    sale = cast.change(registration, "ownership_change", **cast.BUYER)
    filed = api_of(outsider).post(SUBMISSIONS, sale)
    assert "Exemplo" not in filed.text
    claims = api_of(owner).get("/api/v1/claims/")
    assert "Fictíci" not in claims.text
    (claim,) = claims.json()["results"]
    objected = api_of(owner).post(
        f"/api/v1/claims/{claim['reference']}/object/", {"reason": "Mine"}
    )
    assert objected.json()["objection"] == "Mine"
    assert "Mine" not in api_of(outsider).get(f"{SUBMISSIONS}{claim['reference']}/").text


def test_lists_are_paged_filtered_and_private(api_of, owner, outsider):
    own = [cast.file(owner, cast.answers(f"DZ{letter}")).reference for letter in "ABCDE"]
    cast.file(outsider)
    client, seen, url = api_of(owner), [], f"{SUBMISSIONS}?page_size=2&status=pending"
    while url:
        page = client.get(url).json()
        seen, url = seen + [row["reference"] for row in page["results"]], page["next"]
    assert seen == own
    assert client.get(f"{SUBMISSIONS}?status=entered").json()["results"] == []


def test_new_contacts_are_spread_over_the_fleet(api_of, registration, owner, staff):
    other, client = cast.register(owner, staff, cast.answers("DZY")), api_of(owner)
    filed = client.post(SUBMISSIONS, cast.change(registration, contacts=cast.CONTACTS[:1])).json()
    spread = client.post(
        f"{SUBMISSIONS}{filed['reference']}/spread-contacts/",
        {"hex_ids": [other.hex_id.lower(), "unknown"]},
    )
    assert spread.json() == {"hex_ids": [other.hex_id]}
    assert len(cast.fresh(other).contacts) == 1


def test_staff_search_submissions_and_leave_a_note(api_of, submission, owner, staff):
    cast.file(owner, cast.answers("DZY"))
    clerk, url = api_of(staff), f"{SUBMISSIONS}{submission.reference}/"
    (found,) = clerk.get(SUBMISSIONS, {"q": "cs-dzz"}).json()["results"]
    assert found["reference"] == submission.reference
    assert api_of(owner).get(SUBMISSIONS, {"q": "cs-dzz"}).status_code == 403
    assert clerk.post(f"{url}note/", {"note": "Rang."}).json() == {"note": "Rang."}
    assert clerk.get(f"{url}review/").json()["note"] == "Rang."


def test_only_staff_read_what_staff_have_learnt_of_a_sale(api_of, registration, owner, staff):
    sale = {"nature": "sale", "buyer_name": "Comprador Fictício"}
    api_of(staff).post(f"/api/v1/beacons/{registration.hex_id}/announce/", sale)
    assert "Fictício" in api_of(staff).get("/api/v1/outstanding-changes/").text
    (change,) = api_of(owner).get("/api/v1/outstanding-changes/").json()["results"]
    assert change["buyer_name"] == ""
