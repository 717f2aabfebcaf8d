from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from registry.exchange.exporting import Export
from registry.exchange.terminal import format_of, save
from registry.records.errors import Refused
from registry.records.models import Channel, Registration


class Command(BaseCommand):
    help = "Writes every registration, ended ones included, to a CSV or XLSX file."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="ends in .csv or .xlsx")

    def handle(self, *, file: Path, **options: Any) -> None:
        try:
            export = Export(Registration.objects.all(), format_of(file))
        except Refused as refusal:
            raise CommandError(refusal) from None
        export.log(None, Channel.SYSTEM)
        save(file, export.pieces())
        self.stdout.write(f"Records written to {file}: {len(export.pks):,}.")
