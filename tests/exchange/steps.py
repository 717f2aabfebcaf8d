"""Sheets to import, and the register's contents to compare."""

import csv
import io
from pathlib import Path

import openpyxl
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.db import connection

from registry.exchange import jobs
from registry.exchange.models import Import
from registry.exchange.table import Options
from registry.exchange.tasks import resume
from registry.records.guards import guards_lifted
from registry.records.models import Registration
from tests import cast

SAMPLES = Path(__file__).parent / "samples"


def row(letters="DZZ", *, elt_number=0, type_approval=112, **cells):
    """A faultless row. Name a column as owner__city or contacts__0__phone; None drops it."""
    filed = cast.answers(letters, elt_number=elt_number, type_approval=type_approval)
    values = {
        "beacon.hex_id": filed["beacon"]["hex_id"],
        "beacon.type": "AF",
        "beacon.serial_number": "002024",
        "aircraft.mark": filed["aircraft"]["mark"],
        "aircraft.colour": "Branco com cauda azul",
        "owner.name": cast.OWNER["name"],
        "owner.address": cast.OWNER["address"],
        "contacts.0.name": cast.CONTACTS[0]["name"],
        "contacts.0.phone": "210 000 002",
    } | {name.replace("__", "."): value for name, value in cells.items()}
    return {path: value for path, value in values.items() if value is not None}


def hex_of(*args, **options):
    return row(*args, **options)["beacon.hex_id"]


def as_csv(*rows, separator=","):
    text = io.StringIO()
    writer = csv.DictWriter(text, dict.fromkeys(k for r in rows for k in r), delimiter=separator)
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def workbook(*rows):
    book = openpyxl.Workbook()
    headers = list(dict.fromkeys(path for each in rows for path in each))
    for cells in (headers, *([each.get(path) for path in headers] for each in rows)):
        book.active.append(cells)
    return book


def as_bytes(content):
    if isinstance(content, openpyxl.Workbook):
        content.save(file := io.BytesIO())
        return file.getvalue()
    if isinstance(content, dict | list):
        content = as_csv(*content) if isinstance(content, list) else as_csv(content)
    return content.encode() if isinstance(content, str) else content


def run_import(folder, content, *options):
    """What the command prints. `content` is a row, rows, text, bytes or a workbook."""
    path = folder / "register.csv"
    path.write_bytes(as_bytes(content))
    call_command("import_register", path, *options, stdout=(out := io.StringIO()), stderr=out)
    return out.getvalue()


def as_upload(content, name="fleet.csv"):
    return SimpleUploadedFile(name, as_bytes(content))


def worked(job):
    resume()
    return Import.objects.get(pk=job.pk)


def checked(user, content, **options):
    return worked(jobs.upload(as_upload(content), by=user, options=Options(**options)))


def imported(user, content, **options):
    return worked(jobs.start(checked(user, content, **options), by=user))


def codes(job):
    return [[f.code for f in report.findings] for report in job.reports.order_by("line")]


def record(*args, **options):
    return Registration.objects.with_details().for_hex(hex_of(*args, **options)).first()


def contents(*times):
    """Every record, with those of its times that are named."""
    return [
        each.snapshot() | {"confirmed_at": None} | {name: getattr(each, name) for name in times}
        for each in Registration.objects.with_details().order_by("short_id", "pk")
    ]


def empty_the_register():
    tables = [name for name in connection.introspection.table_names() if "records_" in name]
    with guards_lifted(connection), connection.cursor() as cursor:
        for table in tables:
            cursor.execute(f"DELETE FROM {table}")
        connection.check_constraints()
