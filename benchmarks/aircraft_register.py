"""Loads an aircraft register with `import_aircraft`, and compares it with as many ELTs.

Run `python -m benchmarks.aircraft_register [--aircraft N] [--format xlsx]`. It uses SQLite, or a
new database beside the one in DATABASE_URL. It exits non-zero if the target is missed, or if the
discrepancies found are not those that were planted.
"""

import os
import resource
import subprocess
import sys
from argparse import ArgumentParser
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

import django

from benchmarks.importing import ROOT, new_database
from registry.exchange.sheets.writing import write_sheet

TARGET_AIRCRAFT, TARGET_SECONDS = 50_000, 60
HEADERS = (
    "Matrícula;Endereço ICAO;Fabricante;Modelo;N.º de série;Proprietário;Telefone;E-mail;Morada"
)
KINDS = {1: "aircraft_left", 2: "owner_differs", 3: "address_differs"}


def fill(count: int) -> None:
    from django.core.management import call_command
    from django.db import transaction

    from accounts.models import Role, User
    from benchmarks.register import BLOCK, Generator
    from registry.records.models import Aircraft, Owner, Registration

    call_command("migrate", verbosity=0)
    for role in Role.values:
        User.objects.create_user(f"{role}@example.org", role=role)
    generator = Generator()
    for first in range(1, count + 1, BLOCK):
        rows = list(generator.rows(first, count))
        with transaction.atomic():
            for model in (Owner, Aircraft, Registration):
                model.objects.bulk_create([row for row in rows if type(row) is model], 1000)


def listing(count: int, planted: Counter[str]) -> Iterator[list[str]]:
    """Three in a hundred aircraft with an ELT disagree. Those without one make up the number."""
    from registry.records.models import Aircraft

    def row(number: int, mark: str, address: str, owner: str) -> list[str]:
        people = [owner, f"21 {number:07}", f"owner{number}@example.org", f"Rua Um, {number}"]
        return [mark, address, "Cessna", "172S", f"172{number:05}", *people]

    fitted = Aircraft.objects.exclude(registrations=None)
    known = list(fitted.order_by("pk").values_list("mark", "address", "owner__name"))
    for number, (mark, address, owner) in enumerate(known):
        kind = KINDS.get(number % 100, "")
        planted.update(filter(None, [kind]))
        if kind != "aircraft_left":
            name = "Outro Dono" if kind == "owner_differs" else f"{owner.upper()}, LDA"
            yield row(number, mark, "ABCDEF" if kind == "address_differs" else address, name)
    for number in range(len(known), count + planted["aircraft_left"]):
        planted["no_beacon"] += 1
        yield row(number, f"CS-{number:06}", f"{0x500000 + number:06X}", f"Dono {number}")


def measure(name: str, file: Path, planted: Counter[str]) -> float:
    from registry.records.models import Discrepancy

    before, started = resource.getrusage(resource.RUSAGE_CHILDREN), perf_counter()
    command = [sys.executable, "manage.py", "import_aircraft", str(file)]
    subprocess.run(command, cwd=ROOT, stdout=subprocess.DEVNULL, check=True)
    seconds, usage = perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN)
    cpu = usage.ru_utime + usage.ru_stime - before.ru_utime - before.ru_stime
    found = Counter(Discrepancy.objects.values_list("kind", flat=True))
    if found != planted:
        sys.exit(f"{name}: found {dict(found)}, but {dict(planted)} were planted.")
    print(f"| {name} | {seconds:.1f} s | {cpu:.1f} s | {found.total():,} |", flush=True)
    return seconds


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--aircraft", type=int, default=TARGET_AIRCRAFT)
    parser.add_argument("--format", choices=("csv", "xlsx"), default="csv")
    options = parser.parse_args()
    with ExitStack() as stack:
        folder = Path(stack.enter_context(TemporaryDirectory()))
        if url := os.environ.get("DATABASE_URL"):
            os.environ["DATABASE_URL"] = stack.enter_context(new_database(url))
        os.environ |= {"ELT_DATA_DIR": str(folder), "ELT_STATE": "PT"}
        os.environ["DJANGO_SETTINGS_MODULE"] = "registry.settings"
        django.setup()
        fill(options.aircraft)
        planted, file = Counter[str](), folder / f"aircraft.{options.format}"
        rows = listing(options.aircraft, planted)
        file.write_bytes(b"".join(write_sheet(options.format, HEADERS.split(";"), rows)))
        print(f"| {options.aircraft:,} aircraft | Time | Processor | Discrepancies |")
        print("|---" * 4 + "|")
        slowest = max(measure(name, file, planted) for name in ("First load", "In its place"))
    if options.aircraft == TARGET_AIRCRAFT and slowest > TARGET_SECONDS:
        sys.exit(f"The target of {TARGET_SECONDS} s is missed.")


if __name__ == "__main__":
    main()
