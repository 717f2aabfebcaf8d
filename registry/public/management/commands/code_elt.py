from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from registry.public.coding import CodingForm
from registry.public.terminal import checksum_row, columns


def _sets(answer: str) -> dict[str, Any]:
    return {"action": "store_const", "const": answer}


class Command(BaseCommand):
    help = "Work out the hex ID that this State expects. Needs no database."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        add = parser.add_argument
        add("--type", default="AF", type=str.upper, help="AF (default), AP, AD, S, DT or PLB")
        add("--mark", help="the aircraft's registration mark")
        add("--type-approval", metavar="N", help="the Cospas-Sarsat type approval number")
        add("--elt-number", metavar="N", help="0 (default) for the aircraft's first ELT")
        add("--serial", metavar="N", help="the serial number to be coded")
        add("--address", help="the 24-bit address, if it does not follow from the mark")
        add("--operator-designator", metavar="ABC", help="the operator's three letters")
        add("--no-homing", dest="homing_121_5", **_sets("false"), help="no 121.5 MHz signal")
        add("--transmits-position", **_sets("true"), help="prefer a location protocol")

    def handle(self, **options: Any) -> None:
        form = CodingForm(options)
        expectation = form.expectation()
        if expectation is None:
            problems = (
                f"--{name.replace('_', '-')}: {form.errors[name][0]}" for name in form.errors
            )
            raise CommandError("\n".join(problems))
        for suggestion in expectation.suggestions:
            rows = [("Hex ID", suggestion.hex_id), *checksum_row(suggestion.hex_id)]
            binary = [(each.label, f"{each.value} = {each.bits}") for each in suggestion.binary]
            self.stdout.write(f"{suggestion.coding.name} ({suggestion.coding.clause})")
            self.stdout.write(columns([*rows, *binary]) + "\n\n")
        for suggestion, obstacle in expectation.alternatives:
            self.stdout.write(f"{suggestion.coding.name}. {obstacle}")
        for finding in expectation.findings:
            self.stdout.write(f"Warning: {finding.message}")
