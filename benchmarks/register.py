"""Generates a large fictitious register straight into PostgreSQL, the same on every run."""

import gc
import json
import os
import random
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from functools import cache
from multiprocessing import get_context
from string import ascii_uppercase
from typing import Any

from django.db import connection, models, transaction
from django.utils import timezone

from accounts.models import Role, User
from beacons.codec import encode_user_address
from registry.records.answers.items import blank_section
from registry.records.models import (
    Aircraft,
    Owner,
    Proof,
    Registration,
    RegistrationEvent,
    Submission,
)

FLEET = 500
PENDING = 200
BLOCK = 5000  # records that one process makes at a time
WITH_HISTORY = 100_000  # records that also get their submission, event and proof
SYLLABLES = [c + v for c in "bcdfglmnprstvz" for v in ("a", "e", "i", "o", "u", "ar", "ão", "es")]
FIRST_NAMES = 300
SURNAMES = 20_000
TYPES = [
    *(("Cessna", model) for model in ("172S", "172N", "152", "182T")),
    *(("Piper", model) for model in ("PA-28-181", "PA-18")),
    *(("Robinson", "R44"), ("Diamond", "DA40"), ("Tecnam", "P2002"), ("Airbus", "A320")),
]
COLOURS = ("Branco", "Branco e azul", "Branco e vermelho", "White and green", "Amarelo", "Cinzento")
BASES = ("LPCS", "LPPT", "LPPR", "LPEV", "LPFR", "LPSO", "LPVZ", "Évora", "Cascais", "Braga")
TABLES: list[type[models.Model]] = [
    Owner, Aircraft, Registration, Submission, RegistrationEvent, Proof
]  # fmt: skip
# How to drop each, and how to make it again. The slowest index comes first.
INDEXES = """
    SELECT 'DROP INDEX ' || indexname, indexdef FROM pg_indexes
    WHERE tablename = ANY(%s) AND indexname NOT IN (SELECT conname FROM pg_constraint)
    ORDER BY strpos(indexdef, 'USING gin') = 0
"""
FOREIGN_KEYS = """
    SELECT alter_table || ' DROP CONSTRAINT ' || conname,
           alter_table || ' ADD CONSTRAINT ' || conname || ' ' || pg_get_constraintdef(oid)
    FROM pg_constraint, concat('ALTER TABLE ', conrelid::regclass) alter_table
    WHERE contype = 'f' AND conrelid::regclass::text = ANY(%s)
"""


def has_past(pk: int) -> bool:
    """Its record once had another owner and another mark."""
    return pk % 20 == 3


def has_no_beacon(pk: int) -> bool:
    """Its owner has one more aircraft, with none."""
    return pk % 50 == 1


def _letters(number: int, count: int) -> str:
    return "".join(ascii_uppercase[number // 26**place % 26] for place in range(count))


class Generator:
    def __init__(self) -> None:
        self.random, self.now = random.Random(406), timezone.now()
        self.users = {user.role: user for user in User.objects.select_related("organisation")}
        self.first_names = [self.word(2) for _name in range(FIRST_NAMES)]
        self.surnames = [self.word(3) for _name in range(SURNAMES)]

    def word(self, syllables: int) -> str:
        return "".join(self.random.choices(SYLLABLES, k=syllables)).capitalize()

    def name(self) -> str:
        return f"{self.random.choice(self.first_names)} {self.random.choice(self.surnames)}"

    def phone(self) -> str:
        prefix = self.random.choice(("21", "22", "91", "93", "96"))
        return f"+351{prefix}{self.random.randrange(10**7):07}"

    def owner(self, pk: int) -> Owner:
        owner = Owner(pk=pk, address=f"Rua {self.word(3)}, {pk % 200}", city=self.word(3))
        owner.email = f"owner{pk}@example.org"
        owner.set_answers({"name": self.name(), "country": "PT", "phone_work": self.phone()})
        return owner

    def aircraft(self, pk: int, owner: Owner) -> Aircraft:
        # A State has 17,576 marks of three letters, so these have five.
        aircraft = Aircraft(pk=pk, owner=owner, address=f"{0x400000 + pk:06X}", max_persons=4)
        aircraft.manufacturer, aircraft.model = self.random.choice(TYPES)
        aircraft.colour, aircraft.home_airport = map(self.random.choice, (COLOURS, BASES))
        aircraft.operator_designator = _letters(pk // 400, 3) if aircraft.model == "A320" else ""
        aircraft.set_answers({"mark": f"CS-{_letters(pk, 5)}"})
        return aircraft

    def rows(self, first: int, size: int) -> Iterator[models.Model]:
        """Two aircraft to an owner and 1.25 ELTs to an aircraft, after one large fleet."""
        self.random.seed(first)
        owner = self.owner(first)
        owner.organisation = self.users[Role.OWNER].organisation if first == 1 else None
        yield owner
        for pk in range(first, min(first + BLOCK, size + PENDING + 1)):
            elt_number = int(pk % 5 == 0)
            if not elt_number:
                if pk > max(FLEET, first) and self.random.random() < 0.5:
                    yield (owner := self.owner(pk))
                yield (aircraft := self.aircraft(pk, owner))
            registration = self.registration(pk, aircraft, elt_number)
            details = registration.details()
            if has_no_beacon(pk) and pk + PENDING < size:
                yield self.aircraft(size + PENDING + pk, owner)
            if before := has_past(pk) and self.past(registration, 2 * size + pk):
                registration.set_search_keys(before)
            registration.set_search_keys(details)
            if pk > size:
                yield self.submission(pk, details, None)
                continue
            yield registration
            if before:
                yield self.sale(registration, before, size + pk)
            if pk <= WITH_HISTORY:
                yield from self.history(registration, details)

    def past(self, registration: Registration, number: int) -> Any:
        seller = self.owner(number)
        aircraft = self.aircraft(number, seller)
        return registration.snapshot() | {"owner": seller.answers(), "aircraft": aircraft.answers()}

    def sale(self, registration: Registration, before: Any, pk: int) -> RegistrationEvent:
        return RegistrationEvent(
            pk=pk,
            registration=registration,
            owner=registration.owner,
            action="transferred",
            channel="web",
            at=registration.entered_at,
            before=before,
            after=registration.snapshot(),
        )

    def registration(self, pk: int, aircraft: Aircraft, elt_number: int) -> Registration:
        type_approval = self.random.randrange(100, 400)
        contact = blank_section("contacts") | {"usually_aboard": False}
        entered_at = self.now - timedelta(days=self.random.uniform(1, 720))
        return Registration(
            pk=pk,
            owner=aircraft.owner,
            aircraft=aircraft,
            contacts=[contact | {"name": self.name(), "phone": self.phone()} for _one in "12"],
            hex_id=encode_user_address(
                country_code=263,
                aircraft_address=aircraft.address,
                elt_number=elt_number,
                type_approval=type_approval,
            ),
            type="AF",
            manufacturer="Example Avionics",
            type_approval=type_approval,
            serial_number=f"{self.random.randrange(10**6):06}",
            elt_number=elt_number,
            homing_121_5=True,
            battery_expires_on=(self.now + timedelta(days=self.random.randrange(90, 2000))).date(),
            entered_at=entered_at,
            confirmed_at=entered_at,
        )

    def submission(self, pk: int, details: Any, registration: Registration | None) -> Submission:
        decided_at = registration.entered_at if registration else None
        submission = Submission(
            pk=pk,
            reference=f"ELT-{pk // 10_000:04}-{pk % 10_000:04}",
            kind="new",
            status="entered" if registration else "pending",
            channel="web",
            filed_by=self.users[Role.STAFF],
            organisation=self.users[Role.OWNER].organisation if pk <= FLEET else None,
            answers=details | {"kind": "new"},
            details=details,
            registration=registration,
            received_at=(decided_at or self.now) - timedelta(hours=self.random.uniform(1, 55)),
            decided_at=decided_at,
        )
        submission.set_search_keys(details)
        return submission

    def history(self, registration: Registration, details: Any) -> Iterator[models.Model]:
        pk, at = registration.pk, registration.entered_at
        yield (submission := self.submission(pk, details, registration))
        yield RegistrationEvent(
            pk=pk,
            registration=registration,
            owner=registration.owner,
            submission=submission,
            action="registered",
            channel="web",
            at=at,
            after=registration.snapshot(),
        )
        yield Proof(pk=pk, registration=registration, hex_id=registration.hex_id, sent_at=at)


def generate(size: int) -> None:
    """On every core. Indexes and foreign keys come afterwards, which is much quicker."""
    tables, name = [model._meta.db_table for model in TABLES], connection.settings_dict["NAME"]
    _execute(f"COMMENT ON DATABASE {name} IS 'unfinished'")
    for role in Role.values:
        User.objects.create_user(f"{role}@example.org", role=role)
    with connection.cursor() as cursor:
        cursor.execute(INDEXES, [tables])
        indexes = cursor.fetchall()
        cursor.execute(FOREIGN_KEYS, [tables])
        keys = cursor.fetchall()
    _execute(";".join(drop for drop, _make in keys + indexes))
    with get_context("fork").Pool() as pool:
        blocks = [(first, size) for first in range(1, size + PENDING + 1, BLOCK)]
        pool.starmap(_store_block, blocks, chunksize=1)
    with ThreadPoolExecutor(os.cpu_count()) as threads:
        list(threads.map(_execute, [make for _drop, make in indexes]))
    _execute(";".join(make for _drop, make in keys))
    for table in tables:
        _execute(f"SELECT setval(pg_get_serial_sequence('{table}', 'id'), {size * 2})")
    _execute("VACUUM ANALYZE")
    _execute(f"COMMENT ON DATABASE {name} IS NULL")


def _execute(statement: str) -> None:
    """On a connection of its own, since no thread or process may share one."""
    with connection.cursor() as cursor:
        cursor.execute("SET maintenance_work_mem = '1GB'")
        cursor.execute(statement)
    connection.close()


@cache
def _generator() -> Generator:
    gc.freeze()
    gc.set_threshold(500_000)  # Collecting would take a good part of the time.
    return Generator()


def _store_block(first: int, size: int) -> None:
    rows = list(_generator().rows(first, size))
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET LOCAL synchronous_commit = off")
        for model in TABLES:
            _copy(cursor, model, [row for row in rows if type(row) is model])


def _copy(cursor: Any, model: type[models.Model], rows: list[models.Model]) -> None:
    fields = model._meta.concrete_fields
    columns = ", ".join(f'"{field.column}"' for field in fields)
    names = [field.attname for field in fields]
    with cursor.copy(f"COPY {model._meta.db_table} ({columns}) FROM STDIN") as copy:
        for row in rows:
            values = [row.__dict__[name] for name in names]
            copy.write_row([json.dumps(v) if isinstance(v, list | dict) else v for v in values])
