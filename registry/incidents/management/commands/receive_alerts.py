import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from registry.incidents.alert_intake import Paste, receive_unattended
from registry.incidents.alert_mail import MAX_MAIL_BYTES, texts_in
from registry.records.errors import Refused

STANDARD_INPUT = Path("-")


class Command(BaseCommand):
    help = "Stores alerts from text or .eml files, or from standard input."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="text or mail")

    def handle(self, *, files: list[Path], **options: Any) -> None:
        """One bad file never holds up another."""
        faults = []
        for file in files or [STANDARD_INPUT]:
            name = "Standard input" if file == STANDARD_INPUT else str(file)
            try:
                texts = texts_in(_content(file), is_mail=file.suffix.lower() == ".eml")
            except OSError as error:
                faults.append(f"{name}: {error.strerror}.")
                continue
            faults += [f"{name}: {fault}" for text in texts if (fault := self.receive(name, text))]
        if faults:
            raise CommandError("\n".join(faults))

    def receive(self, name: str, text: str) -> str:
        if not text.strip():
            return "It is empty."
        try:
            paste = receive_unattended(text)
        except Refused as refusal:
            return str(refusal)
        self.stdout.write(f"{name}: {_summary(paste)}")
        if paste.unreadable():
            return "A message has no hex ID that can be read. It was kept for the duty officer."
        return ""


def _content(file: Path) -> bytes:
    if file == STANDARD_INPUT:
        stream = getattr(sys.stdin, "buffer", sys.stdin)
        content = stream.read(MAX_MAIL_BYTES + 1)
    else:
        with file.open("rb") as opened:
            content = opened.read(MAX_MAIL_BYTES + 1)
    if len(content) > MAX_MAIL_BYTES:
        raise OSError(0, f"It is over {MAX_MAIL_BYTES >> 20} MB")
    return content.encode() if isinstance(content, str) else content


def _summary(paste: Paste) -> str:
    numbers = sorted({alert.incident_id for alert in paste.alerts if alert.incident_id})
    return (
        f"messages stored: {len(paste.alerts) - paste.repeats}; received before: {paste.repeats}; "
        f"incidents: {', '.join(map(str, numbers)) or 'none'}."
    )
