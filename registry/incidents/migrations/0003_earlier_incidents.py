"""Gives the incidents of 0.1.0 what is now noted when one opens."""

from typing import Any

from django.db import migrations
from django.db.models import Exists, OuterRef, Q

from beacons import DecodeError, decode


def fill_in(apps: Any, _editor: Any) -> None:
    alerts = apps.get_model("incidents", "Alert").objects
    incidents = apps.get_model("incidents", "Incident").objects
    records = apps.get_model("records", "Registration").objects
    reports = Q(title__contains="STATUS REPORT") | Q(title__contains="MISSED DETECTION")
    alerts.filter(reports).update(informational=True, detected_at=None, warning_data=[])
    live_then = records.filter(
        Q(ended_at=None) | Q(ended_at__gt=OuterRef("opened_at")),
        short_id=OuterRef("short_id"),
        entered_at__lte=OuterRef("opened_at"),
    )
    incidents.filter(Exists(live_then)).update(was_registered=True)
    for pk, hex_id in incidents.filter(closed_at=None).values_list("pk", "hex_id"):
        try:
            incidents.filter(pk=pk).update(address_key=decode(hex_id).aircraft_address or "")
        except DecodeError:
            continue


class Migration(migrations.Migration):
    dependencies = [("incidents", "0002_log_and_feedback"), ("records", "0001_initial")]

    operations = [migrations.RunPython(fill_in, migrations.RunPython.noop)]
