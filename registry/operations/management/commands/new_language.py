import re
from typing import Any

from babel import localedata
from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser

from registry.language.own_catalogues import blank_catalogue


class Command(BaseCommand):
    help = "Print every text as a catalogue to translate, for a profile's `translations` folder."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("language", metavar="LANGUAGE", help="its ISO code, such as de")

    def handle(self, *, language: str, **options: Any) -> None:
        language = language.lower()
        if not (re.fullmatch("[a-z]{2,3}", language) and localedata.exists(language)):
            raise CommandError(f"{language!r} is no known language. Give a code such as de.")
        shipped = settings.ASSETS_DIR / "locale/pt/LC_MESSAGES/django.mo"
        self.stdout.write(blank_catalogue(language, shipped))
