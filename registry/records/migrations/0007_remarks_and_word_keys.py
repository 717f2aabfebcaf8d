from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0002_account_log"),
        ("records", "0006_notes_and_chosen_owners"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="aircraft",
            name="word_keys",
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name="owner",
            name="word_keys",
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name="registration",
            name="import_notes",
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AddField(
            model_name="registration",
            name="remarks",
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name="registration",
            name="word_keys",
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name="stafftask",
            name="dead_phone",
            field=models.CharField(blank=True, max_length=50),
        ),
        migrations.AddField(
            model_name="stafftask",
            name="short_id",
            field=models.CharField(blank=True, max_length=15),
        ),
        migrations.AddField(
            model_name="submission",
            name="linked_keys",
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name="submission",
            name="word_keys",
            field=models.TextField(blank=True),
        ),
        migrations.AlterField(
            model_name="registrationevent",
            name="action",
            field=models.CharField(
                choices=[
                    ("registered", "Registered"),
                    ("changed", "Details changed"),
                    ("transferred", "Ownership changed"),
                    ("replaced", "Replaced"),
                    ("deregistered", "De-registered"),
                    ("confirmed", "Details confirmed"),
                    ("approval_recorded", "Equipment approval recorded"),
                    ("claimed", "Linked to an account"),
                    ("corrected", "Corrected by staff"),
                    ("undone", "Change undone"),
                    ("merged", "Owners merged"),
                    ("moved", "Moved to another account"),
                    ("recovered", "Remarks recovered from earlier forms"),
                    ("erased", "Personal data erased"),
                ],
                max_length=20,
            ),
        ),
        migrations.AddIndex(
            model_name="stafftask",
            index=models.Index(
                condition=models.Q(("closed_at", None)), fields=["short_id"], name="task_of_id"
            ),
        ),
        migrations.AddIndex(
            model_name="stafftask",
            index=models.Index(
                condition=models.Q(
                    ("closed_at", None), models.Q(("dead_phone", ""), _negated=True)
                ),
                fields=["registration"],
                name="task_dead_phone",
            ),
        ),
        migrations.AddIndex(
            model_name="submission",
            index=models.Index(
                condition=models.Q(("linked_keys", ""), _negated=True),
                fields=["status"],
                name="submission_linked",
            ),
        ),
    ]
