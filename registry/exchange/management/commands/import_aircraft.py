from argparse import ArgumentParser
from datetime import date
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.db.models import Count

from beacons.text import Text
from registry.exchange.aircraft_sheet import AircraftSheet
from registry.exchange.management.commands.import_register import encoding
from registry.exchange.sheets.lines import REGISTER_LIMITS, Unreadable
from registry.records.aircraft import register_loads
from registry.records.errors import Refused
from registry.records.models import AircraftLoad, Channel, Discrepancy

NOTES_SHOWN = 50
# Nobody reads a scheduled run's warning in time, so one that would lose this many stops.
GRAVE_LOSS = 100


class Command(BaseCommand):
    help = "Loads the national aircraft register, in place of the one loaded before."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("file", type=Path, help="CSV, XLSX, XLS or ODS")
        add("--dry-run", action="store_true", help="show the preview, and keep nothing")
        add(
            "--date", type=date.fromisoformat, help="of the export, as 2031-05-31; today by default"
        )
        add("--encoding", type=encoding, help="of a CSV file, such as mac-roman")
        add("--accept-smaller", action="store_true", help="load it although it is much smaller")

    def handle(self, *, file: Path, dry_run: bool, accept_smaller: bool, **given: Any) -> None:
        try:
            with file.open("rb") as opened:
                sheet = AircraftSheet(opened, REGISTER_LIMITS, given["encoding"] or "")
            load = register_loads.stage(
                sheet.aircraft, sheet.report, by=None, file_name=file.name, dated=given["date"]
            )
            try:
                self._load(load, dry_run, accept_smaller)
            finally:
                register_loads.discard(load)
        except OSError as error:
            raise CommandError(f"Cannot read {file}: {error.strerror}.") from None
        except (Unreadable, Refused) as fault:
            remedy = " Use --encoding." if getattr(fault, "option", "") == "encoding" else ""
            raise CommandError(f"{fault}{remedy}") from None

    def _load(self, load: AircraftLoad, dry_run: bool, accept_smaller: bool) -> None:
        preview, report, say = register_loads.preview_of(load), load.report, self.stdout.write
        used = [
            f"{each['header']} ({each['field']})" for each in report["columns"] if each["field"]
        ]
        say(f"Columns read: {', '.join(used)}.")
        if unused := [each["header"] for each in report["columns"] if not each["field"]]:
            say(f"Columns left out: {', '.join(unused)}.")
        for note in report["notes"][:NOTES_SHOWN]:
            say(f"{note['sheet']} Line {note['line']}: {Text.from_json(note['message'])}".strip())
        if (more := report["note_count"] - NOTES_SHOWN) > 0:
            say(f"There are {more} more notes.")
        say(
            f"{load.aircraft_count} aircraft: {preview.added} new, {preview.gone} gone. "
            f"Rows left out: {report['rows_left_out']}."
        )
        for warning in preview.warnings:
            say(f"Warning: {warning}")
        if dry_run:
            say("Nothing was stored.")
            return
        if preview.is_much_smaller and preview.gone >= GRAVE_LOSS and not accept_smaller:
            raise CommandError("Nothing was loaded. If the file is right, add --accept-smaller.")
        register_loads.put_in_use(load, by=None, channel=Channel.IMPORT, accept_smaller=True)
        counts = dict(Discrepancy.objects.open().values_list("kind").annotate(Count("pk")))
        found = ", ".join(f"{counts.get(kind, 0)} {kind}" for kind in Discrepancy.Kind.values)
        say(f"Loaded. Discrepancies: {found}.")
