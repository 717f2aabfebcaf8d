from typing import Any

from django.core.management.base import BaseCommand

from registry.records.privacy.retention import expired_registrations, expired_submissions


class Command(BaseCommand):
    help = (
        "Lists what the sweep would erase under ELT_RETENTION_YEARS, and changes nothing. "
        "Run it with a shorter period before you give that period to the worker."
    )

    def handle(self, *args: Any, **options: Any) -> None:
        registrations, submissions = expired_registrations(), expired_submissions()
        for hex_id, ended_at in registrations.values_list("hex_id", "ended_at").iterator():
            self.stdout.write(f"{hex_id}  ended {ended_at:%d %b %Y}")
        for reference, at in submissions.values_list("reference", "decided_at").iterator():
            self.stdout.write(f"{reference}  closed {at:%d %b %Y}")
        self.stdout.write(
            f"To erase: {registrations.count()} registrations, {submissions.count()} submissions."
        )
