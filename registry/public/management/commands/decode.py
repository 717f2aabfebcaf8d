import json
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from beacons import Decoded, DecodeError, decode
from beacons.codec import bit_fields, clean_hex, describe, summary
from registry.public.terminal import checksum_row, columns

SHORTEST_ID = 15


class Command(BaseCommand):
    help = "Explain hex IDs or beacon messages. Needs no database."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("codes", nargs="+", metavar="HEX", help="an ID or a whole message")
        parser.add_argument("--json", action="store_true", help="print one JSON object a line")
        parser.add_argument("--bits", action="store_true", help="list the bit fields as well")

    def handle(self, *, codes: list[str], **options: Any) -> None:
        # An ID typed in its groups without quotation marks arrives as several arguments.
        if all(len(clean_hex(code)) < SHORTEST_ID / 2 for code in codes):
            codes = [" ".join(codes)]
        problems = []
        for code in codes:
            try:
                decoded = decode(code)
            except DecodeError as error:
                problems.append(f"{code[:80]!r}: {error}")
                if options["json"]:
                    failure = {
                        "code": error.code,
                        "message": str(error),
                        "position": error.position,
                    }
                    self.stdout.write(json.dumps({"input": code, "error": failure}))
            else:
                if options["json"]:
                    self.stdout.write(json.dumps(decoded.as_dict()))
                else:
                    self.explain(decoded, with_bits=options["bits"])
        if problems:
            raise CommandError("\n".join(problems))

    def explain(self, decoded: Decoded, *, with_bits: bool) -> None:
        lines = [
            str(summary(decoded)),
            columns([*describe(decoded), *checksum_row(decoded.hex_id)]),
        ]
        lines += (f"  Warning: {warning}" for warning in decoded.warnings)
        if with_bits:
            rows = (
                (f"{field.first}-{field.last}", field.label, field.bits, field.meaning)
                for field in bit_fields(decoded)
            )
            lines += ["", columns(rows)]
        self.stdout.write("\n".join(lines) + "\n\n")
