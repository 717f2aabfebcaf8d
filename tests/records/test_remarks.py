from importlib import import_module

from django.apps import apps
from django.db import connection
from django.urls import reverse

from registry.records.models import Aircraft, Registration, RegistrationEvent
from registry.records.privacy import retention
from tests import cast

CHUTE = "Ballistic parachute fitted"


def test_later_forms_add_to_them_and_a_successor_keeps_them(owner, staff, api_of, client_of):
    record = cast.register(owner, staff, cast.answers(remarks=CHUTE))
    cast.register(owner, staff, cast.change(record, aircraft={"colour": "Red"}))
    cast.register(owner, staff, cast.change(record, remarks="On floats"))
    record = cast.register(owner, staff, cast.answers(type_approval=113, replaces=record.hex_id))
    assert record.remarks == f"On floats\n\n{CHUTE}"
    feed = api_of(staff).get("/api/v1/feed/").json()["results"]
    assert feed[-1]["record"]["owner_remarks"] == record.remarks

    clerk = client_of(staff)
    assert CHUTE in clerk.get(reverse("staff:beacon", args=[record.hex_id])).text
    clerk.post(reverse("staff:remarks", args=[record.hex_id]), {"remarks": CHUTE})
    assert record.events.latest("pk").after["owner_remarks"] == CHUTE


def sales(owner, outsider, staff):
    """One filed by its buyer, and one by its seller."""
    for letters, filer in (("AAA", outsider), ("BBB", owner)):
        record = cast.register(owner, staff, cast.answers(letters, remarks="Key under the mat"))
        sale = cast.change(record, "ownership_change", remarks=f"From {letters}", **cast.BUYER)
        yield cast.register(filer, staff, sale)


def test_nothing_that_a_seller_wrote_passes_to_the_buyer(owner, outsider, staff):
    assert [record.remarks for record in sales(owner, outsider, staff)] == ["From AAA", ""]


def test_erasure_takes_them_and_the_former_names(owner, outsider, staff, settings):
    record = next(sales(owner, outsider, staff))
    cast.register(outsider, staff, cast.change(record, "deregistration", reason="other"))
    assert "<piloto" in cast.fresh(record).word_keys
    settings.ELT_RETENTION_YEARS = 0
    retention.erase_expired(10)
    left = str([*Registration.objects.values(), *RegistrationEvent.objects.values()])
    assert not any(each in left.lower() for each in ("from aaa", "the mat", "piloto"))


def test_the_migration_gives_what_entering_gives(owner, outsider, staff):
    list(sales(owner, outsider, staff))
    record = cast.register(owner, staff, cast.answers(remarks=CHUTE))
    cast.register(owner, staff, cast.answers(type_approval=113, replaces=record.hex_id))

    def kept():
        rows = Registration.objects.order_by("pk").values_list("remarks", "word_keys")
        keys = list(Aircraft.objects.order_by("pk").values_list("word_keys"))
        return [(remarks, set(words.split())) for remarks, words in rows], keys

    entered = kept()
    Registration.objects.update(remarks="", word_keys="")
    Aircraft.objects.update(word_keys="")
    migration = import_module("registry.records.migrations.0008_fill_remarks_and_word_keys")
    for step in (migration.fill_keys, migration.recover_remarks):
        step(apps, connection.schema_editor())
    assert kept() == entered
    recovered = RegistrationEvent.objects.filter(action="recovered").order_by("pk")
    assert [event.after["owner_remarks"] for event in recovered] == ["From AAA", CHUTE, CHUTE]
