"""Triggers with which the database itself keeps the history append-only.

What an event says of people can be rewritten only while an `Erasure` of its registration is
unfinished, which is never the case outside that erasure's own transaction.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db.backends.base.base import BaseDatabaseWrapper

EVENTS = "records_registrationevent"
REFUSAL = "registration events are append-only"
FIXED_COLUMNS = ("id", "registration_id", "action", "channel", "at")
ERASING = (
    "EXISTS (SELECT 1 FROM records_erasure "
    "WHERE registration_id = OLD.registration_id AND finished_at IS NULL)"
)


def _is_erasure(same: str) -> str:
    return " AND ".join([ERASING, *(f'NEW."{c}" {same} OLD."{c}"' for c in FIXED_COLUMNS)])


INSTALL = {
    "postgresql": [
        f"""CREATE FUNCTION guard_events() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
            IF TG_OP = 'UPDATE' THEN
                IF {_is_erasure("IS NOT DISTINCT FROM")} THEN RETURN NEW; END IF;
            END IF;
            RAISE EXCEPTION '{REFUSAL}' USING ERRCODE = 'integrity_constraint_violation';
        END $$""",
        f"CREATE TRIGGER guard_rows BEFORE UPDATE OR DELETE ON {EVENTS} "
        "FOR EACH ROW EXECUTE FUNCTION guard_events()",
        f"CREATE TRIGGER guard_table BEFORE TRUNCATE ON {EVENTS} EXECUTE FUNCTION guard_events()",
    ],
    "sqlite": [
        f"CREATE TRIGGER guard_updates BEFORE UPDATE ON {EVENTS} WHEN NOT ({_is_erasure('IS')}) "
        f"BEGIN SELECT RAISE(ABORT, '{REFUSAL}'); END",
        f"CREATE TRIGGER guard_deletes BEFORE DELETE ON {EVENTS} "
        f"BEGIN SELECT RAISE(ABORT, '{REFUSAL}'); END",
    ],
}
REMOVE = {
    "postgresql": ["DROP FUNCTION IF EXISTS guard_events() CASCADE"],
    "sqlite": ["DROP TRIGGER IF EXISTS guard_updates", "DROP TRIGGER IF EXISTS guard_deletes"],
}


def install_guards(connection: BaseDatabaseWrapper) -> None:
    """SQLite drops a table's triggers when a migration rebuilds it, so this follows every run."""
    _run(connection, REMOVE[connection.vendor] + INSTALL[connection.vendor])


@contextmanager
def guards_lifted(connection: BaseDatabaseWrapper) -> Iterator[None]:
    """For emptying a whole database, as a restore does. Use it inside a transaction."""
    _run(connection, REMOVE[connection.vendor])
    yield
    install_guards(connection)


def _run(connection: BaseDatabaseWrapper, statements: list[str]) -> None:
    with connection.cursor() as cursor:
        for statement in statements:
            cursor.execute(statement)
