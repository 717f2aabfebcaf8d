"""A search compares each of its keys with every entry that the word index has not yet sorted in.

A misspelt name has hundreds of keys, so that list is kept as short as PostgreSQL allows.
"""

from typing import Any

from django.db import migrations


def shorten(apps: Any, editor: Any) -> None:
    if editor.connection.vendor == "postgresql":
        editor.execute("ALTER INDEX registration_words SET (gin_pending_list_limit = 64)")
        editor.execute("SELECT gin_clean_pending_list('registration_words')")


class Migration(migrations.Migration):
    dependencies = [("records", "0009_id_unconfirmed")]
    operations = [migrations.RunPython(shorten, migrations.RunPython.noop)]
