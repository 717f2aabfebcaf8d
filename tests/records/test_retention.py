import io
from datetime import timedelta

import pytest
from django.apps import apps
from django.core.management import call_command
from django.utils import timezone

from registry.records.casework import record_actions
from registry.records.casework.announced_changes import announce_change
from registry.records.casework.decide import reject
from registry.records.models import Attachment, Erasure
from registry.records.privacy.retention import erase_expired
from tests import cast

PERSONAL = ("de exemplo", "fictíci", "ficticio", "35121000", "35122000", "rua ", "buyer@", "secret")


def personal_data():
    """The tables of the register in which anybody is still named."""
    return {
        model.__name__
        for model in apps.get_app_config("records").get_models()
        if any(word in str(list(model.objects.values_list())).lower() for word in PERSONAL)
    }


@pytest.fixture
def ended(owner, outsider, staff, officer):
    licence = Attachment(purpose="licence", name="secret", size=1, content=b"x", uploaded_by=owner)
    record = cast.register(owner, staff, cast.answers(remarks="secret"), attachments=[licence])
    record_actions.add_note(record, by=staff, text="secret")
    record_actions.report_wrong_record(record.hex_id, by=officer, text="secret")
    announce_change(record, by=owner, nature="sale", buyer_email="buyer@example.org")
    cast.register(outsider, staff, cast.change(record, "ownership_change", **cast.BUYER))
    reject(cast.file(owner, cast.answers("DZY")), by=staff, reason="secret")
    return cast.register(outsider, staff, cast.change(record, "deregistration", remarks="secret"))


def years_later(time_machine, years):
    time_machine.move_to(timezone.now() + timedelta(days=365.25 * years))


def test_nothing_is_erased_before_the_period_has_run_out(ended, time_machine):
    before = personal_data()
    years_later(time_machine, 9.99)
    erase_expired(10)
    assert personal_data() == before >= {"Owner", "Registration", "RegistrationEvent", "Submission"}


def test_afterwards_no_table_names_anybody(ended, time_machine, settings):
    settings.ELT_RETENTION_YEARS = 2
    years_later(time_machine, 2.01)
    erase_expired(10)
    erase_expired(10)
    assert personal_data() == set()
    erased = cast.fresh(ended)
    assert (erased.hex_id, erased.aircraft.mark) == (ended.hex_id, "CS-DZZ")
    actions = [event.action for event in erased.events.order_by("pk")]
    assert actions == ["registered", "transferred", "deregistered", "erased"]
    assert Erasure.objects.get(finished_at__isnull=False).retention_years == 2


def test_the_owners_live_records_are_untouched(registration, owner, staff, time_machine):
    old = cast.register(owner, staff, cast.answers(elt_number=1))
    cast.register(owner, staff, cast.change(old, "deregistration", reason="lost"))
    years_later(time_machine, 11)
    erase_expired(10)
    assert cast.fresh(registration).snapshot() == registration.snapshot()
    assert cast.fresh(old).owner.name == ""
    assert not old.events.filter(owner=registration.owner).exists()


def test_the_dry_run_lists_and_changes_nothing(ended, time_machine):
    years_later(time_machine, 11)
    before, printed = personal_data(), io.StringIO()
    call_command("list_expiring", stdout=printed)
    assert ended.hex_id in printed.getvalue()
    assert "1 registrations, 1 submissions" in printed.getvalue()
    assert personal_data() == before
