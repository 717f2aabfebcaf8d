import tempfile
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError
from django.utils import translation

from registry.language.middleware import default_language
from registry.records.errors import Refused
from registry.records.models import Channel
from registry.rescue.standby.page import standby_page
from registry.settings import environment


class Command(BaseCommand):
    help = "Writes every card as one page that opens offline, with ELT_STANDBY_PASSPHRASE."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="the HTML file to write or replace")
        parser.add_argument("--language", choices=dict(settings.LANGUAGES), help="of the page")

    def handle(self, *, file: Path, language: str | None, **options: Any) -> None:
        if not (passphrase := environment.text("ELT_STANDBY_PASSPHRASE")):
            raise CommandError("Set ELT_STANDBY_PASSPHRASE to the passphrase that is to open it.")
        try:
            if file.exists() and file.suffix.lower() not in (".html", ".htm"):
                raise CommandError(f"{file} exists and is not a page; name a file ending in .html.")
            # Yesterday's copy stays until today's is whole.
            with tempfile.TemporaryDirectory(dir=file.parent, prefix=".standby-") as folder:
                draft = Path(folder, "draft")
                with draft.open("wb") as out, translation.override(language or default_language()):
                    out.writelines(standby_page(passphrase, by=None, channel=Channel.SYSTEM))
                draft.replace(file)
        except Refused as refusal:
            raise CommandError(" ".join(str(f.message) for f in refusal.findings)) from None
        except OSError as error:
            raise CommandError(f"Cannot write {file}: {error.strerror}.") from None
        self.stdout.write(f"Wrote the stand-by copy to {file}.")
