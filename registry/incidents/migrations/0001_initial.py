import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Incident",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("hex_id", models.CharField(max_length=23)),
                ("short_id", models.CharField(db_index=True, max_length=15)),
                ("opened_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("closed_at", models.DateTimeField(null=True)),
                (
                    "outcome",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("distress", "Distress"),
                            ("false_alert", "False alert"),
                            ("test", "Test"),
                        ],
                        max_length=12,
                    ),
                ),
                (
                    "centre",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="incidents",
                        to="accounts.rescuecentre",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Entry",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "action",
                    models.CharField(
                        choices=[
                            ("closed", "Incident closed"),
                            ("reopened", "Incident reopened"),
                            ("step_done", "Step done"),
                            ("step_undone", "Step unticked"),
                        ],
                        max_length=12,
                    ),
                ),
                (
                    "step",
                    models.CharField(
                        blank=True,
                        choices=[
                            (
                                "read",
                                "Note the flag State, the operator and the position in the alert",
                            ),
                            (
                                "ladr",
                                "Look up the event and the last known position in ICAO's LADR",
                            ),
                            (
                                "ats",
                                "Ask the air traffic services unit, and if need be the operator, what they know",
                            ),
                            (
                                "more_data",
                                "If the track needs it, ask the sending MCC for its stored data",
                            ),
                            (
                                "motion",
                                "Judge with ATS and neighbouring RCCs whether the target is moving",
                            ),
                            (
                                "clarify",
                                "Ask your supporting MCC about anything unclear in the message",
                            ),
                            (
                                "prepare",
                                "Prepare for a SAR operation, and watch for a cancellation",
                            ),
                            (
                                "launch",
                                "Launch SAR action as national procedures and IAMSAR direct",
                            ),
                        ],
                        max_length=12,
                    ),
                ),
                (
                    "outcome",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("distress", "Distress"),
                            ("false_alert", "False alert"),
                            ("test", "Test"),
                        ],
                        max_length=12,
                    ),
                ),
                ("note", models.TextField(blank=True)),
                (
                    "by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "incident",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="entries",
                        to="incidents.incident",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "entries",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Alert",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("received_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("text", models.TextField()),
                ("fingerprint", models.CharField(max_length=64, unique=True)),
                ("hex_id", models.CharField(blank=True, max_length=23)),
                ("other_hex_ids", models.JSONField(default=list)),
                ("title", models.CharField(blank=True, max_length=80)),
                ("distress_tracking", models.BooleanField()),
                ("cancellation", models.BooleanField()),
                ("unreliable", models.BooleanField()),
                ("message_number", models.CharField(blank=True, max_length=5)),
                ("detected_at", models.DateTimeField(null=True)),
                ("last_detected_at", models.DateTimeField(null=True)),
                ("detected_by", models.CharField(blank=True, max_length=20)),
                ("altitude", models.CharField(blank=True, max_length=50)),
                ("frequency_mhz", models.FloatField(null=True)),
                ("aircraft_address", models.CharField(blank=True, max_length=6)),
                ("operator_designator", models.CharField(blank=True, max_length=3)),
                ("homing", models.CharField(blank=True, max_length=5)),
                ("activation", models.CharField(blank=True, max_length=80)),
                ("registry_name", models.CharField(blank=True, max_length=40)),
                ("registry_phone", models.CharField(blank=True, max_length=24)),
                ("position_data", models.JSONField(default=list)),
                ("earlier_fix_data", models.JSONField(default=list)),
                ("warning_data", models.JSONField(default=list)),
                (
                    "received_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "incident",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="alerts",
                        to="incidents.incident",
                    ),
                ),
            ],
        ),
        migrations.AddConstraint(
            model_name="incident",
            constraint=models.UniqueConstraint(
                condition=models.Q(("closed_at", None)),
                fields=("short_id",),
                name="one_open_incident",
            ),
        ),
        migrations.AddConstraint(
            model_name="incident",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("closed_at", None), ("outcome", "")),
                    models.Q(
                        ("closed_at__isnull", False),
                        ("outcome__in", ["distress", "false_alert", "test"]),
                    ),
                    _connector="OR",
                ),
                name="closed_with_an_outcome",
            ),
        ),
    ]
