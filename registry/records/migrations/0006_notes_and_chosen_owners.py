from typing import Any

import django.db.models.deletion
from django.db import migrations, models


def fill_in(apps: Any, schema_editor: Any) -> None:
    events = apps.get_model("records", "RegistrationEvent").objects.filter(
        registration=models.OuterRef("registration"), at__lte=models.OuterRef("reported_at")
    )
    holder_then = models.Subquery(events.order_by("-pk").values("owner")[:1])
    apps.get_model("records", "OutstandingChange").objects.update(holder=holder_then)
    # Only staff could name an owner.
    apps.get_model("records", "Submission").objects.filter(
        status__in=["pending", "returned"], owner__isnull=False, filed_by__role="staff"
    ).update(owner_choice="known")
    # PostgreSQL alters no table that has checks pending.
    if schema_editor.connection.vendor == "postgresql":
        schema_editor.connection.check_constraints()


class Migration(migrations.Migration):
    dependencies = [
        ("records", "0005_mistakes_and_aircraft_register"),
    ]

    operations = [
        migrations.AddField(
            model_name="aircraft",
            name="operations_phone_note",
            field=models.CharField(blank=True, max_length=150),
        ),
        migrations.AddField(
            model_name="outstandingchange",
            name="holder",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="records.owner",
            ),
        ),
        migrations.AddField(
            model_name="owner",
            name="fax_note",
            field=models.CharField(blank=True, max_length=150),
        ),
        migrations.AddField(
            model_name="owner",
            name="phone_home_note",
            field=models.CharField(blank=True, max_length=150),
        ),
        migrations.AddField(
            model_name="owner",
            name="phone_work_note",
            field=models.CharField(blank=True, max_length=150),
        ),
        migrations.AddField(
            model_name="submission",
            name="owner_choice",
            field=models.CharField(
                blank=True, choices=[("known", "Known"), ("new", "New")], max_length=5
            ),
        ),
        migrations.RunPython(fill_in, migrations.RunPython.noop),
    ]
