"""Saves many new rows of one model."""

import json
from collections.abc import Sequence
from operator import attrgetter

from django.db import connection, models


def refresh_statistics() -> None:
    """Until PostgreSQL has sampled the new tables, it reads them whole for every chunk."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(
                "ANALYZE (SKIP_LOCKED) records_registration (id, short_id, owner_id, aircraft_id), "
                "records_owner (id, name_key), records_aircraft (id, owner_id, mark_key)"
            )


def insert_all(rows: Sequence[models.Model]) -> None:
    """As `bulk_create`, but on PostgreSQL through COPY, which takes a fraction of the time."""
    if not rows:
        return
    model = type(rows[0])
    if connection.vendor != "postgresql":
        model._default_manager.bulk_create(rows)
        return
    fields, table = model._meta.concrete_fields, model._meta.db_table
    columns = ", ".join(connection.ops.quote_name(str(field.column)) for field in fields)
    documents = [place for place, f in enumerate(fields) if isinstance(f, models.JSONField)]
    relations = [field for field in fields if isinstance(field, models.ForeignKey)]
    values_of = attrgetter(*(field.attname for field in fields))
    with connection.cursor() as cursor, connection.wrap_database_errors:
        cursor.execute("SELECT pg_get_serial_sequence(%s, 'id')", [table])
        cursor.execute(
            "SELECT nextval(%s) FROM generate_series(1, %s)", [cursor.fetchone()[0], len(rows)]
        )
        for row, (pk,) in zip(rows, cursor.fetchall(), strict=True):
            row.pk, row._state.adding, row._state.db = pk, False, connection.alias
        with cursor.copy(f"COPY {table} ({columns}) FROM STDIN") as copy:
            for row in rows:
                for relation in relations:  # what it points to may have been saved since
                    if related := relation.get_cached_value(row, None):
                        row.__dict__[relation.attname] = related.pk
                values = list(values_of(row))
                for place in documents:
                    if values[place] is not None:
                        values[place] = json.dumps(values[place])
                copy.write_row(values)
