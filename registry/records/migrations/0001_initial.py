import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import registry.records.models.casework
import registry.records.models.submissions


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Aircraft",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("reported_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("changes_reported_at", models.JSONField(blank=True, default=dict)),
                ("mark", models.CharField(max_length=12)),
                ("mark_key", models.CharField(max_length=12)),
                ("address", models.CharField(blank=True, max_length=6)),
                ("manufacturer", models.CharField(blank=True, max_length=200)),
                ("model", models.CharField(blank=True, max_length=200)),
                ("operator", models.CharField(blank=True, max_length=200)),
                ("operator_designator", models.CharField(blank=True, max_length=3)),
                ("operations_contact", models.CharField(blank=True, max_length=200)),
                ("operations_phone", models.CharField(blank=True, max_length=50)),
                ("home_airport", models.CharField(blank=True, max_length=200)),
                ("max_persons", models.PositiveIntegerField(blank=True, null=True)),
                ("colour", models.CharField(blank=True, max_length=200)),
                ("navigation", models.JSONField(blank=True, default=list)),
                ("communication", models.JSONField(blank=True, default=list)),
                ("selcal", models.CharField(blank=True, max_length=20)),
                ("ssr", models.CharField(blank=True, max_length=40)),
                ("emergency_equipment", models.CharField(blank=True, max_length=500)),
                (
                    "usage",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("general_aviation", "General aviation"),
                            ("state", "State aircraft"),
                            ("commercial", "Commercial"),
                            ("cargo", "Cargo"),
                            ("other", "Other"),
                        ],
                        max_length=20,
                    ),
                ),
                ("max_takeoff_mass_kg", models.PositiveIntegerField(blank=True, null=True)),
                (
                    "category",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("aeroplane", "Aeroplane"),
                            ("helicopter", "Helicopter"),
                            ("ultralight", "Ultralight"),
                            ("glider", "Glider"),
                            ("motor_glider", "Motor glider"),
                            ("balloon", "Balloon"),
                            ("hang_glider", "Hang glider"),
                            ("paraglider", "Paraglider"),
                            ("other", "Other"),
                        ],
                        max_length=20,
                    ),
                ),
                ("first_registered_on", models.DateField(blank=True, null=True)),
                ("air_operator_certificate", models.BooleanField(blank=True, null=True)),
                ("fixed_elt_121_5", models.BooleanField(blank=True, null=True)),
            ],
        ),
        migrations.CreateModel(
            name="DueWork",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("job", models.CharField(max_length=20)),
                ("subject", models.BigIntegerField(db_index=True)),
                ("due_at", models.DateTimeField(db_index=True)),
                ("attempts", models.PositiveIntegerField(default=0)),
                ("retry_at", models.DateTimeField(blank=True, null=True)),
            ],
        ),
        migrations.CreateModel(
            name="AccessLog",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("at", models.DateTimeField(db_index=True, default=django.utils.timezone.now)),
                (
                    "action",
                    models.CharField(
                        choices=[
                            ("lookup", "Look-up"),
                            ("record", "Record opened"),
                            ("history", "History opened"),
                            ("export", "Export"),
                            ("feed", "Change feed read"),
                        ],
                        max_length=8,
                    ),
                ),
                (
                    "channel",
                    models.CharField(
                        choices=[
                            ("web", "Website"),
                            ("api", "API"),
                            ("post", "Post"),
                            ("fax", "Fax"),
                            ("email", "E-mail"),
                            ("import", "Spreadsheet import"),
                            ("system", "Automatic"),
                        ],
                        max_length=6,
                    ),
                ),
                ("query", models.CharField(blank=True, max_length=200)),
                ("hex_ids", models.TextField(blank=True)),
                (
                    "centre",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.rescuecentre",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Departure",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "reason",
                    models.CharField(
                        choices=[
                            ("sold_abroad", "Sold abroad"),
                            ("destroyed", "Destroyed"),
                            ("lost", "Lost"),
                            ("stolen", "Stolen"),
                            ("recoded", "Recoded"),
                            ("other", "Other"),
                        ],
                        max_length=12,
                    ),
                ),
                ("left_at", models.DateTimeField()),
                (
                    "aircraft",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="departure",
                        to="records.aircraft",
                    ),
                ),
                (
                    "reported_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Exemption",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("grounds", models.TextField()),
                ("valid_until", models.DateField(blank=True, null=True)),
                ("granted_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("withdrawn_at", models.DateTimeField(blank=True, null=True)),
                (
                    "aircraft",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="exemptions",
                        to="records.aircraft",
                    ),
                ),
                (
                    "granted_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "withdrawn_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Owner",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("reported_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("changes_reported_at", models.JSONField(blank=True, default=dict)),
                ("name", models.CharField(max_length=200)),
                ("name_key", models.TextField()),
                ("address", models.CharField(blank=True, max_length=300)),
                ("postal_code", models.CharField(blank=True, max_length=20)),
                ("city", models.CharField(blank=True, max_length=200)),
                ("country", models.CharField(blank=True, max_length=2)),
                ("phone_home", models.CharField(blank=True, max_length=50)),
                ("phone_work", models.CharField(blank=True, max_length=50)),
                ("fax", models.CharField(blank=True, max_length=50)),
                ("email", models.EmailField(blank=True, max_length=254)),
                ("invitation", models.CharField(blank=True, max_length=43)),
                ("invited_email", models.EmailField(blank=True, max_length=254)),
                ("invited_at", models.DateTimeField(blank=True, null=True)),
                (
                    "organisation",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="owners",
                        to="accounts.organisation",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="aircraft",
            name="owner",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="aircraft",
                to="records.owner",
            ),
        ),
        migrations.CreateModel(
            name="Registration",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("hex_id", models.CharField(max_length=23)),
                ("short_id", models.CharField(max_length=15)),
                ("near_0", models.CharField(max_length=5)),
                ("near_1", models.CharField(max_length=5)),
                ("near_2", models.CharField(max_length=5)),
                ("mark_key", models.CharField(blank=True, max_length=12)),
                ("address_key", models.CharField(blank=True, max_length=6)),
                ("operator_key", models.CharField(blank=True, max_length=3)),
                ("search_text", models.TextField(blank=True)),
                ("reported_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("changes_reported_at", models.JSONField(blank=True, default=dict)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("active", "Active"),
                            ("replaced", "Replaced"),
                            ("deregistered", "De-registered"),
                        ],
                        default="active",
                        max_length=12,
                    ),
                ),
                ("contacts", models.JSONField(blank=True, default=list)),
                (
                    "type",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("AF", "Automatic fixed ELT (AF)"),
                            ("AP", "Automatic portable ELT (AP)"),
                            ("AD", "Automatic deployable ELT (AD)"),
                            ("S", "Survival ELT (S)"),
                            ("DT", "Distress tracking ELT (DT)"),
                            ("PLB", "Personal locator beacon (PLB)"),
                        ],
                        max_length=3,
                    ),
                ),
                ("manufacturer", models.CharField(blank=True, max_length=200)),
                ("model", models.CharField(blank=True, max_length=200)),
                ("type_approval", models.PositiveIntegerField(blank=True, null=True)),
                ("serial_number", models.CharField(blank=True, max_length=60)),
                ("additional_serial_number", models.CharField(blank=True, max_length=60)),
                (
                    "encoding",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("aircraft_address", "Aircraft 24-bit address"),
                            ("serial", "ELT serial number"),
                            ("other", "Another coding"),
                        ],
                        max_length=20,
                    ),
                ),
                ("coded_serial", models.PositiveIntegerField(blank=True, null=True)),
                ("elt_number", models.PositiveIntegerField(blank=True, null=True)),
                ("homing_121_5", models.BooleanField(blank=True, null=True)),
                ("transmits_position", models.BooleanField(blank=True, null=True)),
                ("battery_expires_on", models.DateField(blank=True, null=True)),
                ("whereabouts", models.CharField(blank=True, max_length=200)),
                ("rented_out", models.BooleanField(blank=True, null=True)),
                ("linked_marks", models.JSONField(blank=True, default=list)),
                (
                    "equipment_approval",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("member_state", "Approved by an EU Member State by 28 September 2003"),
                            ("etso", "ETSO authorisation"),
                            ("equivalent", "Equivalent specification recognised by EASA"),
                        ],
                        max_length=12,
                    ),
                ),
                ("equipment_approval_reference", models.CharField(blank=True, max_length=200)),
                ("entered_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("confirmed_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("confirmation_asked_at", models.DateTimeField(blank=True, null=True)),
                ("battery_reminded_at", models.DateTimeField(blank=True, null=True)),
                ("ended_at", models.DateTimeField(blank=True, null=True)),
                (
                    "end_reason",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("sold_abroad", "Sold abroad"),
                            ("destroyed", "Destroyed"),
                            ("lost", "Lost"),
                            ("stolen", "Stolen"),
                            ("recoded", "Recoded"),
                            ("other", "Other"),
                        ],
                        max_length=12,
                    ),
                ),
                ("end_remarks", models.TextField(blank=True)),
                ("erased_at", models.DateTimeField(blank=True, null=True)),
                (
                    "aircraft",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="registrations",
                        to="records.aircraft",
                    ),
                ),
                (
                    "owner",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="registrations",
                        to="records.owner",
                    ),
                ),
                (
                    "replaced_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="predecessors",
                        to="records.registration",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Proof",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "token",
                    models.CharField(
                        default=registry.records.models.casework.new_proof_token,
                        max_length=22,
                        unique=True,
                    ),
                ),
                ("reference", models.CharField(max_length=13)),
                ("hex_id", models.CharField(max_length=23)),
                ("mark", models.CharField(blank=True, max_length=12)),
                (
                    "type",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("AF", "Automatic fixed ELT (AF)"),
                            ("AP", "Automatic portable ELT (AP)"),
                            ("AD", "Automatic deployable ELT (AD)"),
                            ("S", "Survival ELT (S)"),
                            ("DT", "Distress tracking ELT (DT)"),
                            ("PLB", "Personal locator beacon (PLB)"),
                        ],
                        max_length=3,
                    ),
                ),
                ("owner_name", models.CharField(blank=True, max_length=200)),
                ("issued_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("due_at", models.DateTimeField(blank=True, null=True)),
                ("by_post", models.BooleanField(default=False)),
                ("sent_at", models.DateTimeField(blank=True, null=True)),
                ("superseded_at", models.DateTimeField(blank=True, null=True)),
                (
                    "registration",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="proofs",
                        to="records.registration",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Note",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("written_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("text", models.TextField()),
                (
                    "author",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "registration",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="notes",
                        to="records.registration",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Erasure",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("retention_years", models.PositiveIntegerField()),
                ("finished_at", models.DateTimeField(blank=True, null=True)),
                (
                    "registration",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="erasure",
                        to="records.registration",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="AircraftLink",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("mark_key", models.CharField(max_length=12)),
                (
                    "registration",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="links",
                        to="records.registration",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="StaffTask",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "cause",
                    models.CharField(
                        choices=[
                            ("wrong_record", "Reported wrong by a rescue centre"),
                            ("import", "Imported with findings"),
                        ],
                        max_length=12,
                    ),
                ),
                ("hex_id", models.CharField(max_length=23)),
                ("text", models.TextField(blank=True)),
                ("findings", models.JSONField(blank=True, default=list)),
                ("opened_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("closed_at", models.DateTimeField(blank=True, null=True)),
                ("outcome", models.TextField(blank=True)),
                (
                    "closed_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "opened_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "registration",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="tasks",
                        to="records.registration",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Submission",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("hex_id", models.CharField(max_length=23)),
                ("short_id", models.CharField(max_length=15)),
                ("near_0", models.CharField(max_length=5)),
                ("near_1", models.CharField(max_length=5)),
                ("near_2", models.CharField(max_length=5)),
                ("mark_key", models.CharField(blank=True, max_length=12)),
                ("address_key", models.CharField(blank=True, max_length=6)),
                ("operator_key", models.CharField(blank=True, max_length=3)),
                ("search_text", models.TextField(blank=True)),
                (
                    "reference",
                    models.CharField(
                        default=registry.records.models.submissions.new_reference,
                        max_length=13,
                        unique=True,
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("new", "New national ELT registration"),
                            ("ownership_change", "Change of ELT ownership"),
                            ("information_change", "Change of ELT information"),
                            ("deregistration", "ELT de-registration"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("pending", "Pending"),
                            ("returned", "Returned"),
                            ("entered", "Entered"),
                            ("rejected", "Rejected"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="pending",
                        max_length=10,
                    ),
                ),
                (
                    "channel",
                    models.CharField(
                        choices=[
                            ("web", "Website"),
                            ("api", "API"),
                            ("post", "Post"),
                            ("fax", "Fax"),
                            ("email", "E-mail"),
                            ("import", "Spreadsheet import"),
                            ("system", "Automatic"),
                        ],
                        max_length=6,
                    ),
                ),
                ("language", models.CharField(blank=True, max_length=8)),
                ("idempotency_key", models.CharField(blank=True, max_length=255)),
                ("request_digest", models.CharField(blank=True, max_length=64)),
                ("quiet", models.BooleanField(default=False)),
                ("answers", models.JSONField()),
                ("details", models.JSONField()),
                ("repeats", models.JSONField(blank=True, default=dict)),
                ("findings", models.JSONField(default=list)),
                ("override_reason", models.TextField(blank=True)),
                ("contests", models.BooleanField(default=False)),
                ("objection", models.TextField(blank=True)),
                ("objected_at", models.DateTimeField(blank=True, null=True)),
                ("received_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("changed_at", models.DateTimeField(blank=True, null=True)),
                ("late", models.BooleanField(default=False)),
                ("decided_at", models.DateTimeField(blank=True, null=True)),
                ("message", models.TextField(blank=True)),
                ("note", models.TextField(blank=True)),
                ("earlier_versions", models.JSONField(blank=True, default=list)),
                ("erased_at", models.DateTimeField(blank=True, null=True)),
                (
                    "decided_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "filed_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="submissions",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "holder",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.owner",
                    ),
                ),
                (
                    "organisation",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="submissions",
                        to="accounts.organisation",
                    ),
                ),
                (
                    "owner",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="submissions",
                        to="records.owner",
                    ),
                ),
                (
                    "registration",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="submissions",
                        to="records.registration",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="RegistrationEvent",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "action",
                    models.CharField(
                        choices=[
                            ("registered", "Registered"),
                            ("changed", "Details changed"),
                            ("transferred", "Ownership changed"),
                            ("replaced", "Replaced"),
                            ("deregistered", "De-registered"),
                            ("confirmed", "Details confirmed"),
                            ("approval_recorded", "Equipment approval recorded"),
                            ("claimed", "Linked to an account"),
                            ("erased", "Personal data erased"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "channel",
                    models.CharField(
                        choices=[
                            ("web", "Website"),
                            ("api", "API"),
                            ("post", "Post"),
                            ("fax", "Fax"),
                            ("email", "E-mail"),
                            ("import", "Spreadsheet import"),
                            ("system", "Automatic"),
                        ],
                        max_length=6,
                    ),
                ),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("before", models.JSONField(blank=True, null=True)),
                ("after", models.JSONField()),
                (
                    "actor",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "owner",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.owner",
                    ),
                ),
                (
                    "registration",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="events",
                        to="records.registration",
                    ),
                ),
                (
                    "submission",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="events",
                        to="records.submission",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="OutstandingChange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "nature",
                    models.CharField(
                        choices=[
                            ("sale", "Sale"),
                            ("export", "Export abroad"),
                            ("replacement", "Replacement of the ELT"),
                            ("other", "Maintenance or another change"),
                        ],
                        max_length=12,
                    ),
                ),
                ("description", models.TextField(blank=True)),
                ("buyer_name", models.CharField(blank=True, max_length=200)),
                ("buyer_email", models.EmailField(blank=True, max_length=254)),
                ("buyer_phone", models.CharField(blank=True, max_length=50)),
                ("reported_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("changed_at", models.DateTimeField()),
                ("due_at", models.DateTimeField()),
                ("closed_at", models.DateTimeField(blank=True, null=True)),
                (
                    "reported_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "registration",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="outstanding_changes",
                        to="records.registration",
                    ),
                ),
                (
                    "submission",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="answered_changes",
                        to="records.submission",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Attachment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "purpose",
                    models.CharField(
                        choices=[("licence", "Radio licence"), ("scan", "Scan of the paper form")],
                        max_length=8,
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("content_type", models.CharField(max_length=40)),
                ("size", models.PositiveIntegerField()),
                ("content", models.BinaryField()),
                ("uploaded_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "uploaded_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "submission",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="attachments",
                        to="records.submission",
                    ),
                ),
            ],
        ),
        migrations.AddIndex(
            model_name="owner",
            index=models.Index(fields=["name_key"], name="owner_name_key"),
        ),
        migrations.AddIndex(
            model_name="owner",
            index=models.Index(
                condition=models.Q(("invitation", ""), _negated=True),
                fields=["invitation"],
                name="owner_invited",
            ),
        ),
        migrations.AddIndex(
            model_name="aircraft",
            index=models.Index(fields=["mark_key"], name="aircraft_mark_key"),
        ),
        migrations.AddConstraint(
            model_name="aircraft",
            constraint=models.UniqueConstraint(
                fields=("owner", "mark_key"), name="one_aircraft_per_mark"
            ),
        ),
        migrations.AddIndex(
            model_name="registration",
            index=models.Index(fields=["short_id"], name="registration_short_id"),
        ),
        migrations.AddIndex(
            model_name="registration",
            index=models.Index(fields=["near_0", "near_1"], name="registration_near_0"),
        ),
        migrations.AddIndex(
            model_name="registration",
            index=models.Index(fields=["near_1", "near_2"], name="registration_near_1"),
        ),
        migrations.AddIndex(
            model_name="registration",
            index=models.Index(fields=["near_2", "near_0"], name="registration_near_2"),
        ),
        migrations.AddIndex(
            model_name="registration",
            index=models.Index(fields=["mark_key"], name="registration_mark_key"),
        ),
        migrations.AddIndex(
            model_name="registration",
            index=models.Index(fields=["address_key"], name="registration_address_key"),
        ),
        migrations.AddIndex(
            model_name="registration",
            index=models.Index(fields=["operator_key"], name="registration_operator_key"),
        ),
        migrations.AddIndex(
            model_name="registration",
            index=models.Index(
                condition=models.Q(("status", "active")),
                fields=["confirmed_at"],
                name="registration_confirmed",
            ),
        ),
        migrations.AddIndex(
            model_name="registration",
            index=models.Index(
                condition=models.Q(("confirmation_asked_at__isnull", False), ("status", "active")),
                fields=["confirmation_asked_at"],
                name="confirmation_asked",
            ),
        ),
        migrations.AddIndex(
            model_name="registration",
            index=models.Index(
                condition=models.Q(("confirmation_asked_at", None), ("status", "active")),
                fields=["confirmed_at"],
                name="confirmation_not_asked",
            ),
        ),
        migrations.AddIndex(
            model_name="registration",
            index=models.Index(
                condition=models.Q(("battery_reminded_at", None), ("status", "active")),
                fields=["battery_expires_on"],
                name="battery_not_reminded",
            ),
        ),
        migrations.AddIndex(
            model_name="registration",
            index=models.Index(
                condition=models.Q(("ended_at__isnull", False), ("erased_at", None)),
                fields=["ended_at"],
                name="ended_not_erased",
            ),
        ),
        migrations.AddConstraint(
            model_name="registration",
            constraint=models.UniqueConstraint(
                condition=models.Q(("status", "active")),
                fields=("short_id",),
                name="one_live_per_hex_id",
            ),
        ),
        migrations.AddConstraint(
            model_name="registration",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("ended_at", None), ("status", "active")),
                    models.Q(
                        ("ended_at__isnull", False), ("status__in", ["replaced", "deregistered"])
                    ),
                    _connector="OR",
                ),
                name="ended_unless_active",
            ),
        ),
        migrations.AddIndex(
            model_name="proof",
            index=models.Index(
                condition=models.Q(
                    ("due_at__isnull", False), ("sent_at", None), ("superseded_at", None)
                ),
                fields=["due_at"],
                name="proof_outstanding",
            ),
        ),
        migrations.AddConstraint(
            model_name="proof",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded_at", None)),
                fields=("registration",),
                name="one_current_proof",
            ),
        ),
        migrations.AddIndex(
            model_name="aircraftlink",
            index=models.Index(fields=["mark_key"], name="link_mark_key"),
        ),
        migrations.AddIndex(
            model_name="stafftask",
            index=models.Index(
                condition=models.Q(("closed_at", None)), fields=["opened_at"], name="task_open"
            ),
        ),
        migrations.AddIndex(
            model_name="submission",
            index=models.Index(fields=["short_id"], name="submission_short_id"),
        ),
        migrations.AddIndex(
            model_name="submission",
            index=models.Index(fields=["near_0", "near_1"], name="submission_near_0"),
        ),
        migrations.AddIndex(
            model_name="submission",
            index=models.Index(fields=["near_1", "near_2"], name="submission_near_1"),
        ),
        migrations.AddIndex(
            model_name="submission",
            index=models.Index(fields=["near_2", "near_0"], name="submission_near_2"),
        ),
        migrations.AddIndex(
            model_name="submission",
            index=models.Index(fields=["mark_key"], name="submission_mark_key"),
        ),
        migrations.AddIndex(
            model_name="submission",
            index=models.Index(fields=["address_key"], name="submission_address_key"),
        ),
        migrations.AddIndex(
            model_name="submission",
            index=models.Index(fields=["operator_key"], name="submission_operator_key"),
        ),
        migrations.AddIndex(
            model_name="submission",
            index=models.Index(fields=["status", "received_at"], name="submission_queue"),
        ),
        migrations.AddIndex(
            model_name="submission",
            index=models.Index(
                fields=["received_at", "status", "decided_at", "decided_by", "changed_at", "late"],
                name="submission_received",
            ),
        ),
        migrations.AddIndex(
            model_name="submission",
            index=models.Index(
                condition=models.Q(("erased_at", None), ("status__in", ["rejected", "withdrawn"])),
                fields=["decided_at"],
                name="refused_not_erased",
            ),
        ),
        migrations.AddConstraint(
            model_name="submission",
            constraint=models.UniqueConstraint(
                condition=models.Q(("idempotency_key", ""), _negated=True),
                fields=("filed_by", "idempotency_key"),
                name="one_filing_per_key",
            ),
        ),
        migrations.AddIndex(
            model_name="outstandingchange",
            index=models.Index(
                condition=models.Q(("closed_at", None)), fields=["due_at"], name="change_open"
            ),
        ),
    ]
