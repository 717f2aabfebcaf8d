from importlib import import_module
from types import SimpleNamespace

from django.apps import apps
from django.db import connection

from registry.records.casework.announced_changes import announce_change
from registry.records.models import OutstandingChange
from tests import cast


def test_an_old_announcement_is_given_to_the_holder_of_its_day(
    registration, owner, outsider, staff
):
    announce_change(registration, by=owner, nature="sale")
    bought = cast.register(
        outsider, staff, cast.change(registration, "ownership_change", **cast.BUYER)
    )
    announce_change(bought, by=outsider, nature="other")
    OutstandingChange.objects.update(holder=None)

    migration = import_module("registry.records.migrations.0006_notes_and_chosen_owners")
    migration.fill_in(apps, SimpleNamespace(connection=connection))

    holders = [change.holder for change in OutstandingChange.objects.order_by("pk")]
    assert holders == [registration.owner, bought.owner]
