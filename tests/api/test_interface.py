"""A client that knows only the public interface, and sends as little as it allows."""

from django.utils import timezone

from tests import cast

API = "/api/v1"


def test_a_whole_life_with_the_smallest_bodies(api_of, owner, outsider, staff, officer):
    clerk, rcc = api_of(staff), api_of(officer)
    first, second = (cast.answers(type_approval=number)["beacon"] for number in (112, 113))

    def enter(user, kind, beacon, **body):
        body |= {"kind": kind, "beacon": beacon}
        if kind != "new":
            body["changed_at"] = timezone.now().isoformat()
        assert api_of(user).post(f"{API}/submissions/check/", body).status_code == 200
        filed = api_of(user).post(f"{API}/submissions/", body)
        assert filed.status_code == 201, filed.text
        assert (filed.json()["status"], filed.json()["late"]) == ("pending", False)
        url = f"{API}/submissions/{filed.json()['reference']}/approve/"
        assert clerk.post(url, {"note": "Checked."}).json()["status"] == "entered"
        card = rcc.get(f"{API}/lookup/", {"q": beacon["hex_id"]}).json()["matches"][0]
        assert (card["match"], card["unverified"]) == ("exact", [])
        return card

    example = {part: cast.answers()[part] for part in ("owner", "contacts", "aircraft")}
    assert enter(owner, "new", first, **example)["status"] == "active"
    named = {"hex_id": first["hex_id"]}
    card = enter(owner, "information_change", named, aircraft={"colour": "Azul"})
    assert (card["aircraft"]["model"], len(card["contacts"])) == ("172S", 2)
    card = enter(outsider, "ownership_change", named, **cast.BUYER)
    assert (card["owner"]["phone_work"], card["aircraft"]["colour"]) == ("", "Azul")
    card = enter(outsider, "new", second, replaces=first["hex_id"])
    assert card["contacts"][0]["phone"] == cast.BUYER["contacts"][0]["phone"]
    assert rcc.get(f"{API}/beacons/{first['hex_id']}/").json()["replaced_by"] == second["hex_id"]
    card = enter(outsider, "deregistration", {"hex_id": second["hex_id"]}, remarks="Scrapped.")
    assert (card["status"], len(card["contacts"])) == ("deregistered", 2)
    assert rcc.get(f"{API}/beacons/{second['hex_id']}0/").status_code == 404
