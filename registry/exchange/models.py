"""An import in the browser or over REST. All of it is in the database, so any node can go on."""

import uuid
from datetime import datetime, timedelta
from functools import cached_property
from typing import Self

from django.db import models
from django.utils import timezone
from django.utils.translation import pgettext_lazy

from accounts.models import Organisation, User
from beacons.findings import Finding
from beacons.text import Text
from registry.exchange.columns import COLUMNS
from registry.exchange.layout import Layout, Options
from registry.records.bulk.rows import Outcome

KEPT_FOR = timedelta(days=7)


def expiry() -> datetime:
    return timezone.now() + KEPT_FOR


class ImportQuerySet(models.QuerySet["Import"]):
    def kept(self) -> Self:
        return self.filter(expires_at__gt=timezone.now())

    def busy(self) -> Self:
        return self.kept().filter(status__in=Import.BUSY)

    def visible_to(self, user: User) -> Self:
        if user.is_owner:
            return self.kept().filter(organisation=user.organisation_id or 0)
        return self.kept().filter(organisation=None) if user.is_staff else self.none()


class Import(models.Model):
    class Status(models.TextChoices):
        READING = "reading", pgettext_lazy("import", "Being read")
        QUESTION = "question", pgettext_lazy("import", "Needs an answer")
        CHECKING = "checking", pgettext_lazy("import", "Being checked")
        READY = "ready", pgettext_lazy("import", "Ready to import")
        IMPORTING = "importing", pgettext_lazy("import", "Being imported")
        DONE = "done", pgettext_lazy("import", "Imported")
        FAILED = "failed", pgettext_lazy("import", "Stopped")

    BUSY = (Status.READING, Status.CHECKING, Status.IMPORTING)

    key = models.UUIDField(default=uuid.uuid4, unique=True)
    name = models.CharField(max_length=200)
    # Whoever last uploaded, changed or started it: the rows are entered in this user's name.
    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    # Empty for staff's import of a register.
    organisation = models.ForeignKey(
        Organisation, models.CASCADE, null=True, blank=True, related_name="+"
    )
    language = models.CharField(max_length=8, blank=True)
    status = models.CharField(max_length=10, choices=Status, default=Status.READING)
    chosen = models.JSONField(default=dict, blank=True)  # its Options
    found = models.JSONField(default=dict, blank=True)  # its Layout
    fault = models.JSONField(null=True, blank=True)  # a Text: the question, or why it stopped
    question = models.CharField(max_length=10, blank=True)  # the option that would answer it

    rows = models.PositiveIntegerField(default=0)
    chunks_done = models.PositiveIntegerField(default=0)
    new = models.PositiveIntegerField(default=0)
    changed = models.PositiveIntegerField(default=0)
    unchanged = models.PositiveIntegerField(default=0)
    returned = models.PositiveIntegerField(default=0)
    flagged = models.PositiveIntegerField(default=0)
    endings = models.PositiveIntegerField(default=0)
    perhaps_ended = models.PositiveIntegerField(default=0)
    unconfirmed = models.PositiveIntegerField(default=0)  # new IDs that nothing vouches for

    attempts = models.PositiveIntegerField(default=0)  # since it last got any further
    uploaded_at = models.DateTimeField(default=timezone.now)
    worked_at = models.DateTimeField(default=timezone.now)
    started_at = models.DateTimeField(null=True, blank=True)  # empty while it is a preview
    expires_at = models.DateTimeField(default=expiry)

    objects = ImportQuerySet.as_manager()

    def __str__(self) -> str:
        return self.name

    @property
    def is_fleet(self) -> bool:
        return self.organisation_id is not None

    @property
    def is_busy(self) -> bool:
        return self.status in self.BUSY

    @property
    def can_be_changed(self) -> bool:
        return self.status in (self.Status.QUESTION, self.Status.READY)

    @property
    def options(self) -> Options:
        return Options(**self.chosen)

    @cached_property
    def layout(self) -> Layout:
        return Layout(**self.found)

    @property
    def message(self) -> Text | None:
        return Text.from_json(self.fault) if self.fault else None

    @property
    def stored(self) -> int:
        return self.new + self.changed

    @property
    def rows_done(self) -> int:
        return self.stored + self.unchanged + self.returned


class Piece(models.Model):
    """A numbered part of something too large for one row."""

    number = models.PositiveIntegerField()
    content = models.BinaryField()

    class Meta:
        abstract = True
        constraints = [models.UniqueConstraint(fields=["job", "number"], name="one_%(class)s")]


class UploadPart(Piece):
    job = models.ForeignKey(Import, models.CASCADE, related_name="parts", db_index=False)

    def __str__(self) -> str:
        return f"Part {self.number}"


class Chunk(Piece):
    """Lines that are checked or entered together, and where an interrupted import resumes."""

    job = models.ForeignKey(Import, models.CASCADE, related_name="chunks", db_index=False)

    def __str__(self) -> str:
        return f"Chunk {self.number}"


IN_FILE_ORDER = ("sheet_number", "line", "pk")


class RowReport(models.Model):
    """What happened to a row, or in a preview what would."""

    class Ending(models.TextChoices):
        ENDED = "ended", pgettext_lazy("row", "Ended")
        PERHAPS = "perhaps", pgettext_lazy("row", "Perhaps ended")

    job = models.ForeignKey(Import, models.CASCADE, related_name="reports", db_index=False)
    sheet_number = models.PositiveIntegerField(default=0)
    line = models.PositiveIntegerField()
    outcome = models.CharField(max_length=10, choices=Outcome)
    flagged = models.BooleanField()
    ending = models.CharField(max_length=7, blank=True, choices=Ending)
    hex_id = models.CharField(max_length=40, blank=True)
    mark = models.CharField(max_length=12, blank=True)
    owner_name = models.CharField(max_length=200, blank=True)
    reference = models.CharField(max_length=13, blank=True)
    changes = models.JSONField(default=list, blank=True)
    found = models.JSONField(default=list, blank=True)
    cells = models.TextField(blank=True)  # of a returned row; JSON as text, which may hold NUL
    table = models.PositiveSmallIntegerField(default=0)  # whose headers those cells are under
    sample = models.JSONField(null=True, blank=True)  # for a few rows, what their card will show

    class Meta:
        indexes = [models.Index(fields=["job", "sheet_number", "line"], name="report_place")]

    def __str__(self) -> str:
        return f"Line {self.line}"

    @property
    def sheet(self) -> str:
        """Empty where the file has only one."""
        sheets = self.job.layout.sheets
        return sheets[self.sheet_number] if len(sheets) > 1 else ""

    @property
    def findings(self) -> list[Finding]:
        return [Finding.from_json(finding) for finding in self.found]

    @property
    def changed_labels(self) -> list[str]:
        return [COLUMNS[path.removeprefix("end_")].label for path in self.changes]
