"""Part of a name, telephone number or ID is found through trigrams. SQLite scans instead."""

from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor


def create_indexes(apps: Apps, editor: BaseDatabaseSchemaEditor) -> None:
    if editor.connection.vendor == "postgresql":
        editor.execute("CREATE EXTENSION IF NOT EXISTS pg_trgm")
        for name, table, condition in (
            ("registration_search", "registration", ""),
            ("submission_search", "submission", ""),
            # The rescue desk wants only these, and would otherwise walk every entered one too.
            ("open_submission_search", "submission", "WHERE status IN ('pending', 'returned')"),
        ):
            editor.execute(
                f"CREATE INDEX IF NOT EXISTS {name} ON records_{table} "
                f"USING gin (search_text gin_trgm_ops) {condition}"
            )


class Migration(migrations.Migration):
    dependencies = [("records", "0001_initial")]
    operations = [migrations.RunPython(create_indexes, migrations.RunPython.noop)]
