"""A year's figures in words: the tables of the page, and the same as a spreadsheet."""

import csv
import io
from collections.abc import Iterator, Sequence
from datetime import date

from babel.dates import format_date
from django.http import HttpResponse
from django.utils.translation import gettext as _
from django.utils.translation import pgettext
from openpyxl import Workbook
from openpyxl.styles import Font

from registry.exchange.sheets.writing import CONTENT_TYPES
from registry.incidents.feedback import Cause, Outcome
from registry.incidents.statistics import NOT_STATED, OPEN, Share, YearFigures
from registry.language import current_locale
from registry.records.answers.choices import BEACON_TYPES

Counts = list[tuple[str, int]]


def _named(counts: dict[str, int], labels: dict[str, object]) -> Counts:
    labels = labels | {NOT_STATED: _("Not given"), OPEN: pgettext("incident", "Open")}
    return [(str(labels.get(key, key)), count) for key, count in counts.items()]


def tables(figures: YearFigures) -> dict[str, Counts]:
    months = (date(figures.year, month, 1) for month in range(1, 13))
    names = [format_date(each, "LLLL", current_locale()).capitalize() for each in months]
    return {
        _("Beacons in the register, by type"): _named(figures.beacons_by_type, dict(BEACON_TYPES)),
        _("Incidents by outcome"): _named(figures.incidents_by_outcome, dict(Outcome.choices)),
        _("Incidents by month"): list(zip(names, figures.incidents_by_month, strict=True)),
    }


def cause_tables(figures: YearFigures) -> dict[str, Counts]:
    return {
        _("%(outcome)s: by cause") % {"outcome": Outcome(outcome).label}: _named(
            counts, dict(Cause.choices)
        )
        for outcome, counts in figures.incidents_by_cause.items()
    }


def shares(figures: YearFigures) -> dict[str, Share]:
    return {
        _("Alerting beacons that were registered"): figures.registered,
        _("The same, without other States' beacons"): figures.own_registered,
        _("Contacts that were right, of those checked"): figures.right_contacts,
        _("Incidents that the register helped to resolve"): figures.register_helped,
    }


def totals(figures: YearFigures) -> Counts:
    return [
        (_("Beacons in the register"), figures.beacons),
        (_("Incidents"), figures.incidents),
        (_("Incidents opened by hand"), figures.opened_by_hand),
        (_("People rescued"), figures.people_rescued),
    ]


def _rows(figures: YearFigures) -> Iterator[Sequence[str | float | None]]:
    yield [_("Year"), _("Table"), _("Figure"), _("Count"), _("Out of"), _("Per cent")]
    for title, counts in (
        {_("Totals"): totals(figures)} | tables(figures) | cause_tables(figures)
    ).items():
        yield from ([figures.year, title, label, count, None, None] for label, count in counts)
    for label, part in shares(figures).items():
        percent = None if part.share is None else round(100 * part.share, 1)
        yield [figures.year, _("Shares"), label, part.count, part.of, percent]


def spreadsheet(figures: YearFigures, file_format: str) -> HttpResponse:
    """Not by the register's writer, which makes every cell text: these are to be summed."""
    if file_format == "csv":
        text = io.StringIO()
        csv.writer(text).writerows(_rows(figures))
        content = text.getvalue().encode("utf-8-sig")
    else:
        workbook, file = Workbook(), io.BytesIO()
        sheet = workbook.worksheets[0]
        sheet.title, sheet.freeze_panes = str(figures.year), "A2"
        for row in _rows(figures):
            sheet.append(list(row))
        for cell, width in zip(sheet[1], (8, 40, 56, 12, 12, 12), strict=True):
            cell.font = Font(bold=True)
            sheet.column_dimensions[cell.coordinate[0]].width = width
        workbook.save(file)
        content = file.getvalue()
    disposition = f'attachment; filename="elt-statistics-{figures.year}.{file_format}"'
    return HttpResponse(
        content, CONTENT_TYPES[file_format], headers={"Content-Disposition": disposition}
    )
