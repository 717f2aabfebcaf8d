from datetime import timedelta
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse
from django.utils import timezone

from registry.records.casework.corrections import correct_record
from registry.records.casework.decide import approve
from registry.records.casework.undo import undo_change
from registry.records.errors import Refused
from registry.records.models import Aircraft, Registration, RegistrationEvent, Submission
from registry.records.privacy.retention import erase_expired
from tests import cast
from tests.exchange.steps import imported
from tests.records import rows
from tests.records.test_undo import assert_replays
from tests.rescue.scenes import SECOND_GENERATION

RIGHT_ID = cast.answers(type_approval=113)["beacon"]["hex_id"]
NEW_ID = {"beacon": {"hex_id": RIGHT_ID, "type_approval": 113}}


@pytest.fixture
def correct(staff):
    def run(record, changes, reason="Misread.", **options):
        record = correct_record(record, changes, by=staff, channel="web", reason=reason, **options)
        assert_replays()
        return record

    return run


def test_a_mistyped_id_is_one_event_and_one_mail(registration, correct, sweep):
    sweep()

    record = correct(registration, NEW_ID)

    assert (Registration.objects.get(), record.hex_id) == (registration, RIGHT_ID)
    assert [e.action for e in record.events.order_by("pk")] == ["registered", "corrected"]
    assert Submission.objects.count() == 1
    assert [RIGHT_ID in mail.subject for mail in sweep()] == [True]


def test_the_old_id_still_finds_the_record(registration, correct, staff, api_of, client_of):
    correct(registration, NEW_ID)
    old, api, client = registration.hex_id, api_of(staff), client_of(staff)

    card = api.get("/api/v1/lookup/", {"q": old}).json()["matches"][0]
    assert card["hex_id"] == RIGHT_ID
    assert "id_corrected" in [warning["code"] for warning in card["warnings"]]
    page = client.get(reverse("rescue:desk"), {"q": old}).text
    assert "ID corrected" in page and "another beacon" not in page.lower()
    assert api.get(f"/api/v1/beacons/{old}/").json()["hex_id"] == RIGHT_ID
    assert [r["hex_id"] for r in api.get("/api/v1/beacons/", {"q": old}).json()["results"]] == [
        RIGHT_ID
    ]
    assert (
        client.get(f"/staff/register/{old}/", follow=True).context["registration"] == registration
    )


def test_a_small_slip_mails_nobody_and_reaches_the_other_elt(
    registration, owner, staff, correct, sweep
):
    sister = cast.register(owner, staff, cast.answers(elt_number=1))
    sweep()

    correct(registration, {"owner": {"phone_work": "21 000 0010"}})

    assert "351210000010" in cast.fresh(sister).search_text
    assert sister.events.last().reason == "Misread."
    assert sweep() == []


def test_a_mistyped_mark_leaves_no_aircraft_behind(registration, owner, staff, correct):
    sister = cast.register(owner, staff, cast.answers(elt_number=1))

    for record in (registration, sister):
        correct(record, {"aircraft": {"mark": "cs dzy"}}, override=True)

    assert list(Aircraft.objects.values_list("mark", "model")) == [("CS-DZY", "172S")]


def test_a_waiting_form_brings_news_but_not_the_mistake(registration, owner, staff, correct):
    further = cast.file(owner, cast.answers(elt_number=1, aircraft={"model": "182T"}))
    correct(registration, {"aircraft": {"colour": "Verde", "model": "172R"}})

    approve(further, by=staff, note="Checked.")

    aircraft = cast.fresh(registration).aircraft
    assert (aircraft.colour, aircraft.model) == ("Verde", "182T")


@pytest.mark.parametrize(
    ("changes", "options", "code"),
    [
        (NEW_ID, {"reason": " "}, "required"),
        ({"beacon": {"hex_id": "A0ED"}}, {"override": True}, "hex_id_unreadable"),
        ({"beacon": {"hex_id": "other"}}, {"override": True}, "hex_id_taken"),
        ({"beacon": {"hex_id": cast.answers("DZX")["beacon"]["hex_id"]}}, {}, "aircraft_mismatch"),
        ({"owner": {"phone_work": "12"}}, {"override": True}, "invalid"),
        ({"owner": {"name": ""}}, {"override": True}, "required"),
        ({"owner": {"city": "Lisboa"}}, {}, "nothing_changed"),
    ],
)
def test_a_refusal_changes_nothing(changes, options, code, registration, outsider, staff, correct):
    other = cast.register(outsider, staff, cast.answers("DZY", **cast.BUYER))
    if code == "hex_id_taken":
        changes = {"beacon": {"hex_id": other.hex_id}}

    with pytest.raises(Refused) as refusal:
        correct(registration, changes, **options)

    assert code in [finding.code for finding in refusal.value.findings]
    assert cast.fresh(registration).snapshot() == registration.snapshot()


def test_the_reason_is_erased_with_the_record(registration, owner, staff, correct, time_machine):
    record = correct(registration, NEW_ID, reason="Maria Reis rang.")
    cast.register(owner, staff, cast.change(record, "deregistration", reason="lost"))
    time_machine.move_to(timezone.now() + timedelta(days=366 * 30))

    erase_expired(10)

    assert set(RegistrationEvent.objects.values_list("reason", flat=True)) == {""}
    with pytest.raises(Refused, match="erased"):
        correct(record, {"beacon": {"model": "B"}})


def test_an_old_file_does_not_bring_the_mistyped_id_back(staff, tmp_path):
    sheet = tmp_path / "register.csv"
    sheet.write_text(f"hex_id,mark,owner\n{cast.answers()['beacon']['hex_id']},CS-DZZ,Ana Reis\n")
    call_command("import_register", sheet, stdout=StringIO())
    with pytest.raises(Refused, match="came in with an import"):
        undo_change(Registration.objects.get(), by=staff, channel="web", reason="A slip.")
    correct_record(Registration.objects.get(), NEW_ID, by=staff, channel="web", reason="Misread.")

    with pytest.raises(CommandError):
        call_command("import_register", sheet, stdout=StringIO())

    assert Registration.objects.get().hex_id == RIGHT_ID
    assert RIGHT_ID in (tmp_path / "register.returned.csv").read_text()


def test_the_history_of_a_replaced_elt_follows_its_successors_id(
    registration, owner, staff, correct
):
    filed = cast.answers(elt_number=1, replaces=registration.hex_id)
    successor = cast.register(owner, staff, filed)

    correct(successor, {"beacon": NEW_ID["beacon"] | {"elt_number": 0}})

    assert registration.events.order_by("pk").last().after["replaced_by"] == RIGHT_ID
    for event in (None, successor.events.order_by("pk").first().pk):
        undo_change(successor, by=staff, channel="web", reason="Wrong.", event=event)
        assert_replays()
    assert cast.fresh(registration).is_live


def test_a_replaced_elt_follows_an_import_that_completes_its_successors_id(staff):
    short = SECOND_GENERATION[:15]
    successor = rows.record(None, 1, hex_id=short, short_id=short)
    old = rows.record(None, 0, status="replaced", ended_at=timezone.now(), replaced_by=successor)

    imported(staff, {"beacon.hex_id": SECOND_GENERATION, "beacon.type": "DT"}, overwrite=True)

    event = old.events.get()
    assert (event.before["replaced_by"], event.after["replaced_by"]) == (short, SECOND_GENERATION)
