import io
import json
import os
from argparse import ArgumentParser, ArgumentTypeError
from collections import Counter
from pathlib import Path
from time import monotonic
from typing import IO, Any

from django.core.management import BaseCommand, CommandError

from beacons.findings import Finding, Level
from registry.exchange.chunks import Chunks
from registry.exchange.columns import NOTE_COLUMN
from registry.exchange.dates import ORDERS
from registry.exchange.layout import Layout, Options
from registry.exchange.read_ahead import read_ahead
from registry.exchange.returned_rows import Origin, cells_to_return, write_returned
from registry.exchange.sheets.lines import Unreadable
from registry.exchange.sheets.xls_reading import XLS_SHOWS_LESS
from registry.exchange.table import Table
from registry.exchange.tally import tally
from registry.exchange.terminal import format_of, save
from registry.language import say
from registry.records.bulk.batches import BulkEntry
from registry.records.bulk.rows import Outcome, Row

ROWS_SHOWN = 50
PROGRESS_SECONDS = 2
REMEDIES = {
    "date_order": "Use --date-order dmy, mdy or ymd.",
    "encoding": "Use --encoding, for example with windows-1252, mac-roman or cp850.",
    "sheet": "Use --sheet NAME.",
    "columns": 'Use --column, for example --column "Code=beacon.hex_id". A second beacon\'s ID '
    'is beacons.1.hex_id, "C=import_notes" keeps a column as a note, and "C=" leaves it out.',
}


def encoding(name: str) -> str:
    try:
        io.TextIOWrapper(io.BytesIO(), name)
    except LookupError:
        raise ArgumentTypeError(f"there is no text encoding called {name}") from None
    return name


def column(choice: str) -> tuple[str, str]:
    header, equals, path = choice.rpartition("=")
    if not equals:
        raise ArgumentTypeError(f"write {choice} as HEADER=FIELD")
    return header.strip(), path.strip()


class Command(BaseCommand):
    help = (
        "Enters the rows of a CSV, XLSX, XLS or ODS file in the register. It is safe to run again."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("file", type=Path)
        add("--dry-run", action="store_true", help="say what would happen, and store nothing")
        add("--date-order", choices=ORDERS, default="", help="for dates such as 03/04/2025")
        add("--encoding", type=encoding, help="of a CSV file, such as mac-roman")
        add("--sheet", default="", help="import only this sheet of a workbook")
        add("--column", type=column, action="append", default=[], metavar="HEADER=FIELD",
            help="read the column with this header or letter as a field such as owner.name or "
                 "contacts.0.phone; with no field, leave it out")  # fmt: skip
        add("--overwrite", action="store_true", help="let rows replace newer details")
        add("--returned", type=Path, metavar="FILE",
            help="for rows that are not taken (default: NAME.returned.csv or .xlsx)")  # fmt: skip

    def handle(self, *, file: Path, dry_run: bool, returned: Path | None, **given: Any) -> None:
        options = Options(
            encoding=given["encoding"] or "",
            date_order=given["date_order"],
            sheet=given["sheet"],
            columns=dict(given["column"]),
            overwrite=given["overwrite"],
        )
        self.verbosity, self.shown, self.progress_at = given["verbosity"], 0, monotonic()
        self.returned: list[tuple[Origin, str]] = []  # as JSON, which takes a tenth of the memory
        if returned:
            format_of(returned)
            if returned.resolve() == file.resolve():
                raise CommandError("--returned must not name the file that is being imported.")
        with _opened(file) as source, Chunks(Table(source, options, fleet=False)) as chunks:
            layout = self.read(chunks)
            if not (returned or dry_run):
                is_writable = os.access(file.parent, os.W_OK)
                name = f"{file.stem}.returned.{'csv' if layout.file_format == 'csv' else 'xlsx'}"
                returned = (file.parent if is_writable else Path()) / name
            counts = self.enter(
                chunks, BulkEntry(by=None, dry_run=dry_run, overwrite=options.overwrite)
            )
        self.sum_up(counts, chunks.rows, dry_run)
        if returned and self.returned:
            self.save_returned(returned, layout)
        if chunks.rows and counts[Outcome.RETURNED] == chunks.rows:
            raise CommandError("No row could be taken.")

    def read(self, chunks: Chunks) -> Layout:
        try:
            chunks.read(lambda rows: self.progress(f"Read {rows:,} rows"))
        except Unreadable as fault:
            raise CommandError(f"{fault} {REMEDIES.get(fault.option, '')}".strip()) from None
        layout = chunks.table.layout
        if layout.is_western:
            self.stderr.write("The file is not UTF-8, and is read as Windows-1252.", str)
        if layout.file_format == "xls":
            self.stderr.write(say(XLS_SHOWS_LESS), str)
        if self.verbosity:
            self.describe(layout)
        return layout

    def describe(self, layout: Layout) -> None:
        write = self.stdout.write
        for name in layout.hidden:
            write(f"The hidden sheet “{name}” is imported too.")
        for table in layout.tables:
            read = [each for each in table.own_columns() if each["field"] and table.beacons]
            if read and (len(layout.sheets) > 1 or layout.further):
                write(f"Table under line {table.header_line} of {table.sheet or 'the file'}:")
            for each in read:
                name = f"Column {each['letter']} “{each['header']}”"
                if each["field"] == NOTE_COLUMN and each["header"] != each["label"]:
                    write(f"{name} is kept as a note on the card ({_cells(each['cells'])}).")
                elif each["header"] not in (each["label"], each["field"]):
                    write(f"{name} is read as {each['field']}.")
        for omitted in layout.left_out:
            sheet = f" of {omitted['sheet']}" if len(layout.sheets) > 1 else ""
            cells = (
                f"{_cells(omitted['cells'])}{sheet}, such as “{''.join(omitted['samples'][:1])}”"
            )
            if omitted["header"]:
                write(f"Column {omitted['letter']} “{omitted['header']}” is not imported: {cells}.")
            else:
                write(f"Outside the tables, column {omitted['letter']} is left out: {cells}.")
        if any(omitted["header"] for omitted in layout.left_out):
            write("--column can name the field of a column that is not imported.")

    def enter(self, chunks: Chunks, entry: BulkEntry) -> Counter[str]:
        layout, counts, done = chunks.table.layout, Counter[str](), 0
        for lines, rows in read_ahead(chunks, dry_run=entry.dry_run):
            entry.enter(rows)
            counts.update(tally(rows))
            for line, row in zip(lines, rows, strict=True):
                if row.is_echo:
                    continue
                done += 1
                self.report(row)
                if row.outcome == Outcome.RETURNED:
                    kept = cells_to_return(line, layout), [f.to_json() for f in row.findings]
                    self.returned.append(
                        (Origin(line.table, line.sheet, line.number), json.dumps(kept))
                    )
            self.progress(
                f"{'Checked' if entry.dry_run else 'Imported'} {done:,} of {chunks.rows:,} rows"
            )
        return counts

    def progress(self, text: str) -> None:
        if self.verbosity and monotonic() - self.progress_at >= PROGRESS_SECONDS:
            self.stderr.write(f"{text}…", str)
            self.progress_at = monotonic()

    def report(self, row: Row) -> None:
        if not (self.verbosity and (row.findings or row.changes)):
            return
        self.shown += 1
        if self.shown <= ROWS_SHOWN or self.verbosity > 1:
            changes = f" (differs in {', '.join(row.changes)})" if row.changes else ""
            ended = "" if row.is_live else ", ended"
            flagged = ", flagged" if row.is_stored and row.is_flagged else ""
            self.stdout.write(f"Line {row.where}, {row.outcome}{ended}{flagged}{changes}:")
            for finding in sorted(row.findings, key=lambda each: list(Level).index(each.level)):
                self.stdout.write(f"  {finding.level}: {say(finding.message)}")
        elif self.shown == ROWS_SHOWN + 1:
            self.stdout.write("More rows have findings; --verbosity 2 lists them all.")

    def sum_up(self, counts: Counter[str], rows: int, dry_run: bool) -> None:
        new, changed = counts[Outcome.NEW], counts[Outcome.CHANGED]
        self.stdout.write(
            f"{rows:,} read = {new + changed:,} stored + {counts[Outcome.UNCHANGED]:,} unchanged + "
            f"{counts[Outcome.RETURNED]:,} returned."
        )
        if new or changed:
            flagged = f"{counts['flagged']:,} flagged for follow-up"
            self.stdout.write(f"Of those stored: {new:,} new, {changed:,} changed, {flagged}.")
        if counts["endings"] or counts["perhaps_ended"]:
            self.stdout.write(
                f"Endings: {counts['endings']:,} stored as ended. {counts['perhaps_ended']:,} more "
                "may have ended, and stay active with a warning on their cards."
            )
        if counts["unconfirmed"]:
            self.stdout.write(
                f"New IDs that nothing in their rows vouches for: {counts['unconfirmed']:,}."
            )
        if dry_run:
            self.stdout.write("This was a dry run: the register is as it was.")

    def save_returned(self, path: Path, layout: Layout) -> None:
        loaded = ((number, json.loads(kept)) for number, kept in sorted(self.returned))
        rows = ((n, cells, list(map(Finding.from_json, found))) for n, (cells, found) in loaded)
        save(path, write_returned(format_of(path), layout, rows))
        self.stdout.write(f"The returned rows are in {path}, each with its reason.")


def _cells(count: int) -> str:
    return "1 cell" if count == 1 else f"{count:,} cells"


def _opened(file: Path) -> IO[bytes]:
    try:
        source = file.open("rb")
    except OSError as error:
        raise CommandError(f"Cannot read {file}: {error.strerror}.") from None
    if not source.seekable():
        raise CommandError(f"Cannot read {file} twice: save it as a file first.")
    return source
