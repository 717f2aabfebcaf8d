import django.core.validators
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
            name="Notice",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("reference", models.CharField(max_length=16, unique=True)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("notified", "Notified"),
                            ("awaiting_approval", "Not yet authorised"),
                            ("approved", "Authorised"),
                            ("refused", "Refused"),
                            ("cancelled", "Cancelled"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("self_test", "Self-test"),
                            ("operational", "Operational test"),
                            (
                                "operational_unmodified",
                                "Operational test with an unmodified beacon",
                            ),
                            ("cockpit", "Activation from the cockpit"),
                        ],
                        max_length=24,
                    ),
                ),
                ("homing_on", models.BooleanField()),
                ("objective", models.TextField(blank=True, max_length=500)),
                ("description", models.TextField(blank=True, max_length=2000)),
                (
                    "latitude",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(-90),
                            django.core.validators.MaxValueValidator(90),
                        ],
                    ),
                ),
                (
                    "longitude",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(-180),
                            django.core.validators.MaxValueValidator(180),
                        ],
                    ),
                ),
                ("address", models.CharField(blank=True, max_length=300)),
                ("starts_at", models.DateTimeField()),
                (
                    "duration_seconds",
                    models.PositiveIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(86400),
                        ]
                    ),
                ),
                ("hex_id", models.CharField(max_length=23)),
                ("special_requirements", models.TextField(blank=True, max_length=2000)),
                ("contact_name", models.CharField(max_length=200)),
                ("contact_location", models.CharField(blank=True, max_length=200)),
                ("contact_phone", models.CharField(max_length=40)),
                ("contact_fax", models.CharField(blank=True, max_length=40)),
                ("short_id", models.CharField(db_index=True, max_length=15)),
                ("ends_at", models.DateTimeField(db_index=True)),
                ("findings", models.JSONField(default=list)),
                ("filed_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("annex_due", models.BooleanField(default=False)),
                ("annex_sent_at", models.DateTimeField(null=True)),
                ("decided_at", models.DateTimeField(null=True)),
                ("decision_note", models.TextField(blank=True, max_length=500)),
                ("cancelled_at", models.DateTimeField(null=True)),
                (
                    "decided_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "filed_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "organisation",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="test_notices",
                        to="accounts.organisation",
                    ),
                ),
            ],
            options={
                "indexes": [
                    models.Index(
                        models.F("id"),
                        condition=models.Q(("annex_due", True)),
                        name="annexes_to_send",
                    )
                ],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("status", "approved"), _negated=True),
                            ("decided_at__isnull", False),
                            _connector="OR",
                        ),
                        name="approval_is_recorded",
                    )
                ],
            },
        ),
    ]
