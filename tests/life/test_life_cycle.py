"""Everything happens to a small register in a random order, and after each step it is true.

`LIFE_SEEDS=1-20` lives other lives, and `LIFE_STEPS=200` longer ones.
"""

import io
import os
import zipfile
from datetime import UTC, datetime
from itertools import pairwise

import pytest
from django.utils import timezone

from registry.api.beacons import SnapshotSerializer
from registry.clocks import holder_mail
from registry.records.aircraft.carriage import aircraft_visible_to
from registry.records.lookup import calls_of, cautions_of, look_up
from registry.records.lookup.calls import phones_in
from registry.records.models import Registration, Submission
from registry.records.reports import history
from tests.life.life import AIRCRAFT, EFFECTS, Life
from tests.life.people import person_of

FIRST, _, LAST = os.environ.get("LIFE_SEEDS", "2").partition("-")
STEPS = int(os.environ.get("LIFE_STEPS", "35"))
IS_THE_USUAL_RUN = not {"LIFE_SEEDS", "LIFE_STEPS"} & os.environ.keys()

ROUTES = [
    f"/api/v1/{route}"
    for route in (
        *("beacons/", "beacons/{id}/", "beacons/{id}/history/", "submissions/", "claims/"),
        *("submissions/{form}/", "aircraft/", "owners/", "outstanding-changes/", "telephones/"),
        *("imports/", "my-data/", "export.csv"),
    )
]
PAGES = [
    f"/owner/{page}"
    for page in (
        *("", "beacons/{id}/", "beacons/{id}/history/", "submissions/", "submissions/{form}/"),
        *("claims/{form}/", "aircraft/", "aircraft/{aircraft}/", "owners/", "telephone/"),
        "confirm/",
    )
]
DOWNLOAD = "/owner/data/archive.zip"


def in_turn(life, options):
    """The checks draw no lots, so that changing one leaves each seed's life as it was."""
    return options[len(life.effects) % len(options)]


def on_duty(life):
    return in_turn(life, life.people.officers)


def a_leading_card_is_about_what_was_asked_for(life):
    def lead(text):
        return look_up(text, by=on_duty(life), channel="web").lead

    records = Registration.objects.with_details()
    card = lead(life.touched)
    if records.for_hex(life.touched) or Submission.objects.open().filter(hex_id=life.touched):
        assert (card.hex_id, card.match) == (life.touched, "exact")
    elif card:  # the aircraft that the ID names
        named = f"CS-{life.elt_named(life.touched)[0]}"
        assert (card.look_for["mark"], card.match) == (named, "aircraft")

    mark = f"CS-{in_turn(life, AIRCRAFT)}"
    card, is_live = lead(mark), records.live().filter(aircraft__mark=mark).exists()
    assert card is None or card.look_for["mark"] == mark
    assert not is_live or card.status == "active"

    person, number = in_turn(life, list(life.people.readers)[::-1])
    if card := lead(phone := f"+35121{person}{number:06}"):
        assert phone in phones_in(calls_of(card))


def a_live_beacon_has_its_holders_newest_numbers_or_says_that_it_has_none(life):
    for record in Registration.objects.live().with_details():
        card = look_up(record.hex_id, by=on_duty(life), channel="web").lead
        assert (card.registration_id, card.hex_id) == (record.pk, record.hex_id)
        calls, person = calls_of(card), person_of(record.owner)
        assert bool(calls) != ("no_telephone" in {each.code for each in cautions_of(card)})
        numbers = {
            ("contact", record.pk, person): record.contacts and record.contacts[0]["phone"],
            ("owner", record.owner_id): record.owner.phone_work,
            ("desk", record.aircraft_id): record.aircraft.operations_phone,
        }
        for key, number in numbers.items():
            if number:
                assert number.startswith(f"+35121{person}")
                assert number >= life.highest.get(key, "")
                assert number in phones_in(calls) and number[1:] in record.search_text
                life.highest[key] = number
        first = next(filter(None, numbers.values()), None)
        if record.contacts and first not in {report.dead_phone for report in card.reports}:
            assert calls[0].phones[0] == first


def history_and_the_feed_replay_to_the_register(life):
    feed = {"more": True}
    while feed["more"]:
        feed = life.api(on_duty(life)).get("/api/v1/feed/", {"cursor": life.cursor}).data
        life.copy |= {entry["registration_id"]: entry["record"] for entry in feed["results"]}
        life.cursor = feed["cursor"]
    records = list(Registration.objects.with_details().prefetch_related("events", "proofs"))
    copies = SnapshotSerializer([record.snapshot() for record in records], many=True).data
    assert life.copy == {record.pk: copy for record, copy in zip(records, copies, strict=True)}
    for record in records:
        events = sorted(record.events.all(), key=lambda event: event.pk)
        assert (events[0].before, events[-1].after) == (None, record.snapshot())
        for earlier, later in pairwise(events):
            assert {name: later.before[name] for name in earlier.after} == earlier.after
        names = [proof.owner_name for proof in record.proofs.all() if not proof.superseded_at]
        # An import leaves the proof to be made when it is first asked for.
        if names or not any(event.channel == "import" for event in events):
            assert names == [record.owner.name] * record.is_live
        if record.is_live and record.hex_id == life.touched:
            then = history.record_as_at(record.hex_id, timezone.now(), on_duty(life))
            assert then == record.snapshot()


def read(life, account, path):
    """As that account, whether or not the record or the form is its own."""
    form = Submission.objects.filter(hex_id=life.touched).order_by("pk").last()
    aircraft = aircraft_visible_to(account).order_by("pk").last()
    url = path.format(id=life.touched, form=form or "none", aircraft=aircraft.pk if aircraft else 0)
    answer = (life.api(account) if "/api/" in url else life.browsers[account]).get(url)
    assert answer.status_code in ((200, 404) if "{" in path else (200,)), url
    content = answer.getvalue()
    if path == DOWNLOAD:
        content = zipfile.ZipFile(io.BytesIO(content)).read("data.json")
    return content.decode()


def no_owner_reads_anothers_data(life):
    """Pages are slow, so the accounts and the addresses take turns."""
    for each in life.people.accounts:
        seen = [(history.before_for(e, each), e.after) for e in history.events_visible_to(each)]
        seen += Submission.objects.visible_to(each).values_list("answers", "findings")
        assert not life.people.leaks(str(seen), each.email), each.email
    account = in_turn(life, life.people.accounts)
    for path in (DOWNLOAD, in_turn(life, ROUTES), in_turn(life, PAGES)):
        text = read(life, account, path)
        assert not life.people.leaks(text, account.email), (account.email, path)
        if path == DOWNLOAD:  # which shows that a leak would be seen
            held = Registration.objects.visible_to(account).values_list("contacts")
            assert life.people.told(str(list(held))) <= life.people.told(text)


def no_mail_tells_of_another(life, mails):
    for mail in mails:
        text = "\n".join([mail.subject, mail.body, *(str(file[1]) for file in mail.attachments)])
        for reader in set(mail.recipients()) - {life.people.staff.email}:
            assert not life.people.leaks(text, reader), (reader, text)


@pytest.mark.parametrize("seed", range(int(FIRST), int(LAST or FIRST) + 1))
def test_any_order_of_steps_keeps_the_register_true(
    seed, sweep, mailoutbox, time_machine, client_of, api_of, monkeypatch
):
    monkeypatch.setattr(holder_mail, "proof_pdf", lambda proof: proof.owner_name.encode())
    time_machine.move_to(datetime(2030, 3, 1, 9, tzinfo=UTC), tick=False)
    life = Life(seed, time_machine, client_of, api_of)
    for _step in range(3 * STEPS):
        if len(life.effects) >= STEPS and (set(life.effects) == EFFECTS or not IS_THE_USUAL_RUN):
            break
        life.step()
        a_leading_card_is_about_what_was_asked_for(life)
        a_live_beacon_has_its_holders_newest_numbers_or_says_that_it_has_none(life)
        history_and_the_feed_replay_to_the_register(life)
        no_owner_reads_anothers_data(life)
        if in_turn(
            life, [False, False, True]
        ):  # a late worker finds that the register has moved on
            no_mail_tells_of_another(life, sweep())
    no_mail_tells_of_another(life, sweep())
    if IS_THE_USUAL_RUN:
        assert set(life.effects) == EFFECTS
        assert {to for mail in mailoutbox for to in mail.to} >= {
            account.email for account in life.people.accounts
        }
