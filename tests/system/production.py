"""A whole registry on PostgreSQL, Redis and SMTP, each part of which a test may break."""

from contextlib import contextmanager
from datetime import UTC, datetime

import psycopg

from tests.system.api import ROLES, Api
from tests.system.installation import Installation
from tests.system.processes import eventually


def await_no_work(installation):
    """Until no worker has anything left to do or to send."""
    left = "SELECT 1 FROM clocks_mail UNION SELECT 1 FROM records_duework WHERE due_at <= now()"
    eventually(lambda: not installation.query(left), "the work to be done")


def entries(installation, hex_id):
    """How many registrations, events and proofs that ID has."""
    registrations = f"SELECT id FROM records_registration WHERE hex_id = '{hex_id}'"
    return (
        len(installation.query(registrations)),
        installation.count(f"records_registrationevent WHERE registration_id IN ({registrations})"),
        installation.count(f"records_proof WHERE registration_id IN ({registrations})"),
    )


ENTERED_ONCE, NOT_ENTERED = (1, 1, 1), (0, 0, 0)


class Production(Installation):
    def __init__(self, folder, postgresql, redis, mail):
        self.postgresql, self.redis, self.mail = postgresql, redis, mail
        self.database_url = postgresql.new_database()
        super().__init__(
            folder, DATABASE_URL=self.database_url, REDIS_URL=redis.url, EMAIL_URL=mail.url
        )
        tokens = self.add_users(**ROLES)
        self.web, self.worker, self.beat = (
            self.start_web(),
            self.start("worker"),
            self.start("beat"),
        )
        self.api = Api(self.web, tokens)

    def mend(self):
        """Start whatever is not running, and let it catch up."""
        self.mail.stalling = False
        for part in (self.postgresql, self.redis, self.mail, self.worker, self.beat):
            part.start()
        self.web.ready()
        self.await_sweep(after=datetime.now(UTC))
        await_no_work(self)

    def await_sweep(self, after):
        eventually(lambda: self.count(f"clocks_heartbeat WHERE swept_at > '{after}'"), "a sweep")

    @contextmanager
    def holding_writes_to(self, table):
        """Any process that writes to the table stops there, in the middle of its transaction."""
        with psycopg.connect(self.database_url) as connection:
            connection.execute(f"LOCK TABLE {table} IN SHARE MODE")
            yield

    def await_held(self, process, table):
        held = (
            "pg_locks JOIN pg_stat_activity USING (pid) WHERE NOT granted "
            f"AND application_name = '{process}' AND relation = '{table}'::regclass"
        )
        eventually(lambda: self.count(held), f"the {process} process to reach {table}")
