from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from registry.operations.new_profile import new_profile


class Command(BaseCommand):
    help = "Print a State's profile as TOML, for ELT_STATE_FILE. Needs no database."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("code", metavar="CODE", help="the State's ISO code, such as GB")
        parser.add_argument(
            "--marks",
            nargs="+",
            action="extend",
            required=True,
            metavar="PREFIX",
            help="each prefix as it is painted, such as G- or N",
        )

    def handle(self, *, code: str, marks: list[str], **options: Any) -> None:
        try:
            self.stdout.write(new_profile(code, " ".join(marks).replace(",", " ").split()))
        except ValueError as error:
            raise CommandError(error) from None
